//! Getting work back from elsewhere: another copy of the database, or packs that a member who is out can still open.

use std::fs;
use std::path::{Path, PathBuf};

use coterie_access::{Action, Record};
use coterie_keys::{Hash, Seed};
use coterie_model::Id;
use coterie_store::create_private_dir;

use crate::error::{Error, Result};
use crate::pack;
use crate::remote::folder::Folder;
use crate::remote::{Placement, Remote, RemoteError, RemoteFile};
use crate::replica::attachments_on_disk::Blob;
use crate::replica::inventory::Condition;
use crate::syncing::pull::is_access_name;
use crate::syncing::push_to_folder::PACK_SUFFIX;
use crate::syncing::sync_loop::{Report, Silent};
use crate::workspace::{DATABASE, Workspace};

/// In a folder of a database that has been set aside, until what it holds has been taken from it.
const UNMERGED: &str = "unmerged";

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
        let log = |database: &Path, suffix: &str| {
            PathBuf::from([database.as_os_str(), suffix.as_ref()].join("".as_ref() as &std::ffi::OsStr))
        };
        // The log is copied and then removed last: apart from its database it is lost, and beside a new one it is
        // discarded.
        if log(database, "-wal").exists() {
            fs::copy(log(database, "-wal"), log(&aside.join(DATABASE), "-wal"))?;
            fs::File::options().write(true).open(log(&aside.join(DATABASE), "-wal"))?.sync_all()?;
        }
        if database.exists() {
            fs::rename(database, aside.join(DATABASE))?;
        }
        for leftover in ["-wal", "-shm"].map(|suffix| log(database, suffix)).iter().filter(|path| path.exists()) {
            fs::remove_file(leftover)?;
        }
        Ok(aside)
    }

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

/// Shows a remote's packs and blobs, and not its access records.
struct WithoutAccess<'a>(&'a dyn Remote);

impl Remote for WithoutAccess<'_> {
    fn placement(&self) -> Placement {
        self.0.placement()
    }

    fn list(&self) -> Result<Vec<RemoteFile>, RemoteError> {
        Ok(self.0.list()?.into_iter().filter(|file| !is_access_name(&file.name)).collect())
    }

    fn download(&self, file: &RemoteFile, to: &Path) -> Result<(), RemoteError> {
        self.0.download(file, to)
    }

    fn read(&self, file: &RemoteFile, offset: u64, length: u64) -> Result<Vec<u8>, RemoteError> {
        self.0.read(file, offset, length)
    }

    fn upload(&self, name: &str, from: &Path, label: Option<&str>) -> Result<RemoteFile, RemoteError> {
        self.0.upload(name, from, label)
    }

    fn remove(&self, name: &str) -> Result<(), RemoteError> {
        self.0.remove(name)
    }
}

impl Workspace {
    fn records(&self) -> Vec<Record> {
        self.access().log.all().map(|entry| entry.record.clone()).collect()
    }

    /// Takes in the other copy's access records.
    pub fn take_records_of(&self, old: &Self) -> Result<()> {
        self.add_records(old.records().into_iter().filter(Record::is_signed).collect()).map(drop)
    }

    /// Takes in what can be read of the other copy's batches, which are checked like any that arrive, and its queue of
    /// rescued work.
    pub fn take_batches_of(&self, old: &Self) -> Result<()> {
        let (folder, access) = (tempfile::tempdir_in(&self.dir)?, self.access());
        if let Some(key) = access.keys().latest(None).first() {
            let path = folder.path().join(format!("salvaged{PACK_SUFFIX}"));
            fs::File::create(&path)?;
            let last = old.store.ledger().last_batch_row().unwrap_or_default();
            let is_batch = |row: &i64| old.store.ledger().is_batch(*row).unwrap_or_default();
            let parcels = (1..=last).filter(is_batch).filter_map(|row| old.parcel(row).ok());
            pack::write(&path, &self.id, key, parcels.map(|(parcel, _)| Ok(parcel)))?;
            self.pull(&Folder(folder.path().into()), &Silent)?;
            self.forget_remote()?;
        }
        let mut row = 0;
        while let Ok(Some((next, draft))) = old.store.rescued_after(row) {
            self.store.keep_rescued(&draft)?;
            row = next;
        }
        Ok(())
    }

    /// Puts what the other copy has not sent of the item in this outbox. False if that cannot be read, or if the item
    /// has since gone elsewhere.
    pub fn take_unsent_of(&self, old: &Self, item: Id) -> Result<bool> {
        let blobs = old.store.blobs().unannounced(item);
        let (Ok(theirs), Ok(revisions), Ok(blobs)) = (old.store.home(item), old.store.unsent_of(item), blobs) else {
            return Ok(false);
        };
        self.transaction(|| {
            let home = self.store.settle(item, theirs.origin)?;
            let fits = !home.erased && home.place == theirs.place && old.me.id() == self.me.id();
            let has_past = self.store.has_sealed(item)? || old.store.has_sealed(item).is_ok_and(|sealed| !sealed);
            if !fits
                || !has_past
                || revisions.is_empty()
                || !self.access().state().may_write(&self.me.id(), home.place.scope)
            {
                return Ok(false);
            }
            for (id, size) in blobs {
                self.store.blobs().add(item, &id, size)?;
            }
            Ok(self.store.adopt_unsent(item, &self.me.id(), &revisions).map(|()| true)?)
        })
    }

    /// On a new, empty workspace of a member who is out: reads the packs as they could before they went, and then goes
    /// out again, which rescues what was theirs. False if some packs are under a key that they never had.
    pub fn replay_departure(&self, present: &Self, remote: &dyn Remote) -> Result<bool> {
        let me = self.me.id();
        let puts_out = |record: &Record| match record.action {
            Action::Remove(target) => target == me,
            Action::Leave => record.author == me,
            _ => record.action == Action::Delete,
        };
        self.add_records(present.records().into_iter().filter(|record| !puts_out(record)).collect())?;
        self.pull(&WithoutAccess(remote), &Silent)?;
        let locked = self.files_where(|file| matches!(file.condition, Condition::Locked(_)))?;
        self.take_records_of(present)?;
        self.settle(&Silent).map(|()| locked.is_empty())
    }

    /// Fetches blobs that rescued work needs and this device lacks. Their keys are in that work, so this succeeds for
    /// someone who is out, for as long as they can reach the remote.
    pub fn fetch_blobs(&self, blobs: &[Blob], remote: &dyn Remote) -> Result<()> {
        let nobody = Id::default();
        for blob in blobs {
            self.use_blob(nobody, blob)?;
        }
        self.store.blobs().announce_all_of(nobody)?;
        let fetched = self.sync_blobs(remote, &mut Report::default());
        self.store.blobs().forget_all_of(nobody)?;
        fetched
    }
}
