//! A workbook's cells, as they are held and not as they are formatted, but for codes.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Cursor;

use calamine::{Data, DataRef, Reader, Sheets, Xlsx, XlsxError};
use serde_json::Value;

use crate::pieces::{Piece, Send};

/// A spreadsheet shows fifteen digits, and what lies beyond them is the noise of its arithmetic.
fn number(value: f64) -> Value {
    let shown: f64 = format!("{value:.14e}").parse().unwrap_or(value);
    if shown.fract() == 0.0 && shown.abs() < 1e15 { (shown as i64).into() } else { shown.into() }
}

fn cell(data: &Data) -> Value {
    match data {
        Data::Empty => Value::Null,
        Data::Int(whole) => (*whole).into(),
        Data::Float(value) => number(*value),
        Data::Bool(flag) => (*flag).into(),
        Data::DateTime(time) if time.is_duration() || time.as_f64() < 1.0 => {
            let (sign, seconds) =
                (if time.as_f64() < 0.0 { "-" } else { "" }, (time.as_f64().abs() * 86_400.0).round() as u64);
            format!("{sign}{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60).into()
        }
        Data::DateTime(time) => match time.to_ymd_hms_milli() {
            (year, month, day, 0, 0, 0, _) => format!("{year:04}-{month:02}-{day:02}").into(),
            (year, month, day, hour, minute, second, _) => {
                format!("{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}").into()
            }
        },
        other => other.to_string().into(),
    }
}

/// By row and column. A sheet may have one cell in each of its far corners.
type Cells = Vec<((u32, u32), Value)>;

/// A format such as `00000` or `000-0000` makes a code of a number.
fn as_code(value: &Value, format: &str) -> Option<Value> {
    let format = format.replace(['\\', '"'], "");
    let places = format.matches('0').count();
    let is_code = places > 1 && format.chars().all(|c| "0- ".contains(c));
    let digits = format!("{:0places$}", value.as_u64().filter(|_| is_code)?);
    let (over, mut digits) = (&digits[..digits.len() - places], digits[digits.len() - places..].chars());
    Some(
        over.chars()
            .chain(format.chars().filter_map(|c| if c == '0' { digits.next() } else { Some(c) }))
            .collect::<String>()
            .into(),
    )
}

/// A formula that no spreadsheet has worked out yet is given as it is written.
fn cells_of_xlsx(workbook: &mut Xlsx<Cursor<&[u8]>>, name: &str) -> Result<Cells, XlsxError> {
    let (mut cells, mut blank) = (Cells::new(), BTreeSet::new());
    let mut reader = match workbook.worksheet_cells_reader(name) {
        Err(XlsxError::NotAWorksheet(_)) => return Ok(cells),
        reader => reader?,
    };
    while let Some((found, style)) = reader.next_cell_with_style_id()? {
        if *found.get_value() == DataRef::Empty {
            blank.insert(found.get_position());
            continue;
        }
        let value = cell(&found.get_value().clone().into());
        let format = reader.styles().get(style).and_then(|it| it.number_format.as_ref());
        cells.push((found.get_position(), format.and_then(|it| as_code(&value, &it.format_code)).unwrap_or(value)));
    }
    drop(reader);
    let mut reader = workbook.worksheet_cells_reader(name)?;
    while !blank.is_empty()
        && let Some(formula) = reader.next_formula()?
    {
        if blank.remove(&formula.get_position()) && !formula.get_value().is_empty() {
            cells.push((formula.get_position(), format!("={}", formula.get_value()).into()));
        }
    }
    Ok(cells)
}

/// Without the rows and columns that are empty throughout.
fn rows(cells: &mut Cells) -> impl Iterator<Item = Vec<Value>> {
    cells.sort_by_key(|(place, _)| *place);
    let used: BTreeSet<u32> = cells.iter().map(|((_, column), _)| *column).collect();
    let places: BTreeMap<u32, usize> = used.into_iter().zip(0..).collect();
    cells.chunk_by_mut(|a, b| a.0.0 == b.0.0).map(move |cells| {
        let mut row = Vec::new();
        for ((_, column), value) in cells {
            row.resize(places[column], Value::Null);
            row.push(value.take());
        }
        row
    })
}

pub(crate) fn read(bytes: &[u8], send: Send) -> Result<(), String> {
    let unreadable = |_| "It is damaged, has a password, or is no spreadsheet.".to_owned();
    let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(unreadable)?;
    for name in workbook.sheet_names() {
        let cells = match &mut workbook {
            Sheets::Xlsx(workbook) => cells_of_xlsx(workbook, &name).ok(),
            other => other.worksheet_range(&name).ok().map(|range| {
                range.used_cells().map(|(row, column, data)| ((row as u32, column as u32), cell(data))).collect()
            }),
        };
        let mut cells = cells.ok_or_else(|| format!("Its sheet \"{name}\" is damaged."))?;
        if ![Piece::Sheet(name)].into_iter().chain(rows(&mut cells).map(Piece::Row)).all(&mut *send) {
            break;
        }
    }
    Ok(())
}
