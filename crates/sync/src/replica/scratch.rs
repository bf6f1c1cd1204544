//! The locks in the workspace's directory, and the temporary files of the work that holds each.

use std::fs::File;
use std::path::Path;

use coterie_store::{create_private_dir, private_file};
use tempfile::{NamedTempFile, TempPath};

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
    Ok(NamedTempFile::new_in(dir.join(work))?.into_temp_path())
}

/// Gives a finished temporary file its name, so that a crash leaves all of it or none.
pub fn keep(file: NamedTempFile, path: &Path) -> Result<()> {
    file.as_file().sync_all()?;
    file.persist(path).map_err(std::io::Error::from)?;
    if let Some(dir) = path.parent() {
        // Not every system can sync a directory.
        File::open(dir).and_then(|dir| dir.sync_all()).ok();
    }
    Ok(())
}

/// Removes what a crash left in the work's directory.
pub fn clear(dir: &Path, work: &str) {
    for entry in std::fs::read_dir(dir.join(work)).into_iter().flatten().flatten() {
        std::fs::remove_file(entry.path()).ok();
    }
}
