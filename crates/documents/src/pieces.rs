//! What a worker is asked, and what it answers. Each is a line of JSON.

use serde::{Deserialize, Serialize};
use serde_json::Value;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Format {
    Pdf,
    /// A zip, a compound file or RTF. Only its parser can tell which kind of document it is, if any.
    Office,
    /// In UTF-8.
    Html,
}

impl Format {
    /// By how the content begins. A web page is told by its text instead.
    pub fn of(start: &[u8]) -> Option<Self> {
        let is_office = [&b"PK\x03\x04"[..], b"\xD0\xCF\x11\xE0", b"{\\rtf"].iter().any(|mark| start.starts_with(mark));
        let is_pdf = start.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(start).trim_ascii_start().starts_with(b"%PDF");
        is_office.then_some(Self::Office).or(is_pdf.then_some(Self::Pdf))
    }
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) enum Task {
    Text { format: Format, first_page: u32 },
    Sheets,
}

/// Dates are text, as ISO 8601 writes them.
#[derive(Debug, Serialize, Deserialize)]
pub struct Sheet {
    pub name: String,
    pub rows: Vec<Vec<Value>>,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Piece {
    PageCount(u32),
    /// Its number, and what came of it.
    Page(u32, Page),
    Text(String),
    Sheet(String),
    Row(Vec<Value>),
    /// Why it can go no further, as a sentence.
    Fault(String),
    OutOfMemory,
    Done,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Page {
    Read(String),
    /// Some of its text is missing.
    Damaged(String),
    Scanned,
}

/// False once no more is wanted.
pub(crate) type Send<'a> = &'a mut dyn FnMut(Piece) -> bool;
