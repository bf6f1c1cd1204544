//! Listing what a folder, a zip or a tar holds.

use std::collections::HashSet;
use std::path::Path;
use std::time::UNIX_EPOCH;

use chrono::{Local, NaiveDate};
use encoding_rs::Encoding;
use walkdir::WalkDir;
use zip::{ExtraField, ZipArchive};

use super::{Archive, Bundle, Member, Place, Seekable, extension, folder_of, stem, zip_names};
use crate::{Entry, Error, Result};

const MAX_MEMBERS: usize = 500_000;
const HIDDEN: &str = "It is hidden, as an app's own files are.";
const NOT_A_FILE: &str = "It is a link or a device, and links are not followed.";

#[derive(Default)]
pub(crate) struct Listing {
    members: Vec<Member>,
    paths: HashSet<String>,
    /// What was passed over.
    told: Vec<Entry>,
}

pub(crate) fn is_tar(start: &[u8]) -> bool {
    start.get(257..262) == Some(b"ustar")
}

fn too_many() -> Error {
    Error::TooLarge(format!("An archive can hold at most {MAX_MEMBERS} separate files."))
}

/// A zip's times are the wall clock's. Programs that keep none write the first day of 1980.
fn time_in_zip(time: zip::DateTime) -> Option<i64> {
    let day = NaiveDate::from_ymd_opt(time.year().into(), time.month().into(), time.day().into())?;
    let on_the_wall = day.and_hms_opt(time.hour().into(), time.minute().into(), time.second().into())?;
    Some(on_the_wall.and_local_timezone(Local).earliest()?.timestamp_millis()).filter(|_| time.year() > 1980)
}

impl Listing {
    fn add(&mut self, path: &str, size: u64, modified: Option<i64>, place: Option<Place>) {
        let parts: Vec<&str> = path.split('/').filter(|part| !["", ".", ".."].contains(part)).collect();
        let is_hidden = |part: &&str| part.starts_with('.') && *part != crate::export::SIDECAR;
        let is_the_systems = |part: &&str| ["__MACOSX", "Thumbs.db", "desktop.ini"].contains(part);
        if let Some(at) = parts.iter().position(|part| is_hidden(part) || is_the_systems(part)) {
            let hidden = parts[..=at].join("/");
            return self.told.extend(self.paths.insert(hidden.clone()).then(|| Entry::left_out(hidden, HIDDEN)));
        }
        let (first, mut number) = (parts.join("/"), 1);
        let Some(place) = place else { return self.told.push(Entry::left_out(first, NOT_A_FILE)) };
        let mut path = first.clone();
        while !self.paths.insert(path.clone()) {
            number += 1;
            path = format!("{}{} ({number}).{}", folder_of(&first), stem(&first), extension(&first));
        }
        self.members.push(Member { path, size, modified, place, is_settled: false.into() });
    }

    /// As `name`, whatever its own is.
    pub fn add_file(&mut self, name: &str, path: &Path) {
        let metadata = path.symlink_metadata().ok().filter(|it| it.is_file());
        let modified = metadata.as_ref().and_then(|it| it.modified().ok()?.duration_since(UNIX_EPOCH).ok());
        let modified = modified.map(|since| since.as_millis() as i64).filter(|time| *time > 0);
        let place = metadata.is_some().then(|| Place::Disk(path.into()));
        self.add(name, metadata.map_or(0, |it| it.len()), modified, place);
    }

    /// Adds what is in `folder`, down to that depth, by its path under `root`.
    pub fn add_folder(&mut self, root: &Path, folder: &Path, depth: usize) {
        let relative = |path: &Path| {
            let parts = path.strip_prefix(root).unwrap_or(path).iter().map(|part| part.to_string_lossy());
            parts.collect::<Vec<_>>().join("/")
        };
        let mut walk = WalkDir::new(folder).min_depth(1).max_depth(depth).into_iter();
        while let Some(entry) = walk.next() {
            match entry {
                Ok(entry) if !entry.file_type().is_dir() => self.add_file(&relative(entry.path()), entry.path()),
                Ok(entry) if entry.file_name().to_string_lossy().starts_with('.') => {
                    self.add(&relative(entry.path()), 0, None, None);
                    walk.skip_current_dir();
                }
                Ok(_) => {}
                Err(error) => {
                    let entry = relative(error.path().unwrap_or(folder));
                    self.told.push(Entry::Failed { entry, reason: Error::Io(error.into()).to_string() });
                }
            }
        }
    }

    pub fn into_bundle(self) -> (Bundle, Vec<Entry>) {
        (Bundle::new(self.members, Archive::None), self.told)
    }

    pub fn of_zip(name: &str, source: Seekable, given: Option<&'static Encoding>) -> Result<(Bundle, Vec<Entry>)> {
        let (mut zip, mut listing) = (ZipArchive::new(source)?, Self::default());
        if zip.len() > MAX_MEMBERS || zip.has_overlapping_files()? {
            return Err(too_many());
        }
        let (mut names, mut facts) = (Vec::new(), Vec::new());
        for index in 0..zip.len() {
            let member = zip.by_index_raw(index)?;
            let exact = member.extra_data_fields().find_map(|field| match field {
                ExtraField::ExtendedTimestamp(times) => times.mod_time().map(|seconds| i64::from(seconds) * 1000),
                _ => None,
            });
            let place = (!member.is_symlink()).then_some(Place::At(index as u64));
            names.push(member.name_raw().to_vec());
            facts.push((member.size(), exact.or_else(|| time_in_zip(member.last_modified()?)), place));
        }
        let (paths, guess) = zip_names::decode(&names, given);
        listing.told.extend(guess.map(|guess| {
            Entry::Warning(format!(
                "The names in {name} were read as {guess}. If they look wrong, import it with --encoding."
            ))
        }));
        for (path, (size, modified, place)) in paths.iter().map(|path| path.replace('\\', "/")).zip(facts) {
            if !path.ends_with('/') {
                listing.add(&path, size, modified, place);
            }
        }
        Ok((Bundle::new(listing.members, Archive::Zip(zip)), listing.told))
    }

    pub fn of_tar(source: Seekable) -> Result<(Bundle, Vec<Entry>)> {
        let mut listing = Self::default();
        for (number, member) in tar::Archive::new(source.clone()).entries_with_seek()?.enumerate() {
            let member = Some(member?).filter(|_| number < MAX_MEMBERS).ok_or_else(too_many)?;
            let (kind, modified) =
                (member.header().entry_type(), member.header().mtime().ok().filter(|time| *time > 0));
            let modified = modified.and_then(|seconds| i64::try_from(seconds).ok()?.checked_mul(1000));
            let place = kind.is_file().then(|| Place::At(member.raw_file_position()));
            if !kind.is_dir() {
                listing.add(&String::from_utf8_lossy(&member.path_bytes()), member.size(), modified, place);
            }
        }
        Ok((Bundle::new(listing.members, Archive::Tar(source)), listing.told))
    }
}
