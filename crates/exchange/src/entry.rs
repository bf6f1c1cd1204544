//! What reading a file gives.

use std::sync::mpsc::Sender;

use coterie_model::Draft;

use crate::notes::Arrival;
use crate::{Files, Result};

pub enum Entry {
    /// It, and its attachments, name what they need from the files.
    Item(Draft, Files),
    /// A file that a chat export holds and none of its chats names. It is not counted as an entry.
    Loose(Draft, Files),
    /// A folder that only mirrors the source's layout, and is not counted.
    Folder(Draft),
    Empty(String),
    Failed {
        entry: String,
        reason: String,
    },
    /// It is not content, or is named and not there.
    LeftOut {
        entry: String,
        reason: String,
    },
    Warning(String),
    /// Asks which earlier import a zip of notes continues. With no answer, it continues none.
    Continues(Arrival, Sender<String>),
}

impl Entry {
    pub(crate) fn left_out(entry: impl Into<String>, reason: &str) -> Self {
        Self::LeftOut { entry: entry.into(), reason: reason.into() }
    }
}

/// Takes each entry as it is read. An error stops the reading.
pub(crate) type Emit<'a> = &'a mut dyn FnMut(Entry) -> Result<()>;
