//! The allowed records by what they are about.
//!
//! Each restricted item adds a scope, a key and some grants, so those records can run to thousands while the rest stay
//! few. A question about one scope, one key or the members reads only the records that bear on it.

use std::collections::{BTreeSet, HashMap};

use coterie_keys::{Hash, KeyId};

use crate::{Action, Entry, Handover, Log, ScopeId};

/// Positions in the log, in replay order.
type Positions = Vec<usize>;

#[derive(Clone, Default)]
pub(crate) struct Index {
    general: Positions,
    removals: Positions,
    cutoffs: Positions,
    /// The records that make, set or grant each scope.
    scopes: HashMap<Hash, Positions>,
    handovers_in: HashMap<ScopeId, Positions>,
    handovers_of: HashMap<KeyId, Positions>,
    /// For each key, those that it is wrapped under.
    above: HashMap<KeyId, Vec<KeyId>>,
    /// For each scope, those that have ever been put directly inside it.
    inside: HashMap<Hash, Vec<Hash>>,
}

/// `entries` holds every position that is already there.
pub(crate) fn place(positions: &mut Positions, entries: &[Entry], entry: &Entry) {
    let at = positions.partition_point(|index| entries[*index].rank() < entry.rank());
    positions.insert(at, entry.index);
}

impl Entry {
    /// The scope that this record makes, sets or grants.
    pub(crate) fn scope(&self) -> Option<Hash> {
        match &self.record.action {
            Action::MakeScope { .. } => Some(self.record.hash()),
            Action::SetScope { scope, .. } | Action::Grant { scope, .. } => Some(*scope),
            _ => None,
        }
    }

    /// The scope that this record puts another in.
    pub(crate) fn outer_scope(&self) -> ScopeId {
        match &self.record.action {
            Action::MakeScope { parent, .. } | Action::SetScope { parent, .. } => *parent,
            _ => None,
        }
    }
}

impl Index {
    pub fn add(&mut self, entries: &[Entry], entry: &Entry) {
        let add = |positions: &mut Positions| place(positions, entries, entry);
        if let Some(scope) = entry.scope() {
            add(self.scopes.entry(scope).or_default());
            entry.outer_scope().into_iter().for_each(|outer| self.inside.entry(outer).or_default().push(scope));
        } else if let Some(Handover { scope, key, older, .. }) = entry.record.action.handover() {
            add(self.handovers_in.entry(*scope).or_default());
            add(self.handovers_of.entry(*key).or_default());
            older.iter().for_each(|(_, older, _)| self.above.entry(*older).or_default().push(*key));
        } else {
            add(&mut self.general);
        }
        if matches!(entry.record.action, Action::Remove(_)) {
            add(&mut self.removals);
        }
        if entry.record.cutoff.is_some() {
            add(&mut self.cutoffs);
        }
    }
}

/// `start`, and all that `next` leads to from there.
pub(crate) fn reachable<T: Copy + Ord, I: IntoIterator<Item = T>>(
    start: impl IntoIterator<Item = T>,
    next: impl Fn(T) -> I,
) -> BTreeSet<T> {
    let mut found: BTreeSet<T> = start.into_iter().collect();
    let mut open: Vec<T> = found.iter().copied().collect();
    while let Some(one) = open.pop() {
        open.extend(next(one).into_iter().filter(|other| found.insert(*other)));
    }
    found
}

/// Each of these gives allowed records, whether or not they still stand, in replay order.
impl Log {
    fn at<'a>(&'a self, positions: Option<&'a Positions>) -> impl DoubleEndedIterator<Item = &'a Entry> {
        positions.into_iter().flatten().map(|index| &self.entries[*index])
    }

    /// The allowed records that are about neither a scope nor a key: people, groups and the workspace itself.
    pub fn general(&self) -> impl DoubleEndedIterator<Item = &Entry> {
        self.at(Some(&self.index.general))
    }

    /// Those of [`Self::general`] that still stand.
    pub fn standing_general(&self) -> impl DoubleEndedIterator<Item = &Entry> {
        self.general().filter(|entry| self.stands(entry))
    }

    pub(crate) fn removals(&self) -> impl Iterator<Item = &Entry> {
        self.at(Some(&self.index.removals))
    }

    pub(crate) fn with_cutoffs(&self) -> impl Iterator<Item = &Entry> {
        self.at(Some(&self.index.cutoffs))
    }

    pub(crate) fn about_scope(&self, scope: Hash) -> impl Iterator<Item = &Entry> {
        self.at(self.index.scopes.get(&scope))
    }

    pub(crate) fn handovers_in(&self, scope: ScopeId) -> impl DoubleEndedIterator<Item = (&Entry, &Handover)> {
        self.at(self.index.handovers_in.get(&scope)).filter_map(|entry| Some((entry, entry.record.action.handover()?)))
    }

    pub(crate) fn handovers_of(&self, key: KeyId) -> impl Iterator<Item = (&Entry, &Handover)> {
        self.at(self.index.handovers_of.get(&key)).filter_map(|entry| Some((entry, entry.record.action.handover()?)))
    }
}

impl Log {
    /// The key, and those that it is wrapped under, directly or not.
    pub(crate) fn keys_above(&self, key: KeyId) -> BTreeSet<KeyId> {
        reachable([key], |key| self.index.above.get(&key).into_iter().flatten().copied())
    }

    /// These scopes, and all that may lie inside them.
    pub fn scopes_within(&self, scopes: impl IntoIterator<Item = Hash>) -> BTreeSet<Hash> {
        reachable(scopes, |scope| self.index.inside.get(&scope).into_iter().flatten().copied())
    }

    /// Every scope that an allowed record has made, in no order.
    pub(crate) fn scopes_ever_made(&self) -> impl Iterator<Item = Hash> {
        self.index.scopes.keys().copied()
    }
}
