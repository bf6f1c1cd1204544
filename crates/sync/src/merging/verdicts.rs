//! Connecting the batches whose parents have arrived, and deciding which parts count.

use std::collections::{BTreeSet, HashMap};

use coterie_access::{Action, Entry, Judge, Log, ScopeId, State, Verdict};
use coterie_keys::{Hash, Signer};
use coterie_model::Id;
use coterie_store::Batches;

use crate::batch::{Authority, Operation, Part};
use crate::error::Result;
use crate::replica::ledger::Batch;
use crate::workspace::Workspace;

const JUDGED_BY: &str = "judged_by";
/// How many records the log had then.
const JUDGED_AT: &str = "judged_at";

/// The one rule of who may do what to an item. It needs the part's header alone.
pub(crate) fn allowed(state: &State, author: &Signer, part: &Part) -> bool {
    let holds = |authority: &Authority| match authority {
        Authority::Manager => state.manages(author, part.place.scope),
        Authority::Creator => part.proven_origin().is_some_and(|origin| origin.creator == *author),
    };
    state.may_write(author, part.place.scope)
        && match &part.operation {
            Operation::Write { .. } => true,
            Operation::Move { to, authority } => holds(authority) && state.may_write(author, to.scope),
            Operation::Erase { authority } => holds(authority),
        }
}

/// All that [`allowed`] asks about.
fn scopes_of(part: &Part) -> [ScopeId; 2] {
    [part.place.scope, if let Operation::Move { to, .. } = part.operation { to.scope } else { None }]
}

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
pub(crate) struct Affected {
    /// A move or an erasure now counts, or no longer does, or the item's origin has become known.
    pub homes: BTreeSet<Id>,
    pub revisions: BTreeSet<Id>,
    /// Someone has gone out, or work of someone who is out has been judged.
    pub former_members: bool,
}

impl Workspace {
    pub(crate) fn judge(&self) -> Result<Affected> {
        let access = self.access();
        let (judged_at, mut affected) = (self.store.meta(JUDGED_AT)?, Affected::default());
        let mut is_outdated = false;
        if judged_at != Some(access.log.len()) {
            is_outdated = self.follow_log(&access.log, judged_at.unwrap_or_default(), &mut affected)?;
        }
        let mut batches = self.connect_waiting(&access.log)?;
        if batches.is_empty() && !is_outdated {
            return Ok(affected);
        }

        let mut judge = Judge::new(&access.log);
        let mut covered: HashMap<Hash, BTreeSet<usize>> = HashMap::new();
        for (position, cutoff) in judge.cutoffs().enumerate() {
            cutoff.iter().for_each(|batch| covered.entry(*batch).or_default().extend([position]));
        }
        if is_outdated || batches.iter().any(|batch| covered.contains_key(&batch.hash)) {
            batches = self.batches(Batches::DeepestFirst)?;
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
            for (row, before, part) in self.parts(batch.row)? {
                let allows = |state: &State| allowed(state, &batch.author, &part);
                let verdict = match judge.verdict_in(&batch.links.access, &late, &scopes_of(&part), allows) {
                    Verdict::SetAside if part.is_write() && access.state().taken_in.contains(&batch.hash) => {
                        Verdict::Counts
                    }
                    verdict => verdict,
                };
                if before != Some(verdict as u8) {
                    self.record_verdict(row, &part, before.is_none(), verdict, &mut affected)?;
                }
            }
        }
        Ok(affected)
    }

    /// Notes the records after the first `judged_at`. True if they may overturn a verdict, which a cutoff that covers
    /// every batch judged so far does not.
    fn follow_log(&self, log: &Log, judged_at: usize, affected: &mut Affected) -> Result<bool> {
        let reaching = log.reaching_back();
        let (before, now) = (self.store.meta(JUDGED_BY)?, fingerprint(log, &reaching));
        self.store.set_meta(JUDGED_AT, &log.len())?;
        if before == Some(now) {
            return Ok(false);
        }
        self.store.set_meta(JUDGED_BY, &now)?;

        let heads = self.batches(Batches::Heads)?;
        let covers_all = |entry: &Entry| {
            let last = entry.record.cutoff.as_deref().unwrap_or_default();
            log.stands(entry) && heads.iter().all(|head| last.contains(&head.hash))
        };
        let (old, new): (Vec<&Entry>, Vec<&Entry>) = reaching.iter().partition(|entry| entry.is_among_first(judged_at));
        affected.former_members = new.iter().any(|it| matches!(it.record.action, Action::Remove(_) | Action::Leave));
        Ok(before != Some(fingerprint(log, &old)) || !new.into_iter().all(covers_all))
    }

    fn record_verdict(
        &self,
        row: i64,
        part: &Part,
        is_new: bool,
        verdict: Verdict,
        affected: &mut Affected,
    ) -> Result<()> {
        self.store.parts().set_verdict(row, verdict as u8)?;
        if verdict == Verdict::Counts {
            self.note_blobs(part)?;
        }
        if !part.is_write() || (is_new && self.learn_origin(part)?) {
            affected.homes.insert(part.item);
        }
        if !is_new {
            affected.revisions.insert(part.item);
        }
        Ok(())
    }

    /// A batch waits for its parents and its access records, so that whatever is applied has its whole past here.
    fn connect_waiting(&self, log: &Log) -> Result<Vec<Batch>> {
        let mut next = self.batches(Batches::WaitingLatestFirst)?;
        next.retain(|batch| batch.links.access.iter().all(|record| log.get(record).is_some()));
        let (mut blocked, mut connected): (HashMap<Hash, Vec<Batch>>, _) = (HashMap::new(), Vec::new());
        while let Some(batch) = next.pop() {
            match self.connect(batch.row, &batch.links.batches)? {
                Some(missing) => blocked.entry(missing).or_default().push(batch),
                None => {
                    next.extend(blocked.remove(&batch.hash).unwrap_or_default());
                    connected.push(batch);
                }
            }
        }
        Ok(connected)
    }
}
