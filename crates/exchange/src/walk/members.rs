//! What becomes of each file of a bundle. Exports are read first, since they say which files are their attachments.

use std::collections::{HashMap, HashSet};
use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::sync::Arc;
use std::sync::atomic::Ordering;

use coterie_keys::Hasher;
use coterie_model::{Id, field, fields, kind};

use super::roots::start_of;
use super::{Counted, Walk};
use crate::bundle::{Bundle, Seekable, extension, file_name, stem};
use crate::decode::{decode, whole};
use crate::formats::keeping::{Keeping, holds_a_key, is_browser_storage};
use crate::formats::{self, jan, prompts};
use crate::notes::{self, Layout, Shelf, joplin};
use crate::{Entry, Error, Files, Result, table};

const BOOKKEEPING: &str = "It is the app's own record, which may hold your account's details or keys.";
const HOLDS_A_KEY: &str =
    "It seems to hold an API key, which recall could send to a model. To keep it, add it as a file.";
const GEMINI_AS_A_PAGE: &str =
    "is kept as one file. To get its chats, choose JSON as the format of My Activity in Google Takeout.";

pub(super) enum Text {
    Export,
    UnknownJson,
    Other(String),
}

pub(super) struct Visit<'a, 'b> {
    walk: &'a mut Walk<'b>,
    bundle: Arc<Bundle>,
    shelf: Shelf,
    depth: usize,
    /// The folders that chat exports were found in.
    exports: HashMap<String, Keeping>,
    /// Each folder that has Markdown somewhere in it.
    with_notes: HashSet<String>,
}

/// Exports give these a name of their own making, and list them in their chats.
fn is_attachment(path: &str) -> bool {
    path.split('/').any(|part| {
        part.ends_with(".files") || ((part.starts_with("file-") || part.starts_with("file_")) && part.len() > 26)
    })
}

impl<'a, 'b> Visit<'a, 'b> {
    pub fn new(walk: &'a mut Walk<'b>, bundle: Arc<Bundle>, layout: Layout, depth: usize) -> Self {
        let notes =
            bundle.members.iter().map(|it| &it.path).filter(|path| extension(path) == "md" && !is_attachment(path));
        let with_notes = notes
            .flat_map(|path| path.match_indices('/').map(|(at, _)| &path[..=at]).chain([""]))
            .map(String::from)
            .collect();
        Self { walk, shelf: Shelf::new(&bundle, layout), bundle, depth, exports: HashMap::new(), with_notes }
    }

    /// Runs `work` on each member that is still open, and names the ones that fail.
    fn each(&mut self, work: impl Fn(&mut Self, usize, &str) -> Result<()>) -> Result<()> {
        let bundle = Arc::clone(&self.bundle);
        for (at, member) in bundle.members.iter().enumerate().filter(|(_, member)| !member.is_settled()) {
            match work(self, at, &member.path) {
                Ok(()) => continue,
                Err(error @ Error::TooLarge(_)) if !self.walk.found && bundle.members.len() == 1 => return Err(error),
                Err(error) => self.walk.failed(&member.path, error)?,
            }
            member.settle();
        }
        Ok(())
    }

    pub fn all(mut self) -> Result<()> {
        joplin::read(&self.bundle, &mut |entry| self.walk.give(entry))?;
        self.each(Self::as_export)?;
        self.each(Self::as_archive)?;
        self.rest()
    }

    /// The export that a path lies within, and the path from there. A folder of notes beside an export is no part of it.
    fn export_around<'p>(&self, path: &'p str) -> Option<(Keeping, &'p str)> {
        let mut starts = path.rmatch_indices('/').map(|(at, _)| at + 1).chain([0]);
        let (keeping, inner) = starts.find_map(|start| Some((*self.exports.get(&path[..start])?, &path[start..])))?;
        let folder = inner.find('/').map(|end| &path[..=path.len() - inner.len() + end]);
        (keeping.is_the_apps(inner) || !folder.is_some_and(|it| self.with_notes.contains(it)))
            .then_some((keeping, inner))
    }

    fn as_export(&mut self, at: usize, path: &str) -> Result<()> {
        let bundle = Arc::clone(&self.bundle);
        if file_name(path) == jan::MESSAGES
            && let Some(root) = jan::read(&bundle, path, &mut |entry| self.walk.give(entry))?
        {
            self.exports.insert(root, Keeping::Only { within: "", kept: &["files/"] });
        } else if ["json", "txt"].contains(&&*extension(path))
            && !is_attachment(path)
            && !self.shelf.was_a_file(path)
            && !path.contains("Data/Files/")
            && file_name(path) != crate::export::SIDECAR
        {
            let is_export_like = |start: Vec<u8>| start.contains(&b'{');
            if extension(path) == "json" || bundle.read(at, start_of).is_ok_and(is_export_like) {
                match self.export_in(at, || Arc::clone(&bundle)) {
                    Err(Error::Invalid(_)) if extension(path) == "txt" && !bundle.members[at].is_settled() => {}
                    Err(Error::Invalid(reason)) if self.with_notes.contains("") && !bundle.members[at].is_settled() => {
                        self.walk.give(Entry::Warning(format!("{path} was not read as an export. {reason}")))?
                    }
                    read => drop(read?),
                }
            }
        }
        Ok(())
    }

    /// Reads it if it is an export, whose attachments are among the files `around` it.
    pub fn export_in(&mut self, at: usize, around: impl FnOnce() -> Arc<Bundle>) -> Result<Text> {
        let (bundle, walk) = (Arc::clone(&self.bundle), &mut *self.walk);
        let (member, extension) = (&bundle.members[at], extension(&bundle.members[at].path));
        bundle.read(at, |content| {
            let decoded = decode(Counted(content, walk.progress), walk.encoding)?;
            let mut warning = decoded.warning(&member.path).map(Entry::Warning);
            let mut give = |entry| {
                member.settle();
                warning.take().into_iter().chain([entry]).try_for_each(|entry| walk.give(entry))
            };
            let mut text = BufReader::new(decoded.text);
            let start: Vec<u8> =
                text.fill_buf()?.iter().copied().filter(|byte| !byte.is_ascii_whitespace()).take(3).collect();
            // A note may well begin with a bracket, but not as an export does.
            if matches!(start[..], [b'[', b'{', b'"'] | [b'{', b'"', _] if extension != "md")
                || (!notes::is_note(&member.path)
                    && !extension.ends_with("sv")
                    && matches!(start[..], [b'[' | b'{', ..]))
            {
                let found = formats::json(text, &Files::around(&around(), &member.path), &mut give)?;
                self.exports.extend(found);
                return Ok(if member.is_settled() { Text::Export } else { Text::UnknownJson });
            }
            let text = whole(text)?;
            if extension != "md" && prompts::read(&text, &mut give)? {
                return Ok(Text::Export);
            }
            warning.filter(|_| extension.ends_with("sv")).into_iter().try_for_each(|entry| walk.give(entry))?;
            Ok(Text::Other(text))
        })
    }

    fn as_archive(&mut self, at: usize, path: &str) -> Result<()> {
        let is_kept_whole = self.export_around(path).is_some_and(|(keeping, inner)| keeping.is_the_apps(inner));
        if !["zip", "jex"].contains(&&*extension(path)) || is_attachment(path) || is_kept_whole {
            return Ok(());
        }
        // Among notes, a zip is an attachment of theirs.
        if self.shelf.is_linked(&self.bundle, at) {
            return Ok(());
        }
        let source = match self.bundle.members[at].on_disk() {
            Some(path) => Seekable::of(File::open(path)?)?,
            None => self.bundle.read(at, |content| Ok(Seekable::copy_of(content)?))?,
        };
        if self.walk.archive(path, source, self.depth)? {
            self.walk.progress.done.fetch_add(self.bundle.members[at].size, Ordering::Relaxed);
            self.bundle.members[at].settle();
        }
        Ok(())
    }

    /// Notes, tables and files, in folders like those that they came in.
    pub fn rest(&mut self) -> Result<()> {
        self.each(Self::as_bookkeeping)?;
        let is_content = |path: &str| extension(path) != "json";
        if !self.walk.found && !self.bundle.members.iter().any(|it| !it.is_settled() && is_content(&it.path)) {
            return Ok(());
        }
        self.shelf.find_its_set(&self.bundle, &mut |entry| self.walk.give(entry))?;
        self.shelf.described_folders(&mut |entry| self.walk.give(entry))?;
        self.each(Self::as_content)
    }

    fn as_bookkeeping(&mut self, at: usize, path: &str) -> Result<()> {
        let reason = match self.export_around(path) {
            _ if file_name(path) == crate::export::SIDECAR => {
                self.bundle.members[at].settle();
                return Ok(());
            }
            _ if self.shelf.was_a_file(path) => return Ok(()),
            Some((keeping, inner)) if !keeping.keeps(inner) && !is_attachment(inner) => BOOKKEEPING,
            _ if is_browser_storage(path) => BOOKKEEPING,
            _ if extension(path) == "json"
                && self
                    .bundle
                    .read(at, |content| crate::read_text(content, "", None))
                    .is_ok_and(|(text, _)| holds_a_key(&text)) =>
            {
                HOLDS_A_KEY
            }
            _ if notes::has_fuller_twin(&self.bundle, path) => {
                "The file that ends in _all.csv has the same rows, and more."
            }
            _ => return Ok(()),
        };
        self.bundle.members[at].settle();
        self.walk.give(Entry::left_out(path, reason))
    }

    fn as_content(&mut self, at: usize, path: &str) -> Result<()> {
        let in_export = self.export_around(path);
        let is_loose = in_export
            .is_some_and(|(keeping, inner)| keeping.is_the_apps(inner) || is_attachment(path) || !notes::is_note(path));
        let is_table = ["csv", "tsv"].contains(&&*extension(path));
        if is_loose || self.shelf.was_a_file(path) || !(is_table || notes::is_note(path)) {
            return self.file(at, is_loose);
        }
        let bundle = Arc::clone(&self.bundle);
        let read = match bundle.read(at, |content| self.text(content, path)) {
            Ok(text) if extension(path) != "md" && prompts::read(&text, &mut |entry| self.walk.give(entry))? => Ok(()),
            Ok(text) if is_table => self.table(at, &text),
            Ok(text) => self.shelf.note(&bundle, at, &text, &mut |entry| self.walk.give(entry)),
            Err(error) => Err(error),
        };
        match read {
            Err(error @ (Error::Invalid(_) | Error::TooLarge(_))) => {
                self.file(at, false)?;
                self.walk.give(Entry::Warning(format!("{path} is kept as a file. {error}")))
            }
            read => read,
        }
    }

    fn text(&mut self, content: &mut dyn Read, path: &str) -> Result<String> {
        let decoded = decode(Counted(content, self.walk.progress), self.walk.encoding)?;
        decoded.warning(path).into_iter().try_for_each(|warning| self.walk.give(Entry::Warning(warning)))?;
        whole(decoded.text)
    }

    fn give_table(&mut self, at: usize, read: table::Read) -> Result<()> {
        let path = &self.bundle.members[at].path;
        read.warnings.iter().try_for_each(|warning| self.walk.give(Entry::Warning(format!("{path}: {warning}"))))?;
        let draft = self.shelf.table(&self.bundle, at, read.draft, &mut |entry| self.walk.give(entry))?;
        self.walk.give(Entry::Item(draft, Files::default()))
    }

    pub fn table(&mut self, at: usize, text: &str) -> Result<()> {
        self.give_table(at, self.shelf.read_table(&self.bundle.members[at].path, text)?)
    }

    fn file(&mut self, at: usize, is_loose: bool) -> Result<()> {
        let (bundle, mut hasher) = (Arc::clone(&self.bundle), Hasher::default());
        let (path, files) = (&bundle.members[at].path, Files::around(&bundle, &bundle.members[at].path));
        bundle.read(at, |content| Ok(std::io::copy(&mut Counted(content, self.walk.progress), &mut hasher)?))?;
        if stem(path) == "MyActivity" && path.contains("Gemini") {
            self.walk.give(Entry::Warning(format!("{path} {GEMINI_AS_A_PAGE}")))?;
        }
        let export = &path[..self.export_around(path).map_or(0, |(_, inner)| path.len() - inner.len())];
        let title = self.shelf.name_of_upload(&bundle, export, path);
        let own = fields! {
            field::KIND => kind::FILE, field::TITLE => title, field::FILE => format!("/{path}"), field::CONTENT => Id(hasher.finish().prefix()),
        };
        let draft = self.shelf.place(&bundle, at, own, &mut |entry| self.walk.give(entry))?;
        self.walk.give(if is_loose { Entry::Loose(draft, files) } else { Entry::Item(draft, files) })
    }

    /// A workbook that is chosen by itself becomes tables too, as a CSV file does.
    pub fn document_with_its_sheets(&mut self, at: usize) -> Result<()> {
        self.file(at, false)?;
        let bundle = Arc::clone(&self.bundle);
        let path = &bundle.members[at].path;
        if !table::is_workbook(path) {
            return Ok(());
        }
        let sheets = bundle.read(at, |content| table::from_file(path, content));
        for (name, sheet) in sheets.unwrap_or_else(|error| vec![(String::new(), Err(error))]) {
            match sheet {
                Ok(read) => self.give_table(at, read)?,
                Err(error) => self.walk.give(Entry::Warning(format!("No table was made of {path} {name}. {error}")))?,
            }
        }
        Ok(())
    }
}
