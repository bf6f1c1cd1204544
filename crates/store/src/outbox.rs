//! Work that has not been sealed yet, and saving work that never can be.

use coterie_keys::Signer;
use coterie_model::{Draft, Entry, Id, Unit};

use crate::revisions::{Status, unit_at};
use crate::{Result, Sealable, Store};

impl Store {
    /// The oldest unsent revisions, with their rows and items, up to about `bytes` of them.
    pub fn unsent(&self, bytes: usize) -> Result<Vec<(i64, Id, Sealable)>> {
        let sql = "SELECT r.item, r.record, r.n, r.at, d.data FROM revisions r JOIN revision_data d ON d.n = r.n
                   WHERE r.status = 1 AND r.n > ? ORDER BY r.n LIMIT 64";
        let (mut found, mut size): (Vec<(i64, Id, Sealable)>, usize) = (Vec::new(), 0);
        loop {
            let page = self.all(sql, [found.last().map_or(0, |(row, ..)| *row)], |row| {
                let (unit, data) = (unit_at(row)?, String::from_utf8_lossy(row.get_ref(4)?.as_blob()?).into_owned());
                Ok((row.get(2)?, unit.item, Sealable { record: unit.record, at: row.get(3)?, by: None, data }))
            })?;
            if page.is_empty() {
                return Ok(found);
            }
            for revision in page {
                size += revision.2.data.len();
                found.push(revision);
                if size >= bytes {
                    return Ok(found);
                }
            }
        }
    }

    pub fn mark_sealed(&self, revision: i64, part: i64) -> Result<()> {
        self.execute("UPDATE revisions SET status = 0, part = ? WHERE n = ?", (part, revision)).map(drop)
    }

    pub fn unsent_items(&self) -> Result<Vec<Id>> {
        self.ids("SELECT DISTINCT item FROM revisions INDEXED BY outbox WHERE status = 1", [])
    }

    pub fn has_unsent(&self, item: Id) -> Result<bool> {
        Ok(self.number("SELECT 1 FROM revisions WHERE item = ? AND status = 1 LIMIT 1", [item.0])? == 1)
    }

    /// Whether any batch holds some of the item's present history.
    pub fn has_sealed(&self, item: Id) -> Result<bool> {
        Ok(self.number("SELECT 1 FROM revisions WHERE item = ? AND status = 0 LIMIT 1", [item.0])? == 1)
    }

    /// The item's revisions in the outbox, oldest first.
    pub fn unsent_of(&self, item: Id) -> Result<Vec<Sealable>> {
        let sql = "SELECT r.item, r.record, r.at, d.data FROM revisions r JOIN revision_data d ON d.n = r.n
            WHERE r.item = ? AND r.status = 1 ORDER BY r.n";
        self.all(sql, [item.0], sealable_at)
    }

    /// Puts revisions from another copy of this database in the outbox.
    pub fn adopt_unsent(&self, item: Id, author: &Signer, revisions: &[Sealable]) -> Result<()> {
        for Sealable { record, at, data, .. } in revisions {
            self.insert_revision(
                Unit { item, record: *record },
                (Status::Unsent, None),
                (author, *at),
                data.as_bytes(),
            )?;
        }
        self.show_item_again(item)
    }

    pub fn drop_unsent(&self, item: Id) -> Result<()> {
        let units = self.units(item)?;
        self.execute(
            "DELETE FROM revision_data WHERE n IN (SELECT n FROM revisions WHERE item = ? AND status = 1)",
            [item.0],
        )?;
        self.execute("DELETE FROM revisions WHERE item = ? AND status = 1", [item.0])?;
        units.into_iter().try_for_each(|unit| self.show_again(unit))
    }

    /// Keeps the item as `author` last had it, for the personal workspace.
    pub fn rescue(&self, item: Id, author: &Signer) -> Result<()> {
        self.as_last_written(item, author)?.iter().try_for_each(|draft| self.keep_rescued(draft))
    }

    pub fn keep_rescued(&self, draft: &Draft) -> Result<()> {
        self.execute("INSERT INTO rescued (draft) VALUES (?)", [serde_json::to_string(draft)?]).map(drop)
    }

    fn signed_history(&self, item: Id) -> Result<SignedHistory> {
        self.units(item)?.into_iter().map(|unit| Ok((unit, self.signed_entries(unit)?))).collect()
    }

    pub fn as_last_written(&self, item: Id, author: &Signer) -> Result<Vec<Draft>> {
        Ok(as_last_written(item, self.signed_history(item)?, author))
    }

    /// What `author` wrote in the item, if any of that is in the outbox.
    pub fn own_unsent_work(&self, item: Id, author: &Signer) -> Result<Vec<Draft>> {
        Ok(crate::own_work(item, self.signed_history(item)?, author, &Entry::is_unsealed))
    }

    pub fn next_rescued(&self) -> Result<Option<(i64, Draft)>> {
        self.rescued_after(0)
    }

    pub fn rescued_after(&self, row: i64) -> Result<Option<(i64, Draft)>> {
        let row: Option<(i64, String)> =
            self.one("SELECT n, draft FROM rescued WHERE n > ? ORDER BY n", [row], |row| row.try_into())?;
        row.map(|(n, json)| Ok((n, serde_json::from_str(&json)?))).transpose()
    }

    pub fn forget_rescued(&self, row: i64) -> Result<()> {
        self.execute("DELETE FROM rescued WHERE n = ?", [row]).map(drop)
    }
}

/// Each unit of an item, with its revisions and who signed them.
pub type SignedHistory = Vec<(Unit, Vec<(Entry, Signer)>)>;

/// The item as `author` last wrote it. That is one draft or, where the
/// author's own versions conflict, several. A unit that they never wrote is as everyone else left it.
pub fn as_last_written(item: Id, units: SignedHistory, author: &Signer) -> Vec<Draft> {
    let counted = |(unit, signed): (Unit, Vec<(Entry, Signer)>)| {
        let is_theirs = signed.iter().any(|(_, signer)| signer == author);
        let entries = signed
            .into_iter()
            .map(|(entry, signer)| Entry { counts: if is_theirs { signer == *author } else { entry.counts }, ..entry });
        (unit, entries.collect())
    };
    crate::own_work::merged(item, units.into_iter().map(counted))
}

/// From a row of the item, the record, the time and the data.
pub(crate) fn sealable_at(row: &rusqlite::Row) -> rusqlite::Result<Sealable> {
    let data = String::from_utf8_lossy(row.get_ref(3)?.as_blob()?).into_owned();
    Ok(Sealable { record: unit_at(row)?.record, at: row.get(2)?, by: None, data })
}
