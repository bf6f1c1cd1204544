//! What may make a query's answer wrong, though the query runs.

use serde_json::Value;

use super::cells::{is_sortable_date, only_looks_typed};
use super::{ColumnType, Notation, cell_text};

const ADDING: [&str; 3] = ["sum", "avg", "total"];
const COMPARING: [&str; 7] = ["min", "max", "order", "between", "cast", "round", "abs"];
const DATE_FUNCTIONS: [&str; 4] = ["date", "strftime", "julianday", "unixepoch"];
const TOTALS: [&str; 9] = ["total", "totals", "grand total", "subtotal", "sum", "summe", "gesamt", "итого", "合计"];

/// A column of this type is compared with something that is not written as it is held.
fn mismatch<'a>(sql: &str, mut cells: impl Iterator<Item = &'a Value>) -> Option<&'static str> {
    let mut quoted = sql.split('\'').skip(1).step_by(2);
    let mut bare =
        sql.split('\'').step_by(2).flat_map(|code| code.split(|c: char| !c.is_ascii_digit() && !"-/.".contains(c)));
    let is_date = |text: &str| {
        Notation::of(ColumnType::Date).iter().any(|it| it.read(ColumnType::Date, text).is_some_and(|it| !it.is_null()))
    };
    match cells.next()? {
        Value::Bool(_) => quoted
            .any(|text| ["true", "false", "yes", "no"].contains(&&*text.to_lowercase()))
            .then_some("true and false, which are written with no quotation marks"),
        Value::String(first) if is_sortable_date(first) => (bare.any(is_date)
            || quoted.any(|text| is_date(text) && !is_sortable_date(text)))
        .then_some("dates, which are written as '2027-03-15', in quotation marks"),
        _ => None,
    }
}

/// `read` says whether the query reads the column of that name.
pub fn doubts(
    sql: &str,
    table: &str,
    columns: &[String],
    rows: &[Vec<Value>],
    read: &dyn Fn(&str) -> bool,
) -> Vec<String> {
    let code = sql.split('\'').step_by(2).collect::<Vec<_>>().join(" ").to_lowercase();
    let has_any =
        |words: &[&str]| code.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| words.contains(&word));
    let tight: String = code.chars().filter(|c| !c.is_whitespace() && !"\"`[]".contains(*c)).collect();
    let has_arithmetic = tight.replace("(*)", "").replace("select*", "").contains(['<', '>', '+', '-', '*', '/']);
    let equals_a_number = tight.split('=').skip(1).any(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
    let reckons = has_arithmetic
        || equals_a_number
        || [&ADDING[..], &COMPARING, &DATE_FUNCTIONS].iter().any(|words| has_any(words));
    let mut all = Vec::new();
    for (at, name) in columns.iter().enumerate().filter(|(_, name)| read(name)) {
        let cells = || rows.iter().map(|row| &row[at]).filter(|cell| !cell.is_null());
        let own: String = name.to_lowercase().split_whitespace().collect();
        let is_added = ADDING.iter().any(|word| tight.contains(&format!("{word}({own})")));
        let looks_typed = reckons
            && tight.contains(&own)
            && cells().filter(|it| it.is_number() || only_looks_typed(it)).count() * 2 >= cells().count();
        let example = cells().filter(|it| it.is_string()).max_by_key(|it| cell_text(it).parse::<f64>().is_err());
        if let Some(example) = example.filter(|_| is_added || looks_typed) {
            all.push(format!(
                "\"{name}\" in {table} holds text, such as \"{}\", which is not added or compared as a number or a date is. \
                 The answer may be wrong until the column is given its type.",
                cell_text(example).chars().take(40).collect::<String>()
            ));
        }
        all.extend(mismatch(sql, cells()).map(|held| format!("\"{name}\" in {table} holds {held}.")));
        let is_divided = tight.contains(&format!("{own}/"))
            || tight.contains(&format!("{own})/"))
            || tight.contains(&format!("/{own}"));
        if is_divided
            && !tight.contains(".0")
            && !has_any(&["real", "float", "avg", "total"])
            && cells().any(Value::is_i64)
        {
            all.push(format!(
                "Dividing whole numbers, as in \"{name}\", drops the remainder. Multiply by 1.0 first to keep it."
            ));
        }
    }
    let is_total = |row: &&Vec<Value>| {
        row.iter().any(|cell| TOTALS.contains(&cell_text(cell).to_lowercase().trim().trim_end_matches(':')))
    };
    if has_any(&["sum", "avg", "total", "max", "count"])
        && !has_any(&["where"])
        && rows.last().filter(is_total).is_some()
    {
        all.push(format!("The last row of {table} looks like a total, and is counted with the others."));
    }
    all
}
