//! A workspace's fixed files on Drive, as a remote.

use std::collections::BTreeMap;
use std::fs::File;
use std::path::Path;

use coterie_sync::{Placement, Remote, RemoteError, RemoteFile};
use parking_lot::Mutex;

use crate::files::Metadata;
use crate::{Error, Location, Result, Session};

pub struct Drive {
    pub session: Session,
    pub location: Location,
    /// What each file was when last seen. A write is conditional on it.
    seen: Mutex<BTreeMap<String, Metadata>>,
}

fn describe(name: &str, file: &Metadata) -> RemoteFile {
    let label = file.description.strip_prefix(&format!("{} ", file.md5)).map(String::from);
    RemoteFile { name: name.into(), stamp: file.md5.clone(), size: file.size, label }
}

impl Drive {
    pub fn new(session: Session, location: Location) -> Result<Self> {
        location.check()?;
        session.use_resource_keys(&location);
        Ok(Self { session, location, seen: Mutex::default() })
    }

    fn id(&self, name: &str) -> Result<&str> {
        self.location.files.get(name).map(String::as_str).ok_or(Error::NotVisible)
    }
}

impl Remote for Drive {
    fn placement(&self) -> Placement {
        Placement::Fixed
    }

    /// One metadata request for each file, all at once. Drive's own listings lag and cost twenty times the quota.
    fn list(&self) -> Result<Vec<RemoteFile>, RemoteError> {
        let seen: Result<BTreeMap<String, Metadata>> = std::thread::scope(|scope| {
            let ask = |(name, id): (&String, &String)| {
                let (name, id) = (name.clone(), id.clone());
                scope.spawn(move || Ok((name, self.session.metadata(&id)?)))
            };
            let asked: Vec<_> = self.location.files.iter().map(ask).collect();
            asked
                .into_iter()
                .map(|thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
                .collect()
        });
        let seen = seen?;
        if seen.values().any(|file| file.trashed) {
            return Err(Error::Trashed.into());
        }
        *self.seen.lock() = seen;
        self.listed()
    }

    fn listed(&self) -> Result<Vec<RemoteFile>, RemoteError> {
        let files: Vec<RemoteFile> = self.seen.lock().iter().map(|(name, file)| describe(name, file)).collect();
        if files.is_empty() { self.list() } else { Ok(files) }
    }

    /// Content that is not what the metadata described has changed since, or was cut short. Either way it is asked
    /// for again, and never taken for a damaged file.
    fn download(&self, file: &RemoteFile, to: &Path) -> Result<(), RemoteError> {
        let md5 =
            self.session.download(self.id(&file.name)?, None, &mut File::create(to).map_err(RemoteError::local)?)?;
        if md5 == file.stamp { Ok(()) } else { Err(RemoteError::Raced) }
    }

    fn read(&self, file: &RemoteFile, offset: u64, length: u64) -> Result<Vec<u8>, RemoteError> {
        let mut bytes = Vec::new();
        if length > 0 {
            self.session.download(self.id(&file.name)?, Some((offset, length)), &mut bytes)?;
        }
        Ok(bytes)
    }

    fn upload(&self, name: &str, from: &Path, label: Option<&str>) -> Result<RemoteFile, RemoteError> {
        let seen = self.seen.lock().get(name).cloned().ok_or(RemoteError::Raced)?;
        let written =
            self.session.replace(self.id(name)?, &seen, from, label).inspect_err(|_| self.seen.lock().clear())?;
        let file = describe(name, &written);
        self.seen.lock().insert(name.into(), written);
        Ok(file)
    }

    fn remove(&self, name: &str) -> Result<(), RemoteError> {
        let empty = tempfile::NamedTempFile::new().map_err(RemoteError::local)?;
        self.upload(name, empty.path(), None).map(drop)
    }
}
