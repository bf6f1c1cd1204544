//! Which items are unread. This device alone keeps that.

use coterie_model::Id;

use crate::{Result, Store};

impl Store {
    pub fn mark_unread(&self, item: Id) -> Result<()> {
        self.execute("INSERT OR IGNORE INTO unread VALUES (?)", [item.0]).map(drop)
    }

    /// True if it was unread.
    pub fn mark_read(&self, item: Id) -> Result<bool> {
        Ok(self.is_unread(item)? && self.execute("DELETE FROM unread WHERE item = ?", [item.0])? > 0)
    }

    pub fn is_unread(&self, item: Id) -> Result<bool> {
        Ok(self.number("SELECT 1 FROM unread WHERE item = ?", [item.0])? == 1)
    }
}
