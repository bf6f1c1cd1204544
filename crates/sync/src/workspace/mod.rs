//! One member's open workspace: its database, its access log and its keys.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use coterie_access::{Agenda, Joiner, Keyring, Keys, Log, Record, State, Unreadable};
use coterie_keys::{Hash, Identity, Seed};
use coterie_store::{Edition, Store, Writer, create_private_dir, private_file};
use tempfile::TempPath;

use crate::error::{Error, Result};
use crate::recovery::from_database_copy::UnmergedCopy;
use crate::replica::inventory::Known;

pub(crate) const DATABASE: &str = "workspace.db";
const SALT: &str = "salt";

#[derive(Clone)]
pub struct Access {
    pub log: Log,
    pub keyring: Keyring,
    /// The last row of the database that is in `log`.
    loaded_to: i64,
}

impl Access {
    fn new(workspace: Hash) -> Self {
        Self { log: Log::new(workspace), keyring: Keyring::default(), loaded_to: 0 }
    }

    pub fn state(&self) -> &State {
        self.log.state()
    }

    pub fn keys(&self) -> Keys<'_> {
        Keys::new(&self.log, &self.keyring)
    }
}

pub struct Workspace {
    pub store: Store,
    pub id: Hash,
    pub me: Identity,
    pub(crate) salt: [u8; 16],
    pub dir: PathBuf,
    access: RefCell<Arc<Access>>,
    /// The open transaction has changed `access`, which must be read again if it rolls back.
    access_changed: Cell<bool>,
    pub(crate) agenda: RefCell<Agenda>,
    unreadable: RefCell<Unreadable>,
    pub(crate) files_as_read: RefCell<Option<(Edition, Arc<[Known]>)>>,
    /// A time to use in place of the system's.
    pub clock: Cell<Option<i64>>,
}

impl Workspace {
    /// Opens the workspace in `dir`, or starts an empty one. `salt` picks this account's identity in it, unless one
    /// has already been picked.
    pub fn open(dir: &Path, id: Hash, seed: &Seed, salt: [u8; 16]) -> Result<Self> {
        create_private_dir(dir)?;
        let store = Store::open(&dir.join(DATABASE), &seed.database_key(&id.to_string()))?;
        if store.meta::<[u8; 16]>(SALT)?.is_none() {
            store.transaction(|| store.set_meta(SALT, &store.meta(SALT)?.unwrap_or(salt)))?;
        }
        let salt = store.meta(SALT)?.unwrap_or(salt);
        let workspace = Self {
            store,
            id,
            me: seed.identity(&salt),
            salt,
            dir: dir.to_owned(),
            access: RefCell::new(Arc::new(Access::new(id))),
            access_changed: Cell::new(false),
            agenda: RefCell::default(),
            unreadable: RefCell::default(),
            files_as_read: RefCell::default(),
            clock: Cell::new(None),
        };
        workspace.refresh()?;
        Ok(workspace)
    }

    /// Moves the database in `dir` out of the way, so that opening starts afresh. Gives the folder that it is in now.
    pub fn set_aside(dir: &Path) -> Result<PathBuf> {
        let index = ["index-wal", "index-shm", "index"].map(|extension| dir.join(DATABASE).with_extension(extension));
        index.iter().filter(|path| path.exists()).try_for_each(std::fs::remove_file)?;
        UnmergedCopy::set_aside(&dir.join(DATABASE), "damaged")
    }

    /// Acts from now on as the identity that this salt gives.
    pub fn become_member(&mut self, seed: &Seed, salt: [u8; 16]) -> Result<()> {
        self.store.set_meta(SALT, &salt)?;
        (self.salt, self.me) = (salt, seed.identity(&salt));
        self.reload()
    }

    /// The salt of a present member who is this account, as on a second device.
    pub fn own_membership(&self, seed: &Seed) -> Option<[u8; 16]> {
        let access = self.access();
        let mut present = access.state().members.values().filter(|member| member.role.is_some());
        present
            .find(|member| seed.identity(&member.joiner.salt).public() == member.joiner.keys)
            .map(|member| member.joiner.salt)
    }

    /// False once another connection has taken a new identity.
    pub fn is_current(&self) -> Result<bool> {
        Ok(self.store.meta(SALT)? == Some(self.salt))
    }

    pub fn joiner(&self) -> Joiner {
        Joiner { keys: self.me.public(), salt: self.salt }
    }

    pub fn now(&self) -> i64 {
        self.clock.get().unwrap_or_else(coterie_store::now)
    }

    /// Let go of it before signing: while it is held, a change has to copy the whole log.
    pub fn access(&self) -> Arc<Access> {
        Arc::clone(&self.access.borrow())
    }

    /// The log's scopes that this member may not read now. Only those that have changed are looked at again.
    pub fn unreadable_scopes(&self) -> BTreeSet<Hash> {
        self.unreadable.borrow_mut().at(&self.access().log, &self.me.id(), self.now()).clone()
    }

    pub fn writer(&self) -> Writer<'_> {
        Writer { store: &self.store, author: self.me.id(), now: self.now() }
    }

    fn reload(&self) -> Result<()> {
        self.access.replace(Arc::new(Access::new(self.id)));
        self.agenda.take();
        self.unreadable.take();
        self.refresh()
    }

    /// Takes in the access records that another connection has stored.
    pub fn refresh(&self) -> Result<()> {
        let rows = self.store.ledger().records_after(self.access().loaded_to, Record::decode)?;
        if let Some((last, _)) = rows.last() {
            let mut access = self.access.borrow_mut();
            let access = Arc::make_mut(&mut access);
            access.loaded_to = *last;
            let before = access.log.len();
            access.log.extend(rows.into_iter().filter_map(|(_, record)| record));
            access.keyring.gather_since(&access.log, before, &self.me);
        }
        Ok(())
    }

    /// Runs `work` as one durable write, on the access log as it is now.
    pub fn transaction<T, E>(&self, work: impl FnOnce() -> Result<T, E>) -> Result<T, E>
    where
        E: From<coterie_store::Error> + From<Error>,
    {
        if self.store.in_transaction() {
            return work();
        }
        let result = self.store.transaction(|| {
            self.refresh()?;
            work()
        });
        if self.access_changed.take() && result.is_err() {
            self.reload()?;
        }
        result
    }

    /// Changes the log in memory, then stores the records that it gained. Says how many.
    pub(crate) fn change_log(&self, change: impl FnOnce(&mut Access) -> Result<()>) -> Result<usize> {
        self.transaction(|| {
            self.access_changed.set(true);
            let mut access = self.access.borrow_mut();
            let access = Arc::make_mut(&mut access);
            let before = access.log.len();
            change(access)?;
            for entry in access.log.added_since(before) {
                access.loaded_to = self.store.ledger().add_record(&entry.record.hash(), &entry.record.encode())?;
            }
            access.keyring.gather_since(&access.log, before, &self.me);
            Ok(access.log.len() - before)
        })
    }

    /// Takes in records whose signatures have been checked.
    pub fn add_records(&self, records: Vec<Record>) -> Result<usize> {
        self.change_log(|access| {
            access.log.extend(records);
            Ok(())
        })
    }

    /// Waits until no other thread or process is doing the work of this name on this workspace.
    pub fn exclusively(&self, work: &str) -> Result<File> {
        let lock = private_file(&self.dir.join(format!("{work}.lock")))?;
        lock.lock()?;
        Ok(lock)
    }

    /// An empty file for ciphertext on its way in or out, in a directory of the work whose lock is held.
    pub(crate) fn scratch(&self, work: &str) -> Result<TempPath> {
        create_private_dir(&self.dir.join(work))?;
        Ok(tempfile::NamedTempFile::new_in(self.dir.join(work))?.into_temp_path())
    }

    /// Removes what a crash left there.
    pub(crate) fn clear_scratch(&self, work: &str) {
        for entry in std::fs::read_dir(self.dir.join(work)).into_iter().flatten().flatten() {
            std::fs::remove_file(entry.path()).ok();
        }
    }
}
