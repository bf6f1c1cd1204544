//! Giving a column another type. Each cell is read again from the text that it was written as, so this can be undone.

use coterie_model::Fields;
use serde_json::Value;

use super::{Column, ColumnType, Notation, as_written, cell_read_from, cell_text};
use crate::{Error, Result};

/// An amount without what a person writes around it, once they have said that it is one.
fn bare(text: &str) -> String {
    let text = text.trim().trim_matches(|c: char| "$€£¥₹₽".contains(c) || c.is_whitespace()).replacen("-$", "-", 1);
    let digits = text.trim_start_matches('+').trim_start_matches('0');
    match digits.starts_with(|c: char| c.is_ascii_digit()) {
        true => digits.into(),
        false if text.starts_with(['0', '.']) => format!("0{digits}"),
        false => text,
    }
}

/// The changes to each of the rows. A cell that does not fit is an error unless the `others` are to be emptied.
pub fn convert(
    column: &Column,
    rows: &[&Fields],
    notation: Option<Notation>,
    empty_others: bool,
) -> Result<Vec<Fields>> {
    let written: Vec<String> = rows.iter().map(|row| as_written(column, row)).collect();
    let plain: Vec<String> =
        written.iter().map(|text| if column.kind == ColumnType::Number { bare(text) } else { text.clone() }).collect();
    let fitting = notation.map_or_else(
        || Notation::fitting(column.kind, &plain.iter().map(String::as_str).collect::<Vec<_>>()),
        |it| vec![it],
    );
    let change = |(text, plain): (&String, &String)| {
        let read = |notation: &Notation| match column.kind {
            ColumnType::Text => ColumnType::Text.read(&text.as_str().into()),
            ColumnType::Checkbox => column.kind.read(&match &*text.trim().to_lowercase() {
                "yes" | "y" | "1" | "x" => "true".into(),
                "no" | "n" | "0" => "false".into(),
                other => other.into(),
            }),
            kind => notation.read(kind, plain),
        };
        let (value, other) = (read(&fitting[0]), fitting.get(1).and_then(read));
        if let Some((a, b)) = value.as_ref().zip(other.as_ref()).filter(|(a, b)| a != b) {
            let (a, b) = (cell_text(a), cell_text(b));
            return Err(Error::Invalid(format!(
                "\"{text}\" may be {a} or {b}. Say how the column is written (--written)."
            )));
        }
        let misfit = || {
            Error::Invalid(format!(
                "{} Change that cell, or have such cells emptied (--empty-others).",
                column.misfit(text)
            ))
        };
        Ok(cell_read_from(column, text, value.or(empty_others.then_some(Value::Null)).ok_or_else(misfit)?))
    };
    written.iter().zip(&plain).map(change).collect()
}

impl Column {
    pub fn misfit(&self, text: &str) -> String {
        let wanted =
            ["text", "a number, such as 12.5", "a date, such as 2027-03-01", "true or false"][self.kind as usize];
        format!("\"{text}\" does not fit {}, which takes {wanted}.", self.name)
    }
}
