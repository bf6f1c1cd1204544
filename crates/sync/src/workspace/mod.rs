//! One member's open workspace: its database, its access log and its keys.
//!
//! `Workspace` owns the state and lends it out as a `Replica`. What it offers is listed in `methods`.
//! It may use every folder, and none of them knows it.

mod methods;
mod replacing;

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
use crate::replica::succession::{ACTING_AS, ASKED, SALT};
use coterie_keys::Signer;

pub struct Workspace {
    pub store: Store,
    pub id: Hash,
    pub me: Identity,
    salt: [u8; 16],
    /// The members that this person was under seeds that have been replaced.
    former: Vec<Identity>,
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
        let store = replacing::open_store(dir, id, seed)?;
        if store.meta::<[u8; 16]>(SALT)?.is_none() {
            store.transaction(|| store.set_meta(SALT, &store.meta(SALT)?.unwrap_or(salt)))?;
        }
        let salt = store.meta(SALT)?.unwrap_or(salt);
        let acting_as: Option<Signer> = store.meta(ACTING_AS)?;
        let former =
            Vec::from_iter(seed.former().map(|old| old.identity(&salt)).find(|old| Some(old.id()) == acting_as));
        let me = former.first().cloned().unwrap_or_else(|| seed.identity(&salt));
        let mut workspace = Self {
            store,
            id,
            me,
            salt,
            former,
            dir: dir.to_owned(),
            access: AccessState::new(id),
            files_as_read: RefCell::default(),
            clock: Cell::new(None),
        };
        workspace.member().refresh()?;
        workspace.recall_former_selves(seed);
        Ok(workspace)
    }

    /// Moves the database in `dir` out of the way, so that opening starts afresh. Gives the folder that it is in now.
    pub fn set_aside(dir: &Path) -> Result<PathBuf> {
        let index = ["index-wal", "index-shm", "index"].map(|extension| dir.join(DATABASE).with_extension(extension));
        index.iter().filter(|path| path.exists()).try_for_each(std::fs::remove_file)?;
        UnmergedCopy::set_aside(&dir.join(DATABASE), "damaged")
    }

    /// Acts from now on as the identity that this salt gives: with a replaced seed if that makes it a member's.
    pub fn become_member(&mut self, seed: &Seed, salt: [u8; 16]) -> Result<()> {
        let is_known = |old: &Identity| self.access().state().members.contains_key(&old.id());
        let former = seed.former().map(|old| old.identity(&salt)).find(is_known);
        let me = former.clone().unwrap_or_else(|| seed.identity(&salt));
        self.store.transaction(|| {
            if me.id() != self.me.id() {
                self.store.set_meta(ASKED, &())?;
                self.store.pass_outbox_to(&me.id())?;
            }
            self.store.set_meta(ACTING_AS, &former.as_ref().map(Identity::id))?;
            self.store.set_meta(SALT, &salt)
        })?;
        (self.salt, self.me, self.former) = (salt, me, Vec::from_iter(former));
        self.member().reload()?;
        self.recall_former_selves(seed);
        Ok(())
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
        Member {
            store: &self.store,
            workspace: self.id,
            identity: &self.me,
            former: &self.former,
            state: &self.access,
            clock: &self.clock,
        }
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
