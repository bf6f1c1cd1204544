//! Whether there is more in an item's history than is shown.

use coterie_model::{Id, Revision, field};

use crate::{Result, Store};

impl Store {
    /// Whether its history holds anything that is not shown: an earlier draft, a removed record, or work that was set
    /// aside.
    pub fn hides_anything(&self, item: Id) -> Result<bool> {
        let sql = "SELECT r.record, d.data, coalesce(p.verdict, 0) FROM revisions r JOIN revision_data d ON d.n = r.n
            LEFT JOIN parts p ON p.n = r.part WHERE r.item = ? ORDER BY r.record";
        let mut started = None;
        let hiding = self.all(sql, [item.0], |row| {
            let record: Vec<u8> = row.get(0)?;
            let Some(revision) = Revision::decode_whole(row.get_ref(1)?.as_blob()?) else { return Ok(true) };
            let is_removal = !record.is_empty() && revision.changed().any(|name| name == field::TRASHED);
            let is_first = revision.parents.is_empty() && started.replace(record.clone()) != Some(record);
            let rewrites = !is_first && revision.says_something();
            Ok(is_removal || rewrites || row.get::<_, i64>(2)? > 0)
        })?;
        Ok(hiding.contains(&true))
    }
}
