//! A remote in memory, in either placement, that drops, delays, reorders, truncates, duplicates and rolls back.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::path::Path;
use std::rc::Rc;

use coterie_sync::{FIXED_FILES, Placement, Remote, RemoteError, RemoteFile};

use super::{Device, Simulation};

#[derive(Clone, Default)]
struct File {
    bytes: Rc<[u8]>,
    label: Option<String>,
    version: u32,
    /// Its writer sees it at once, and the others from this step.
    arrives: u32,
    writer: std::path::PathBuf,
}

pub struct Storage {
    placement: Placement,
    honours_conditions: bool,
    files: BTreeMap<String, File>,
    earlier: Vec<BTreeMap<String, File>>,
    versions: u32,
}

impl Storage {
    pub fn new(placement: Placement, honours_conditions: bool) -> Self {
        let names = FIXED_FILES.into_iter().filter(|_| placement == Placement::Fixed);
        let files: BTreeMap<String, File> = names.map(|name| (name.into(), File::default())).collect();
        Self { placement, honours_conditions, earlier: vec![files.clone()], files, versions: 0 }
    }

    fn put(&mut self, name: &str, file: File) -> RemoteFile {
        self.versions += 1;
        self.files.insert(name.into(), File { version: self.versions, ..file });
        describe(name, &self.files[name])
    }
}

fn describe(name: &str, file: &File) -> RemoteFile {
    RemoteFile {
        name: name.into(),
        stamp: file.version.to_string(),
        size: file.bytes.len() as u64,
        label: file.label.clone(),
    }
}

impl Simulation {
    pub(super) fn misbehave(&self) {
        let mut storage = self.storage.borrow_mut();
        let victim = self.pick(
            storage
                .files
                .iter()
                .filter(|(_, file)| !file.bytes.is_empty())
                .map(|(name, file)| (name.clone(), file.clone()))
                .collect(),
        );
        let Some((name, file)) = victim else { return };
        let (mut bytes, is_folder) = (file.bytes.to_vec(), storage.placement == Placement::WriteOnce);
        let at = self.below(bytes.len());
        match self.below(6) {
            0 => return storage.files = storage.earlier[0].clone(),
            1 => return storage.files = storage.earlier[self.below(storage.earlier.len())].clone(),
            2 if is_folder => return drop(storage.files.remove(&name)),
            3 if is_folder => return drop(storage.put(&format!("{name} (conflicted copy)"), file)),
            4 => bytes[at] ^= 1 << self.below(8),
            _ => bytes.truncate(at),
        }
        storage.put(&name, File { bytes: bytes.into(), label: None, ..file });
    }
}

/// One device's connection, for one sync.
pub(super) struct Line<'a> {
    pub simulation: &'a Simulation,
    pub device: &'a Device,
    pub listed: RefCell<BTreeMap<String, u32>>,
    /// The process has been killed, so nothing more gets through.
    pub is_dead: Cell<bool>,
}

impl Line<'_> {
    fn call<T>(&self, effect: impl FnOnce(&mut Storage) -> Result<T, RemoteError>) -> Result<T, RemoteError> {
        let simulation = self.simulation;
        let fails = || {
            let fails = !simulation.is_calm.get()
                && (simulation.one_in(60) || self.device.offline_until.get() > simulation.step.get());
            self.is_dead.set(self.is_dead.get() || (fails && simulation.one_in(2)));
            if fails || self.is_dead.get() { Err(RemoteError::Unavailable("simulated".into())) } else { Ok(()) }
        };
        if !simulation.is_calm.get() && simulation.one_in(7) {
            simulation.take_a_step();
        }
        fails()?;
        let result = effect(&mut simulation.storage.borrow_mut());
        fails().and(result)
    }

    fn bytes(&self, file: &RemoteFile) -> Result<Rc<[u8]>, RemoteError> {
        self.call(|storage| {
            match storage.files.get(&file.name).filter(|present| present.version.to_string() == file.stamp) {
                Some(present) => Ok(Rc::clone(&present.bytes)),
                None if storage.placement == Placement::Fixed => Err(RemoteError::Raced),
                None => Err(RemoteError::NotHere),
            }
        })
    }
}

impl Remote for Line<'_> {
    fn placement(&self) -> Placement {
        self.simulation.storage.borrow().placement
    }

    fn list(&self) -> Result<Vec<RemoteFile>, RemoteError> {
        self.call(|storage| {
            let has_arrived = |file: &File| {
                self.simulation.is_calm.get()
                    || file.arrives <= self.simulation.step.get()
                    || file.writer == self.device.dir
            };
            self.listed.replace(storage.files.iter().map(|(name, file)| (name.clone(), file.version)).collect());
            let mut files: Vec<RemoteFile> = storage
                .files
                .iter()
                .filter(|(_, file)| has_arrived(file))
                .map(|(name, file)| describe(name, file))
                .collect();
            self.simulation.random.borrow_mut().shuffle(&mut files);
            Ok(files)
        })
    }

    fn download(&self, file: &RemoteFile, to: &Path) -> Result<(), RemoteError> {
        std::fs::write(to, self.bytes(file)?).map_err(RemoteError::local)
    }

    fn read(&self, file: &RemoteFile, offset: u64, length: u64) -> Result<Vec<u8>, RemoteError> {
        Ok(self.bytes(file)?.iter().copied().skip(offset as usize).take(length as usize).collect())
    }

    fn upload(&self, name: &str, from: &Path, label: Option<&str>) -> Result<RemoteFile, RemoteError> {
        self.call(|storage| {
            let present = storage.files.get(name).map(|file| file.version);
            assert!(storage.placement == Placement::Fixed || present.is_none(), "{name} was written twice");
            if storage.honours_conditions && present.as_ref() != self.listed.borrow().get(name) {
                return Err(RemoteError::Raced);
            }
            let is_late = storage.placement == Placement::WriteOnce && self.simulation.one_in(4);
            let arrives = if is_late { self.simulation.step.get() + self.simulation.below(12) as u32 } else { 0 };
            let (bytes, writer) = (std::fs::read(from).unwrap().into(), self.device.dir.clone());
            storage.earlier.push(storage.files.clone());
            let written =
                storage.put(name, File { bytes, label: label.map(String::from), version: 0, arrives, writer });
            self.listed.borrow_mut().insert(name.into(), storage.versions);
            Ok(written)
        })
    }

    fn remove(&self, name: &str) -> Result<(), RemoteError> {
        self.call(|storage| {
            storage.files.remove(name);
            Ok(())
        })
    }
}
