//! What each remote file was found to be, and which batches and records it holds.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use coterie_keys::{Hash, KeyId};
use coterie_store::{Edition, RELEASE, SizedEntries, Store};
use serde::{Deserialize, Serialize};

use super::member::Member;
use crate::error::Result;
use crate::remote::RemoteFile;

const NEEDS_AUDIT: &str = "needs_audit";

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Shelf {
    Access,
    Packs,
    /// Not this workspace's.
    Foreign,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Condition {
    Sound,
    /// Some of its records follow others that have not arrived.
    Early,
    /// Under a key, whose id begins so, that this device does not have.
    Locked([u8; 4]),
    /// Some or all of it is beyond this release. What could be read is taken, and the file is left as it is.
    Newer,
    Damaged,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Known {
    #[serde(skip)]
    pub row: i64,
    #[serde(skip)]
    pub name: String,
    pub stamp: String,
    pub size: u64,
    pub shelf: Shelf,
    pub condition: Condition,
    pub key: Option<KeyId>,
    pub count: usize,
    /// It has a body that is erased, lacks one that is not, or is under a retired key.
    pub outdated: bool,
    /// When other files were first seen to hold all that it does.
    pub spare_since: Option<i64>,
    /// The release that read it. The first did not say, and called a file sound after dropping what it could not read.
    #[serde(default)]
    pub read_by: Option<String>,
    /// The hash of a bundle that could not be read in full.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub content: Option<Hash>,
}

impl Known {
    pub fn new(file: &RemoteFile, shelf: Shelf, condition: Condition) -> Self {
        let (name, stamp) = (file.name.clone(), file.stamp.clone());
        Self {
            row: 0,
            name,
            stamp,
            size: file.size,
            shelf,
            condition,
            key: None,
            count: 0,
            outdated: false,
            spare_since: None,
            read_by: Some(RELEASE.into()),
            content: None,
        }
    }

    /// Whether this release may find something in the file that the one which read it did not.
    pub fn was_read_by_another_release(&self) -> bool {
        self.read_by.as_ref().is_none_or(|release| self.condition != Condition::Sound && release != RELEASE)
    }
}

/// The rows of what a file holds, and of the parts whose bodies it lacks.
#[derive(Default)]
pub struct Contents {
    pub entries: Vec<i64>,
    pub gaps: Vec<i64>,
}

/// The known files, and the edition of the database that they were read from.
pub type FilesAsRead = RefCell<Option<(Edition, Arc<[Known]>)>>;

#[derive(Clone, Copy)]
pub struct Inventory<'a> {
    pub member: Member<'a>,
    pub files_as_read: &'a FilesAsRead,
}

impl Inventory<'_> {
    /// Nearly every step of a sync asks, so the rows are read again only when the database has changed.
    pub fn known_files(self) -> Result<Arc<[Known]>> {
        let edition = self.member.store.edition()?;
        if let Some((_, files)) = self.files_as_read.borrow().as_ref().filter(|(read, _)| Some(*read) == edition) {
            return Ok(Arc::clone(files));
        }
        let rows = self.member.store.inventory().files()?;
        let known =
            |(row, name, facts): (i64, String, String)| Ok(Known { row, name, ..serde_json::from_str(&facts)? });
        let files: Arc<[Known]> = rows.into_iter().map(known).collect::<coterie_store::Result<_>>()?;
        self.files_as_read.replace(edition.map(|edition| (edition, Arc::clone(&files))));
        Ok(files)
    }

    pub fn files_where(self, which: impl Fn(&Known) -> bool) -> Result<Vec<Known>> {
        Ok(self.known_files()?.iter().filter(|file| which(file)).cloned().collect())
    }

    pub fn update_file(self, file: &Known) -> Result<i64> {
        let facts = serde_json::to_string(file).map_err(coterie_store::Error::from)?;
        Ok(self.member.store.inventory().set_facts(&file.name, &facts)?)
    }

    /// Replaces what is known of the file.
    pub fn remember(self, mut file: Known, contents: &Contents) -> Result<()> {
        self.member.transaction(|| {
            file.count = contents.entries.len();
            let row = self.update_file(&file)?;
            Ok(self.member.store.inventory().set_contents(row, &contents.entries, &contents.gaps)?)
        })
    }

    pub fn forget_files(self, which: impl Fn(&Known) -> bool) -> Result<()> {
        let files = self.files_where(which)?;
        if files.is_empty() {
            return Ok(());
        }
        self.member
            .transaction(|| Ok(files.iter().try_for_each(|file| self.member.store.inventory().forget(file.row))?))
    }

    /// The next sync reads every file afresh, and uploads whatever it does not find.
    pub fn forget_remote(self) -> Result<()> {
        self.forget_files(|_| true)
    }

    /// The rows and sizes of what no file is known to hold.
    pub fn unplaced(self, shelf: Shelf) -> Result<SizedEntries> {
        Ok(self.member.store.inventory().unplaced(shelf == Shelf::Packs)?)
    }

    pub fn everything(self, shelf: Shelf) -> Result<SizedEntries> {
        Ok(self.member.store.inventory().everything(shelf == Shelf::Packs)?)
    }

    /// Up to `limit` of what the file holds and none of `others` does.
    pub fn only_in<'a>(
        self,
        file: &Known,
        others: impl IntoIterator<Item = &'a Known>,
        limit: i64,
    ) -> Result<SizedEntries> {
        Ok(self.member.store.inventory().only_in(file.row, others.into_iter().map(|other| other.row), limit)?)
    }

    pub fn request_audit(self) -> Result<()> {
        Ok(self.member.store.set_meta(NEEDS_AUDIT, &true)?)
    }

    /// Marks the packs that are to be replaced.
    pub fn audit(self) -> Result<()> {
        let retired = self.member.access().log.retired_keys();
        let requested = self.member.store.meta(NEEDS_AUDIT)? == Some(true);
        let is_retired = |file: &Known| file.key.is_some_and(|key| retired.contains(&key));
        if !requested && !self.known_files()?.iter().any(|file| !file.outdated && is_retired(file)) {
            return Ok(());
        }
        self.member.transaction(|| {
            let wrong = self.member.store.inventory().with_wrong_bodies()?;
            for mut file in self.known_files()?.iter().cloned() {
                let outdated = wrong.contains(&file.row) || is_retired(&file);
                if std::mem::replace(&mut file.outdated, outdated) != outdated {
                    self.update_file(&file)?;
                }
            }
            Ok(self.member.store.set_meta(NEEDS_AUDIT, &false)?)
        })
    }
}

/// For each remote file that has been looked into: its stamp, and the blobs that it holds whole.
pub const CHECKED_BLOBS: &str = "checked_blobs";

pub type BlobIndex = Vec<(Hash, u64)>;

pub type CheckedBlobs = BTreeMap<String, (String, BlobIndex)>;

/// The blobs that the remote held whole when it was last looked into.
pub fn placed_blobs(store: &Store) -> Result<BTreeSet<Hash>> {
    let checked: CheckedBlobs = store.meta(CHECKED_BLOBS)?.unwrap_or_default();
    Ok(checked.into_values().flat_map(|(_, held)| held).map(|(id, _)| id).collect())
}
