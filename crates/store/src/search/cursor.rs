//! Walking back through the rows that match an expression, and skipping those that the filters leave out.

use super::narrowing::Narrowing;
use crate::Result;
use crate::index::Indexes;

const FIRST_PAGE: u32 = 32;
/// Each query for a prefix merges the lists of all its words again, so there are to be few.
const FIRST_COSTLY_PAGE: u32 = 4096;
const COSTLY_ALTERNATIVES: usize = 8;

pub(super) struct Cursor<'a> {
    indexes: &'a Indexes<'a>,
    narrowing: &'a Narrowing,
    table: &'static str,
    expression: String,
    is_costly: bool,
    /// Read ahead, last first.
    rows: Vec<i64>,
    /// The size of the page that they were asked for as.
    page: u32,
}

impl<'a> Cursor<'a> {
    pub fn new(indexes: &'a Indexes<'a>, narrowing: &'a Narrowing, table: &'static str, expression: String) -> Self {
        let is_costly = expression.contains('*') || expression.matches(" OR ").count() >= COSTLY_ALTERNATIVES;
        Self { indexes, narrowing, table, expression, is_costly, rows: Vec::new(), page: 0 }
    }

    /// The last row before `below`, which never grows from one call to the next.
    pub fn before(&mut self, mut below: i64) -> Result<Option<i64>> {
        while let Some(last) = self.narrowing.last_before(below) {
            match self.rows.get(self.rows.partition_point(|row| *row > last)) {
                Some(row) if self.narrowing.has(*row) => return Ok(Some(*row)),
                Some(row) => below = *row,
                None if self.rows.len() < self.page as usize => break,
                None => self.read_from(last)?,
            }
        }
        Ok(None)
    }

    /// Pages grow while they are read to their ends, and are short again after a leap.
    fn read_from(&mut self, last: i64) -> Result<()> {
        let is_leap = match self.rows[..] {
            [first, .., end] => end - last > first - end,
            _ => true,
        };
        self.page = match (self.is_costly, is_leap) {
            (true, _) => self.page.saturating_mul(4).max(FIRST_COSTLY_PAGE),
            (false, true) => FIRST_PAGE,
            (false, false) => self.page.saturating_mul(2),
        };
        self.rows = self.indexes.newest(self.table, &self.expression, last + 1, self.page)?;
        Ok(())
    }
}
