//! The program that syncs a folder between devices: late, in part, and out of order.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::PathBuf;

use fastrand::Rng;

/// The provider's side of one folder.
#[derive(Default)]
pub struct Cloud {
    /// Every file that it has ever had, since a reader may have kept it.
    pub files: BTreeMap<String, Vec<u8>>,
    removed: BTreeSet<String>,
}

/// One device's copy of it.
pub struct Copy {
    pub path: PathBuf,
    /// The files that the program knows of here, and whether each is whole.
    known: BTreeMap<String, bool>,
}

/// How much gets through.
pub enum Flow<'a> {
    All,
    Some(&'a mut Rng),
}

impl Flow<'_> {
    fn is_held_up(&mut self, one_in: u8) -> bool {
        matches!(self, Self::Some(_)) && self.roll(one_in) == 0
    }

    fn roll(&mut self, sides: u8) -> u8 {
        if let Self::Some(random) = self { random.u8(..sides) } else { 0 }
    }
}

impl Copy {
    pub fn new(path: PathBuf) -> Self {
        fs::create_dir_all(&path).unwrap();
        Self { path, known: BTreeMap::new() }
    }

    pub fn is_away(&self) -> bool {
        !self.path.exists()
    }

    pub fn is_empty(&self) -> bool {
        self.names().is_empty()
    }

    pub fn set_away(&self, away: bool) {
        let elsewhere = self.path.with_extension("away");
        match (self.is_away(), away) {
            (false, true) => fs::rename(&self.path, elsewhere).unwrap(),
            (true, false) => fs::rename(elsewhere, &self.path).unwrap(),
            _ => {}
        }
    }

    fn names(&self) -> BTreeSet<String> {
        let entries = fs::read_dir(&self.path).into_iter().flatten().flatten();
        entries.map(|entry| entry.file_name().to_string_lossy().into_owned()).collect()
    }

    /// Empties this copy alone, as setting the program up again does.
    pub fn wipe(&mut self) {
        self.names().iter().for_each(|name| fs::remove_file(self.path.join(name)).unwrap());
        self.known.clear();
    }

    pub fn upload(&mut self, cloud: &mut Cloud, flow: &mut Flow) {
        if self.is_away() {
            return;
        }
        let here = self.names();
        for name in &here {
            if !self.known.contains_key(name) && !flow.is_held_up(3) {
                cloud.files.insert(name.clone(), fs::read(self.path.join(name)).unwrap());
                cloud.removed.remove(name);
                self.known.insert(name.clone(), true);
            }
        }
        self.known.retain(|name, is_whole| {
            let is_gone = !here.contains(name) && !flow.is_held_up(3);
            cloud.removed.extend((is_gone && *is_whole).then(|| name.clone()));
            !is_gone
        });
    }

    /// True if anything changed here.
    pub fn download(&mut self, cloud: &Cloud, flow: &mut Flow) -> bool {
        if self.is_away() {
            return false;
        }
        let mut changed = false;
        for (name, bytes) in &cloud.files {
            let wanted = (!cloud.removed.contains(name)).then_some(true);
            if self.known.get(name).copied() == wanted || flow.is_held_up(3) {
                continue;
            }
            if wanted.is_some() {
                let is_whole = !flow.is_held_up(6);
                fs::write(self.path.join(name), if is_whole { bytes } else { &bytes[..bytes.len() / 2] }).unwrap();
                self.known.insert(name.clone(), is_whole);
            } else {
                fs::remove_file(self.path.join(name)).ok();
                self.known.remove(name);
            }
            changed = true;
        }
        changed
    }
}
