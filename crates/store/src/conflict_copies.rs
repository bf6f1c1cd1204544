//! Which copies a history implies, and keeping the rows for them.

use coterie_keys::Signer;
use coterie_model::{Conflict, Entry, Fork, History, Id, Merged, Revision, Unit};

use crate::revisions::{Status, record_key, unit_at};
use crate::{Result, Sealable, Store};

/// Each takes a merge of its own, so that without a limit the time could be made quadratic.
const MOST_ORPHANS: usize = 64;

impl Store {
    /// The copies that the heads imply, and the orphans. Whoever joins heads writes their copies down, but that may be
    /// set aside while the join stays in the history, because others have built on it. The losing text is someone
    /// else's, so such a join goes on implying its copy.
    pub(crate) fn implied_forks(&self, history: &History, merged: &Merged) -> Result<Vec<Fork>> {
        let mut forks = merged.forks.clone();
        if self.number("SELECT 1 FROM parts INDEXED BY uncounted_parts WHERE verdict > 0 LIMIT 1", [])? == 0 {
            return Ok(forks);
        }
        let sql = "SELECT 1 FROM revisions r JOIN parts p ON p.n = r.part WHERE r.item = ? AND r.record = ? AND p.verdict > 0";
        let mut orphans = Vec::new();
        for (copy, joined) in history.joined_before(&merged.heads) {
            if self.number(sql, (copy.item.0, record_key(&copy)))? == 1 {
                orphans.push((copy, joined));
            }
        }
        for (copy, joined) in orphans.into_iter().rev().take(MOST_ORPHANS) {
            if forks.iter().all(|fork| fork.unit != copy) {
                forks.extend(history.merge(joined).into_iter().flat_map(|it| it.forks).find(|fork| fork.unit == copy));
            }
        }
        Ok(forks)
    }

    /// For a copy whose writing down does not count, lets its original say whether it is an orphan.
    pub(crate) fn look_for_original(&self, copy: Unit) -> Result<()> {
        let is_void_root = |entry: &&Entry| !entry.counts && entry.revision.parents.is_empty();
        let entries = self.entries(copy)?;
        let conflicts = entries.iter().filter(is_void_root).filter_map(|entry| Conflict::of(&entry.revision.set));
        for from in conflicts.map(|conflict| conflict.from).collect::<std::collections::BTreeSet<_>>() {
            let original = copy.record.map_or(Unit::item(from), |_| Unit::record(copy.item, from));
            if self.row_of(original)?.is_some() {
                self.show_again(original)?;
            }
        }
        Ok(())
    }

    /// For a copy that this device has derived: its original, and its first revision.
    pub fn derived_copy(&self, item: Id) -> Result<Option<(Id, Sealable)>> {
        let sql = "SELECT d.data, r.at, r.author FROM revisions r JOIN revision_data d ON d.n = r.n
                   WHERE r.item = ? AND r.record = x'' AND r.source IS NOT NULL";
        let row: Option<(Vec<u8>, i64, [u8; 32])> = self.one(sql, [item.0], |row| row.try_into())?;
        Ok(row.and_then(|(data, at, author)| {
            let from = Conflict::of(&Revision::decode(&data)?.set)?.from;
            Some((from, Sealable { record: None, at, by: Some(Signer(author)), data: String::from_utf8(data).ok()? }))
        }))
    }

    /// Makes the copies that the unit's heads imply exactly these. One that is no longer implied is hidden but kept,
    /// since an editor may have it open.
    pub(crate) fn imply(&self, unit: Unit, forks: &[Fork]) -> Result<()> {
        let sql = "UPDATE revisions SET status = 3 WHERE source = ?1 AND status = 2
                   AND (record != x'') = (?2 != x'') AND (?2 = x'' OR item = ?3) RETURNING item, record";
        let mut copies = self.all(sql, (unit.id().0, record_key(&unit), unit.item.0), unit_at)?;
        for fork in forks {
            let data = fork.root.encode();
            let revived = self.execute(
                "UPDATE revisions SET status = 2 WHERE item = ? AND record = ? AND status = 3
                 AND (SELECT data FROM revision_data d WHERE d.n = revisions.n) = ?",
                (fork.unit.item.0, record_key(&fork.unit), &data),
            )?;
            if revived == 0 && self.awaits(fork)? {
                let row =
                    self.insert_revision(fork.unit, (Status::Implied, None), (&fork.origin.creator, fork.at), &data)?;
                self.execute("UPDATE revisions SET source = ? WHERE n = ?", (unit.id().0, row))?;
            }
            copies.push(fork.unit);
        }
        let mut seen = std::collections::HashSet::new();
        copies.retain(|copy| seen.insert(*copy));
        copies.into_iter().try_for_each(|copy| self.show_again(copy))
    }
}
