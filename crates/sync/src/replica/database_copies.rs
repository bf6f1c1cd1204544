//! Other copies of the database that lie beside the one in use, and setting one aside.

use std::fs;
use std::path::{Path, PathBuf};

use coterie_store::{beside, create_private_dir};

use crate::error::Result;

pub const DATABASE: &str = "workspace.db";
/// In a folder of a database that has been set aside, until what it holds has been taken from it.
pub const UNMERGED: &str = "unmerged";

/// A database beside the one in use, which may hold work that this one lacks.
pub enum UnmergedCopy {
    /// Left by a program that syncs the data directory.
    Twin(PathBuf),
    /// The folder of one that has been moved out of the way.
    SetAside(PathBuf),
}

pub fn unmerged_copies(dir: &Path) -> Vec<UnmergedCopy> {
    let copy = |entry: fs::DirEntry| {
        let (name, path) = (entry.file_name().to_string_lossy().into_owned(), entry.path());
        let is_log = ["-wal", "-shm", "-journal"].iter().any(|suffix| name.contains(&format!(".db{suffix}")));
        if name.starts_with("workspace") && name.contains(".db") && name != DATABASE && !is_log && path.is_file() {
            return Some(UnmergedCopy::Twin(path));
        }
        (path.join(UNMERGED).exists() && path.join(DATABASE).exists()).then_some(UnmergedCopy::SetAside(path))
    };
    fs::read_dir(dir).into_iter().flatten().flatten().filter_map(copy).collect()
}

impl UnmergedCopy {
    pub fn path(&self) -> &Path {
        let (Self::Twin(path) | Self::SetAside(path)) = self;
        path
    }

    /// Moves a database and its log into a new folder, which is marked first so that a crash cannot hide it.
    pub(crate) fn set_aside(database: &Path, label: &str) -> Result<PathBuf> {
        let dirs = (coterie_store::now()..).map(|time| database.with_file_name(format!("{label}-{time}")));
        let aside = dirs.into_iter().find(|dir| !dir.exists()).unwrap_or_default();
        create_private_dir(&aside)?;
        fs::File::create(aside.join(UNMERGED))?.sync_all()?;
        let (log, copy) = (beside(database, "-wal"), beside(&aside.join(DATABASE), "-wal"));
        // The log is copied and then removed last: apart from its database it is lost, and beside a new one it is
        // discarded.
        if log.exists() {
            fs::copy(log, &copy)?;
            fs::File::options().write(true).open(copy)?.sync_all()?;
        }
        if database.exists() {
            fs::rename(database, aside.join(DATABASE)).inspect_err(|_| {
                // It is open elsewhere, and the next try makes another folder.
                [beside(&aside.join(DATABASE), "-wal"), aside.join(UNMERGED)]
                    .iter()
                    .for_each(|it| drop(fs::remove_file(it)));
                fs::remove_dir(&aside).ok();
            })?;
        }
        for leftover in ["-wal", "-shm"].map(|suffix| beside(database, suffix)).iter().filter(|path| path.exists()) {
            fs::remove_file(leftover)?;
        }
        Ok(aside)
    }
}
