//! The files that came with an export, from which attachments are read only if they turn out to be needed.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use zip::ZipArchive;

use crate::{Error, Result};

/// A member may be this many times its packed size, or else small. Real exports pack about ten to one.
const MAX_EXPANSION: u64 = 200;
const FREE_EXPANSION: u64 = 32 << 20;
pub(crate) const MAX_MEMBERS: usize = 500_000;

pub(crate) trait Seekable: Read + Seek + Send {}
impl<T: Read + Seek + Send> Seekable for T {}

pub(crate) type Archive = ZipArchive<Box<dyn Seekable>>;

/// Reads a member, stopping at the size that it declares. `Err` if that is past the limit.
pub(crate) fn with_member<T>(
    archive: &mut Archive,
    index: usize,
    read: impl FnOnce(&mut dyn Read, u64) -> T,
) -> Result<T> {
    let member = archive.by_index(index)?;
    let size = member.size();
    if size > FREE_EXPANSION.max(member.compressed_size().saturating_mul(MAX_EXPANSION)) {
        return Err(Error::TooLarge(format!(
            "It unpacks to more than {MAX_EXPANSION} times its size, which no real export does."
        )));
    }
    Ok(read(&mut member.take(size), size))
}

enum Place {
    Path(PathBuf),
    Member(usize),
}

/// By file name without its folders, so that nothing in an export can name a path outside it.
#[derive(Clone, Default)]
pub struct Files(Arc<Found>);

#[derive(Default)]
struct Found {
    places: BTreeMap<String, Place>,
    archive: Option<Mutex<Archive>>,
}

impl Files {
    pub(crate) fn on_disk(paths: impl Iterator<Item = PathBuf>) -> Self {
        let named = paths.filter_map(|path| Some((path.file_name()?.to_str()?.to_owned(), Place::Path(path))));
        Self(Arc::new(Found { places: named.collect(), archive: None }))
    }

    pub(crate) fn in_zip(archive: Archive, names: &[String]) -> Self {
        let name = |path: &String| path.rsplit(['/', '\\']).next().unwrap_or_default().to_owned();
        Self(Arc::new(Found {
            places: names.iter().enumerate().map(|(index, path)| (name(path), Place::Member(index))).collect(),
            archive: Some(Mutex::new(archive)),
        }))
    }

    /// The file called `id`, or `id` followed by a name or an extension.
    pub(crate) fn find(&self, id: &str) -> Option<&str> {
        let mut names =
            self.0.places.range(id.to_owned()..).map(|(name, _)| name.as_str()).take_while(|name| name.starts_with(id));
        names.find(|name| {
            !id.is_empty() && name[id.len()..].chars().next().is_none_or(|next| next == '-' || next == '.')
        })
    }

    /// `None` if the file is not there or cannot be opened.
    pub fn read<T>(&self, name: &str, read: impl FnOnce(&mut dyn Read) -> T) -> Option<T> {
        match self.0.places.get(name)? {
            Place::Path(path) => Some(read(&mut io::BufReader::new(File::open(path).ok()?))),
            Place::Member(index) => {
                with_member(&mut *self.0.archive.as_ref()?.lock().ok()?, *index, |member, _| read(member)).ok()
            }
        }
    }
}

/// One file to read.
#[derive(Clone, Copy)]
pub(crate) struct Named<'a> {
    /// What it was found in, which tells it from a file of the same name elsewhere.
    pub container: &'a str,
    /// Its path in there, with `/` between folders.
    pub path: &'a str,
    pub files: &'a Files,
}

/// By how the content begins, or else by the name.
pub fn media_type(name: &str, start: &[u8]) -> String {
    match start {
        [0x89, b'P', b'N', b'G', ..] => "image/png".into(),
        [0xFF, 0xD8, 0xFF, ..] => "image/jpeg".into(),
        [b'G', b'I', b'F', b'8', ..] => "image/gif".into(),
        [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => "image/webp".into(),
        [b'%', b'P', b'D', b'F', ..] => "application/pdf".into(),
        _ => mime_guess::from_path(name).first_or_octet_stream().to_string(),
    }
}
