//! What can go wrong in a sync.

use coterie_access::Refusal;

use crate::remote::{MAX_BLOB_BYTES, RemoteError};

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Store(#[from] coterie_store::Error),
    #[error(transparent)]
    Remote(#[from] RemoteError),
    #[error(transparent)]
    Refused(#[from] Refusal),
    #[error("This device does not have the workspace's key yet. It arrives when another member next syncs.")]
    NoKey,
    #[error("That file has not reached this device yet. Sync, and try again.")]
    BlobMissing,
    #[error("A file can be at most {} GB.", MAX_BLOB_BYTES >> 30)]
    BlobTooLarge,
    #[error(
        "A newer Coterie may have changed who has access, so this device sends nothing, and your changes wait on it. \
         Update Coterie. If no one has a newer one, ask an admin to repair the shared files (`coterie sync --repair`)."
    )]
    NewerAccess,
    #[error(
        "Changes cannot be sent, because {0} is from a newer Coterie. Update Coterie. If no one has a newer one, ask \
         an admin to repair the shared files (`coterie sync --repair`)."
    )]
    NewerFile(String),
    #[error(
        "This account has been replaced on another device, so this one has stopped syncing. Your work here is kept. \
         Enter the new recovery phrase (`coterie account follow`). If you did not replace it, someone else has your \
         account: replace it now (`coterie account replace`)."
    )]
    Replaced,
    #[error(
        "This workspace has yet to move to your new account, so nothing is sent, and access cannot be changed (`coterie account replacement`)."
    )]
    AwaitsTakeover,
    #[error("Stopped.")]
    Cancelled,
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Self::Store(error.into())
    }
}

impl From<rusqlite::Error> for Error {
    fn from(error: rusqlite::Error) -> Self {
        Self::Store(error.into())
    }
}

impl From<postcard::Error> for Error {
    fn from(_: postcard::Error) -> Self {
        Self::Store(coterie_store::Error::Damaged)
    }
}
