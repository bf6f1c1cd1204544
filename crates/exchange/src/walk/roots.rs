//! Where an import begins: a folder, an archive, or one file with what lies beside it.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use coterie_documents::Format;

use super::Walk;
use super::members::{Text, Visit};
use crate::bundle::{Bundle, Listing, Seekable, extension, is_tar};
use crate::notes::{self, Layout, links};
use crate::{Entry, Error, Result, media_type};

const MOST_NESTED_ARCHIVES: usize = 2;
/// A zip with one of these is a document.
const DOCUMENT_PARTS: [&str; 5] =
    ["[Content_Types].xml", "mimetype", "word/document.xml", "xl/workbook.xml", "ppt/presentation.xml"];

pub(super) fn start_of(content: &mut dyn Read) -> Result<Vec<u8>> {
    let mut start = Vec::new();
    content.take(512).read_to_end(&mut start)?;
    Ok(start)
}

impl Walk<'_> {
    pub(super) fn folder(&mut self, root: &Path) -> Result<()> {
        let mut listing = Listing::default();
        listing.add_folder(root, root, usize::MAX);
        self.bundle(listing.into_bundle(), Layout::of_folder(root), 0)
    }

    /// False if it is no archive.
    pub(super) fn archive(&mut self, name: &str, mut source: Seekable, depth: usize) -> Result<bool> {
        let listed = match start_of(&mut source.clone())? {
            start if start.starts_with(b"PK") => Listing::of_zip(name, source, self.encoding)?,
            start if is_tar(&start) => Listing::of_tar(std::io::Seek::rewind(&mut source).map(|()| source)?)?,
            _ => return Ok(false),
        };
        if DOCUMENT_PARTS.iter().any(|part| listed.0.at(part).is_some()) {
            return Ok(false);
        }
        if depth > MOST_NESTED_ARCHIVES {
            return Err(Error::TooLarge(format!("Zips can be {MOST_NESTED_ARCHIVES} deep within another.")));
        }
        self.bundle(listed, Layout::of_archive(name), depth + 1).map(|()| true)
    }

    fn bundle(&mut self, (bundle, told): (Bundle, Vec<Entry>), layout: Layout, depth: usize) -> Result<()> {
        told.into_iter().try_for_each(|entry| self.give(entry))?;
        self.progress.add(bundle.members.iter().fold(0, |total, member| member.size.saturating_add(total)));
        Visit::new(self, Arc::new(bundle), layout, depth).all()
    }

    pub(super) fn lone_file(&mut self, path: &Path, name: &str) -> Result<()> {
        let (folder, start) = (path.parent().unwrap_or(path), start_of(&mut File::open(path)?)?);
        let is_named_zip = extension(name) == "zip";
        if start.starts_with(b"PK\x03\x04") || start.starts_with(b"PK\x05\x06") || is_tar(&start) {
            match self.archive(name, Seekable::of(File::open(path)?)?, 0) {
                Ok(false) => {}
                Err(_) if !self.found && !is_named_zip && media_type(name, &[]).contains("document") => {}
                done => return done.map(drop),
            }
        }
        let mut listing = Listing::default();
        let is_document = Format::of(&start).is_some() || media_type(name, &[]).contains("html");
        // Under a hidden name it would be passed over, though it is what was asked for.
        let name = name.trim_start_matches('.');
        listing.add_file(name, path);
        if notes::is_note(name) {
            let text = crate::read_text(File::open(path)?, "", None).map(|(text, _)| text).unwrap_or_default();
            links::files_beside(&text, folder).iter().for_each(|linked| listing.add_file(linked, &folder.join(linked)));
        }
        let (bundle, layout) = (Arc::new(listing.into_bundle().0), Layout::of_folder(folder));
        let at = bundle.at(name).ok_or_else(|| Error::Invalid("It is not a file.".into()))?;
        self.progress.add(bundle.members[at].size);
        let mut visit = Visit::new(self, bundle, layout, 0);
        if is_document {
            return visit.document_with_its_sheets(at);
        }
        let hint = |error| match error {
            Error::Invalid(reason) if reason.contains("not a text file") => {
                Error::Invalid(format!("{reason} To keep it as it is, add it as a file (`coterie file add`)."))
            }
            other => other,
        };
        let mut beside = Listing::default();
        let around = || {
            beside.add_folder(folder, folder, 1);
            beside.add_folder(folder, &path.with_added_extension("files"), 1);
            Arc::new(beside.into_bundle().0)
        };
        match visit.export_in(at, around).map_err(hint)? {
            Text::Export => Ok(()),
            Text::Other(text) if extension(name) == "json" => Err(Error::Invalid(
                if text.trim().is_empty() { "It is empty." } else { "It does not begin with [ or {, as JSON does." }
                    .into(),
            )),
            Text::Other(_) | Text::UnknownJson if notes::is_note(name) => visit.rest(),
            Text::Other(text) if ["csv", "tsv"].contains(&&*extension(name)) => visit.table(at, &text),
            Text::Other(_) | Text::UnknownJson => Ok(()),
        }
    }
}
