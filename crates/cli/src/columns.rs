//! Rows as aligned columns.

use serde_json::Value;
use unicode_width::UnicodeWidthStr;

const MOST_CELL_CHARS: usize = 90;

pub fn cell(value: &Value) -> String {
    match value {
        Value::Null | Value::Bool(false) => String::new(),
        Value::Bool(true) => "yes".into(),
        Value::String(text) => text.split_whitespace().collect::<Vec<_>>().join(" "),
        Value::Array(values) => values.iter().map(cell).collect::<Vec<_>>().join(", "),
        other => other.to_string(),
    }
}

/// An RFC 3339 time, in the person's zone.
pub fn on_the_wall(time: &str) -> Option<String> {
    let time = chrono::DateTime::parse_from_rfc3339(time).ok()?;
    Some(coterie_app::local_time(time.timestamp_millis()).format("%Y-%m-%d %H:%M:%S %Z").to_string())
}

/// Empty columns are left out. A column is a field's name, a path such as `conflict/forked_from`, or either with `:` and the characters to keep.
pub fn table(columns: &[&str], rows: &[Value]) -> String {
    let columns: Vec<(&str, Option<usize>)> = columns
        .iter()
        .map(|column| column.split_once(':').map_or((*column, None), |(name, width)| (name, width.parse().ok())))
        .collect();
    let heading = |(name, _): &(&str, _)| name.rsplit('/').next().unwrap_or_default().replace('_', " ").to_uppercase();
    let text = |row: &Value, (name, keep): &(&str, Option<usize>)| {
        let whole = row.pointer(&format!("/{name}")).map(cell).unwrap_or_default();
        let whole = keep.and_then(|_| on_the_wall(&whole)).unwrap_or(whole);
        let is_cut = keep.is_none() && whole.chars().count() > MOST_CELL_CHARS;
        whole.chars().take(keep.unwrap_or(MOST_CELL_CHARS)).chain(is_cut.then_some('…')).collect()
    };
    let mut columns = columns;
    columns.retain(|column| rows.iter().any(|row| !String::is_empty(&text(row, column))));
    let body = rows.iter().map(|row| columns.iter().map(|column| text(row, column)).collect());
    align(&[columns.iter().map(heading).collect()].into_iter().chain(body).collect::<Vec<_>>())
}

pub fn align(rows: &[Vec<String>]) -> String {
    let width = |column: usize| {
        rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.width()).max().unwrap_or_default()
    };
    let widths: Vec<usize> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
    let line = |row: &Vec<String>| {
        row.iter()
            .zip(&widths)
            .map(|(cell, width)| format!("{cell}{}", " ".repeat(width - cell.width() + 2)))
            .collect::<String>()
    };
    rows.iter().map(|row| format!("{}\n", line(row).trim_end())).collect()
}
