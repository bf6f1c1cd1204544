//! Tables: typed columns in an item's fields, rows as its records, and CSV in.
//!
//! Each column and each cell is a field of its own, so changes to different ones merge.

use coterie_model::{Draft, Fields, Id, field, fields, kind};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use ts_rs::TS;

pub use crate::column_type::{ColumnType, cell_text};
use crate::sheet::Sheet;
use crate::{Error, Result};

pub const MOST_COLUMNS: usize = 200;
pub const MOST_ROWS: usize = 100_000;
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

pub fn from_csv(title: &str, text: &str) -> Result<Draft> {
    let sheet = Sheet::read(text)?;
    let width = sheet.rows.iter().map(|(_, cells)| cells.len()).fold(sheet.header.len(), usize::max);
    if width > MOST_COLUMNS || sheet.rows.len() > MOST_ROWS {
        return Err(Error::TooLarge(format!("A table can have at most {MOST_COLUMNS} columns and {MOST_ROWS} rows.")));
    }
    let mut fields = fields! {field::KIND => kind::TABLE, field::TITLE => title};
    let row = |at: usize| (Id::named(&format!("row {at}")), fields! {field::KIND => kind::ROW, POSITION => at});
    let mut records: Vec<(Id, Fields)> = (0..sheet.rows.len()).map(row).collect();
    for at in 0..width {
        let cells: Vec<&str> = sheet.rows.iter().map(|(_, cells)| cells.get(at).map_or("", String::as_str)).collect();
        let (kind, values) = crate::cells::typed(&cells, sheet.separator);
        let column = Column { id: format!("c{at}"), name: sheet.header.get(at).cloned().unwrap_or_default(), kind };
        fields.extend([column.field(at)]);
        for ((_, row), value) in records.iter_mut().zip(values).filter(|(_, value)| !value.is_null()) {
            row.insert(column.cell(), value);
        }
    }
    // Rows have no ids in a file, so a changed file is another table and never overwrites edits made here.
    Ok(Draft { id: Id::named(&format!("table:{title}:{text}")), fields, records })
}
