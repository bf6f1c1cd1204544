//! What hangs on an item, and what lies behind what is shown of it.

use coterie_model::{Id, Revision, field};

use crate::{Result, Store, Summary};

impl Store {
    /// The items that name this one as their folder, in the trash or not.
    pub fn filed_in(&self, folder: Id) -> Result<Vec<Summary>> {
        self.summaries("i.parent = ? ORDER BY i.id", [folder.0])
    }

    /// The folder that the item names, whether or not this device can show it.
    pub fn filed_under(&self, item: Id) -> Result<Option<Id>> {
        Ok(self.ids("SELECT parent FROM items WHERE id = ? AND parent IS NOT NULL", [item.0])?.pop())
    }

    pub fn has_erased(&self) -> Result<bool> {
        Ok(self.number("SELECT 1 FROM homes INDEXED BY erased_items WHERE erased LIMIT 1", [])? == 1)
    }

    /// Whether any batch holds some of the item's present history.
    pub fn has_sealed(&self, item: Id) -> Result<bool> {
        Ok(self.number("SELECT 1 FROM revisions WHERE item = ? AND status = 0 LIMIT 1", [item.0])? == 1)
    }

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
            let rewrites = !is_first && revision.changed().any(|name| !name.starts_with('_') && name != field::PARENT);
            Ok(is_removal || rewrites || row.get::<_, i64>(2)? > 0)
        })?;
        Ok(hiding.contains(&true))
    }
}
