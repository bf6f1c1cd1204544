//! The ledger: every access record and every batch's signed header, and how the batches follow each other.
//!
//! Each is an entry of the `cargo` table. A batch is connected, and has a depth, once all that it follows is here.

use coterie_keys::{Hash, Signer};

use super::encoded::{Encoded, decode};
use crate::{Result, Store};

#[derive(Clone, Copy)]
pub struct LedgerTables<'a>(pub(super) &'a Store);

pub struct NewBatch<'a> {
    pub hash: Hash,
    pub author: Signer,
    pub device: [u8; 8],
    pub at: i64,
    pub links: &'a [u8],
    pub signed: &'a [u8],
    /// With its bodies.
    pub size: usize,
}

pub struct StoredBatch<Links> {
    pub row: i64,
    pub hash: Hash,
    pub author: Signer,
    pub links: Links,
}

/// Which batches to read, and in what order.
#[derive(Clone, Copy)]
pub enum Batches {
    All,
    Connected,
    DeepestFirst,
    Heads,
    /// As [`Self::Heads`], without relying on the index.
    HeadsByScan,
    Waiting,
    WaitingLatestFirst,
    OneWaiting,
}

impl Batches {
    fn condition(self) -> &'static str {
        match self {
            Self::All => "true",
            Self::Connected => "depth IS NOT NULL",
            Self::DeepestFirst => "depth IS NOT NULL ORDER BY depth DESC",
            Self::Heads => "n IN (SELECT n FROM batches INDEXED BY head_batches WHERE is_head)",
            Self::HeadsByScan => "is_head",
            Self::Waiting => "depth IS NULL",
            Self::WaitingLatestFirst => {
                "n IN (SELECT n FROM batches INDEXED BY waiting_batches WHERE depth IS NULL) ORDER BY n DESC"
            }
            Self::OneWaiting => "n = (SELECT n FROM batches INDEXED BY waiting_batches WHERE depth IS NULL)",
        }
    }
}

impl LedgerTables<'_> {
    /// No remote file holds a new entry yet. Gives its row.
    fn add(self, hash: &Hash, is_batch: bool, size: usize, bytes: &[u8]) -> Result<i64> {
        self.0.execute(
            "INSERT INTO cargo (hash, is_batch, size, bytes) VALUES (?, ?, ?, ?)",
            (hash.0, is_batch, size as i64, bytes),
        )?;
        let row = self.0.last_row();
        self.0.execute("INSERT INTO unplaced VALUES (?)", [row])?;
        Ok(row)
    }

    pub fn add_record(self, hash: &Hash, bytes: &[u8]) -> Result<i64> {
        self.add(hash, false, bytes.len(), bytes)
    }

    pub fn add_batch(self, batch: &NewBatch) -> Result<i64> {
        let row = self.add(&batch.hash, true, batch.size, batch.signed)?;
        let values = (row, batch.hash.0, batch.author.0, batch.device, batch.at, batch.links);
        self.0.execute("INSERT INTO batches (n, hash, author, device, at, links) VALUES (?, ?, ?, ?, ?, ?)", values)?;
        Ok(row)
    }

    pub fn row_of(self, entry: &Hash) -> Result<Option<i64>> {
        self.0.one("SELECT n FROM cargo WHERE hash = ?", [entry.0], |row| row.get(0))
    }

    pub fn bytes(self, entry: i64) -> Result<Option<Vec<u8>>> {
        self.0.one("SELECT bytes FROM cargo WHERE n = ?", [entry], |row| row.get(0))
    }

    pub fn has_bytes(self, entry: i64, bytes: &[u8]) -> Result<bool> {
        Ok(self.0.number("SELECT bytes = ? FROM cargo WHERE n = ?", (bytes, entry))? == 1)
    }

    /// The records after this row, in order, each with its own row.
    pub fn records_after<T>(self, row: i64, read: impl Fn(&[u8]) -> T) -> Result<Vec<(i64, T)>> {
        let sql = "SELECT n, bytes FROM cargo INDEXED BY access_records WHERE NOT is_batch AND n > ? ORDER BY n";
        self.0.all(sql, [row], |row| Ok((row.get(0)?, read(row.get_ref(1)?.as_blob()?))))
    }

    /// `read` gets each record's bytes, and the hash that it is stored under.
    pub fn records<T>(self, read: impl Fn(Hash, &[u8]) -> T) -> Result<Vec<T>> {
        let sql = "SELECT hash, bytes FROM cargo WHERE NOT is_batch";
        self.0.all(sql, [], |row| Ok(read(Hash(row.get(0)?), row.get_ref(1)?.as_blob()?)))
    }

    pub fn batches<Links: Encoded>(self, which: Batches) -> Result<Vec<StoredBatch<Links>>> {
        self.0.all(&format!("SELECT n, hash, author, links FROM batches WHERE {}", which.condition()), [], |row| {
            let (hash, author) = (Hash(row.get(1)?), Signer(row.get(2)?));
            Ok(StoredBatch { row: row.get(0)?, hash, author, links: decode(row, 3)? })
        })
    }

    pub fn has_batches(self) -> Result<bool> {
        Ok(self.0.number("SELECT 1 FROM batches LIMIT 1", [])? == 1)
    }

    pub fn is_batch(self, entry: i64) -> Result<bool> {
        Ok(self.0.number("SELECT 1 FROM batches WHERE n = ?", [entry])? == 1)
    }

    pub fn last_batch_row(self) -> Result<i64> {
        self.0.number("SELECT max(n) FROM batches", [])
    }

    /// A batch's depth and links, if it is connected.
    pub fn connected<Links: Encoded>(self, batch: &Hash) -> Result<Option<(i64, Links)>> {
        let sql =
            "SELECT b.depth, b.links FROM cargo c JOIN batches b ON b.n = c.n WHERE c.hash = ? AND b.depth IS NOT NULL";
        self.0.one(sql, [batch.0], |row| Ok((row.get(0)?, decode(row, 1)?)))
    }

    pub fn count_at_depth(self, depth: i64) -> Result<i64> {
        self.0.number("SELECT count(*) FROM batches INDEXED BY batches_by_depth WHERE depth = ?", [depth])
    }

    /// Gives the batch its depth, and makes it a head in place of its parents.
    pub fn connect(self, batch: i64, depth: i64, parents: &[Hash]) -> Result<()> {
        for parent in parents {
            let sql = "UPDATE batches SET is_head = 0 WHERE n = (SELECT n FROM cargo WHERE hash = ?)";
            self.0.execute(sql, [parent.0])?;
        }
        self.0.execute("UPDATE batches SET depth = ?, is_head = 1 WHERE n = ?", (depth, batch)).map(drop)
    }

    pub fn deepest_heads(self, limit: usize) -> Result<Vec<Hash>> {
        let sql = "SELECT hash FROM batches INDEXED BY head_batches WHERE is_head ORDER BY depth DESC, hash LIMIT ?";
        self.0.all(sql, [limit as i64], |row| row.get(0).map(Hash))
    }

    pub fn heads_and_latest_of_each_device(self) -> Result<Vec<Hash>> {
        let sql = "SELECT hash FROM batches WHERE is_head UNION
                   SELECT hash FROM (SELECT hash, max(depth) FROM batches WHERE depth IS NOT NULL GROUP BY author, device)";
        self.0.all(sql, [], |row| row.get(0).map(Hash))
    }

    /// The rows of the batches that name this device.
    pub fn rows_of_device(self, device: [u8; 8]) -> Result<Vec<i64>> {
        self.0.all("SELECT n FROM batches WHERE device = ?", [device], |row| row.get(0))
    }

    pub fn rows_dated_after(self, time: i64) -> Result<Vec<i64>> {
        self.0.all("SELECT n FROM batches WHERE at > ?", [time], |row| row.get(0))
    }

    /// Each device that this author has signed from, with the latest time that it gave.
    pub fn devices_of(self, author: &Signer) -> Result<Vec<([u8; 8], i64)>> {
        self.0.all("SELECT device, max(at) FROM batches WHERE author = ? GROUP BY device", [author.0], |row| {
            row.try_into()
        })
    }

    /// The latest time, up to `ceiling`, on a connected batch of anyone else's, or 0.
    pub fn latest_time_not_by(self, author: &Signer, ceiling: i64) -> Result<i64> {
        let sql = "SELECT max(at) FROM batches WHERE author != ? AND at <= ? AND depth IS NOT NULL";
        self.0.number(sql, (author.0, ceiling))
    }

    /// Deletes every batch, with its parts and bodies and what they said of blobs and homes. The records stay.
    pub fn drop_batches(self) -> Result<()> {
        self.0.execute("DELETE FROM unplaced WHERE cargo IN (SELECT n FROM batches)", [])?;
        self.0.execute("DELETE FROM cargo WHERE is_batch", [])?;
        for table in ["bodies", "parts", "batches", "blobs", "homes"] {
            self.0.execute(&format!("DELETE FROM {table}"), [])?;
        }
        Ok(())
    }
}
