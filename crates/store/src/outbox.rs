//! Work that has not been sealed yet, and saving work that never can be.

use coterie_keys::Signer;
use coterie_model::{Draft, Fields, History, Id, Unit};

use crate::revisions::unit_at;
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

    /// One draft or, where the author's own versions conflict, several.
    pub fn as_last_written(&self, item: Id, author: &Signer) -> Result<Vec<Draft>> {
        let mut versions = self.as_written(Unit::item(item), author)?;
        let mut records = Vec::new();
        for unit in self.units(item)?.into_iter().filter(|unit| unit.record.is_some()) {
            records.extend(self.as_written(unit, author)?);
        }
        if versions.is_empty() && !records.is_empty() {
            versions.push((item, Fields::new()));
        }
        Ok(versions
            .into_iter()
            .map(|(id, fields)| Draft { id, fields, records: std::mem::take(&mut records) })
            .collect())
    }

    /// The author's own latest versions of the unit or, if they wrote none, everyone's.
    fn as_written(&self, unit: Unit, author: &Signer) -> Result<Vec<(Id, Fields)>> {
        let mut entries = self.entries(unit)?;
        if entries.iter().any(|entry| entry.author == *author) {
            entries.iter_mut().for_each(|entry| entry.counts = entry.author == *author);
        }
        let history = History::new(unit, None, entries);
        let Some(merged) = history.merge(&history.heads()) else { return Ok(Vec::new()) };
        let copies = merged.forks.into_iter().map(|fork| (fork.unit.id(), fork.root.set));
        Ok([(unit.id(), merged.fields)].into_iter().chain(copies).collect())
    }

    pub fn next_rescued(&self) -> Result<Option<(i64, Draft)>> {
        let row: Option<(i64, String)> =
            self.one("SELECT n, draft FROM rescued ORDER BY n", [], |row| row.try_into())?;
        row.map(|(n, json)| Ok((n, serde_json::from_str(&json)?))).transpose()
    }

    pub fn forget_rescued(&self, row: i64) -> Result<()> {
        self.execute("DELETE FROM rescued WHERE n = ?", [row]).map(drop)
    }
}
