//! One member's open workspace: its database, its access log and its keys.
//!
//! `Workspace` owns the state and lends it out as a `Replica`. What it offers is listed in `methods`.
//! It may use every folder, and none of them knows it.

mod methods;

use std::cell::{Cell, RefCell};
use std::fs;
use std::path::{Path, PathBuf};

use coterie_access::Joiner;
use coterie_keys::{Hash, Identity, Seed};
use coterie_store::{Store, create_private_dir};

use crate::error::{Error, Result};
use crate::replica::Replica;
use crate::replica::attachments_on_disk::BlobDir;
use crate::replica::database_copies::{DATABASE, UNMERGED, UnmergedCopy};
use crate::replica::inventory::{FilesAsRead, Inventory};
use crate::replica::member::{AccessState, Member};

const SALT: &str = "salt";

pub struct Workspace {
    pub store: Store,
    pub id: Hash,
    pub me: Identity,
    salt: [u8; 16],
    pub dir: PathBuf,
    access: AccessState,
    files_as_read: FilesAsRead,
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
            access: AccessState::new(id),
            files_as_read: RefCell::default(),
            clock: Cell::new(None),
        };
        workspace.member().refresh()?;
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
        self.member().reload()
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

    fn member(&self) -> Member<'_> {
        Member { store: &self.store, workspace: self.id, identity: &self.me, state: &self.access, clock: &self.clock }
    }

    fn inventory(&self) -> Inventory<'_> {
        Inventory { member: self.member(), files_as_read: &self.files_as_read }
    }

    fn blob_dir(&self) -> BlobDir<'_> {
        BlobDir(&self.dir)
    }

    fn replica(&self) -> Replica<'_> {
        Replica {
            store: &self.store,
            member: self.member(),
            inventory: self.inventory(),
            blob_dir: self.blob_dir(),
            dir: &self.dir,
        }
    }
}

impl UnmergedCopy {
    /// Gives `take` the copy, if it opens, and then marks it as merged. The file itself is kept.
    pub fn merge<T: Default, E: From<Error>>(
        self,
        id: Hash,
        seed: &Seed,
        take: impl FnOnce(&Workspace) -> Result<T, E>,
    ) -> Result<T, E> {
        let dir = match self {
            Self::Twin(path) => Self::set_aside(&path, "merged")?,
            Self::SetAside(dir) => dir,
        };
        let taken = match Workspace::open(&dir, id, seed, [0; 16]) {
            Ok(old) => take(&old)?,
            Err(Error::Store(coterie_store::Error::Damaged)) => T::default(),
            Err(error) => return Err(error.into()),
        };
        fs::remove_file(dir.join(UNMERGED)).map_err(Error::from)?;
        Ok(taken)
    }
}
