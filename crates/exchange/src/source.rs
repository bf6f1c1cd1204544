//! Walking a file, a folder or a zip, and telling each file's format by its content.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{Receiver, sync_channel};

use encoding_rs::Encoding;
use walkdir::WalkDir;

use crate::decode::{decode, encoding_named, whole};
use crate::entry::Emit;
use crate::files::{Archive, MAX_MEMBERS, Named, Seekable, with_member};
use crate::spool::Spool;
use crate::{Entry, Error, Files, Result, formats};

/// Enough to parse and drop the deepest JSON that is allowed. It is reserved, not used.
const STACK_BYTES: usize = 256 << 20;
const MOST_NESTED_ZIPS: usize = 2;
const NOTES: [&str; 5] = ["md", "markdown", "mdown", "txt", "text"];
const NO_EXPORT: &str = "Coterie finds nothing to import in it. It reads exports of ChatGPT, Claude, Open WebUI, LibreChat, \
    ChatLab and Coterie, CSV files of prompts or of any table, and Markdown or text files.";

#[derive(Default)]
pub struct Options {
    /// For files that are not in Unicode.
    pub encoding: Option<String>,
}

/// The entries of a path, read ahead on another thread. Dropping it stops the reading.
pub struct Import {
    entries: Receiver<Result<Entry>>,
    progress: Arc<Progress>,
}

#[derive(Default)]
struct Progress {
    done: AtomicU64,
    total: AtomicU64,
}

impl Import {
    /// An error comes as the only item, so a file that is no export changes nothing.
    pub fn start(path: &Path, options: &Options) -> Result<Self> {
        let path = path
            .canonicalize()
            .map_err(|error| Error::Invalid(format!("{} cannot be opened: {error}.", path.display())))?;
        let (encoding, progress) = (encoding_named(options.encoding.as_deref())?, Arc::new(Progress::default()));
        let ((send, entries), shared) = (sync_channel(8), Arc::clone(&progress));
        std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
            let mut emit = |entry| send.send(Ok(entry)).or(Err(Error::Stopped));
            let mut walk = Walk {
                emit: &mut emit,
                encoding,
                progress: &shared,
                is_lone_file: false,
                found: false,
                held: Vec::new(),
            };
            walk.root(&path).or_else(|error| send.send(Err(error)))
        })?;
        Ok(Self { entries, progress })
    }

    /// `None` if no entry comes in this time, or none is left.
    pub fn next_within(&mut self, time: std::time::Duration) -> Option<Result<Entry>> {
        self.entries.recv_timeout(time).ok()
    }

    /// Bytes read, and bytes known so far to be there.
    pub fn progress(&self) -> (u64, u64) {
        (self.progress.done.load(Ordering::Relaxed), self.progress.total.load(Ordering::Relaxed))
    }
}

impl Iterator for Import {
    type Item = Result<Entry>;

    fn next(&mut self) -> Option<Result<Entry>> {
        self.entries.recv().ok()
    }
}

struct Counted<'a>(&'a mut dyn Read, &'a Progress);

impl Read for Counted<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|length| _ = self.1.done.fetch_add(*length as u64, Ordering::Relaxed))
    }
}

fn extension(path: &str) -> String {
    Path::new(path).extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// In a folder or a zip, the files that are worth opening. Those beside a chat export are its attachments.
fn worth_reading(paths: &[String]) -> Vec<usize> {
    let is_hidden = |path: &str| {
        path.split('/').any(|part| (part.starts_with('.') && part != "." && part != "..") || part == "__MACOSX")
    };
    let is_attachment = |path: &str| {
        path.split('/').any(|part| {
            part.ends_with(".files") || ((part.starts_with("file-") || part.starts_with("file_")) && part.len() > 26)
        })
    };
    let is_known =
        |path: &str| NOTES.iter().chain(&["json", "csv", "tsv", "zip"]).any(|known| *known == extension(path));
    let mut chosen: Vec<usize> = (0..paths.len())
        .filter(|at| is_known(&paths[*at]) && !is_hidden(&paths[*at]) && !is_attachment(&paths[*at]))
        .collect();
    chosen.sort_by_key(|at| &paths[*at]);
    chosen
}

struct Walk<'a> {
    emit: Emit<'a>,
    encoding: Option<&'static Encoding>,
    progress: &'a Progress,
    /// Only a CSV file that was chosen by itself becomes a table. One in an export is that app's bookkeeping.
    is_lone_file: bool,
    /// Something has been recognised. Until then failures are `held`, since the whole may be no export at all.
    found: bool,
    held: Vec<Entry>,
}

impl Walk<'_> {
    fn root(&mut self, path: &Path) -> Result<()> {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let result = if path.is_dir() { self.folder(path) } else { self.lone_file(path, &name) };
        let first_failure = self.held.iter().find_map(|entry| match entry {
            Entry::Failed { entry, reason } => Some(format!("{entry}: {reason}")),
            _ => None,
        });
        match result {
            Ok(()) if self.found => Ok(()),
            Ok(()) => Err(Error::Invalid(first_failure.unwrap_or(format!("{name}: {NO_EXPORT}")))),
            Err(error) if self.found => self.failed(&format!("the rest of {name}"), error),
            Err(Error::TooLarge(reason)) => Err(Error::TooLarge(format!("{name}: {reason}"))),
            Err(Error::Newer) => Err(Error::Newer),
            Err(error) => Err(Error::Invalid(format!("{name}: {error}"))),
        }
    }

    fn give(&mut self, entry: Entry) -> Result<()> {
        self.found |= matches!(entry, Entry::Item(..) | Entry::Empty | Entry::Folder(_));
        self.held.push(entry);
        if self.found { self.held.drain(..).try_for_each(&mut *self.emit) } else { Ok(()) }
    }

    fn failed(&mut self, entry: &str, error: Error) -> Result<()> {
        match error {
            Error::Stopped => Err(error),
            _ => self.give(Entry::Failed { entry: entry.into(), reason: error.to_string() }),
        }
    }

    fn lone_file(&mut self, path: &Path, name: &str) -> Result<()> {
        let folder = path.parent().unwrap_or(path);
        let beside = [folder.to_owned(), folder.join(format!("{name}.files"))]
            .into_iter()
            .flat_map(std::fs::read_dir)
            .flatten()
            .flatten();
        let files = Files::on_disk(
            beside.filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_file())).map(|entry| entry.path()),
        );
        self.progress.total.fetch_add(path.metadata()?.len(), Ordering::Relaxed);
        self.is_lone_file = true;
        self.on_disk(path, Named { container: &folder.to_string_lossy(), path: name, files: &files })
    }

    fn folder(&mut self, root: &Path) -> Result<()> {
        let mut all: Vec<PathBuf> = Vec::new();
        for entry in WalkDir::new(root)
            .into_iter()
            .filter_entry(|entry| entry.depth() == 0 || !entry.file_name().to_string_lossy().starts_with('.'))
        {
            match entry {
                Ok(entry) => all.extend(entry.file_type().is_file().then(|| entry.into_path())),
                Err(error) => {
                    let path = error.path().unwrap_or(root).display().to_string();
                    self.failed(&path, Error::Io(error.into()))?
                }
            }
        }
        let relative = |path: &PathBuf| {
            path.strip_prefix(root)
                .unwrap_or(path)
                .iter()
                .map(|part| part.to_string_lossy())
                .collect::<Vec<_>>()
                .join("/")
        };
        let (paths, files) = (all.iter().map(relative).collect::<Vec<_>>(), Files::on_disk(all.iter().cloned()));
        let chosen = worth_reading(&paths);
        self.progress.total.fetch_add(
            chosen.iter().flat_map(|at| all[*at].metadata()).map(|file| file.len()).sum(),
            Ordering::Relaxed,
        );
        for at in chosen {
            let named = Named { container: &root.to_string_lossy(), path: &paths[at], files: &files };
            self.on_disk(&all[at], named).or_else(|error| self.failed(named.path, error))?;
        }
        Ok(())
    }

    fn on_disk(&mut self, path: &Path, named: Named) -> Result<()> {
        let mut file = BufReader::new(File::open(path)?);
        if file.fill_buf()?.starts_with(b"PK\x03\x04") {
            self.progress.done.fetch_add(path.metadata()?.len(), Ordering::Relaxed);
            return self.zip(named.path, 1, &|| Ok(Box::new(BufReader::new(File::open(path)?))));
        }
        self.text(&mut file, named)
    }

    fn zip(&mut self, name: &str, depth: usize, open: &dyn Fn() -> io::Result<Box<dyn Seekable>>) -> Result<()> {
        self.is_lone_file = false;
        let mut archive = Archive::new(open()?)?;
        if archive.len() > MAX_MEMBERS || depth > MOST_NESTED_ZIPS + 1 || archive.has_overlapping_files()? {
            return Err(Error::TooLarge(format!(
                "A zip can hold at most {MAX_MEMBERS} separate files, and zips {MOST_NESTED_ZIPS} deep."
            )));
        }
        let (mut paths, mut sizes) = (Vec::new(), Vec::new());
        for index in 0..archive.len() {
            let member = archive.by_index_raw(index)?;
            paths.push(String::from_utf8_lossy(member.name_raw()).replace('\\', "/"));
            sizes.push(member.size());
        }
        let (files, chosen) = (Files::in_zip(Archive::new(open()?)?, &paths), worth_reading(&paths));
        self.progress
            .total
            .fetch_add(chosen.iter().fold(0, |total, at| sizes[*at].saturating_add(total)), Ordering::Relaxed);
        for at in chosen {
            let named = Named { container: name, path: &paths[at], files: &files };
            let read = with_member(&mut archive, at, |member, _| {
                if extension(named.path) != "zip" {
                    return self.text(member, named);
                }
                let inner = Spool::fill(&mut Counted(member, self.progress))?;
                self.zip(named.path, depth + 1, &|| Ok(Box::new(inner.clone())))
            });
            match read.flatten() {
                Err(error @ Error::TooLarge(_)) if !self.found => return Err(error),
                read => read.or_else(|error| self.failed(named.path, error))?,
            }
        }
        Ok(())
    }

    fn text(&mut self, source: &mut dyn Read, named: Named) -> Result<()> {
        let decoded = decode(Counted(source, self.progress), self.encoding)?;
        decoded.warning(named.path).into_iter().try_for_each(|warning| self.give(Entry::Warning(warning)))?;
        let mut text = BufReader::new(decoded.text);
        let is_note = NOTES.contains(&extension(named.path).as_str());
        let start: Vec<u8> =
            text.fill_buf()?.iter().copied().filter(|byte| !byte.is_ascii_whitespace()).take(3).collect();
        // A note may well begin with a bracket, but not as an export does.
        if matches!(start[..], [b'[', b'{', b'"'] | [b'{', b'"', _] if extension(named.path) != "md")
            || (!is_note && matches!(start[..], [b'[' | b'{', ..]))
        {
            return formats::json(text, named, &mut |entry| self.give(entry));
        }
        let text = whole(text)?;
        let is_prompts = extension(named.path) != "md" && formats::prompts::read(&text, &mut |entry| self.give(entry))?;
        match extension(named.path).as_str() {
            _ if is_prompts => Ok(()),
            "json" if self.is_lone_file => Err(Error::Invalid(
                if text.trim().is_empty() { "It is empty." } else { "It does not begin with [ or {, as JSON does." }
                    .into(),
            )),
            _ if is_note => formats::notes::read(text, named, &mut |entry| self.give(entry)),
            "csv" | "tsv" if self.is_lone_file => {
                let title = Path::new(named.path).file_stem().unwrap_or_default().to_string_lossy();
                self.give(Entry::Item(crate::table::from_csv(&title, &text)?, Files::default()))
            }
            _ => Ok(()),
        }
    }
}
