//! What each remote file was found to be, and which batches and records it holds.

use std::sync::Arc;

use coterie_keys::{Hash, KeyId};
use coterie_store::{RELEASE, SizedEntries};
use serde::{Deserialize, Serialize};

use crate::error::Result;
use crate::remote::RemoteFile;
use crate::workspace::Workspace;

const NEEDS_AUDIT: &str = "needs_audit";

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Shelf {
    Access,
    Packs,
    /// Not this workspace's.
    Foreign,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Condition {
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
pub(crate) struct Known {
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
pub(crate) struct Contents {
    pub entries: Vec<i64>,
    pub gaps: Vec<i64>,
}

impl Workspace {
    /// Nearly every step of a sync asks, so the rows are read again only when the database has changed.
    pub(crate) fn known_files(&self) -> Result<Arc<[Known]>> {
        let edition = self.store.edition()?;
        if let Some((_, files)) = self.files_as_read.borrow().as_ref().filter(|(read, _)| Some(*read) == edition) {
            return Ok(Arc::clone(files));
        }
        let rows = self.store.inventory().files()?;
        let known =
            |(row, name, facts): (i64, String, String)| Ok(Known { row, name, ..serde_json::from_str(&facts)? });
        let files: Arc<[Known]> = rows.into_iter().map(known).collect::<coterie_store::Result<_>>()?;
        self.files_as_read.replace(edition.map(|edition| (edition, Arc::clone(&files))));
        Ok(files)
    }

    pub(crate) fn files_where(&self, which: impl Fn(&Known) -> bool) -> Result<Vec<Known>> {
        Ok(self.known_files()?.iter().filter(|file| which(file)).cloned().collect())
    }

    pub(crate) fn update_file(&self, file: &Known) -> Result<i64> {
        let facts = serde_json::to_string(file).map_err(coterie_store::Error::from)?;
        Ok(self.store.inventory().set_facts(&file.name, &facts)?)
    }

    /// Replaces what is known of the file.
    pub(crate) fn remember(&self, mut file: Known, contents: &Contents) -> Result<()> {
        self.transaction(|| {
            file.count = contents.entries.len();
            let row = self.update_file(&file)?;
            Ok(self.store.inventory().set_contents(row, &contents.entries, &contents.gaps)?)
        })
    }

    pub(crate) fn forget_files(&self, which: impl Fn(&Known) -> bool) -> Result<()> {
        let files = self.files_where(which)?;
        if files.is_empty() {
            return Ok(());
        }
        self.transaction(|| Ok(files.iter().try_for_each(|file| self.store.inventory().forget(file.row))?))
    }

    /// The next sync reads every file afresh, and uploads whatever it does not find.
    pub fn forget_remote(&self) -> Result<()> {
        self.forget_files(|_| true)
    }

    /// The rows and sizes of what no file is known to hold.
    pub(crate) fn unplaced(&self, shelf: Shelf) -> Result<SizedEntries> {
        Ok(self.store.inventory().unplaced(shelf == Shelf::Packs)?)
    }

    pub(crate) fn everything(&self, shelf: Shelf) -> Result<SizedEntries> {
        Ok(self.store.inventory().everything(shelf == Shelf::Packs)?)
    }

    /// Up to `limit` of what the file holds and none of `others` does.
    pub(crate) fn only_in<'a>(
        &self,
        file: &Known,
        others: impl IntoIterator<Item = &'a Known>,
        limit: i64,
    ) -> Result<SizedEntries> {
        Ok(self.store.inventory().only_in(file.row, others.into_iter().map(|other| other.row), limit)?)
    }

    pub(crate) fn request_audit(&self) -> Result<()> {
        Ok(self.store.set_meta(NEEDS_AUDIT, &true)?)
    }

    /// Marks the packs that are to be replaced.
    pub(crate) fn audit(&self) -> Result<()> {
        let retired = self.access().log.retired_keys();
        let requested = self.store.meta(NEEDS_AUDIT)? == Some(true);
        let is_retired = |file: &Known| file.key.is_some_and(|key| retired.contains(&key));
        if !requested && !self.known_files()?.iter().any(|file| !file.outdated && is_retired(file)) {
            return Ok(());
        }
        self.transaction(|| {
            let wrong = self.store.inventory().with_wrong_bodies()?;
            for mut file in self.known_files()?.iter().cloned() {
                let outdated = wrong.contains(&file.row) || is_retired(&file);
                if std::mem::replace(&mut file.outdated, outdated) != outdated {
                    self.update_file(&file)?;
                }
            }
            Ok(self.store.set_meta(NEEDS_AUDIT, &false)?)
        })
    }

    /// The parts that have no body here, by batch, and a hash of which they are.
    pub(crate) fn stripped(&self, batches: &[i64]) -> Result<(Vec<i64>, Hash)> {
        let parts = self.store.parts().without_bodies(batches)?;
        let names: Vec<u8> =
            parts.iter().flat_map(|(_, batch, position)| batch.0.into_iter().chain(position.to_le_bytes())).collect();
        Ok((parts.into_iter().map(|(row, ..)| row).collect(), Hash::of("coterie stripped parts v1", &[&names])))
    }
}
