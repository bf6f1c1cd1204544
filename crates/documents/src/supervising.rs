//! Gathering a worker's pieces within the limits, and saying what is missing.

use std::sync::Arc;
use std::sync::mpsc::RecvTimeoutError;
use std::time::{Duration, Instant};

use crate::MOST_TEXT_BYTES;
use crate::pieces::{Format, Page, Piece, Sheet, Task};
use crate::worker::Worker;

pub(crate) const LONGEST: Duration = Duration::from_secs(30);
/// For one page, or for a document that has none.
const LONGEST_SILENCE: Duration = Duration::from_secs(10);
pub(crate) const MOST_MEMORY: usize = 256 << 20;
const MOST_CELLS: usize = 2_000_000;
const MOST_PAGES_NAMED: usize = 12;

#[derive(Debug, Default, PartialEq)]
pub struct Reading {
    pub text: String,
    /// Why there is no text, or not all of it, in whole sentences.
    pub problem: Option<String>,
}

enum Ending {
    Refused(String),
    /// The worker got no further with one part, and another might with the next.
    Stuck(String),
}

fn follow(
    task: Task,
    bytes: &Arc<Vec<u8>>,
    until: Instant,
    mut take: impl FnMut(Piece) -> Result<(), String>,
) -> Result<(), Ending> {
    let worker = Worker::start(task, bytes);
    let too_slow = |limit: Duration| format!("Reading it took more than {} seconds, and was stopped.", limit.as_secs());
    loop {
        let left = until.checked_duration_since(Instant::now()).ok_or_else(|| Ending::Refused(too_slow(LONGEST)))?;
        let stuck = match worker.pieces.recv_timeout(left.min(LONGEST_SILENCE)) {
            Ok(Piece::Done) => return Ok(()),
            Ok(Piece::Fault(fault)) => return Err(Ending::Refused(fault)),
            Ok(Piece::OutOfMemory) => {
                format!("Reading it took more than {} MB of memory, and was stopped.", MOST_MEMORY >> 20)
            }
            Ok(piece) => {
                take(piece).map_err(Ending::Refused)?;
                continue;
            }
            Err(RecvTimeoutError::Timeout) => too_slow(LONGEST_SILENCE),
            Err(RecvTimeoutError::Disconnected) => "It is damaged, or nested too deeply to be read.".into(),
        };
        return Err(Ending::Stuck(stuck));
    }
}

#[derive(Default)]
struct Gathered {
    text: String,
    pages: u32,
    last_page: u32,
    damaged: Vec<u32>,
    scanned: Vec<u32>,
}

impl Gathered {
    fn take(&mut self, piece: Piece) -> Result<(), String> {
        let (text, gap) = match piece {
            Piece::Text(text) => (text, ""),
            Piece::PageCount(pages) => {
                self.pages = pages;
                return Ok(());
            }
            Piece::Page(number, page) => {
                self.last_page = number;
                self.damaged.extend(matches!(page, Page::Damaged(_)).then_some(number));
                self.scanned.extend(matches!(page, Page::Scanned).then_some(number));
                let (Page::Read(text) | Page::Damaged(text)) = page else { return Ok(()) };
                (text, "\n\n")
            }
            _ => return Ok(()),
        };
        self.text.extend([&text[..text.floor_char_boundary(MOST_TEXT_BYTES + 4)], gap]);
        if self.text.len() <= MOST_TEXT_BYTES {
            return Ok(());
        }
        self.text.truncate(self.text.floor_char_boundary(MOST_TEXT_BYTES));
        Err(format!("Only the first {} MB of its text is read.", MOST_TEXT_BYTES >> 20))
    }

    fn into_reading(self, stopped: Option<String>) -> Reading {
        let text = self.text.trim().to_owned();
        let mut problems = Vec::from_iter(stopped);
        if text.is_empty() && !self.scanned.is_empty() {
            problems.push("It has no text: its pages are pictures, as a scan's are.".into());
        } else {
            problems.extend(named(&self.scanned).map(|pages| format!("There is a picture and no text on {pages}.")));
        }
        problems.extend(named(&self.damaged).map(|pages| format!("Text on {pages} could not be read.")));
        if text.is_empty() && problems.is_empty() {
            problems.push("It has no text.".into());
        }
        Reading { text, problem: (!problems.is_empty()).then(|| problems.join(" ")) }
    }
}

fn named(pages: &[u32]) -> Option<String> {
    let first: Vec<String> = pages.iter().take(MOST_PAGES_NAMED).map(u32::to_string).collect();
    match pages.len() {
        0 => None,
        1 => Some(format!("page {}", first[0])),
        2..=MOST_PAGES_NAMED => Some(format!("pages {}", first.join(", "))),
        all => Some(format!("pages {} and {} more", first.join(", "), all - first.len())),
    }
}

/// A page on which the parser gets stuck costs only itself.
pub fn text(format: Format, bytes: Vec<u8>) -> Reading {
    let (bytes, until, mut gathered) = (Arc::new(bytes), Instant::now() + LONGEST, Gathered::default());
    let stopped = loop {
        let task = Task::Text { format, first_page: gathered.last_page + 1 };
        match follow(task, &bytes, until, |piece| gathered.take(piece)) {
            Ok(()) => break None,
            Err(Ending::Stuck(_)) if gathered.last_page < gathered.pages => {
                gathered.last_page += 1;
                gathered.damaged.push(gathered.last_page);
                if gathered.last_page == gathered.pages {
                    break None;
                }
            }
            Err(Ending::Refused(why) | Ending::Stuck(why)) => break Some(why),
        }
    };
    gathered.into_reading(stopped)
}

/// A workbook's sheets, whole, or why they cannot be read.
pub fn sheets(bytes: Vec<u8>) -> Result<Vec<Sheet>, String> {
    let (mut sheets, mut cells) = (Vec::<Sheet>::new(), 0);
    let take = |piece| {
        match (piece, sheets.last_mut()) {
            (Piece::Sheet(name), _) => sheets.push(Sheet { name, rows: Vec::new() }),
            (Piece::Row(row), Some(sheet)) => {
                cells += row.len();
                sheet.rows.push(row);
            }
            _ => {}
        }
        (cells <= MOST_CELLS).then_some(()).ok_or_else(|| format!("It has more than {MOST_CELLS} cells."))
    };
    follow(Task::Sheets, &Arc::new(bytes), Instant::now() + LONGEST, take)
        .map_err(|(Ending::Refused(why) | Ending::Stuck(why))| why)?;
    Ok(sheets)
}
