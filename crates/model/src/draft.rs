//! An item on its way between workspaces, or in from a file.

use serde::{Deserialize, Serialize};

use crate::{Fields, Id, field};

/// An item's fields and records, without its history.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Draft {
    /// Its id where it came from, or one derived from its name there. `parent` fields refer to these.
    pub id: Id,
    pub fields: Fields,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub records: Vec<(Id, Fields)>,
}

/// Whether a record is still to be seen, under an item with these fields. If so, it loses the cells of columns that
/// have been removed.
pub fn drop_deleted(item: &Fields, record: &mut Fields) -> bool {
    let has_column = |id: &str| item.contains_key(&format!("{}{id}", field::COLUMN));
    record.retain(|name, _| name.strip_prefix(field::CELL).is_none_or(has_column));
    !record.contains_key(field::TRASHED)
}
