//! Keeping the full-text index up to date.
//!
//! Indexing costs several times what storing does, so writes only queue their rows. Whoever searches, or finishes a
//! long piece of work, empties the queue. A workspace is therefore readable well before it is searchable.

use coterie_model::{Fields, Read, field, kind};
use serde_json::Value;

use crate::homes::RECORD_BITS;
use crate::words::for_index;
use crate::{Result, Store};

/// Rows in one transaction: few enough that another writer waits only briefly.
const ROWS_PER_STEP: u32 = 4000;

/// The text that search looks through, apart from the title.
pub(crate) fn searchable(fields: &Fields) -> String {
    if kind::is_setting(fields.text(field::KIND)) {
        return String::new();
    }
    let attachments = fields.get(field::ATTACHMENTS).and_then(Value::as_array).into_iter().flatten();
    let attached = attachments.filter_map(Value::as_object).flat_map(|file| [file.text("name"), file.text("text")]);
    let cells = fields.iter().filter(|(name, _)| name.starts_with(field::CELL)).map(|(_, value)| match value {
        Value::String(text) => text.clone(),
        other => other.to_string(),
    });
    let texts = [fields.text(field::BODY), fields.text(field::TEXT)]
        .into_iter()
        .chain(fields.texts(field::TAGS))
        .chain(attached);
    texts.filter(|text| !text.is_empty()).map(str::to_owned).chain(cells).collect::<Vec<_>>().join("\n")
}

impl Store {
    pub fn unindexed(&self) -> Result<u64> {
        Ok(self.number("SELECT count(*) FROM unindexed", [])? as u64)
    }

    pub fn index_pending(&self) -> Result<()> {
        while self.index_some()? > 0 {}
        Ok(())
    }

    /// Indexes one step's worth of rows, and says how many.
    pub fn index_some(&self) -> Result<u64> {
        if self.number("SELECT 1 FROM unindexed LIMIT 1", [])? == 0 {
            return Ok(0);
        }
        self.transaction(|| {
            let rows: Vec<(i64, bool)> =
                self.all("SELECT n, was_indexed FROM unindexed ORDER BY n LIMIT ?", [ROWS_PER_STEP], |row| {
                    row.try_into()
                })?;
            for (row, was_indexed) in &rows {
                self.index_row(*row, *was_indexed)?;
            }
            self.execute("DELETE FROM unindexed WHERE n <= ?", [rows.last().map_or(0, |(row, _)| *row)])?;
            Ok(rows.len() as u64)
        })
    }

    fn index_row(&self, row: i64, was_indexed: bool) -> Result<()> {
        let is_item = row.trailing_zeros() >= RECORD_BITS;
        if was_indexed {
            self.execute("DELETE FROM search WHERE rowid = ?", [row])?;
            self.execute("DELETE FROM search_titles WHERE rowid = ?", [row])?;
        }
        let state = self.state_at(row)?.filter(|(_, fields)| is_item || !fields.contains_key(field::TRASHED));
        let Some((_, fields)) = state else { return Ok(()) };
        let mut text = searchable(&fields);
        if is_item && !kind::is_setting(fields.text(field::KIND)) {
            let title = fields.text(field::TITLE);
            self.execute("INSERT INTO search_titles (rowid, text) VALUES (?, ?)", (row, for_index(title)))?;
            text = format!("{title}\n{text}");
        }
        self.execute("INSERT INTO search (rowid, text) VALUES (?, ?)", (row, for_index(&text))).map(drop)
    }
}
