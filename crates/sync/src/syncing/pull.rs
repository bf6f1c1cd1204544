//! Reading the remote files that have changed. Reading is the same in both placements.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;

use coterie_access::bundle;
use coterie_keys::{Hash, ScopeKey};
use tempfile::TempPath;

use super::sync_loop::{SYNC, SyncRun};
use crate::error::Result;
use crate::merging;
use crate::pack::{MARK, Misfit};
use crate::remote::file_names::{ATTACHMENTS_FILE, BLOB_SUFFIX, FIXED_FILES, PACK_SUFFIX, is_access_name};
use crate::remote::{Placement, Remote, RemoteError, RemoteFile};
use crate::replica::inventory::{Condition, Contents, Known, Shelf};
use crate::replica::scratch;
use crate::replica::succession;

/// The ids of the workspaces whose access records are on this remote.
pub fn workspaces_at(remote: &dyn Remote) -> Result<BTreeSet<Hash>> {
    let mut found = BTreeSet::new();
    for file in
        remote.list()?.iter().filter(|file| is_access_name(&file.name) && (1..=bundle::MAX_BYTES).contains(&file.size))
    {
        found.extend(bundle::decode(&remote.read(file, 0, file.size)?).map(|(workspace, _)| workspace));
    }
    Ok(found)
}

impl SyncRun<'_> {
    pub fn pull(&mut self) -> Result<()> {
        self.replica.store.read_revisions_again()?;
        self.read_and_merge()?;
        // An erasure that turns out not to count makes this device forget the files, to read their bodies again.
        if self.changed && self.replica.inventory.known_files()?.is_empty() { self.read_and_merge() } else { Ok(()) }
    }

    fn read_and_merge(&mut self) -> Result<()> {
        self.pull_access()?;
        if succession::is_stopped(self.replica.member)? {
            return Ok(());
        }
        // Someone who has just gone out reads once more, for what their other devices put in their private area.
        if self.replica.member.may_read(None) || self.replica.store.ledger().has_batches()? {
            let mut packs = self.unread(Shelf::Packs)?;
            // In a folder the large packs are the old ones, and others build on them. Fixed files come smallest tier
            // first, after which the bulk may have nothing new.
            match self.remote.placement() {
                Placement::WriteOnce => packs.sort_by_key(|file| std::cmp::Reverse(file.size)),
                Placement::Fixed => packs.sort_by(|a, b| a.name.cmp(&b.name)),
            }
            let (total, mut done) = (packs.iter().map(|file| file.size).sum(), 0);
            for file in packs {
                self.progress.report("Downloading changes", done, Some(total))?;
                self.read_pack(&file)?;
                done += file.size;
            }
        }
        merging::settle(self.replica, self.progress)
    }

    /// The files of this shelf that are new, have changed, whose key has come, or that another release read.
    pub fn unread(&mut self, shelf: Shelf) -> Result<Vec<RemoteFile>> {
        let files = self.replica.inventory.known_files()?;
        let known: HashMap<&str, &Known> = files.iter().map(|file| (file.name.as_str(), file)).collect();
        let is_read = |file: &RemoteFile| {
            known.get(file.name.as_str()).is_some_and(|known| {
                known.stamp == file.stamp
                    && !known.was_read_by_another_release()
                    && !matches!(known.condition, Condition::Locked(key) if !self.keys_starting(key).is_empty())
            })
        };
        let fresh: Vec<RemoteFile> = self.listing.iter().filter(|file| !is_read(file)).cloned().collect();
        let mut unread = Vec::new();
        for file in fresh {
            if self.shelf_of(&file)? == Some(shelf) {
                unread.push(file);
            }
        }
        Ok(unread)
    }

    /// By name for our own files. One under another name, such as a sync client's conflict copy, is told by its mark.
    fn shelf_of(&mut self, file: &RemoteFile) -> Result<Option<Shelf>> {
        if file.name.starts_with(ATTACHMENTS_FILE) || file.name.ends_with(BLOB_SUFFIX) {
            return Ok(None);
        }
        if is_access_name(&file.name) {
            return Ok(Some(Shelf::Access));
        }
        if self.remote.placement() == Placement::Fixed || file.name.ends_with(PACK_SUFFIX) {
            return Ok(Some(Shelf::Packs));
        }
        Ok(match self.remote.read(file, 0, 3) {
            Ok(mark) if mark == bundle::MARK => Some(Shelf::Access),
            Ok(mark) if mark == MARK => Some(Shelf::Packs),
            Ok(_) => {
                self.note(Known::new(file, Shelf::Foreign, Condition::Sound), Contents::default()).map(|()| None)?
            }
            Err(RemoteError::NotHere) => None,
            Err(error) => return Err(error.into()),
        })
    }

    pub fn keys_starting(&self, start: [u8; 4]) -> Vec<ScopeKey> {
        let access = self.replica.member.access();
        access
            .keyring
            .all()
            .filter(|(scope, key)| scope.is_none() && key.id().0.starts_with(&start))
            .map(|(_, key)| key.clone())
            .collect()
    }

    /// What a twin holds is not counted, so that it is copied into the files that everyone reads.
    pub fn note(&mut self, file: Known, contents: Contents) -> Result<()> {
        self.changed = true;
        let is_twin = self.remote.placement() == Placement::Fixed && !FIXED_FILES.contains(&file.name.as_str());
        self.replica.inventory.remember(file, &if is_twin { Contents::default() } else { contents })
    }

    /// `None` where there is nothing to read.
    pub fn download(&mut self, file: &RemoteFile, shelf: Shelf) -> Result<Option<TempPath>> {
        if file.size == 0 && self.remote.placement() == Placement::Fixed {
            return self.note(Known::new(file, shelf, Condition::Sound), Contents::default()).map(|()| None);
        }
        let path = scratch::new_file(self.replica.dir, SYNC)?;
        match self.remote.download(file, &path) {
            Err(RemoteError::NotHere) if self.remote.placement() == Placement::WriteOnce => {
                self.in_doubt = true;
                Ok(None)
            }
            result => {
                result?;
                self.report.bytes_down += file.size;
                Ok(Some(path))
            }
        }
    }

    pub fn set_aside(&mut self, file: &RemoteFile, shelf: Shelf, misfit: Misfit, copy: Option<&Path>) -> Result<()> {
        let is_fixed = self.remote.placement() == Placement::Fixed;
        let (shelf, condition) = match misfit {
            Misfit::Newer => (shelf, Condition::Newer),
            Misfit::OtherWorkspace if !is_fixed => (Shelf::Foreign, Condition::Sound),
            _ => (shelf, Condition::Damaged),
        };
        if condition == Condition::Damaged
            && (is_fixed || file.name.ends_with(PACK_SUFFIX) || is_access_name(&file.name))
        {
            let name = &file.name;
            self.report.warn(format!("The file {name} is damaged or incomplete, and was set aside. A device that has its changes puts them back."));
            // A fixed file is about to be rewritten, and may be the last trace of something.
            if let Some(copy) = copy.filter(|_| is_fixed) {
                std::fs::copy(copy, self.replica.dir.join(format!("damaged-{}", name.replace(['/', '\\'], "-"))))?;
            }
        }
        self.note(Known::new(file, shelf, condition), Contents::default())
    }
}
