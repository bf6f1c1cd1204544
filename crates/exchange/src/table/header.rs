//! Telling which of a sheet's first rows names its columns.

use super::{ColumnType, Notation};

/// How far down a header may be.
pub(super) const MOST_TITLE_ROWS: usize = 20;
/// How many rows are looked at.
pub(super) const SAMPLED: usize = 200;

pub(super) struct Start {
    /// How many rows come before the table.
    pub above: usize,
    pub has_header: bool,
}

pub(super) fn filled(cells: &[String]) -> usize {
    cells.iter().filter(|cell| !cell.trim().is_empty()).count()
}

fn type_of(cell: &str) -> Option<ColumnType> {
    let fits =
        |kind: &ColumnType| Notation::of(*kind).iter().any(|it| it.read(*kind, cell).is_some_and(|it| !it.is_null()));
    [ColumnType::Number, ColumnType::Date].into_iter().find(fits)
}

/// Whether the first of these rows names the rest, if a column of numbers or dates shows it. A year may be a name.
fn is_header(rows: &[Vec<String>]) -> Option<bool> {
    let (first, rest) = rows.split_first()?;
    let shows = |(at, name): (usize, &String)| {
        let mut below =
            rest.iter().filter_map(|row| row.get(at)).filter(|it| !it.trim().is_empty()).map(|it| type_of(it));
        let kind = below.next()??;
        let is_year = name.trim().parse().is_ok_and(|year: u16| (1900..2100).contains(&year));
        (below.all(|it| it == Some(kind)) && !is_year && !name.trim().is_empty()).then(|| type_of(name) != Some(kind))
    };
    first.iter().enumerate().filter_map(shows).max()
}

/// The header is the first row that is mostly filled, unless what lies below a row shows otherwise.
pub(super) fn start_of(rows: &[Vec<String>]) -> Start {
    let widest = rows.iter().map(|row| filled(row)).max().unwrap_or_default();
    let top = &rows[..rows.len().min(MOST_TITLE_ROWS)];
    let first = top.iter().position(|row| filled(row) * 2 > widest).unwrap_or_default();
    let fullest = top.iter().position(|row| filled(row) == widest).unwrap_or(first);
    let (above, has_header) = match is_header(&rows[first..]) {
        Some(true) => (first, true),
        _ if is_header(&rows[fullest..]) == Some(true) => (fullest, true),
        Some(false) if first > 0 && rows[first - 1].len() == rows[first].len() => (first - 1, true),
        shown => (first, shown.is_none()),
    };
    Start { above, has_header }
}
