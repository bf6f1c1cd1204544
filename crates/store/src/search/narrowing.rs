//! Which rows a search's filters let through.

use std::ops::Range;

use coterie_keys::Signer;
use rusqlite::params_from_iter;
use rusqlite::types::Value;

use crate::item_locations::RECORD_BITS;

use crate::{Filter, Result, Store};

/// By whom, and when, the text that matches was written. A message has an author and a date of its own. Any other text
/// has its item's author, and the date of its last change.
#[derive(Clone, Debug, Default)]
pub struct Written {
    pub by: Option<Vec<Signer>>,
    /// Unix milliseconds.
    pub during: Option<Range<i64>>,
}

/// Ranges of rows, in order.
pub struct Narrowing(Vec<Range<i64>>);

impl Narrowing {
    pub fn has(&self, row: i64) -> bool {
        self.last_before(row + 1) == Some(row)
    }

    pub(super) fn last_before(&self, row: i64) -> Option<i64> {
        let ranges = &self.0[..self.0.partition_point(|range| range.start < row)];
        ranges.last().map(|range| range.end.min(row) - 1)
    }
}

impl Store {
    /// The rows of the filter's kind and tag that were so written.
    pub fn narrowing(&self, filter: &Filter, written: &Written) -> Result<Narrowing> {
        let (condition, values) = filter.sql();
        let of_items = if filter.kind.is_some() || filter.tag.is_some() {
            let sql = format!("SELECT n FROM items i WHERE {condition} ORDER BY n");
            let rows = self.all(&sql, params_from_iter(values), |row| row.get::<_, i64>(0))?;
            Narrowing(rows.into_iter().map(|row| row..row + (1 << RECORD_BITS)).collect())
        } else {
            Narrowing(std::iter::once(0..i64::MAX).collect())
        };
        if written.by.is_none() && written.during.is_none() {
            return Ok(of_items);
        }
        let during = written.during.clone().unwrap_or(i64::MIN..i64::MAX);
        let by = written.by.as_ref().map(|all| format!("AND author IN ({})", vec!["?"; all.len()].join(", ")));
        let by = by.unwrap_or_default();
        let mut rows: Vec<i64> = Vec::new();
        for (table, date) in [("items", "updated"), ("records", "created")] {
            let sql = format!("SELECT n FROM {table} WHERE {date} >= ? AND {date} < ? {by}");
            let authors = written.by.iter().flatten().map(|author| Value::Blob(author.0.into()));
            let values = [during.start, during.end].map(Value::from).into_iter().chain(authors);
            rows.extend(self.all(&sql, params_from_iter(values), |row| row.get::<_, i64>(0))?);
        }
        rows.retain(|row| of_items.has(*row));
        rows.sort();
        Ok(Narrowing(rows.chunk_by(|a, b| a + 1 == *b).map(|run| run[0]..run[run.len() - 1] + 1).collect()))
    }
}
