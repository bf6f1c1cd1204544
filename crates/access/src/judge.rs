//! Whether a batch of content counts.
//!
//! It counts if its author had the right in the access records that it names, and still has it once every later
//! record that takes rights away is added, other than those that name the batch among the last that count.

use std::collections::HashMap;

use coterie_keys::Hash;

use crate::bits::Bits;
use crate::excerpt::Excerpt;
use crate::resolve::resolve;
use crate::{Action, Entry, Log, ScopeId, State};

/// Whole states that are kept, for the parts that do not count.
const MOST_KEPT: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Counts,
    /// Its author had the right as far as they knew. It is hidden, and an admin can take it in.
    SetAside,
    Rejected,
}

pub struct Judge<'a> {
    log: &'a Log,
    cutoffs: Vec<&'a Entry>,
    /// The records seen and the late cutoffs that were last asked about.
    asked: Option<(Vec<Hash>, Vec<usize>)>,
    /// What stands today of the records seen, without and with the late cutoffs.
    excerpts: [Excerpt; 2],
    as_seen: HashMap<Vec<Hash>, State>,
}

impl<'a> Judge<'a> {
    pub fn new(log: &'a Log) -> Self {
        // A leaver's own word would let them take back all their work, so only an admin's record cuts them off.
        Self {
            log,
            cutoffs: log
                .with_cutoffs()
                .filter(|entry| log.stands(entry) && entry.record.action != Action::Leave)
                .collect(),
            asked: None,
            excerpts: Default::default(),
            as_seen: HashMap::new(),
        }
    }

    /// For each record that takes rights away, the last batches that count. Others refer to these by position.
    pub fn cutoffs(&self) -> impl Iterator<Item = &'a [Hash]> {
        self.cutoffs.iter().map(|entry| entry.record.cutoff.as_deref().unwrap_or_default())
    }

    /// The cutoffs that someone who had seen these records did not know of.
    pub fn unseen(&self, seen: &[Hash]) -> Vec<usize> {
        let past = self.log.up_to(seen).unwrap_or_default();
        (0..self.cutoffs.len()).filter(|position| !past.has(self.cutoffs[*position].index)).collect()
    }

    /// `late` are the unseen cutoffs that do not cover the batch.
    pub fn verdict(&mut self, seen: &[Hash], late: &[usize], allowed: impl Fn(&State) -> bool) -> Verdict {
        let log = self.log;
        let allows = |late: &[usize]| {
            let (within, mut state) = (self.within(seen, late), State::default());
            // A late record can put a scope inside one that the author had not seen.
            let is_needed = |entry: &Entry| !late.is_empty() && matches!(entry.record.action, Action::MakeScope { .. });
            log.standing()
                .filter(|entry| within.has(entry.index) || is_needed(entry))
                .for_each(|entry| state.apply(&log.entries, entry));
            allowed(&state)
        };
        if allows(&[]) && allows(late) { Verdict::Counts } else { self.refuse(seen, allowed) }
    }

    /// The same without replaying the whole log, where `allowed` asks about no scopes but these.
    pub fn verdict_in(
        &mut self,
        seen: &[Hash],
        late: &[usize],
        scopes: &[ScopeId],
        allowed: impl Fn(&State) -> bool,
    ) -> Verdict {
        let (log, needed) = (self.log, if late.is_empty() { 1 } else { 2 });
        if self.asked.as_ref().is_none_or(|asked| asked.0 != seen || asked.1 != late) {
            for (at, late) in [&[], late].into_iter().enumerate().take(needed) {
                let within = self.within(seen, late);
                self.excerpts[at].move_to(log, within, !late.is_empty());
            }
            self.asked = Some((seen.to_vec(), late.to_vec()));
        }
        let counts = self.excerpts[..needed].iter_mut().all(|excerpt| allowed(excerpt.about(log, scopes)));
        if counts { Verdict::Counts } else { self.refuse(seen, allowed) }
    }

    fn within(&self, seen: &[Hash], late: &[usize]) -> Bits {
        let mut within = self.log.up_to(seen).unwrap_or_default();
        late.iter().for_each(|position| within.add(self.cutoffs[*position].index));
        within
    }

    /// The verdict on what does not count.
    fn refuse(&mut self, seen: &[Hash], allowed: impl Fn(&State) -> bool) -> Verdict {
        if !self.as_seen.contains_key(seen) {
            if self.as_seen.len() == MOST_KEPT {
                self.as_seen.clear();
            }
            self.as_seen.insert(seen.to_vec(), resolve(self.log, &self.within(seen, &[])).state);
        }
        if allowed(&self.as_seen[seen]) { Verdict::SetAside } else { Verdict::Rejected }
    }
}
