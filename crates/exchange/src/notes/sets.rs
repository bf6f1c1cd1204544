//! Which earlier import a zip of notes continues.
//!
//! A zip's name says nothing: a browser numbers the second download, and every other zip is called "Archive". So the
//! notes themselves decide. Where they leave a doubt the zip starts a set of its own, since a second copy loses nothing.

use std::collections::{BTreeMap, HashSet};

use coterie_model::Id;
use serde::{Deserialize, Serialize};

/// On an item that came in a zip.
#[derive(Clone, Serialize, Deserialize)]
pub struct Origin {
    pub set: String,
    pub path: String,
    /// Names its content as it came.
    pub mark: Id,
}

pub struct Sampled {
    /// Without the folder that all of the zip is in.
    pub path: String,
    pub mark: Id,
    pub text: String,
    /// What the first release may have made of it: the set and the item's source.
    pub by_name: Vec<(String, Id)>,
}

/// Some of a zip's notes.
pub struct Arrival(pub Vec<Sampled>);

/// An item that an earlier import made.
pub struct Earlier {
    pub origin: Origin,
    pub text: String,
    /// It is in the folder that this import goes to.
    pub is_here: bool,
}

/// Without its headings, which notes from one template share.
fn words(text: &str) -> HashSet<&str> {
    let has_more = text.lines().any(|line| !line.starts_with('#') && line.contains(char::is_alphanumeric));
    let lines = text.lines().filter(|line| !has_more || !line.starts_with('#'));
    lines
        .flat_map(|line| line.split(|c: char| !c.is_alphanumeric()))
        .filter(|word| !word.is_empty())
        .take(2000)
        .collect()
}

fn are_alike(a: &str, b: &str) -> bool {
    let (a, b) = (words(a), words(b));
    let (fewer, more) = (a.len().min(b.len()), a.len().max(b.len()));
    let shared = a.intersection(&b).count();
    shared > 0 && (shared == fewer || shared * 2 >= more)
}

impl Arrival {
    /// `sizes` has how many items each set has. A set is continued if it has at least half of the notes that both
    /// have much as they are now, and those are no mere few of either. A set in another folder than the one that was
    /// chosen is never written over.
    pub fn continues(&self, earlier: &[Earlier], sizes: &BTreeMap<String, usize>) -> Option<String> {
        let mut elsewhere = HashSet::new();
        let mut sets = BTreeMap::<&String, (usize, usize)>::new();
        for (note, item) in self
            .0
            .iter()
            .flat_map(|note| earlier.iter().filter(|it| it.origin.path == note.path).map(move |it| (note, it)))
        {
            let is_same = item.origin.mark == note.mark || item.text == note.text && !note.text.is_empty();
            let (kept, shared) = sets.entry(&item.origin.set).or_default();
            *kept += usize::from(is_same || are_alike(&item.text, &note.text));
            *shared += 1;
            elsewhere.extend((!is_same && !item.is_here).then_some(&item.origin.set));
        }
        sets.retain(|set, (kept, shared)| {
            !elsewhere.contains(set)
                && *kept * 2 >= *shared
                && *kept * 3 >= self.0.len().min(sizes.get(*set).copied().unwrap_or(*shared))
        });
        sets.into_iter().max_by_key(|(_, (kept, _))| *kept).map(|(set, _)| set.clone())
    }
}
