//! Access records that only a newer Coterie can read. They may hide a removal, so the device then signs nothing.
//!
//! The device keeps a copy of each such bundle, and is stopped while it has one. So the stop outlasts the file, the
//! remote and the database, and an updated Coterie finds the records even if the remote has lost them. Anyone who can
//! write to the remote can make such a file, so an admin's repair signs a note that lets every device go on.

use std::collections::BTreeSet;
use std::io::Write;
use std::path::PathBuf;

use coterie_access::bundle::{self, Bundle, Envelope};
use coterie_access::{Action, Record, Role};
use coterie_keys::{Hash, Signer};
use coterie_store::create_private_dir;
use serde::{Deserialize, Serialize};

use super::inventory::{Condition, Known};
use crate::error::{Error, Result};
use crate::workspace::Workspace;

const COPIES: &str = "newer";

/// The note of a `Describe` record, in which every release passes over the fields that it does not know.
#[derive(Serialize, Deserialize)]
struct Repair {
    /// The bundles that are not to be waited for.
    passed_over: BTreeSet<Hash>,
}

pub(crate) fn content_hash(bundle: &[u8]) -> Hash {
    Hash::of("coterie unread bundle v1", &[bundle])
}

impl Workspace {
    /// Every batch and every access record is signed behind this check.
    pub(crate) fn require_understood(&self) -> Result<()> {
        if self.awaits_update()? { Err(Error::NewerAccess) } else { Ok(self.store.note_signing()?) }
    }

    /// Whether records that this device cannot read may hide a change of access.
    pub fn awaits_update(&self) -> Result<bool> {
        Ok(!self.unread_bundles()?.is_empty() || !self.newer_without_copy()?.is_empty())
    }

    /// What the person is to be told about newer data, if there is any.
    pub fn newer_data(&self) -> Result<Vec<String>> {
        let passed_over = self.passed_over_if_any()?;
        let is_unread = |file: &Known| {
            file.condition == Condition::Newer && file.content.is_none_or(|content| !passed_over.contains(&content))
        };
        let mut told = Vec::new();
        if self.awaits_update()? {
            told.push(Error::NewerAccess.to_string());
        } else if self.known_files()?.iter().any(is_unread) || !self.store.newer_items()?.is_empty() {
            told.push("Some changes were made with a newer Coterie. Update Coterie to see them.".into());
        }
        Ok(told)
    }

    /// The bundles that the first release found to be newer. It kept no copies.
    fn newer_without_copy(&self) -> Result<Vec<String>> {
        Ok(self.store.inventory().newer_to_first_release()?)
    }

    /// An empty copy stands in for each of those that has gone before it could be read again.
    pub(crate) fn remember_lost_bundles(&self, is_listed: impl Fn(&str) -> bool) -> Result<()> {
        let lost = self.newer_without_copy()?.into_iter().any(|name| !is_listed(&name));
        if lost { self.keep_copy(&[]) } else { Ok(()) }
    }

    fn copy_path(&self, content: &Hash) -> PathBuf {
        self.dir.join(COPIES).join(content.to_string())
    }

    fn copies(&self) -> Result<BTreeSet<Hash>> {
        let entries = match std::fs::read_dir(self.dir.join(COPIES)) {
            Err(error) if error.kind() == std::io::ErrorKind::NotFound => return Ok(BTreeSet::new()),
            entries => entries?.collect::<Result<Vec<_>, _>>()?,
        };
        Ok(entries.iter().filter_map(|entry| entry.file_name().to_str()?.parse().ok()).collect())
    }

    pub(crate) fn keep_copy(&self, bundle: &[u8]) -> Result<()> {
        let (dir, path) = (self.dir.join(COPIES), self.copy_path(&content_hash(bundle)));
        if !path.exists() {
            create_private_dir(&dir)?;
            let mut file = tempfile::NamedTempFile::new_in(&dir)?;
            file.write_all(bundle)?;
            file.as_file().sync_all()?;
            file.persist(path).map_err(std::io::Error::from)?;
            // Not every system can sync a directory.
            std::fs::File::open(dir).and_then(|dir| dir.sync_all()).ok();
        }
        Ok(())
    }

    pub(crate) fn drop_copy(&self, content: &Hash) -> Result<()> {
        match std::fs::remove_file(self.copy_path(content)) {
            Err(error) if error.kind() != std::io::ErrorKind::NotFound => Err(error.into()),
            _ => Ok(()),
        }
    }

    /// The copies that this release can read in full, with their records.
    pub(crate) fn understood_copies(&self) -> Result<Vec<(Hash, Vec<Record>)>> {
        let mut understood = Vec::new();
        for content in self.copies()? {
            let read = bundle::read(&std::fs::read(self.copy_path(&content))?).ok();
            understood.extend(read.filter(|it| it.unread.is_empty()).map(|Bundle { records, .. }| (content, records)));
        }
        Ok(understood)
    }

    /// What each repair that stands has passed over.
    pub(crate) fn repairs(&self) -> Vec<BTreeSet<Hash>> {
        let access = self.access();
        let notes = access.log.standing().filter_map(|entry| match &entry.record.action {
            Action::Describe(note) => note.open::<Repair>(&access.keyring, &entry.record.author),
            _ => None,
        });
        notes.map(|repair| repair.passed_over).collect()
    }

    fn passed_over_if_any(&self) -> Result<BTreeSet<Hash>> {
        let has_any = self.known_files()?.iter().any(|file| file.content.is_some());
        Ok(if has_any { self.repairs().into_iter().flatten().collect() } else { BTreeSet::new() })
    }

    fn unread_bundles(&self) -> Result<BTreeSet<Hash>> {
        let copies = self.copies()?;
        Ok(if copies.is_empty() { copies } else { &copies - &self.repairs().into_iter().flatten().collect() })
    }

    /// A stranger's record is ignored whatever it says, unless it is a new way of joining, which members then build
    /// on. `beside` are the records that were read with it.
    pub(crate) fn may_hide_a_change(&self, unread: &[Option<Envelope>], beside: &[(Hash, Signer)]) -> bool {
        let access = self.access();
        let (log, state) = (&access.log, access.state());
        let is_known = |who: &Signer| state.members.contains_key(who) || state.invites.contains_key(who);
        let is_a_strangers = |record: &Envelope| {
            !log.is_empty() && !is_known(&record.author) && record.parents.iter().all(|it| log.get(it).is_some())
        };
        !unread.iter().all(|record| record.as_ref().is_some_and(is_a_strangers))
            || beside.iter().any(|(record, author)| is_known(author) && log.get(record).is_none())
    }

    /// A repair has just arrived. The admin cannot name a bundle that was gone before they looked, so it covers those.
    pub(crate) fn drop_copies_of_lost_bundles(&self) -> Result<()> {
        let present = self.known_files()?.iter().filter_map(|file| file.content).collect();
        (&self.copies()? - &present).iter().try_for_each(|content| self.drop_copy(content))
    }

    /// An admin's word that what cannot be read is not to be waited for. True if this device had been waiting.
    pub(crate) fn pass_over_unread_bundles(&self) -> Result<bool> {
        if !self.access().state().is_at_least(&self.me.id(), Role::Admin) {
            return Ok(false);
        }
        let mut passed_over = self.unread_bundles()?;
        let had_waited = !passed_over.is_empty();
        passed_over.iter().try_for_each(|content| self.drop_copy(content))?;
        passed_over.extend(self.known_files()?.iter().filter_map(|file| file.content));
        let signed = self.transaction(|| self.sign_as(&self.me, Action::Describe(self.note(&Repair { passed_over })?)));
        match signed {
            // Where no one can administer the workspace, the repair holds on this device alone.
            Ok(_) | Err(Error::Refused(_) | Error::NoKey) => Ok(had_waited),
            Err(error) => Err(error),
        }
    }
}
