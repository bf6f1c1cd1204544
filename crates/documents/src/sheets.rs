//! A workbook's cells, as they are held and not as they are formatted.

use std::io::Cursor;

use calamine::{Data, Reader};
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

pub(crate) fn read(bytes: &[u8], send: Send) -> Result<(), String> {
    let unreadable = |_| "It is damaged, has a password, or is no spreadsheet.".to_owned();
    let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(unreadable)?;
    for name in workbook.sheet_names() {
        let range = workbook.worksheet_range(&name).map_err(|_| format!("Its sheet \"{name}\" is damaged."))?;
        let rows = range.rows().filter_map(|row| Some(&row[..=row.iter().rposition(|it| *it != Data::Empty)?]));
        let mut pieces =
            [Piece::Sheet(name)].into_iter().chain(rows.map(|row| Piece::Row(row.iter().map(cell).collect())));
        if !pieces.all(&mut *send) {
            break;
        }
    }
    Ok(())
}
