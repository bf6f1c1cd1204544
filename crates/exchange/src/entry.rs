//! What reading a file gives.

use coterie_model::Draft;

use crate::Files;

pub type Result<T, E = Error> = std::result::Result<T, E>;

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

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("{0}")]
    Invalid(String),
    #[error("{0}")]
    TooLarge(String),
    #[error("This was exported by a newer Coterie. Update Coterie to import it.")]
    Newer,
    #[error("{0}.")]
    Io(#[from] std::io::Error),
    #[error("Stopped.")]
    Stopped,
}

impl From<zip::result::ZipError> for Error {
    fn from(error: zip::result::ZipError) -> Self {
        Self::Invalid(format!("The zip file cannot be read ({error}). If it is a download, download it again."))
    }
}

/// Takes each entry as it is read. An error stops the reading.
pub(crate) type Emit<'a> = &'a mut dyn FnMut(Entry) -> Result<()>;
