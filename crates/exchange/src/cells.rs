//! Telling what a column of a CSV file holds. Where it could be read in two ways, it stays text.

use chrono::{Datelike, NaiveDate};
use serde_json::Value;

use crate::column_type::{ColumnType, number};

const DATES: [&str; 7] = ["%Y-%m-%d", "%Y/%m/%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y", "%d %b %Y", "%b %d, %Y"];

fn written_number(cell: &str, decimal_mark: char) -> Option<Value> {
    let (whole, fraction) =
        cell.split_once(decimal_mark).map_or((cell, String::new()), |(whole, rest)| (whole, format!(".{rest}")));
    let groups: Vec<&str> = whole.split([',', '.', ' ', '\u{a0}', '\u{202f}']).collect();
    let is_grouped =
        (1..=3).contains(&groups[0].trim_start_matches('-').len()) && groups[1..].iter().all(|group| group.len() == 3);
    (groups.len() == 1 || is_grouped).then(|| number(&(groups.concat() + &fraction)))?
}

fn all(cells: &[&str], read: impl Fn(&str) -> Option<Value>) -> Option<Vec<Value>> {
    cells.iter().map(|cell| if cell.trim().is_empty() { Some(Value::Null) } else { read(cell) }).collect()
}

fn agreed(mut readings: impl Iterator<Item = Vec<Value>>) -> Option<Vec<Value>> {
    let first = readings.next()?;
    readings.all(|other| other == first).then_some(first)
}

/// The narrowest type that every cell fits, and the cells as that type.
pub(crate) fn typed(cells: &[&str], separator: u8) -> (ColumnType, Vec<Value>) {
    // Spreadsheets that write a decimal comma separate with semicolons, so elsewhere a lone point is a decimal one.
    let may_have_decimal_comma = separator == b';' || cells.iter().any(|cell| cell.contains(','));
    let marks = ['.'].into_iter().chain(may_have_decimal_comma.then_some(','));
    let numbers = || agreed(marks.filter_map(|mark| all(cells, |cell| written_number(cell.trim(), mark))));
    let date = |cell: &str, form| {
        NaiveDate::parse_from_str(cell.trim(), form).ok().filter(|date| (1000..=9999).contains(&date.year()))
    };
    let dates =
        || agreed(DATES.into_iter().filter_map(|form| all(cells, |cell| Some(date(cell, form)?.to_string().into()))));
    let narrow = (numbers().map(|values| (ColumnType::Number, values)))
        .or_else(|| Some((ColumnType::Date, dates()?)))
        .or_else(|| Some((ColumnType::Checkbox, all(cells, |cell| ColumnType::Checkbox.read(&cell.into()))?)));
    // An export puts an apostrophe before what would be taken for a formula.
    let text =
        |cell: &str| Some(cell.strip_prefix('\'').filter(|rest| crate::sheet::is_formula(rest)).unwrap_or(cell).into());
    narrow
        .filter(|(_, values)| !values.iter().all(Value::is_null))
        .unwrap_or_else(|| (ColumnType::Text, all(cells, text).unwrap_or_default()))
}
