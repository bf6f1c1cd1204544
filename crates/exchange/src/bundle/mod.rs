//! The files of one folder, zip or tar, as a list of paths. Nothing in them can name a file outside that list.

mod files;
mod listing;
mod seekable;
mod zip_names;

use std::collections::{BTreeMap, HashMap};
use std::fs::File;
use std::io::{BufReader, Read, Seek, SeekFrom};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

pub use files::Files;
pub(crate) use listing::{Listing, is_tar};
pub(crate) use seekable::Seekable;
use unicode_normalization::UnicodeNormalization;
use zip::ZipArchive;

use crate::{Error, Result};

/// A member may be this many times its packed size, or else small. Real exports pack about ten to one.
const MAX_EXPANSION: u64 = 200;
const FREE_EXPANSION: u64 = 32 << 20;

#[derive(Clone)]
enum Archive {
    None,
    Zip(ZipArchive<Seekable>),
    Tar(Seekable),
}

enum Place {
    Disk(PathBuf),
    /// Its number in a zip, or its offset in a tar.
    At(u64),
}

pub(crate) struct Member {
    /// With `/` between folders.
    pub path: String,
    pub size: u64,
    pub modified: Option<i64>,
    place: Place,
    is_settled: AtomicBool,
}

pub(crate) fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or_default()
}

/// With its closing `/`, or empty.
pub(crate) fn folder_of(path: &str) -> &str {
    &path[..path.len() - file_name(path).len()]
}

pub(crate) fn stem(path: &str) -> &str {
    file_name(path).rsplit_once('.').map(|(stem, _)| stem).filter(|stem| !stem.is_empty()).unwrap_or(file_name(path))
}

pub(crate) fn extension(path: &str) -> String {
    file_name(path).rsplit_once('.').map(|(_, extension)| extension.to_lowercase()).unwrap_or_default()
}

/// Systems differ in letter case, and in how they spell an accent.
pub(crate) fn folded(name: &str) -> String {
    name.nfc().collect::<String>().to_lowercase()
}

impl Member {
    /// Notes that it has arrived, or has been named in the report.
    pub fn settle(&self) {
        self.is_settled.store(true, Ordering::Relaxed);
    }

    pub fn is_settled(&self) -> bool {
        self.is_settled.load(Ordering::Relaxed)
    }

    pub fn on_disk(&self) -> Option<&PathBuf> {
        if let Place::Disk(path) = &self.place { Some(path) } else { None }
    }
}

pub(crate) struct Bundle {
    /// In the order of their paths.
    pub members: Vec<Member>,
    /// By each one's folded file name.
    by_name: BTreeMap<String, Vec<usize>>,
    by_folded_path: HashMap<String, usize>,
    archive: Archive,
}

impl Bundle {
    fn new(mut members: Vec<Member>, archive: Archive) -> Self {
        members.sort_by(|a, b| a.path.cmp(&b.path));
        let mut by_name = BTreeMap::<String, Vec<usize>>::new();
        for (at, member) in members.iter().enumerate() {
            by_name.entry(folded(file_name(&member.path))).or_default().push(at);
        }
        let by_folded_path = members.iter().enumerate().map(|(at, member)| (folded(&member.path), at)).collect();
        Self { members, by_name, by_folded_path, archive }
    }

    pub fn at(&self, path: &str) -> Option<usize> {
        let exact = self.members.binary_search_by(|member| (*member.path).cmp(path)).ok();
        exact.or_else(|| self.by_folded_path.get(&folded(path)).copied())
    }

    /// The members whose paths begin so.
    pub fn under<'a>(&'a self, folder: &'a str) -> impl Iterator<Item = &'a Member> {
        let start = self.members.partition_point(|member| *member.path < *folder);
        self.members[start..].iter().take_while(move |member| member.path.starts_with(folder))
    }

    /// Of those whose path ends so, the one that shares most of its start with `from`, and then the shortest.
    pub fn nearest(&self, ending: &str, from: &str) -> Option<usize> {
        let (ending, named) = (format!("/{}", folded(ending)), self.by_name.get(&folded(file_name(ending)))?);
        let nearness = |at: &usize| {
            let path = &self.members[*at].path;
            let shared = path.split('/').zip(from.split('/')).take_while(|(a, b)| a == b).count();
            (shared, std::cmp::Reverse(path.len()))
        };
        let fitting =
            named.iter().copied().filter(|at| format!("/{}", folded(&self.members[*at].path)).ends_with(&ending));
        fitting.max_by_key(nearness)
    }

    /// A zip's member is read no further than the size that it declares.
    pub fn read<T>(&self, at: usize, read: impl FnOnce(&mut dyn Read) -> Result<T>) -> Result<T> {
        let member = &self.members[at];
        match (&member.place, self.archive.clone()) {
            (Place::Disk(path), _) => read(&mut BufReader::new(File::open(path)?)),
            (Place::At(index), Archive::Zip(mut zip)) => {
                let mut packed = zip.by_index(*index as usize)?;
                if member.size > FREE_EXPANSION.max(packed.compressed_size().saturating_mul(MAX_EXPANSION)) {
                    let reason =
                        format!("It unpacks to more than {MAX_EXPANSION} times its size, which no real export does.");
                    return Err(Error::TooLarge(reason));
                }
                read(&mut Exactly(&mut packed, member.size))
            }
            (Place::At(offset), Archive::Tar(mut tar)) => {
                tar.seek(SeekFrom::Start(*offset))?;
                read(&mut Exactly(&mut tar.take(member.size), member.size))
            }
            (Place::At(_), Archive::None) => unreachable!("only an archive has places in it"),
        }
    }
}

/// Fails if there is more or less than was declared.
struct Exactly<'a>(&'a mut dyn Read, u64);

impl Read for Exactly<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let length = self.0.read(buffer)?;
        let left = self.1.checked_sub(length as u64).filter(|left| length > 0 || buffer.is_empty() || *left == 0);
        self.1 = left.ok_or_else(|| std::io::Error::other("It is not of the size that the archive gives for it"))?;
        Ok(length)
    }
}
