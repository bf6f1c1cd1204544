//! Each way of not reading the whole log gives just what reading it does.

use std::collections::BTreeSet;

use coterie_access::*;
use coterie_keys::{Hash, KeyId, Signer, simulation};
use fastrand::Rng;

use crate::property::random_action;
use crate::team::*;

/// A peer, with all that it keeps from one record to the next.
struct Follower {
    peer: Peer,
    agenda: Agenda,
    unreadable: Unreadable,
    keyring: Keyring,
    gathered: usize,
}

/// A duty without what is random in it.
fn outline(duty: &Option<Action>) -> String {
    let Some(Handover { scope, wraps, older, .. }) = duty.as_ref().and_then(Action::handover) else {
        return format!("{duty:?}");
    };
    let (to, older): (Vec<Signer>, Vec<KeyId>) =
        (wraps.iter().map(|it| it.0).collect(), older.iter().map(|it| it.1).collect());
    format!("{} {scope:?} {to:?} {older:?}", matches!(duty, Some(Action::Wrap(_))))
}

impl Follower {
    fn new(peer: Peer) -> Self {
        let (keyring, gathered) = (peer.keyring.clone(), peer.log.len());
        Self { peer, agenda: Agenda::default(), unreadable: Unreadable::default(), keyring, gathered }
    }

    /// Signs up to `most` duties, and checks all that is kept before each.
    fn keep_up(&mut self, most: usize) {
        for signed in 0.. {
            let Peer { me, log, keyring, now } = &self.peer;
            self.keyring.gather_since(log, std::mem::replace(&mut self.gathered, log.len()), me);
            let ids = |keyring: &Keyring| keyring.all().map(|(scope, key)| (scope, key.id())).collect::<Vec<_>>();
            assert_eq!(ids(&self.keyring), ids(keyring));

            let made = log.allowed().filter(|it| matches!(it.record.action, Action::MakeScope { .. }));
            let is_unreadable = |scope: &Hash| log.state().permission_at(&me.id(), Some(*scope), *now).is_none();
            let unreadable: BTreeSet<Hash> = made.map(|it| it.record.hash()).filter(is_unreadable).collect();
            assert_eq!(*self.unreadable.at(log, &me.id(), *now), unreadable);

            let upkeep = Upkeep { log, keyring, me, now: *now };
            let duty = upkeep.next_on(&mut self.agenda);
            assert_eq!(outline(&duty), outline(&upkeep.next()));
            let Some(duty) = duty.filter(|_| signed < most) else { return };
            self.peer.act(duty);
        }
    }
}

fn busy_log(random: &mut Rng) -> Log {
    let (owner, others) = team([Role::Admin, Role::Admin, Role::Member]);
    let mut followers: Vec<Follower> = [owner].into_iter().chain(others).map(Follower::new).collect();
    for step in 0..30 {
        let other = random.choice(&followers).unwrap().peer.clone();
        let follower = random.choice(&mut followers).unwrap();
        if random.bool() {
            follower.peer.hear(&other);
        }
        for _ in 0..random.u8(..5) {
            let peer = &mut follower.peer;
            peer.now = step + random.i64(-5..10);
            match random_action(random, peer, &other) {
                Some(Action::Remove(_) | Action::Leave | Action::SetRole { .. }) if random.u8(..4) > 0 => {}
                Some(action) => drop(peer.try_to(action)),
                None => peer.rotate(random.choice(peer.log.state().scopes.keys()).copied()),
            }
            follower.keep_up(random.choice([0, 1, 100]).unwrap());
        }
    }
    let mut all = followers[0].peer.clone();
    followers.iter().for_each(|follower| all.hear(&follower.peer));
    all.log
}

/// One record at a time, each is checked against a whole replay of its past.
fn check_taking_in_together(log: &Log) {
    let records = || log.added_since(0).iter().map(|entry| entry.record.clone());
    let [mut together, mut singly] = [(); 2].map(|()| Log::new(log.workspace()));
    together.extend(records());
    records().for_each(|record| singly.extend([record]));
    let outcome = |log: &Log| {
        let entries: Vec<_> = log.all().map(|it| (it.record.hash(), it.refusal(), log.stands(it))).collect();
        format!("{entries:?} {:?}", log.state())
    };
    assert_eq!(outcome(&together), outcome(&singly));
    let reaching = log.allowed().filter(|it| !log.stands(it) || it.record.cutoff.is_some());
    assert!(log.reaching_back().iter().map(|it| it.record.hash()).eq(reaching.map(|it| it.record.hash())));
}

fn check_verdicts(log: &Log, random: &mut Rng) {
    let (mut judge, hashes) = (Judge::new(log), log.allowed().map(|it| it.record.hash()).collect::<Vec<_>>());
    let scopes: Vec<ScopeId> = log.state().scopes.keys().copied().map(Some).chain([None]).collect();
    for _ in 0..15 {
        let seen = [(); 2].map(|()| *random.choice(&hashes).unwrap());
        let mut late = judge.unseen(&seen);
        late.retain(|_| random.bool());
        late.truncate(random.choice([0, 1, 100]).unwrap());
        for _ in 0..6 {
            let (who, asked) = (
                random.choice(log.state().members.keys()).unwrap(),
                [(); 2].map(|()| *random.choice(&scopes).unwrap()),
            );
            let allowed = |state: &State| state.may_write(who, asked[0]) && state.permission(who, asked[1]).is_some();
            assert_eq!(judge.verdict_in(&seen, &late, &asked, allowed), judge.verdict(&seen, &late, allowed));
        }
    }
}

#[test]
fn what_is_kept_between_records_agrees_with_a_whole_replay() {
    for seed in 0..std::env::var("ACCESS_SEEDS").map_or(25, |seeds| seeds.parse().unwrap()) {
        println!("seed {seed}");
        simulation::make_predictable(seed);
        let mut random = Rng::with_seed(seed);
        let log = busy_log(&mut random);
        check_taking_in_together(&log);
        check_verdicts(&log, &mut random);
    }
}
