//! Trees built from parent links that may dangle or loop: folders, and the messages of a conversation.

use std::collections::{HashMap, HashSet};

use crate::Id;

/// Each node's parent once the links are mended: a node whose parent is missing becomes a root, and so does the lowest
/// id of each cycle. Takes linear time.
pub fn mend(links: &[(Id, Option<Id>)]) -> HashMap<Id, Option<Id>> {
    let given: HashMap<Id, Option<Id>> = links.iter().copied().collect();
    let mut parents: HashMap<Id, Option<Id>> =
        given.iter().map(|(id, parent)| (*id, parent.filter(|parent| given.contains_key(parent)))).collect();
    let mut walked = HashSet::new();
    for (start, _) in links {
        let mut path = Vec::new();
        let mut at = Some(*start);
        while let Some(id) = at.filter(|id| walked.insert(*id)) {
            path.push(id);
            at = parents[&id];
        }
        let cycle = path.iter().position(|id| Some(*id) == at).map(|first| &path[first..]);
        if let Some(lowest) = cycle.and_then(|cycle| cycle.iter().min()) {
            parents.insert(*lowest, None);
        }
    }
    parents
}

/// The nearest of `parent` and those above it that is not among the `deleted`, which are given with their parents.
pub fn standing(parent: Option<Id>, deleted: &HashMap<Id, Option<Id>>) -> Option<Id> {
    std::iter::successors(parent, |id| *deleted.get(id)?).take(deleted.len() + 1).find(|id| !deleted.contains_key(id))
}

/// The messages of a conversation.
pub struct Thread {
    parents: HashMap<Id, Option<Id>>,
    children: HashMap<Option<Id>, Vec<Id>>,
}

impl Thread {
    /// `links` come oldest first, which is the order of the alternatives at each branch.
    pub fn new(links: &[(Id, Option<Id>)]) -> Self {
        let parents = mend(links);
        let mut children: HashMap<Option<Id>, Vec<Id>> = HashMap::new();
        for (id, _) in links {
            children.entry(parents[id]).or_default().push(*id);
        }
        Self { parents, children }
    }

    pub fn contains(&self, id: &Id) -> bool {
        self.parents.contains_key(id)
    }

    pub fn parent(&self, id: &Id) -> Option<Id> {
        self.parents.get(id).copied().flatten()
    }

    /// The message and the others that answer its parent.
    pub fn alternatives(&self, id: &Id) -> &[Id] {
        self.children.get(&self.parent(id)).map_or(&[], Vec::as_slice)
    }

    /// How many messages lie above each.
    pub fn depths(&self) -> HashMap<Id, usize> {
        let (mut depths, mut next) = (HashMap::new(), vec![(None, 0)]);
        while let Some((parent, depth)) = next.pop() {
            for child in self.children.get(&parent).into_iter().flatten() {
                depths.insert(*child, depth);
                next.push((Some(*child), depth + 1));
            }
        }
        depths
    }

    /// From the root down to this message.
    pub fn path_to(&self, id: Id) -> Vec<Id> {
        let mut path: Vec<Id> = std::iter::successors(Some(id), |id| self.parent(id)).collect();
        path.reverse();
        path
    }

    /// From the root to a leaf, through `through` if it is here, taking the newest alternative below it.
    pub fn branch(&self, through: Option<Id>) -> Vec<Id> {
        let mut path = through.filter(|id| self.contains(id)).map(|id| self.path_to(id)).unwrap_or_default();
        while let Some(newest) = self.children.get(&path.last().copied()).and_then(|children| children.last()) {
            path.push(*newest);
        }
        path
    }
}
