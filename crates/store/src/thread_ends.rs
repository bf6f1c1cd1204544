//! Where a conversation goes on, without laying out all its messages.
//!
//! One message that none answers is remembered. As long as each message in a later row answers the one before, the
//! last of them is such an end too. That holds only where no message waits for a parent, which might be among them.

use coterie_model::tree::Thread;
use coterie_model::{Id, kind};

use crate::item_locations::RECORD_BITS;
use crate::{Result, Store};

/// The message that came last, where none answers it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ThreadEnd {
    pub message: Id,
    /// It is known to have more messages above it than any other has.
    pub is_deepest: bool,
    row: i64,
}

impl Store {
    /// The item's messages from this row on: each one's row, id and parent.
    fn messages_from(&self, row: i64) -> Result<Vec<(i64, Id, Option<Id>)>> {
        let sql = "SELECT n, id, parent FROM records WHERE n BETWEEN ? AND ? AND kind = ? ORDER BY n";
        self.all(sql, (row, row | ((1 << RECORD_BITS) - 1), kind::MESSAGE), |row| {
            Ok((row.get(0)?, Id(row.get(1)?), row.get::<_, Option<_>>(2)?.map(Id)))
        })
    }

    /// `None` where only the whole tree can tell.
    pub fn thread_end(&self, item: Id) -> Result<Option<ThreadEnd>> {
        let noted = self.one("SELECT n, is_deepest FROM thread_ends WHERE item = ?", [item.0], |row| row.try_into())?;
        let Some((row, is_deepest)) = noted else { return Ok(None) };
        let messages = self.messages_from(row)?;
        let is_one_run = messages.windows(2).all(|pair| pair[1].2 == Some(pair[0].1));
        Ok(messages.last().filter(|_| is_one_run).map(|&(row, message, _)| ThreadEnd { message, is_deepest, row }))
    }

    /// Call after adding a message, so that [`Self::thread_end`] has little to read.
    pub fn note_thread_end(&self, item: Id) -> Result<()> {
        let end = self.thread_end(item)?.map_or_else(|| self.find_thread_end(item), |end| Ok(Some(end)))?;
        let Some(end) = end else { return self.forget_thread_end(item) };
        self.execute("INSERT OR REPLACE INTO thread_ends VALUES (?, ?, ?)", (item.0, end.row, end.is_deepest)).map(drop)
    }

    fn find_thread_end(&self, item: Id) -> Result<Option<ThreadEnd>> {
        let messages = self.messages_from(self.home(item)?.row)?;
        let Some(&(row, message, _)) = messages.last() else { return Ok(None) };
        let thread = Thread::new(&messages.iter().map(|(_, id, parent)| (*id, *parent)).collect::<Vec<_>>());
        let mut parents = messages.iter().filter_map(|(.., parent)| *parent);
        let depths = thread.depths();
        let is_deepest = depths.iter().all(|(id, depth)| *id == message || *depth < depths[&message]);
        let is_end = parents.all(|parent| parent != message && thread.contains(&parent));
        Ok(is_end.then_some(ThreadEnd { message, is_deepest, row }))
    }

    /// For when a record goes, or changes its kind or its parent.
    pub(crate) fn forget_thread_end(&self, item: Id) -> Result<()> {
        self.execute("DELETE FROM thread_ends WHERE item = ?", [item.0]).map(drop)
    }
}
