use std::collections::BTreeMap;

use coterie_access::*;
use coterie_keys::{Identity, Signer, simulation};

use crate::team::*;

const ROLES: [Role; 3] = [Role::Viewer, Role::Member, Role::Admin];
const KINDS: [ScopeKind; 4] = [ScopeKind::Open, ScopeKind::ReadOnly, ScopeKind::Restricted, ScopeKind::Private];

pub fn random_action(random: &mut fastrand::Rng, peer: &Peer, other: &Peer) -> Option<Action> {
    let state = peer.log.state();
    let (scope, group) = (random.choice(state.scopes.keys()).copied(), random.choice(state.groups.keys()).copied());
    let target = group.filter(|_| random.bool()).map_or(Target::Member(other.id()), Target::Group);
    Some(match random.u8(..14) {
        0 | 1 => Action::SetRole { target: other.id(), role: random.choice(ROLES)? },
        2 => Action::Remove(other.id()),
        3 => Action::Offer(other.joiner()),
        4 if random.u8(..4) == 0 => Action::Leave,
        4 => Action::MakeGroup(peer.note()),
        5 => random.choice(&state.invites).map(|(id, it)| Action::Close {
            invite: *id,
            reason: CloseReason::Revoked,
            joins: it.joins.clone(),
        })?,
        6 | 7 => {
            Action::MakeScope { item: [0; 16], kind: random.choice(KINDS)?, parent: scope.filter(|_| random.bool()) }
        }
        8 => Action::SetScope {
            scope: scope?,
            kind: random.choice(KINDS)?,
            parent: random.choice(state.scopes.keys()).copied().filter(|_| random.bool()),
        },
        9 => Action::Grant { scope: scope?, target, grant: None },
        10 => Action::SetInGroup { group: group?, member: other.id(), inside: random.u8(..4) > 0 },
        _ => {
            let (permission, expires) = (
                random.choice([Permission::Read, Permission::Write])?,
                random.bool().then(|| peer.now + random.i64(1..30)),
            );
            Action::Grant {
                scope: scope?,
                target,
                grant: Some(Grant { permission, expires, members: vec![other.id()] }),
            }
        }
    })
}

fn outcome(log: &Log) -> impl PartialEq + std::fmt::Debug {
    let state = log.state();
    let roles: BTreeMap<Signer, Option<Role>> = state.members.iter().map(|(id, member)| (*id, member.role)).collect();
    (roles, state.owner, state.frozen, state.scopes.clone(), state.groups.clone(), log.heads().to_vec())
}

fn run(seed: u64) {
    simulation::make_predictable(seed);
    let mut random = fastrand::Rng::with_seed(seed);
    let (owner, others) = team([Role::Admin, Role::Admin, Role::Member]);
    let (mut peers, mut links): (Vec<Peer>, Vec<Identity>) = ([owner].into_iter().chain(others).collect(), Vec::new());
    for step in 0..70 {
        let other = random.choice(&peers).unwrap().clone();
        let peer = random.choice(&mut peers).unwrap();
        peer.now = step;
        match random.u8(..12) {
            0..=2 => {
                peer.hear(&other);
                peer.keep_up();
            }
            3 => links.extend(peer.try_to_invite(InviteKind::Named, random.choice(ROLES).unwrap(), Some(1))),
            4 => links.extend(peer.try_to_invite(
                InviteKind::Link,
                Role::Member,
                random.choice([None, Some(1), Some(2)]).unwrap(),
            )),
            5 => peers.extend(random.choice(&links).and_then(|link| other.newcomer(link))),
            6 => peer.rotate(random.choice(other.log.state().scopes.keys()).copied()),
            _ => drop(random_action(&mut random, peer, &other).map(|action| peer.try_to(action))),
        }
    }

    for round in 0.. {
        assert!(round < 12, "seed {seed}: upkeep goes on for ever");
        meet(&mut peers.iter_mut().collect::<Vec<_>>());
        if peers.iter_mut().map(Peer::keep_up).filter(|worked| *worked).count() == 0 {
            break;
        }
    }

    let mut records: Vec<Record> = peers[0].log.all().map(|entry| entry.record.clone()).collect();
    random.shuffle(&mut records);
    let mut replayed = Log::new(peers[0].log.workspace());
    records.chunks(7).for_each(|some| replayed.extend(some.to_vec()));
    let state = replayed.state();
    peers.iter().for_each(|peer| assert_eq!(outcome(&peer.log), outcome(&replayed), "seed {seed}"));
    assert_eq!(state.members.values().filter(|member| member.role == Some(Role::Owner)).count(), 1, "seed {seed}");
    assert!(
        state.invites.values().all(|it| it.joins.len() <= it.terms.max_uses.unwrap_or(u32::MAX) as usize),
        "seed {seed}"
    );

    // What each can really decrypt from the whole log, with every key that they or a closed link ever had.
    let closed = links.iter().filter(|link| !state.invites.get(&link.id()).is_some_and(Invite::is_open));
    let through_closed_links = closed.fold(Keyring::default(), |mut keyring, link| {
        keyring.gather(&replayed, link);
        keyring
    });
    for scope in state.scopes.keys().map(|id| Some(*id)).chain([None]).filter(|scope| state.key_scope(*scope) == *scope)
    {
        let current: Vec<_> = peers
            .iter()
            .filter_map(|peer| Keys::new(&peer.log, &peer.keyring).current(scope))
            .map(|key| key.id())
            .collect();
        assert!(scope.is_some() || !current.is_empty(), "seed {seed}: the workspace has no key");
        for key in current {
            assert!(through_closed_links.get(&key).is_none(), "seed {seed}: a closed link opens a current key");
            for peer in peers.iter().filter(|peer| state.permission(&peer.id(), scope).is_none()) {
                assert!(peer.keyring.get(&key).is_none(), "seed {seed}: an outsider holds a current key");
            }
        }
    }
    for peer in peers.iter().filter(|peer| state.role(&peer.id()).is_some()) {
        assert!(Keys::new(&peer.log, &peer.keyring).current(None).is_some(), "seed {seed}: a member lacks the key");
    }
}

#[test]
fn concurrent_changes_give_one_outcome_one_owner_and_keys_that_no_outsider_holds() {
    (0..std::env::var("ACCESS_SEEDS").map_or(40, |seeds| seeds.parse().unwrap())).for_each(run);
}
