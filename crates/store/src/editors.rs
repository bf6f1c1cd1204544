//! Who last changed what an item says.

use std::collections::HashSet;

use coterie_keys::{Hash, Signer};
use coterie_model::{Fields, History, Read, Revision, Unit, field, kind};

use crate::{Result, Store};

/// Who, and when.
pub(crate) type Edit = (Signer, i64);

/// Making an item is its first edit.
///
/// Pinning, filing, archiving and commenting are no edits. A change to a table's rows cannot be told from a comment on it.
pub(crate) fn edit_in(revision: &Revision, item: &Fields, (author, at): (Signer, i64)) -> Option<Edit> {
    let is_edit = |name: &str| match name {
        field::UPDATED => item.text(field::KIND) == kind::TABLE,
        name => ![field::FAVOURITE, field::ARCHIVED, field::TRASHED, field::PARENT].contains(&name),
    };
    (revision.parents.is_empty() || revision.changed().any(is_edit))
        .then(|| (author, revision.set.number(field::UPDATED).unwrap_or(at)))
}

/// The nearest edit behind each head. Of several that were made at once, the latest is shown.
pub(crate) fn edit_behind(history: &History, heads: &[Hash], item: &Fields) -> Option<Edit> {
    let (mut ahead, mut seen, mut nearest) = (heads.to_vec(), HashSet::new(), Vec::new());
    while let Some(id) = ahead.pop() {
        let Some(entry) = history.get(&id).filter(|_| seen.insert(id)) else { continue };
        match edit_in(&entry.revision, item, (entry.author, entry.at)) {
            Some(edit) => nearest.push(edit),
            None => ahead.extend(&entry.revision.parents),
        }
    }
    nearest.into_iter().max_by_key(|(author, at)| (*at, *author))
}

impl Store {
    /// `None` for a record.
    pub(crate) fn last_edit(&self, unit: Unit) -> Result<Option<Edit>> {
        if unit.record.is_some() {
            return Ok(None);
        }
        self.one("SELECT editor, edited FROM items WHERE id = ?", [unit.item.0], |row| {
            Ok((Signer(row.get(0)?), row.get(1)?))
        })
    }
}
