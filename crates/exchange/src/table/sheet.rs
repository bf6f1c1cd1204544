//! CSV, as spreadsheets really save it, and as it is safe to give one.

use std::borrow::Cow;

use super::header::{MOST_TITLE_ROWS, SAMPLED, Start, filled, start_of};
use super::quoting::regular;
use super::{ColumnType, MOST_ROWS, Notation, too_large};
use crate::{Error, Result};

const SEPARATORS: [u8; 4] = [b',', b';', b'\t', b'|'];
/// Stands for the separator of a sheet with one column.
const NONE: u8 = 0x1F;

pub struct Sheet {
    pub separator: u8,
    /// Empty if the first row is one like the others.
    pub header: Vec<String>,
    /// Each with its line number. Blank rows are left out.
    pub rows: Vec<(u64, Vec<String>)>,
    /// What stood above the header.
    pub above: Vec<String>,
}

fn rows(text: &str, separator: u8) -> impl Iterator<Item = (u64, Vec<String>)> {
    let bytes = std::io::Cursor::new(match regular(text, separator) {
        Cow::Borrowed(text) => Cow::Borrowed(text.as_bytes()),
        Cow::Owned(text) => Cow::Owned(text.into_bytes()),
    });
    let reader = csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(separator).from_reader(bytes);
    let all = reader
        .into_records()
        .flatten()
        .map(|row| (row.position().map_or(0, csv::Position::line), row.iter().map(String::from).collect::<Vec<_>>()));
    all.filter(|(_, cells)| cells.iter().any(|cell| !cell.trim().is_empty()))
}

/// Excel's `sep=;` line names the separator, and is not a row. Nor is the fence around a table from a chat.
fn without_hint(text: &str) -> (&str, Vec<u8>) {
    let fenced = text.strip_prefix("```").and_then(|rest| rest.split_once('\n')?.1.trim_end().strip_suffix("```"));
    let text = fenced.unwrap_or(text);
    match text.as_bytes() {
        [b's', b'e', b'p', b'=', separator, b'\n', ..] => (&text[5..], vec![*separator]),
        _ => (text, SEPARATORS.to_vec()),
    }
}

/// Drops the columns that are empty throughout.
fn from_row(text: &str, separator: u8, start: Start) -> Result<Sheet> {
    let mut rows = rows(text, separator);
    let above = rows.by_ref().take(start.above).map(|(_, cells)| cells.join(" ").trim().into()).collect();
    let mut all: Vec<(u64, Vec<String>)> = rows.by_ref().take(MOST_ROWS + 1).collect();
    if rows.next().is_some() {
        return Err(too_large());
    }
    let width =
        all.iter().map(|(_, cells)| cells.len()).max().ok_or_else(|| Error::Invalid("The file has no rows.".into()))?;
    let used: Vec<bool> = (0..width)
        .map(|column| all.iter().any(|(_, cells)| cells.get(column).is_some_and(|cell| !cell.trim().is_empty())))
        .collect();
    for (_, cells) in &mut all {
        let mut used = used.iter();
        cells.retain(|_| used.next() == Some(&true));
    }
    let names = if start.has_header { all.remove(0).1 } else { Vec::new() };
    let header = names.iter().map(|name| name.trim().trim_matches('"').trim().to_owned()).collect();
    Ok(Sheet { separator, header, rows: all, above })
}

/// One name over lines such as `1,5`.
fn is_one_column_of_amounts(text: &str) -> bool {
    let mut lines = text.lines().filter(|line| !line.trim().is_empty()).take(SAMPLED);
    lines.next().is_some_and(|name| !name.bytes().any(|byte| SEPARATORS.contains(&byte)))
        && lines
            .all(|line| Notation::of(ColumnType::Number).iter().any(|it| it.read(ColumnType::Number, line).is_some()))
}

impl Sheet {
    /// The sheet whose header has all these names, in any case.
    pub fn with_columns(text: &str, names: &[&str]) -> Option<Self> {
        let (text, separators) = without_hint(text);
        let is_header = |cells: &[String]| {
            names
                .iter()
                .all(|name| cells.iter().any(|cell| cell.trim().trim_matches('"').trim().eq_ignore_ascii_case(name)))
        };
        separators.into_iter().find_map(|separator| {
            let above = rows(text, separator).take(MOST_TITLE_ROWS).position(|(_, cells)| is_header(&cells))?;
            from_row(text, separator, Start { above, has_header: true }).ok()
        })
    }

    /// A sheet of unknown columns. The separator is the one that gives most rows the same width.
    pub fn read(text: &str) -> Result<Self> {
        let (text, separators) = without_hint(text);
        let sample = |separator| rows(text, separator).take(SAMPLED).map(|(_, cells)| cells).collect::<Vec<_>>();
        let shapes = separators.into_iter().rev().filter_map(|separator| {
            let sample = sample(separator);
            let agreeing = |width: usize| sample.iter().filter(|cells| cells.len() == width).count();
            let width = sample
                .iter()
                .map(Vec::len)
                .filter(|width| *width > 1)
                .max_by_key(|width| (agreeing(*width), *width))?;
            let is_split = sample.iter().take(MOST_TITLE_ROWS).any(|cells| filled(cells) > 1);
            (is_split && agreeing(width) * 2 > sample.len() - start_of(&sample).above)
                .then_some(((agreeing(width), width), separator))
        });
        let separator = shapes
            .max_by_key(|(score, _)| *score)
            .filter(|_| !is_one_column_of_amounts(text))
            .map_or(NONE, |(_, it)| it);
        from_row(text, separator, start_of(&sample(separator)))
    }

    /// One that Coterie wrote, which needs no guessing.
    pub(super) fn read_own(text: &str) -> Option<Self> {
        let reader = csv::ReaderBuilder::new().has_headers(false).flexible(true).from_reader(text.as_bytes());
        let mut rows = reader.into_records().flatten().map(|row| (0, row.iter().map(String::from).collect()));
        Some(Self { separator: b',', header: rows.next()?.1, rows: rows.collect(), above: Vec::new() })
    }

    pub fn column(&self, name: &str) -> Option<usize> {
        self.header.iter().position(|cell| cell.eq_ignore_ascii_case(name))
    }
}

pub(crate) fn is_formula(cell: &str) -> bool {
    cell.starts_with(['\t', '\r']) || cell.trim_start().starts_with(['=', '+', '-', '@'])
}

/// With a byte-order mark, so that Excel reads it as UTF-8. A text that would be taken for a formula gets an apostrophe.
pub fn write(rows: impl IntoIterator<Item = Vec<String>>) -> Result<Vec<u8>> {
    let mut csv = csv::WriterBuilder::new().flexible(true).from_writer("\u{feff}".as_bytes().to_vec());
    for row in rows {
        let cells = row.into_iter().map(|cell| {
            let is_number = cell.starts_with('-')
                && cell[1..].bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
                && cell.len() > 1;

            if is_formula(&cell) && !is_number { format!("'{cell}") } else { cell }
        });
        csv.write_record(cells).map_err(std::io::Error::from)?;
    }
    Ok(csv.into_inner().map_err(|error| error.into_error())?)
}
