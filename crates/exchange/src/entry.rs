//! What reading a file gives.

use coterie_model::Draft;

use crate::{Files, Result};

pub enum Entry {
    /// Its attachments name what they need from the files, under the key `file`.
    Item(Draft, Files),
    /// A folder that only mirrors the source's layout, and is not counted.
    Folder(Draft),
    Empty,
    Failed {
        entry: String,
        reason: String,
    },
    Warning(String),
}

/// Takes each entry as it is read. An error stops the reading.
pub(crate) type Emit<'a> = &'a mut dyn FnMut(Entry) -> Result<()>;
