//! Tables: typed columns in an item's fields, rows as its records, and reading them from files.
//!
//! Each column and each cell is a field of its own, so changes to different ones merge.

mod cells;
mod column_type;
mod converting;
mod doubts;
mod header;
mod quoting;
mod reading;
pub mod sheet;

use coterie_model::{Fields, field, fields};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use ts_rs::TS;

pub use cells::Notation;
pub use column_type::{ColumnType, cell_text};
pub use converting::convert;
pub use doubts::doubts;
pub(crate) use reading::from_own_csv;
pub use reading::{Read, from_csv, from_file, is_workbook};

pub const MOST_COLUMNS: usize = 200;
pub const MOST_ROWS: usize = 100_000;

fn too_large() -> crate::Error {
    crate::Error::TooLarge(format!("A table can have at most {MOST_COLUMNS} columns and {MOST_ROWS} rows."))
}

/// On a row that came from a file: its place there.
pub const POSITION: &str = "_position";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS, JsonSchema)]
pub struct Column {
    pub id: String,
    pub name: String,
    #[serde(rename = "type")]
    pub kind: ColumnType,
}

impl Column {
    pub fn field(&self, position: usize) -> (String, Value) {
        (format!("{}{}", field::COLUMN, self.id), json!({"name": self.name, "type": self.kind, "position": position}))
    }

    fn written(&self) -> String {
        format!("_written:{}", self.id)
    }

    pub fn cell(&self) -> String {
        format!("{}{}", field::CELL, self.id)
    }
}

/// Makes names differ, whatever their case, by numbering the later ones.
pub fn distinct<'a>(names: impl Iterator<Item = &'a mut String>, if_blank: &str) {
    let mut taken = std::collections::HashSet::new();
    for name in names {
        let stem = if name.trim().is_empty() { if_blank.to_owned() } else { name.clone() };
        let mut candidates = (1..).map(|number| if number == 1 { stem.clone() } else { format!("{stem} {number}") });
        *name = candidates.find(|name| taken.insert(name.to_lowercase())).unwrap_or_default();
    }
}

/// In order, with distinct names.
pub fn columns(table: &Fields) -> Vec<Column> {
    let column = |(name, value): (&String, &Value)| {
        let (id, kind) = (
            name.strip_prefix(field::COLUMN)?.into(),
            ColumnType::deserialize(&value["type"]).unwrap_or(ColumnType::Text),
        );
        Some((value["position"].as_u64(), Column { id, name: value["name"].as_str()?.into(), kind }))
    };
    let mut all: Vec<(Option<u64>, Column)> = table.iter().filter_map(column).take(MOST_COLUMNS).collect();
    all.sort_by_key(|(position, _)| *position);
    distinct(all.iter_mut().map(|(_, column)| &mut column.name), "Column");
    all.into_iter().map(|(_, column)| column).collect()
}

/// A cell as it was written, if it is still as it was then read, and otherwise as it is.
pub fn as_written(column: &Column, row: &Fields) -> String {
    let (value, kept) =
        (row.get(&column.cell()).unwrap_or(&Value::Null), row.get(&column.written()).unwrap_or(&Value::Null));
    kept[1].as_str().filter(|_| kept[0] == *value).map_or_else(|| cell_text(value), String::from)
}

/// The fields for a cell that was read from this text. The text is kept where the value does not show it.
pub fn cell_read_from(column: &Column, text: &str, value: Value) -> Fields {
    let is_shown = column.kind == ColumnType::Text || cell_text(&value) == text.trim();
    fields! {column.written() => (!is_shown).then(|| json!([value, text])), column.cell() => value}
}
