//! Going through a file, a folder or an archive, on a thread of its own, and telling each file's format by its content.

mod attaching;
mod members;
mod roots;

use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{Receiver, sync_channel};

use encoding_rs::Encoding;

use crate::decode::encoding_named;
use crate::entry::Emit;
use crate::{Entry, Error, Result};

/// Enough to parse and drop the deepest JSON that is allowed. It is reserved, not used.
const STACK_BYTES: usize = 256 << 20;
const NO_EXPORT: &str = "Coterie finds nothing to import in it. It reads exports of ChatGPT, Claude, Gemini, DeepSeek, \
    Open WebUI, LibreChat, Chatbox, Cherry Studio, Jan, ChatLab and Coterie, notes, documents and tables.";

#[derive(Default)]
pub struct Options {
    /// For files, and names in a zip, that are not in Unicode.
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

impl Progress {
    fn add(&self, bytes: u64) {
        self.total.fetch_add(bytes, Ordering::Relaxed);
    }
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
            let mut walk = Walk { emit: &mut emit, encoding, progress: &shared, found: false, held: Vec::new() };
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

struct Walk<'a> {
    emit: Emit<'a>,
    encoding: Option<&'static Encoding>,
    progress: &'a Progress,
    /// Something has been recognised. Until then all else is `held`, since the whole may be no export at all.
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

    fn give(&mut self, mut entry: Entry) -> Result<()> {
        match &mut entry {
            Entry::Continues(..) => return (self.emit)(entry),
            Entry::Item(draft, files) | Entry::Loose(draft, files) => {
                self.held.extend(attaching::read_files(draft, files))
            }
            _ => {}
        }
        self.found |= matches!(entry, Entry::Item(..) | Entry::Empty(_) | Entry::Folder(_));
        self.held.push(entry);
        if self.found { self.held.drain(..).try_for_each(&mut *self.emit) } else { Ok(()) }
    }

    fn failed(&mut self, entry: &str, error: Error) -> Result<()> {
        match error {
            Error::Stopped => Err(error),
            _ => self.give(Entry::Failed { entry: entry.into(), reason: error.to_string() }),
        }
    }
}
