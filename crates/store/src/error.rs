use rusqlite::ErrorCode;

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("The disk is full, so nothing was changed. Free some space and try again.")]
    DiskFull,
    #[error(
        "The workspace's database on this device is damaged. Rebuild it from Health in the settings (`coterie repair`)."
    )]
    Damaged,
    #[error("This data was written by a newer Coterie and has been left untouched. Update Coterie to open it.")]
    Newer,
    #[error("An item has changes from a newer Coterie, which moving or erasing it would lose. Update Coterie first.")]
    NewerItem,
    #[error("That version of the item is no longer here. Open the item again.")]
    UnknownVersion,
    #[error("That item has been erased for good.")]
    Erased,
    #[error("One item or message can hold at most {} MB of text.", crate::MAX_REVISION_BYTES >> 20)]
    TooLarge,
    #[error("The database could not be read or written: {0}.")]
    Database(rusqlite::Error),
    #[error("A file on this device could not be read or written: {0}.")]
    Io(std::io::Error),
}

impl From<rusqlite::Error> for Error {
    fn from(error: rusqlite::Error) -> Self {
        match error.sqlite_error_code() {
            Some(ErrorCode::DiskFull) => Self::DiskFull,
            // With no room for the log's index, SQLite reports only that it could not size it.
            _ if error.sqlite_error().is_some_and(|it| it.extended_code == rusqlite::ffi::SQLITE_IOERR_SHMSIZE) => {
                Self::DiskFull
            }
            Some(ErrorCode::NotADatabase | ErrorCode::DatabaseCorrupt) => Self::Damaged,
            _ => Self::Database(error),
        }
    }
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        match error.kind() {
            std::io::ErrorKind::StorageFull | std::io::ErrorKind::QuotaExceeded => Self::DiskFull,
            _ => Self::Io(error),
        }
    }
}

impl From<serde_json::Error> for Error {
    fn from(_: serde_json::Error) -> Self {
        Self::Damaged
    }
}
