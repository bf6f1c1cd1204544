//! The locks in the workspace's directory, and the temporary files of the work that holds each.

use std::fs::File;
use std::path::Path;

use coterie_store::{create_private_dir, private_file};
use tempfile::TempPath;

use crate::error::Result;

/// Waits until no other thread or process is doing the work of this name on this workspace.
pub fn exclusively(dir: &Path, work: &str) -> Result<File> {
    let lock = private_file(&dir.join(format!("{work}.lock")))?;
    lock.lock()?;
    Ok(lock)
}

/// An empty file for ciphertext on its way in or out, in a directory of the work whose lock is held.
pub fn new_file(dir: &Path, work: &str) -> Result<TempPath> {
    create_private_dir(&dir.join(work))?;
    Ok(tempfile::NamedTempFile::new_in(dir.join(work))?.into_temp_path())
}

/// Removes what a crash left there.
pub fn clear(dir: &Path, work: &str) {
    for entry in std::fs::read_dir(dir.join(work)).into_iter().flatten().flatten() {
        std::fs::remove_file(entry.path()).ok();
    }
}
