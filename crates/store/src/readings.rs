//! The text of files that an earlier release stored, read again on this device.
//!
//! It is not written to the item. That would be an edit, which a viewer cannot make, and which would bring the item back
//! from the trash, or fork with a colleague's new version of the file.

use coterie_keys::Hash;
use coterie_model::{Fields, Id, Unit, field, fields, set_all};
use serde_json::Value;

use crate::{Error, Link, Result, Store};

impl Store {
    /// The items that are shown here, each with a blob that has not been looked at.
    pub fn unread_blobs(&self) -> Result<Vec<(Id, Hash)>> {
        let sql = "SELECT b.item, b.id FROM blobs b INDEXED BY unread_blobs CROSS JOIN items i ON i.id = b.item
                   WHERE NOT b.is_read ORDER BY i.updated DESC, b.item";
        self.all(sql, [], |row| Ok((Id(row.get(0)?), Hash(row.get(1)?))))
    }

    pub fn mark_blob_read(&self, item: Id, blob: &Hash) -> Result<()> {
        self.execute("UPDATE blobs SET is_read = 1 WHERE item = ? AND id = ?", (item.0, blob.0)).map(drop)
    }

    /// Call inside a transaction. Nothing is kept of a unit that has gone meanwhile.
    pub fn keep_reading(&self, unit: Unit, blob: &Hash, text: &str, problem: Option<&str>) -> Result<()> {
        let Some(row) = self.row_of(unit)? else { return Ok(()) };
        self.execute("INSERT OR REPLACE INTO readings VALUES (?, ?, ?, ?)", (row, blob.to_string(), text, problem))?;
        self.execute("INSERT INTO unindexed (n) VALUES (?)", [row]).map(drop)
    }

    pub(crate) fn forget_readings(&self, item: Id, row: i64) -> Result<()> {
        if self.execute("DELETE FROM readings WHERE n = ?", [row])? > 0 {
            self.execute("UPDATE blobs SET is_read = 0 WHERE item = ?", [item.0])?;
        }
        Ok(())
    }

    fn lay_readings_over(&self, row: i64, own: &mut Fields) -> Result<()> {
        let lay = |holder: &mut Fields| {
            let Some(blob) = holder.get(field::BLOB).and_then(|blob| blob["id"].as_str()) else { return Ok(()) };
            let sql = "SELECT text, problem FROM readings WHERE n = ? AND blob = ?";
            if let Some((text, problem)) = self.one(sql, (row, blob), |it| <(String, Option<String>)>::try_from(it))? {
                set_all(
                    holder,
                    fields! {field::TEXT => Some(text).filter(|it| !it.is_empty()), field::UNREAD => problem},
                );
            }
            Ok(())
        };
        let attached = own.get_mut(field::ATTACHMENTS).and_then(Value::as_array_mut).into_iter().flatten();
        attached.filter_map(Value::as_object_mut).try_for_each(lay).and_then(|()| lay(own))
    }

    /// A row's fields, with its files' text as it is now read. They are never to be saved.
    pub(crate) fn fields_as_read(&self, row: i64) -> Result<Option<Fields>> {
        self.state_at(row)?.map(|(_, mut own)| self.lay_readings_over(row, &mut own).map(|()| own)).transpose()
    }

    pub fn message_as_read(&self, link: Link) -> Result<Fields> {
        self.fields_as_read(link.row)?.ok_or(Error::Damaged)
    }

    /// The same, for fields that have been loaded.
    pub fn as_read(&self, unit: Unit, mut own: Fields) -> Result<Fields> {
        let has_files = own.contains_key(field::BLOB) || own.contains_key(field::ATTACHMENTS);
        let row = if has_files { self.row_of(unit)? } else { None };
        row.map_or(Ok(()), |row| self.lay_readings_over(row, &mut own)).map(|()| own)
    }
}
