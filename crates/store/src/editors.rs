//! Who last changed what an item says.

use coterie_keys::Signer;
use coterie_model::{Fields, Read, Revision, Unit, field, kind};

use crate::{Result, Store};

/// Who, and when.
pub(crate) type Edit = (Signer, i64);

/// Pinning, filing, archiving and commenting are no edits. A change to a table's rows cannot be told from a comment on it.
pub(crate) fn edit_in(revision: &Revision, item: &Fields, (author, at): (Signer, i64)) -> Option<Edit> {
    let is_edit = |name: &str| match name {
        field::UPDATED => item.text(field::KIND) == kind::TABLE,
        name => ![field::FAVOURITE, field::ARCHIVED, field::TRASHED, field::PARENT].contains(&name),
    };
    revision.changed().any(is_edit).then(|| (author, revision.set.number(field::UPDATED).unwrap_or(at)))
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
