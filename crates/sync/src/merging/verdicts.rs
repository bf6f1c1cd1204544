//! Connecting the batches whose parents have arrived, and deciding which parts count.

use std::collections::{BTreeSet, HashMap};

use coterie_access::{Action, Entry, Judge, Log, State, Verdict};
use coterie_keys::Hash;
use coterie_model::Id;
use coterie_store::{Batches, Store};

use super::moves_and_erasures;
use crate::batch::Part;
use crate::error::Result;
use crate::item_permissions::{allowed, scopes_of};
use crate::replica::ledger::{self, Batch};
use crate::replica::member::Member;

const JUDGED_BY: &str = "judged_by";
/// How many records the log had then.
const JUDGED_AT: &str = "judged_at";

/// Changes whenever the log changes in a way that can reach back to batches already judged.
fn fingerprint(log: &Log, reaching: &[&Entry]) -> Hash {
    let mut marks = Vec::new();
    for entry in reaching {
        marks.extend_from_slice(&entry.record.hash().0);
        marks.push(log.stands(entry).into());
    }
    let taken_in: Vec<u8> = log.state().taken_in.iter().flat_map(|batch| batch.0).collect();
    Hash::of("coterie verdicts", &[&marks, &taken_in])
}

/// The items that the verdicts have changed something for.
#[derive(Default)]
pub struct Affected {
    /// A move or an erasure now counts, or no longer does, or the item's origin has become known.
    pub homes: BTreeSet<Id>,
    pub revisions: BTreeSet<Id>,
    /// Someone has gone out, or work of someone who is out has been judged.
    pub former_members: bool,
}

pub fn judge(member: Member) -> Result<Affected> {
    let access = member.access();
    let (judged_at, mut affected) = (member.store.meta(JUDGED_AT)?, Affected::default());
    let mut is_outdated = false;
    if judged_at != Some(access.log.len()) {
        is_outdated = follow_log(member.store, &access.log, judged_at.unwrap_or_default(), &mut affected)?;
    }
    let mut batches = connect_waiting(member.store, &access.log)?;
    if batches.is_empty() && !is_outdated {
        return Ok(affected);
    }

    let mut judge = Judge::new(&access.log);
    let mut covered: HashMap<Hash, BTreeSet<usize>> = HashMap::new();
    for (position, cutoff) in judge.cutoffs().enumerate() {
        cutoff.iter().for_each(|batch| covered.entry(*batch).or_default().extend([position]));
    }
    if is_outdated || batches.iter().any(|batch| covered.contains_key(&batch.hash)) {
        batches = ledger::batches(member.store, Batches::DeepestFirst)?;
    }
    for batch in batches {
        // Children come before parents, so each batch has heard from all that it is an ancestor of.
        affected.former_members |= access.state().role(&batch.author).is_none();
        let covering = covered.remove(&batch.hash).unwrap_or_default();
        let mut late = judge.unseen(&batch.links.access);
        late.retain(|cutoff| !covering.contains(cutoff));
        for parent in batch.links.batches.iter().filter(|_| !covering.is_empty()) {
            covered.entry(*parent).or_default().extend(&covering);
        }
        for (row, before, part) in ledger::parts(member.store, batch.row)? {
            let allows = |state: &State| allowed(state, &batch.author, &part);
            let verdict = match judge.verdict_in(&batch.links.access, &late, &scopes_of(&part), allows) {
                Verdict::SetAside if part.is_write() && access.state().taken_in.contains(&batch.hash) => {
                    Verdict::Counts
                }
                verdict => verdict,
            };
            if before != Some(verdict as u8) {
                record_verdict(member.store, row, &part, before.is_none(), verdict, &mut affected)?;
            }
        }
    }
    Ok(affected)
}

/// Notes the records after the first `judged_at`. True if they may overturn a verdict, which a cutoff that covers
/// every batch judged so far does not.
fn follow_log(store: &Store, log: &Log, judged_at: usize, affected: &mut Affected) -> Result<bool> {
    let reaching = log.reaching_back();
    let (before, now) = (store.meta(JUDGED_BY)?, fingerprint(log, &reaching));
    store.set_meta(JUDGED_AT, &log.len())?;
    if before == Some(now) {
        return Ok(false);
    }
    store.set_meta(JUDGED_BY, &now)?;

    let heads = ledger::batches(store, Batches::Heads)?;
    let covers_all = |entry: &Entry| {
        let last = entry.record.cutoff.as_deref().unwrap_or_default();
        log.stands(entry) && heads.iter().all(|head| last.contains(&head.hash))
    };
    let (old, new): (Vec<&Entry>, Vec<&Entry>) = reaching.iter().partition(|entry| entry.is_among_first(judged_at));
    affected.former_members = new.iter().any(|it| matches!(it.record.action, Action::Remove(_) | Action::Leave));
    Ok(before != Some(fingerprint(log, &old)) || !new.into_iter().all(covers_all))
}

fn record_verdict(
    store: &Store,
    row: i64,
    part: &Part,
    is_new: bool,
    verdict: Verdict,
    affected: &mut Affected,
) -> Result<()> {
    store.parts().set_verdict(row, verdict as u8)?;
    if verdict == Verdict::Counts {
        ledger::note_blobs(store, part)?;
    }
    if !part.is_write() || (is_new && moves_and_erasures::learn_origin(store, part)?) {
        affected.homes.insert(part.item);
    }
    if !is_new {
        affected.revisions.insert(part.item);
    }
    Ok(())
}

/// A batch waits for its parents and its access records, so that whatever is applied has its whole past here.
fn connect_waiting(store: &Store, log: &Log) -> Result<Vec<Batch>> {
    let mut next = ledger::batches(store, Batches::WaitingLatestFirst)?;
    next.retain(|batch| batch.links.access.iter().all(|record| log.get(record).is_some()));
    let (mut blocked, mut connected): (HashMap<Hash, Vec<Batch>>, _) = (HashMap::new(), Vec::new());
    while let Some(batch) = next.pop() {
        match ledger::connect(store, batch.row, &batch.links.batches)? {
            Some(missing) => blocked.entry(missing).or_default().push(batch),
            None => {
                next.extend(blocked.remove(&batch.hash).unwrap_or_default());
                connected.push(batch);
            }
        }
    }
    Ok(connected)
}
