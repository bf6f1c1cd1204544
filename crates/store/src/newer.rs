//! Revisions that only a newer Coterie can apply.
//!
//! Such a revision, and all that is built on it, is left out of its history as if it had not arrived. So what is shown
//! is a version that the item really had, and an edit of that merges with the revision wherever it can be read. A move
//! or an erasure claims to have seen the whole history, and so is refused.

use coterie_model::{Id, Revision};

use crate::revisions::unit_at;
use crate::{Error, Result, Store};

/// The release that last looked through the revisions.
const READ_BY: &str = "revisions_read_by";
/// The rows of the revisions that it could not read. Each has a key of its own.
const NOTED: &str = "key > 'newer_revision ' AND key < 'newer_revision!'";

impl Store {
    pub(crate) fn note_newer(&self, revision: i64) -> Result<()> {
        self.set_meta(&format!("newer_revision {revision}"), &revision)
    }

    /// The items that are shown without a change that counts, because it is from a newer Coterie.
    pub fn newer_items(&self) -> Result<Vec<Id>> {
        let sql = format!(
            "SELECT DISTINCT r.item FROM meta CROSS JOIN revisions r ON r.n = CAST(value AS INTEGER)
             CROSS JOIN parts p ON p.n = r.part WHERE {NOTED} AND p.verdict = 0"
        );
        self.ids(&sql, [])
    }

    /// Says that the parts which the open transaction adds from now on are this device's own.
    pub fn note_signing(&self) -> Result<()> {
        if self.in_transaction() && self.signed_after.get().is_none() {
            self.signed_after.set(Some(self.number("SELECT max(n) FROM parts", [])?));
        }
        Ok(())
    }

    /// Undoes a transaction in which this device moves or erases an item that it cannot read in full.
    pub(crate) fn refuse_blind_step(&self, item: Id) -> Result<()> {
        let Some(last) = self.signed_after.get().filter(|_| self.in_transaction()) else { return Ok(()) };
        let sql = "SELECT 1 FROM parts INDEXED BY steps WHERE item = ? AND NOT is_write AND n > ?";
        if self.newer_items()?.contains(&item) && self.number(sql, (item.0, last))? == 1 {
            return Err(Error::NewerItem);
        }
        Ok(())
    }

    /// Once after each update: shows afresh whatever this release, or the last, cannot read.
    pub fn read_revisions_again(&self) -> Result<()> {
        if self.meta::<String>(READ_BY)?.as_deref() == Some(crate::RELEASE) {
            return Ok(());
        }
        self.transaction(|| {
            let sql = format!(
                "SELECT r.item, r.record FROM meta CROSS JOIN revisions r ON r.n = CAST(value AS INTEGER) WHERE {NOTED}"
            );
            let mut units = self.all(&sql, [], unit_at)?;
            self.execute(&format!("DELETE FROM meta WHERE {NOTED}"), [])?;
            let sql = "SELECT r.item, r.record, r.n, d.data FROM revisions r JOIN revision_data d ON d.n = r.n
                       WHERE r.status = 0";
            let mut newer = Vec::new();
            self.all(sql, [], |row| {
                if Revision::decode_whole(row.get_ref(3)?.as_blob()?).is_none() {
                    units.push(unit_at(row)?);
                    newer.push(row.get(2)?);
                }
                Ok(())
            })?;
            newer.into_iter().try_for_each(|row| self.note_newer(row))?;
            units.sort();
            units.dedup();
            units.into_iter().try_for_each(|unit| self.show_again(unit))?;
            self.set_meta(READ_BY, &crate::RELEASE)
        })
    }
}
