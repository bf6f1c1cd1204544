//! What sync needs from the place where a workspace is shared, and the folder that is one such place.
//!
//! It uses nothing else in this crate.

pub mod file_names;
pub mod folder;

use std::path::Path;

/// With fixed files, adding an attachment uploads them all again, so their total is capped.
pub const MAX_FIXED_BLOB_BYTES: u64 = 256 << 20;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Placement {
    /// Each file is written once, under a new name.
    WriteOnce,
    /// The same few files are rewritten in place.
    Fixed,
}

#[derive(Clone, Debug, PartialEq)]
pub struct RemoteFile {
    pub name: String,
    /// Changes whenever the content may have.
    pub stamp: String,
    pub size: u64,
    /// What was given when this very content was uploaded, where the remote keeps such a thing.
    pub label: Option<String>,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum RemoteError {
    #[error("{0}")]
    Unavailable(String),
    #[error("There is no folder at {0}. If it is on another drive, connect that drive; otherwise check the path.")]
    NoFolder(String),
    /// One file is a placeholder, or has gone since it was listed.
    #[error("A file in the shared folder has not arrived on this device yet.")]
    NotHere,
    #[error("Other members kept changing the shared files. Your changes are safe, and will go with the next sync.")]
    Raced,
    #[error("{0}")]
    SignInNeeded(String),
    #[error("{0}")]
    AccessLost(String),
    /// A server's password is missing or wrong, or its certificate, whose fingerprint this is, is not trusted.
    #[error("{message}")]
    LoginNeeded { message: String, certificate: Option<String> },
    #[error("{0}")]
    TooLarge(String),
    /// Trying again will not help until someone acts.
    #[error("{0}")]
    Refused(String),
}

pub trait Remote {
    fn placement(&self) -> Placement;

    /// Every file, or an error: never some of them.
    fn list(&self) -> Result<Vec<RemoteFile>, RemoteError>;

    /// The last listing, where one has just been made and another would cost requests.
    fn listed(&self) -> Result<Vec<RemoteFile>, RemoteError> {
        self.list()
    }

    /// Called for a file that a listing no longer shows. It fails if the listing was cut without a word, since all that
    /// it lacks would then be uploaded at every sync.
    fn require_gone(&self, _name: &str) -> Result<(), RemoteError> {
        Ok(())
    }

    fn download(&self, file: &RemoteFile, to: &Path) -> Result<(), RemoteError>;

    /// Up to `length` bytes from `offset`.
    fn read(&self, file: &RemoteFile, offset: u64, length: u64) -> Result<Vec<u8>, RemoteError>;

    /// A fixed file that has changed since it was last listed may give [`RemoteError::Raced`].
    fn upload(&self, name: &str, from: &Path, label: Option<&str>) -> Result<RemoteFile, RemoteError>;

    /// A fixed file is emptied instead.
    fn remove(&self, name: &str) -> Result<(), RemoteError>;
}

pub const MAX_BLOB_BYTES: u64 = 1 << 30;
