//! From the revisions of one item or record to what is shown.
//!
//! The heads merge one by one in batch order, each against its common ancestors with those before it. No clock and no
//! order of arrival takes part, so devices that hold the same revisions show the same fields and the same copies.

use std::collections::{HashMap, HashSet};

use coterie_keys::{Hash, Signer};

use crate::merge::merge_fields;
use crate::{Fields, Fork, Revision, Unit};

/// Merged bases nest when merges cross repeatedly. Past this depth the first ancestor stands for them all, which can
/// only cause a needless copy.
const DEEPEST_BASE: usize = 8;
/// Merged bases worked out for one merge, at most, for the same reason.
const MOST_BASES: usize = 256;
/// Each further head becomes a copy without being merged, so that the time stays linear.
const MOST_HEADS_MERGED: usize = 256;

/// Where a revision stands: its batch's causal depth and hash, then its place in the batch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Order(pub u64, pub Hash, pub u64);

impl Order {
    /// The depth of a revision that is in no batch yet. The next batch will be deeper than any that is here, so it
    /// already has its place.
    pub const UNSEALED: u64 = u64::MAX;
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub id: Hash,
    pub revision: Revision,
    pub order: Order,
    pub author: Signer,
    pub at: i64,
    /// A revision that does not count is never a head, but still serves as an ancestor.
    pub counts: bool,
}

impl Entry {
    pub fn is_unsealed(&self) -> bool {
        self.order.0 == Order::UNSEALED
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Merged {
    pub heads: Vec<Hash>,
    pub fields: Fields,
    pub forks: Vec<Fork>,
}

pub struct History {
    unit: Unit,
    /// Copies are made in the same scope, so they are exactly as restricted.
    scope: Option<Hash>,
    entries: HashMap<Hash, Entry>,
}

impl History {
    /// A revision whose parents are not all here is left out until they are. Of two entries for one revision, the
    /// earlier one that counts stands.
    pub fn new(unit: Unit, scope: Option<Hash>, mut given: Vec<Entry>) -> Self {
        given.sort_by_key(|entry| (!entry.counts, entry.order));
        let mut seen = HashSet::new();
        given.retain(|entry| seen.insert(entry.id));
        given.reverse();

        let mut entries = HashMap::with_capacity(given.len());
        let mut waiting: HashMap<Hash, Vec<Entry>> = HashMap::new();
        while let Some(entry) = given.pop() {
            match entry.revision.parents.iter().find(|parent| !entries.contains_key(*parent)) {
                Some(missing) => waiting.entry(*missing).or_default().push(entry),
                None => {
                    given.extend(waiting.remove(&entry.id).unwrap_or_default());
                    entries.insert(entry.id, entry);
                }
            }
        }
        Self { unit, scope, entries }
    }

    pub fn get(&self, id: &Hash) -> Option<&Entry> {
        self.entries.get(id)
    }

    /// The revisions that count and that no other such revision descends from, in batch order.
    pub fn heads(&self) -> Vec<Hash> {
        self.newest(self.entries.values().filter(|entry| entry.counts).map(|entry| entry.id).collect())
    }

    /// `heads` and all their ancestors, oldest first.
    pub fn leading_to(&self, heads: &[Hash]) -> Vec<&Entry> {
        let mut entries: Vec<&Entry> = self.ancestry(heads.to_vec()).iter().map(|id| &self.entries[id]).collect();
        entries.sort_by_key(|entry| (entry.order, entry.id));
        entries
    }

    /// The fields as the author of this revision saved them.
    pub fn fields_at(&self, id: &Hash) -> Fields {
        let first_parent = |entry: &&Entry| entry.revision.parents.first().and_then(|parent| self.get(parent));
        let chain: Vec<&Entry> = std::iter::successors(self.get(id), first_parent).collect();
        let mut fields = Fields::new();
        chain.iter().rev().for_each(|entry| entry.revision.apply(&mut fields));
        fields
    }

    /// Merges these revisions. `None` if there are none, or if one is not here.
    pub fn merge(&self, heads: &[Hash]) -> Option<Merged> {
        if heads.is_empty() || heads.iter().any(|head| !self.entries.contains_key(head)) {
            return None;
        }
        Some(self.merge_known(self.newest(heads.iter().copied().collect()), 0, &mut { MOST_BASES }))
    }

    /// The copies that there could have been where heads were joined on the way to these, each with the heads joined.
    pub fn joined_before(&self, heads: &[Hash]) -> Vec<(Unit, &[Hash])> {
        let mut found = Vec::new();
        for joined in
            self.leading_to(heads).into_iter().map(|entry| &entry.revision.parents[..]).filter(|it| it.len() > 1)
        {
            found.extend(
                joined.iter().map(|head| (Fork::identity(self.unit, self.scope, &self.entries[head]).0, joined)),
            );
        }
        found
    }

    fn merge_known(&self, heads: Vec<Hash>, depth: usize, budget: &mut usize) -> Merged {
        let mut fields = self.fields_at(&heads[0]);
        let mut forks = Vec::new();
        let mut copied: HashSet<Fields> = HashSet::new();
        for (index, head) in heads.iter().enumerate().skip(1) {
            let theirs = self.fields_at(head);
            let mut conflict = theirs != fields;
            if index < MOST_HEADS_MERGED {
                (fields, conflict) = merge_fields(&self.base(&heads[..index], head, depth, budget), &fields, &theirs);
            }
            // Two people who lost with the same text need one copy between them.
            if conflict && copied.insert(theirs.clone()) {
                forks.push(Fork::new(self.unit, self.scope, &self.entries[head], theirs));
            }
        }
        Merged { heads, fields, forks }
    }

    fn base(&self, earlier: &[Hash], head: &Hash, depth: usize, budget: &mut usize) -> Fields {
        let common = self.newest(&self.ancestry(earlier.to_vec()) & &self.ancestry(vec![*head]));
        match common.first() {
            None => Fields::new(),
            Some(first) if common.len() == 1 || depth >= DEEPEST_BASE || *budget == 0 => self.fields_at(first),
            Some(_) => {
                *budget -= 1;
                self.merge_known(common, depth + 1, budget).fields
            }
        }
    }

    fn ancestry(&self, mut next: Vec<Hash>) -> HashSet<Hash> {
        let mut found = HashSet::new();
        while let Some(id) = next.pop() {
            if let Some(entry) = self.get(&id).filter(|_| found.insert(id)) {
                next.extend(&entry.revision.parents);
            }
        }
        found
    }

    /// Those of `ids` that are not ancestors of another of them, in batch order.
    fn newest(&self, ids: HashSet<Hash>) -> Vec<Hash> {
        let older = self.ancestry(ids.iter().flat_map(|id| &self.entries[id].revision.parents).copied().collect());
        let mut newest: Vec<Hash> = ids.into_iter().filter(|id| !older.contains(id)).collect();
        newest.sort_by_key(|id| (self.entries[id].order, *id));
        newest
    }
}
