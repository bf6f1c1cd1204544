//! Placing batches in a fixed set of files, as on Google Drive.
//!
//! New batches go in the smallest tier. When that is full, what it held folds into the next, the larger file first, so
//! that no moment finds a batch in neither. The bulk holds everything and is rarely written.

use coterie_keys::{Hash, KeyId, ScopeKey};
use coterie_store::SizedEntries;
use serde::{Deserialize, Serialize};

use super::sync_loop::SyncRun;
use crate::error::{Error, Result};
use crate::merging;
use crate::progress::Silent;
use crate::remote::file_names::{ACCESS_FILE, TIER_FILES};
use crate::remote::{RemoteError, RemoteFile};
use crate::replica::inventory::{Condition, Contents, Known, Shelf};
use crate::replica::{Replica, ledger};

const TIER_BYTES: [u64; 3] = [24 << 10, 512 << 10, 8 << 20];
const BULK: usize = TIER_BYTES.len();

/// The bulk's label. A device that has these batches, with the same bodies erased, need not download it.
#[derive(Serialize, Deserialize)]
struct Summary {
    heads: Vec<Hash>,
    stripped: Hash,
}

fn summary_context(workspace: &Hash) -> Hash {
    Hash::of("coterie bulk summary v1", &[&workspace.0])
}

fn bytes(entries: &SizedEntries) -> u64 {
    entries.iter().map(|(_, size)| size).sum()
}

impl SyncRun<'_> {
    /// What is known of a fixed file, if it may be replaced: never one that could not be read and may be good.
    fn writable(&self, name: &str) -> Result<Option<Known>> {
        let file = self.replica.inventory.files_where(|file| file.name == name)?.pop();
        // It has been forgotten since it was read, and another round reads it again.
        Ok(Some(file.ok_or(RemoteError::Raced)?)
            .filter(|file| self.repair || !matches!(file.condition, Condition::Locked(_) | Condition::Newer)))
    }

    fn blocked(&self, name: &str) -> Error {
        match self.replica.inventory.files_where(|file| file.name == name && file.condition == Condition::Newer) {
            Ok(newer) if newer.is_empty() => RemoteError::Refused(format!(
                "Changes cannot be sent, because {name} is under a key that this device lacks. Sync again later, or \
                 ask an admin to repair the shared files (`coterie sync --repair`)."
            ))
            .into(),
            Ok(_) => Error::NewerFile(name.into()),
            Err(error) => error,
        }
    }

    fn needs_rewriting(file: &Known) -> bool {
        file.outdated || !matches!(file.condition, Condition::Sound | Condition::Early)
    }

    pub fn fill_access_file(&mut self) -> Result<()> {
        let inventory = self.replica.inventory;
        let has_news = !inventory.unplaced(Shelf::Access)?.is_empty();
        match self.writable(ACCESS_FILE)? {
            Some(file)
                if (has_news || Self::needs_rewriting(&file)) && !self.replica.member.access().log.is_empty() =>
            {
                self.upload(ACCESS_FILE, None, &inventory.everything(Shelf::Access)?, None)
            }
            None if has_news => Err(self.blocked(ACCESS_FILE)),
            _ => Ok(()),
        }
    }

    pub fn fill_tiers(&mut self) -> Result<()> {
        let inventory = self.replica.inventory;
        let missing = inventory.unplaced(Shelf::Packs)?;
        let is_due =
            |sync: &Self, tier: usize| Ok::<_, Error>(sync.writable(TIER_FILES[tier])?.filter(Self::needs_rewriting));
        if missing.is_empty() && (0..=BULK).map(|tier| is_due(self, tier)).all(|due| matches!(due, Ok(None))) {
            return Ok(());
        }
        let Some(key) = self.pack_key()? else { return Ok(()) };
        if !missing.is_empty() {
            self.place(missing, 0, &key)?;
        }
        for tier in (0..=BULK).rev() {
            match is_due(self, tier)? {
                Some(_) if tier == BULK => self.write_bulk(&key)?,
                Some(file) => self.upload(&file.name, Some(&key), &inventory.only_in(&file, [], -1)?, None)?,
                None => {}
            }
        }
        Ok(())
    }

    fn place(&mut self, entries: SizedEntries, tier: usize, key: &ScopeKey) -> Result<()> {
        let inventory = self.replica.inventory;
        let file = self.writable(TIER_FILES[tier])?;
        if tier == BULK {
            let held = inventory.only_in(&file.ok_or_else(|| self.blocked(TIER_FILES[BULK]))?, [], -1)?;
            return if entries.is_subset(&held) { Ok(()) } else { self.write_bulk(key) };
        }
        let Some(file) = file.filter(|_| bytes(&entries) <= TIER_BYTES[tier]) else {
            return self.place(entries, tier + 1, key);
        };

        // What only the bulk has besides is kept here, so that a device a little behind does not need the bulk.
        let larger = inventory.files_where(|it| TIER_FILES[tier + 1..BULK].contains(&&*it.name))?;
        let present = inventory.only_in(&file, &larger, -1)?;
        let together = &present | &entries;
        if bytes(&together) <= TIER_BYTES[tier] {
            return self.upload(&file.name, Some(key), &together, None);
        }
        self.place(present, tier + 1, key)?;
        self.upload(&file.name, Some(key), &entries, None)
    }

    fn write_bulk(&mut self, key: &ScopeKey) -> Result<()> {
        let Replica { store, member, .. } = self.replica;
        let (everything, summary) = store.reading(|| {
            let heads = ledger::heads(store)?;
            let stripped = ledger::stripped(store, &ledger::rows_up_to(store, &heads)?.unwrap_or_default())?.1;
            Result::<_>::Ok((self.replica.inventory.everything(Shelf::Packs)?, Summary { heads, stripped }))
        })?;
        let sealed = key.seal(&summary_context(&member.workspace), &postcard::to_stdvec(&summary)?);
        // Batches that wait for their parents are under no head, and others must download the file to get them.
        let is_complete = ledger::rows_up_to(store, &summary.heads)?.is_some_and(|rows| rows.len() == everything.len());
        let label = (is_complete && summary.heads.len() <= 32).then(|| format!("{}:{}", key.id(), hex::encode(sealed)));
        self.upload(TIER_FILES[BULK], Some(key), &everything, label.as_deref())
    }

    /// Works out what the bulk holds from its label, if this device already has it all.
    pub fn infer_bulk(&mut self, file: &RemoteFile) -> Result<bool> {
        let Replica { store, member, .. } = self.replica;
        let read = |label: &str| {
            let (key, sealed) = label.split_once(':')?;
            let key: KeyId = key.parse().ok()?;
            let bytes = member
                .access()
                .keyring
                .in_scope(None, &key)?
                .open(&summary_context(&member.workspace), &hex::decode(sealed).ok()?)?;
            Some((key, postcard::from_bytes::<Summary>(&bytes).ok()?))
        };
        let Some((key, summary)) = file.label.as_deref().filter(|_| !self.repair).and_then(read) else {
            return Ok(false);
        };
        merging::settle(self.replica, &Silent)?;
        let Some(entries) = ledger::rows_up_to(store, &summary.heads)? else { return Ok(false) };
        let (gaps, stripped) = ledger::stripped(store, &entries)?;
        if stripped != summary.stripped {
            return Ok(false);
        }
        self.note(
            Known { key: Some(key), ..Known::new(file, Shelf::Packs, Condition::Sound) },
            Contents { entries, gaps },
        )?;
        Ok(true)
    }
}
