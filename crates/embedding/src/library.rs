//! The models on this device, and which one is on.
//!
//! Each has a folder under its name, and the file `active` names one. Whoever changes any of it holds the file `lock`,
//! and writes into `partial` first. Files move into place only when all are proved and on disk, and `active` moves
//! last. Readers take no lock.

use std::fs::{self, File, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use parking_lot::Mutex;

use crate::{Error, Model, Progress, Result, Source, Spec};

const ACTIVE: &str = "active";

pub struct Library {
    dir: PathBuf,
}

/// The active model as it was last loaded.
#[derive(Default)]
pub struct Kept(Mutex<Option<(Stamp, Arc<Model>)>>);

/// Changes when the choice does, or any of its files.
type Stamp = (&'static str, [Option<(u64, SystemTime)>; 2]);

impl Library {
    pub fn at(dir: impl Into<PathBuf>) -> Self {
        Self { dir: dir.into() }
    }

    pub fn folder(&self, spec: &Spec) -> PathBuf {
        self.dir.join(spec.name)
    }

    /// Whether its files are there at their full size. Only loading reads them.
    pub fn has(&self, spec: &Spec) -> bool {
        spec.files().iter().all(|file| file.has_its_size(&self.folder(spec)))
    }

    /// The name of the model that is on, whether or not it can be loaded.
    pub fn active_name(&self) -> Result<Option<String>> {
        let name = unless_absent(fs::read(self.dir.join(ACTIVE)))?;
        Ok(name.map(|name| String::from_utf8_lossy(&name).trim().into()))
    }

    /// The model that is on. It is loaded again only if the choice or the files have changed since `kept` had it.
    pub fn active(&self, kept: &Kept) -> Result<Option<Arc<Model>>> {
        let mut kept = kept.0.lock();
        let before = kept.take();
        let Some(name) = self.active_name()? else { return Ok(None) };
        let spec = Spec::named(&name).map_err(|_| Error::UnknownChoice)?;
        let stamp = (spec.name, spec.files().map(|file| size_and_time(&self.folder(spec).join(file.name))));
        let model = match before.filter(|(before, _)| *before == stamp) {
            Some((_, model)) => model,
            None => Arc::new(Model::load(spec, &self.folder(spec))?),
        };
        *kept = Some((stamp, Arc::clone(&model)));
        Ok(Some(model))
    }

    /// Installs or mends a model, and turns it on. What is here and intact is not downloaded again.
    pub fn install(&self, spec: &Spec, source: &Source, progress: Progress) -> Result<()> {
        let (change, folder) = (self.start_change(progress)?, self.folder(spec));
        fs::create_dir(&change.partial)?;
        let (mut fetched, mut done) = (Vec::new(), 0);
        for file in spec.files() {
            if matches!(source, Source::Folder(_)) || file.open(&folder).is_err() {
                let mut to = File::create(change.partial.join(file.name))?;
                source.fetch(spec, file, &mut to, &|bytes| progress(done + bytes))?;
                to.sync_all()?;
                fetched.push(file.name);
            }
            done += file.bytes;
        }
        let mut choice = File::create(change.partial.join(ACTIVE))?;
        choice.write_all(spec.name.as_bytes())?;
        choice.sync_all()?;
        if !progress(done) {
            return Err(Error::Cancelled);
        }
        if !folder.is_dir() {
            erase(&folder)?;
            fs::create_dir(&folder)?;
        }
        change.put(&fetched, &folder)?;
        change.put(&[ACTIVE], &self.dir)
    }

    /// Deletes a model, and turns it off if it was on.
    pub fn remove(&self, spec: &Spec, progress: Progress) -> Result<()> {
        let _change = self.start_change(progress)?;
        let is_active = self.active_name()?.is_some_and(|name| name == spec.name);
        if is_active {
            erase(&self.dir.join(ACTIVE))?;
        } else if !self.folder(spec).exists() {
            return Err(Error::NotInstalled(spec.name));
        }
        Ok(erase(&self.folder(spec))?)
    }

    fn start_change(&self, progress: Progress) -> Result<Change> {
        fs::create_dir_all(&self.dir)?;
        let lock = File::create(self.dir.join("lock"))?;
        loop {
            match lock.try_lock() {
                Ok(()) => break,
                Err(TryLockError::Error(error)) => return Err(error.into()),
                Err(TryLockError::WouldBlock) if progress(0) => std::thread::sleep(Duration::from_millis(50)),
                Err(TryLockError::WouldBlock) => return Err(Error::Cancelled),
            }
        }
        // A process that was killed may have left some.
        let partial = self.dir.join("partial");
        erase(&partial)?;
        Ok(Change { partial, _lock: lock })
    }
}

/// The sole right to change the library. Dropping it discards what was not put in place.
struct Change {
    partial: PathBuf,
    _lock: File,
}

impl Change {
    fn put(&self, names: &[&str], dir: &Path) -> Result<()> {
        for name in names {
            if dir.join(name).is_dir() {
                erase(&dir.join(name))?;
            }
            fs::rename(self.partial.join(name), dir.join(name))?;
        }
        #[cfg(unix)]
        File::open(dir)?.sync_all()?;
        Ok(())
    }
}

impl Drop for Change {
    fn drop(&mut self) {
        erase(&self.partial).ok();
    }
}

fn size_and_time(path: &Path) -> Option<(u64, SystemTime)> {
    let found = path.metadata().ok()?;
    Some((found.len(), found.modified().ok()?))
}

fn erase(path: &Path) -> io::Result<()> {
    unless_absent(if path.is_dir() { fs::remove_dir_all(path) } else { fs::remove_file(path) }).map(drop)
}

fn unless_absent<T>(result: io::Result<T>) -> io::Result<Option<T>> {
    match result {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        result => result.map(Some),
    }
}
