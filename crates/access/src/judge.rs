//! Whether a batch of content counts.
//!
//! It counts if its author had the right in the access records that it names, and still has it once every later
//! record that takes rights away is added, other than those that name the batch among the last that count.

use std::collections::HashMap;
use std::rc::Rc;

use coterie_keys::Hash;

use crate::resolve::resolve;
use crate::{Action, Entry, Log, State};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Counts,
    /// Its author had the right as far as they knew. It is hidden, and an admin can take it in.
    SetAside,
    Rejected,
}

#[derive(PartialEq, Eq, Hash)]
enum Lens {
    /// The records that stand today, among those seen and these later ones.
    Standing(Vec<usize>),
    AsTheAuthorSaw,
}

pub struct Judge<'a> {
    log: &'a Log,
    cutoffs: Vec<&'a Entry>,
    states: HashMap<(Vec<Hash>, Lens), Rc<State>>,
}

impl<'a> Judge<'a> {
    pub fn new(log: &'a Log) -> Self {
        // A leaver's own word would let them take back all their work, so only an admin's record cuts them off.
        Self {
            log,
            cutoffs: log
                .standing()
                .filter(|entry| entry.record.cutoff.is_some() && entry.record.action != Action::Leave)
                .collect(),
            states: HashMap::new(),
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
        if allowed(&self.state(seen, Lens::Standing(Vec::new())))
            && allowed(&self.state(seen, Lens::Standing(late.to_vec())))
        {
            Verdict::Counts
        } else if !allowed(&self.state(seen, Lens::AsTheAuthorSaw)) {
            Verdict::Rejected
        } else {
            Verdict::SetAside
        }
    }

    fn state(&mut self, seen: &[Hash], lens: Lens) -> Rc<State> {
        let (log, cutoffs) = (self.log, &self.cutoffs);
        let state = self.states.entry((seen.to_vec(), lens)).or_insert_with_key(|(_, lens)| {
            let mut within = log.up_to(seen).unwrap_or_default();
            let Lens::Standing(late) = lens else { return Rc::new(resolve(log, &within).state) };
            late.iter().for_each(|position| within.add(cutoffs[*position].index));
            let mut state = State::default();
            // A late record can put a scope inside one that the author had not seen.
            let is_needed = |entry: &Entry| !late.is_empty() && matches!(entry.record.action, Action::MakeScope { .. });
            log.standing()
                .filter(|entry| within.has(entry.index) || is_needed(entry))
                .for_each(|entry| state.apply(&log.entries, entry));
            Rc::new(state)
        });
        Rc::clone(state)
    }
}
