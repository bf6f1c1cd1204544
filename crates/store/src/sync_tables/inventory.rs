//! The remote's files as last seen: which entries of the ledger each holds, and which entries none does.
//!
//! A gap is a part whose body a file lacks. The rest of what is known of a file is its facts, in the caller's JSON.

use std::collections::BTreeSet;

use coterie_keys::{Hash, Signer};
use coterie_model::Id;

use crate::{Result, Store};

/// The rows and sizes of some entries of the ledger.
pub type SizedEntries = BTreeSet<(i64, u64)>;

#[derive(Clone, Copy)]
pub struct InventoryTables<'a>(pub(super) &'a Store);

impl InventoryTables<'_> {
    /// Each file's row, name and facts.
    pub fn files(self) -> Result<Vec<(i64, String, String)>> {
        self.0.all("SELECT n, name, facts FROM files", [], |row| row.try_into())
    }

    /// The files that no other shares their last entry with, and so cannot be spare.
    pub fn sole_holders(self) -> Result<Vec<i64>> {
        let sql = "SELECT f.n FROM files f WHERE 1 = (
                       SELECT count(*) FROM holdings INDEXED BY holders
                       WHERE cargo = (SELECT max(cargo) FROM holdings WHERE file = f.n))";
        self.0.all(sql, [], |row| row.get(0))
    }

    /// Gives the file's row.
    pub fn set_facts(self, name: &str, facts: &str) -> Result<i64> {
        let sql = "INSERT INTO files (name, facts) VALUES (?1, ?2) ON CONFLICT DO UPDATE SET facts = ?2 RETURNING n";
        self.0.number(sql, (name, facts))
    }

    /// Replaces what the file is known to hold. Call inside a transaction.
    pub fn set_contents(self, file: i64, entries: &[i64], gaps: &[i64]) -> Result<()> {
        self.release(file)?;
        for entry in entries {
            self.0.execute("INSERT OR IGNORE INTO holdings VALUES (?, ?)", (file, entry))?;
            self.0.execute("DELETE FROM unplaced WHERE cargo = ?", [entry])?;
        }
        for part in gaps {
            self.0.execute("INSERT OR IGNORE INTO gaps VALUES (?, ?)", (file, part))?;
        }
        Ok(())
    }

    /// Call inside a transaction.
    pub fn forget(self, file: i64) -> Result<()> {
        self.release(file)?;
        self.0.execute("DELETE FROM files WHERE n = ?", [file]).map(drop)
    }

    /// Whatever only this file held is to be uploaded again.
    fn release(self, file: i64) -> Result<()> {
        self.0.execute(
            "INSERT OR IGNORE INTO unplaced SELECT cargo FROM holdings h WHERE file = ?1
             AND NOT EXISTS (SELECT 1 FROM holdings other WHERE other.cargo = h.cargo AND other.file != ?1)",
            [file],
        )?;
        self.0.execute("DELETE FROM holdings WHERE file = ?", [file])?;
        self.0.execute("DELETE FROM gaps WHERE file = ?", [file]).map(drop)
    }

    /// The batches, or else the records, that no file is known to hold.
    pub fn unplaced(self, batches: bool) -> Result<SizedEntries> {
        let sql = "SELECT c.n, c.size FROM unplaced u CROSS JOIN cargo c ON c.n = u.cargo WHERE c.is_batch = ?";
        self.sized(sql, [batches])
    }

    /// All the batches, or else all the records.
    pub fn everything(self, batches: bool) -> Result<SizedEntries> {
        self.sized("SELECT n, size FROM cargo WHERE is_batch = ?", [batches])
    }

    /// Up to `limit` of what the file holds and none of `others` does. A negative limit is none.
    pub fn only_in(self, file: i64, others: impl Iterator<Item = i64>, limit: i64) -> Result<SizedEntries> {
        let sql = "SELECT c.n, c.size FROM holdings h CROSS JOIN cargo c ON c.n = h.cargo WHERE h.file = ?1
                   AND NOT EXISTS (
                       SELECT 1 FROM holdings other INDEXED BY holders
                       WHERE other.cargo = h.cargo AND +other.file IN (SELECT value FROM json_each(?2)))
                   LIMIT ?3";
        self.sized(sql, (file, serde_json::Value::from_iter(others).to_string(), limit))
    }

    fn sized(self, sql: &str, params: impl rusqlite::Params) -> Result<SizedEntries> {
        Ok(self.0.all(sql, params, |row| Ok((row.get(0)?, row.get::<_, i64>(1)? as u64)))?.into_iter().collect())
    }

    /// The files that lack a body which is here, or have one that is erased.
    pub fn with_wrong_bodies(self) -> Result<Vec<i64>> {
        let sql = "SELECT g.file FROM gaps g JOIN bodies b ON b.part = g.part
                   UNION SELECT h.file FROM homes e INDEXED BY erased_items
                   CROSS JOIN parts p ON p.item = e.item AND p.is_write CROSS JOIN holdings h ON h.cargo = p.batch
                   WHERE e.erased AND NOT EXISTS (SELECT 1 FROM gaps g WHERE g.file = h.file AND g.part = p.n)";
        self.0.all(sql, [], |row| row.get(0))
    }

    /// How many changes the entry carries, or 0 if some file already holds it.
    pub fn unplaced_changes(self, entry: i64) -> Result<u64> {
        let sql = "SELECT max(1, (SELECT count(*) FROM parts WHERE batch = cargo)) FROM unplaced WHERE cargo = ?";
        Ok(self.0.number(sql, [entry])? as u64)
    }

    pub fn unplaced_records(self) -> Result<Vec<Hash>> {
        let sql = "SELECT c.hash FROM unplaced u CROSS JOIN cargo c ON c.n = u.cargo WHERE NOT c.is_batch";
        self.0.all(sql, [], |row| row.get(0).map(Hash))
    }

    pub fn count_unplaced_records(self) -> Result<u32> {
        let sql = "SELECT count(*) FROM unplaced u CROSS JOIN cargo c ON c.n = u.cargo WHERE NOT c.is_batch";
        Ok(self.0.number(sql, [])? as u32)
    }

    /// The item and the batch of each of this author's parts that no file is known to hold.
    pub fn unplaced_parts_by(self, author: &Signer) -> Result<Vec<(Id, Hash)>> {
        let sql = "SELECT p.item, b.hash FROM unplaced u CROSS JOIN batches b ON b.n = u.cargo
                   CROSS JOIN parts p ON p.batch = b.n WHERE b.author = ?";
        self.0.all(sql, [author.0], |row| Ok((Id(row.get(0)?), Hash(row.get(1)?))))
    }
}
