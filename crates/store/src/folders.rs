//! Keeping the table of live folders, in which cycles and dangling parents are mended.
//!
//! A change to one folder alters only its own row and those of the folders directly in it, unless it makes or breaks a
//! cycle. Only then is the table made afresh.

use std::collections::HashSet;

use coterie_model::tree::mend;
use coterie_model::{Id, kind};

use crate::{Result, Store, Summary};

/// The parent that a live folder names. `None` for anything else.
pub(crate) type Filed = Option<Option<Id>>;

const INSIDE: &str =
    "SELECT id FROM items INDEXED BY items_by_parent WHERE parent = ?1 AND kind = 'folder' AND trashed IS NULL";

impl Store {
    /// The items that name this one as their folder, in the trash or not.
    pub fn filed_in(&self, folder: Id) -> Result<Vec<Summary>> {
        self.summaries("i.parent = ? ORDER BY i.id", [folder.0])
    }

    /// The folder that the item names, whether or not this device can show it.
    pub fn filed_under(&self, item: Id) -> Result<Option<Id>> {
        Ok(self.ids("SELECT parent FROM items WHERE id = ? AND parent IS NOT NULL", [item.0])?.pop())
    }

    pub(crate) fn filed(&self, item: Id) -> Result<Filed> {
        let sql = "SELECT parent FROM items WHERE id = ? AND +kind = 'folder' AND trashed IS NULL";
        self.one(sql, [item.0], |row| Ok(row.get::<_, Option<_>>(0)?.map(Id)))
    }

    /// Follows a change to the item's row.
    pub(crate) fn refile(&self, item: Id, before: Filed, after: Filed) -> Result<()> {
        if before == after || self.folders_changed.get() {
            return Ok(());
        }
        let holds_folders = !self.ids(&format!("{INSIDE} LIMIT 1"), [item.0])?.is_empty();
        for parent in [before, after].into_iter().flatten().flatten() {
            if parent == item || (holds_folders && self.lies_in(parent, item)?) {
                self.folders_changed.set(true);
                return Ok(());
            }
        }
        self.execute("DELETE FROM folders WHERE id = ?", [item.0])?;
        if let Some(parent) = after {
            let sql = "INSERT INTO folders VALUES (?, (SELECT id FROM folders WHERE id = ?))";
            self.execute(sql, (item.0, parent.map(|id| id.0)))?;
        }
        if holds_folders && before.is_some() != after.is_some() {
            self.execute(
                &format!("UPDATE folders SET parent = ?2 WHERE id IN ({INSIDE})"),
                (item.0, after.map(|_| item.0)),
            )?;
        }
        Ok(())
    }

    /// By the parents that the folders name, before any mending.
    fn lies_in(&self, folder: Id, outer: Id) -> Result<bool> {
        let (mut at, mut walked) = (Some(folder), HashSet::new());
        while let Some(id) = at.filter(|id| *id != outer && walked.insert(*id)) {
            at = self.filed(id)?.flatten();
        }
        Ok(at == Some(outer))
    }

    pub(crate) fn mend_folders(&self) -> Result<()> {
        if !self.folders_changed.take() {
            return Ok(());
        }
        let links =
            self.all("SELECT id, parent FROM items WHERE kind = ? AND trashed IS NULL", [kind::FOLDER], |row| {
                Ok((Id(row.get(0)?), row.get::<_, Option<_>>(1)?.map(Id)))
            })?;
        self.execute("DELETE FROM folders", [])?;
        for (id, parent) in mend(&links) {
            self.execute("INSERT INTO folders VALUES (?, ?)", (id.0, parent.map(|id| id.0)))?;
        }
        Ok(())
    }
}
