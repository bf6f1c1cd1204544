//! Making a table of CSV, or of a workbook's sheet.

use coterie_documents::{Format, MAX_BYTES};
use coterie_model::{Draft, Fields, Id, field, fields, kind};
use serde_json::Value;

use super::cells::{Notation, Typed, as_text, typed};
use super::header::{SAMPLED, start_of};
use super::sheet::Sheet;
use super::{Column, ColumnType, MOST_COLUMNS, MOST_ROWS, POSITION, cell_read_from, cell_text, too_large};
use crate::bundle::{extension, stem};
use crate::thread::paragraphs;
use crate::{Error, Result};

pub struct Read {
    pub draft: Draft,
    pub warnings: Vec<String>,
}

pub fn is_workbook(name: &str) -> bool {
    ["xlsx", "xlsm", "xlsb", "xls", "ods"].contains(&&*extension(name))
}

/// `read` is given each column's number, name and cells.
fn table(
    id: Id,
    title: &str,
    sheet: &Sheet,
    read: impl Fn(usize, &str, &[&str], &[Notation]) -> Typed,
) -> Result<Read> {
    let width = sheet.rows.iter().map(|(_, cells)| cells.len()).fold(sheet.header.len(), usize::max);
    if width > MOST_COLUMNS || sheet.rows.len() > MOST_ROWS {
        return Err(too_large());
    }
    let column = |at: usize| {
        let cells = sheet.rows.iter().map(|(_, cells)| cells.get(at).map_or("", String::as_str));
        (sheet.header.get(at).map_or("", String::as_str), cells.collect::<Vec<_>>())
    };
    let all: Vec<_> = (0..width).map(column).collect();
    let (shown, mut warnings) = (Notation::shown_by(&all), Vec::new());
    let mut own = fields! {field::KIND => kind::TABLE, field::TITLE => title};
    if sheet.header.is_empty() {
        warnings
            .push("The first row looks like the others, so it is kept as a row, and the columns have no names.".into());
    }
    if !sheet.above.is_empty() {
        own.insert(field::BODY.into(), paragraphs(&sheet.above).into());
    }
    let row = |at: usize| (Id::named(&format!("row {at}")), fields! {field::KIND => kind::ROW, POSITION => at});
    let mut records: Vec<(Id, Fields)> = (0..sheet.rows.len()).map(row).collect();
    for (at, (name, cells)) in all.iter().enumerate() {
        let Typed { kind, values, doubt } = read(at, name, cells, &shown);
        let column = Column { id: format!("c{at}"), name: name.to_string(), kind };
        own.extend([column.field(at)]);
        warnings.extend(doubt.map(|doubt| {
            format!("The column \"{name}\" stays text, since {doubt}. Give it a type, and say how it is written.")
        }));
        for (((_, row), text), value) in records.iter_mut().zip(cells).zip(values) {
            row.extend(cell_read_from(&column, text, value).into_iter().filter(|(_, value)| !value.is_null()));
        }
    }
    Ok(Read { draft: Draft { id, fields: own, records }, warnings })
}

/// Rows have no ids in a file, so a changed file is another table and never overwrites edits made here.
fn id_of(title: &str, content: &str) -> Id {
    Id::named(&format!("table:{title}:{content}"))
}

pub fn from_csv(title: &str, text: &str) -> Result<Read> {
    let sheet = Sheet::read(text)?;
    table(id_of(title, text), title, &sheet, |_, name, cells, shown| typed(name, cells, sheet.separator, shown))
}

/// With the `types` that Coterie's export gave its columns, if it has not been changed since.
pub(crate) fn from_own_csv(title: &str, text: &str, types: &[ColumnType]) -> Result<Read> {
    let Some(sheet) = Sheet::read_own(text).filter(|it| it.header.len() == types.len()) else {
        return from_csv(title, text);
    };
    table(id_of(title, text), title, &sheet, |at, _, cells, _| {
        let kind = types.get(at).copied().filter(|kind| *kind != ColumnType::Text);
        let read = |kind: ColumnType, cell: &&str| {
            kind.read(&serde_json::from_str(cell).ok().filter(Value::is_number).unwrap_or((*cell).into()))
        };
        let values = kind.and_then(|kind| cells.iter().map(|cell| read(kind, cell)).collect::<Option<Vec<_>>>());
        kind.zip(values).map_or_else(|| as_text(cells, None), |(kind, values)| Typed { kind, values, doubt: None })
    })
}

/// A workbook knows its cells' types, so what it holds as text stays text.
fn from_sheet(title: &str, mut rows: Vec<Vec<Value>>) -> Result<Read> {
    let texts = |row: &Vec<Value>| row.iter().map(cell_text).collect::<Vec<_>>();
    let id = id_of(title, &serde_json::to_string(&rows).unwrap_or_default());
    let start = start_of(&rows.iter().take(SAMPLED).map(texts).collect::<Vec<_>>());
    let above = rows.drain(..start.above).map(|row| texts(&row).join(" ").trim().into()).collect();
    let has_header = start.has_header && (rows.len() > 1 || !rows[0].iter().any(Value::is_number));
    let header = if has_header { texts(&rows.remove(0)) } else { Vec::new() };
    let sheet = Sheet { separator: b',', header, rows: rows.iter().map(|row| (0, texts(row))).collect(), above };
    table(id, title, &sheet, |at, _, cells, _| {
        let values: Vec<Value> = rows.iter().map(|row| row.get(at).cloned().unwrap_or_default()).collect();
        let fits = |kind: &ColumnType| {
            let fits = |value: &Value| value.is_null() || kind.read(value).as_ref() == Some(value);
            values.iter().all(fits) && !values.iter().all(Value::is_null)
        };
        let kind = [ColumnType::Number, ColumnType::Date, ColumnType::Checkbox].into_iter().find(fits);
        kind.map_or_else(|| as_text(cells, None), |kind| Typed { kind, values, doubt: None })
    })
}

/// A table for each sheet that has anything in it, under the sheet's name.
pub fn from_file(name: &str, content: impl std::io::Read) -> Result<Vec<(String, Result<Read>)>> {
    let mut bytes = Vec::new();
    if std::io::Read::read_to_end(&mut content.take(MAX_BYTES + 1), &mut bytes)? as u64 > MAX_BYTES {
        return Err(Error::TooLarge(format!("A spreadsheet can be at most {} MB.", MAX_BYTES >> 20)));
    }
    if Format::of(&bytes).is_none() {
        return Ok(vec![(stem(name).into(), from_csv(stem(name), &crate::read_text(&bytes[..], name, None)?.0))]);
    }
    let mut sheets = coterie_documents::sheets(bytes).map_err(Error::Invalid)?;
    sheets.retain(|sheet| !sheet.rows.is_empty());
    let is_alone = sheets.len() == 1;
    let read = |sheet: coterie_documents::Sheet| {
        let title = if is_alone { stem(name).into() } else { format!("{} {}", stem(name), sheet.name) };
        (sheet.name, from_sheet(&title, sheet.rows))
    };
    Ok(sheets.into_iter().map(read).collect())
}
