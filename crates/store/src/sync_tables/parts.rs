//! The parts of the batches, their sealed bodies, and how far each has got: judged, opened, rescued.
//!
//! A part is a write or a step, which moves or erases. Its verdict is 0 if it counts, 1 if it is set aside and 2 if it
//! is rejected. Its state is 0 while it is to be opened, 1 once it has been, and 2 if it stays shut.

use coterie_keys::{Hash, Signer};
use coterie_model::Id;
use rusqlite::Row;

use super::encoded::{Encoded, decode};
use crate::{Result, Store};

#[derive(Clone, Copy)]
pub struct PartTables<'a>(pub(super) &'a Store);

pub struct SignedPart<Part> {
    pub part: Part,
    pub batch: Hash,
    pub author: Signer,
}

pub struct JudgedPart<Part> {
    pub batch: Hash,
    pub author: Signer,
    pub at: i64,
    pub part: Part,
    pub verdict: u8,
}

pub struct UnopenedPart<Part, Links> {
    pub row: i64,
    pub index: u32,
    pub counts: bool,
    pub part: Part,
    pub author: Signer,
    pub links: Links,
    /// The same batch moves the item here, so its author may say who first wrote what.
    pub is_snapshot: bool,
}

/// A judged write, with all that is needed to open it and to put it in order.
pub struct SealedWrite<'a, Part, Links> {
    pub part: Part,
    pub index: u32,
    pub author: Signer,
    pub links: Links,
    pub depth: u64,
    pub batch: Hash,
    pub body: &'a [u8],
    pub counts: bool,
}

/// A write and a step of the same item.
pub struct WriteAndStep<Part> {
    pub write_row: i64,
    pub write: SignedPart<Part>,
    pub step: SignedPart<Part>,
}

type PartBody = (i64, bool, Option<Vec<u8>>);

fn with_batch<Part: Encoded>(row: &Row) -> rusqlite::Result<(Hash, Part)> {
    Ok((Hash(row.get(0)?), decode(row, 1)?))
}

impl PartTables<'_> {
    pub fn add(self, batch: i64, position: usize, item: Id, is_write: bool, header: &[u8]) -> Result<()> {
        let sql = "INSERT INTO parts (batch, position, item, is_write, header) VALUES (?, ?, ?, ?, ?)";
        self.0.execute(sql, (batch, position as i64, item.0, is_write, header)).map(drop)
    }

    /// In order, each with its row and its verdict.
    pub fn of_batch<Part: Encoded>(self, batch: i64) -> Result<Vec<(i64, Option<u8>, Part)>> {
        let sql = "SELECT n, verdict, header FROM parts WHERE batch = ? ORDER BY position";
        self.0.all(sql, [batch], |row| Ok((row.get(0)?, row.get(1)?, decode(row, 2)?)))
    }

    /// The author's parts of the item, with their batches.
    pub fn of_item_by<Part: Encoded>(self, item: Id, author: &Signer) -> Result<Vec<(Hash, Part)>> {
        let sql =
            "SELECT b.hash, p.header FROM parts p JOIN batches b ON b.n = p.batch WHERE p.item = ? AND b.author = ?";
        self.0.all(sql, (item.0, author.0), with_batch)
    }

    /// The latest parts that count, or else that do not, by `author` or by anyone.
    pub fn latest<Part: Encoded>(
        self,
        counting: bool,
        author: Option<Signer>,
        limit: u32,
    ) -> Result<Vec<JudgedPart<Part>>> {
        let condition = if counting { "verdict = 0" } else { "verdict > 0" };
        let sql = format!(
            "SELECT b.hash, b.author, b.at, p.header, p.verdict FROM parts p JOIN batches b ON b.n = p.batch
             WHERE {condition} AND (?1 IS NULL OR b.author = ?1) ORDER BY p.n DESC LIMIT ?2"
        );
        self.0.all(&sql, (author.map(|author| author.0), limit), |row| {
            let (batch, author) = (Hash(row.get(0)?), Signer(row.get(1)?));
            Ok(JudgedPart { batch, author, at: row.get(2)?, part: decode(row, 3)?, verdict: row.get(4)? })
        })
    }

    pub fn set_verdict(self, part: i64, verdict: u8) -> Result<()> {
        self.0.execute("UPDATE parts SET verdict = ? WHERE n = ?", (verdict, part)).map(drop)
    }

    /// For a batch made from the outbox: its parts count, and what they hold is already shown.
    pub fn accept_own(self, batch: i64) -> Result<()> {
        self.0.execute("UPDATE parts SET verdict = 0, state = 1 WHERE batch = ?", [batch]).map(drop)
    }

    // Steps

    /// The item's steps that count, with their batches, earliest first.
    pub fn counting_steps<Part: Encoded>(self, item: Id) -> Result<Vec<(Hash, Part)>> {
        let sql = "SELECT b.hash, p.header FROM parts p JOIN batches b ON b.n = p.batch
                   WHERE p.item = ? AND NOT p.is_write AND p.verdict = 0 ORDER BY b.depth, b.hash, p.position";
        self.0.all(sql, [item.0], with_batch)
    }

    pub fn steps_set_aside<Part: Encoded>(self, item: Id) -> Result<Vec<Part>> {
        let sql = "SELECT header FROM parts WHERE item = ? AND is_write = 0 AND verdict = 1";
        self.0.all(sql, [item.0], |row| decode(row, 0))
    }

    /// The steps whose headers have this hash in them, with their batches, earliest first.
    pub fn steps_naming<Part: Encoded>(self, hash: Hash) -> Result<Vec<(Hash, Part)>> {
        let sql = "SELECT b.hash, p.header FROM parts p INDEXED BY steps CROSS JOIN batches b ON b.n = p.batch
                   WHERE NOT p.is_write AND instr(p.header, ?) ORDER BY b.depth";
        self.0.all(sql, [hash.0], with_batch)
    }

    /// Whether any item was moved out of the scope, or erased in it.
    pub fn has_step_from(self, scope: Hash) -> Result<bool> {
        let sql =
            "SELECT 1 FROM parts INDEXED BY steps_by_scope WHERE NOT is_write AND substr(header, 17, 33) = ? LIMIT 1";
        Ok(self.0.number(sql, [[&[1][..], &scope.0].concat()])? == 1)
    }

    // Bodies

    pub fn add_body(self, part: i64, sealed: &[u8]) -> Result<()> {
        self.0.execute("INSERT INTO bodies VALUES (?, ?)", (part, sealed)).map(drop)
    }

    /// Has the part opened again if it was shut. False, with nothing changed, if it already has a body.
    pub fn add_missing_body(self, part: i64, sealed: &[u8]) -> Result<bool> {
        if self.0.execute("INSERT OR IGNORE INTO bodies VALUES (?, ?)", (part, sealed))? == 0 {
            return Ok(false);
        }
        self.0.execute("UPDATE parts SET state = 0 WHERE n = ? AND state = 2", [part]).map(|_| true)
    }

    pub fn body(self, part: i64) -> Result<Option<Vec<u8>>> {
        self.0.one("SELECT sealed FROM bodies WHERE part = ?", [part], |row| row.get(0))
    }

    /// For each part of the batch, in order: its row, whether it is a write, and its body.
    pub fn bodies_of_batch(self, batch: i64) -> Result<Vec<PartBody>> {
        let sql = "SELECT p.n, p.is_write, b.sealed FROM parts p LEFT JOIN bodies b ON b.part = p.n
                   WHERE p.batch = ? ORDER BY p.position";
        self.0.all(sql, [batch], |row| row.try_into())
    }

    /// The row, batch and position of each write in these batches that has no body, by batch and position.
    pub fn without_bodies(self, batches: &[i64]) -> Result<Vec<(i64, Hash, u32)>> {
        let sql = "SELECT p.n, b.hash, p.position FROM json_each(?) j CROSS JOIN batches b ON b.n = j.value
                   CROSS JOIN parts p ON p.batch = b.n
                   WHERE p.is_write AND NOT EXISTS (SELECT 1 FROM bodies WHERE part = p.n) ORDER BY 2, 3";
        let batches = serde_json::Value::from(batches).to_string();
        self.0.all(sql, [batches], |row| Ok((row.get(0)?, Hash(row.get(1)?), row.get(2)?)))
    }

    /// Gives `take` the item's writes one at a time, so that their bodies are never all in memory.
    pub fn each_sealed_write<Part: Encoded, Links: Encoded>(
        self,
        item: Id,
        mut take: impl FnMut(SealedWrite<Part, Links>),
    ) -> Result<()> {
        let sql = "SELECT p.header, p.position, b.author, b.links, b.depth, b.hash, d.sealed, p.verdict = 0
                   FROM parts p JOIN batches b ON b.n = p.batch JOIN bodies d ON d.part = p.n
                   WHERE p.item = ? AND p.verdict IS NOT NULL";
        let read = |row: &Row| {
            take(SealedWrite {
                part: decode(row, 0)?,
                index: row.get(1)?,
                author: Signer(row.get(2)?),
                links: decode(row, 3)?,
                depth: row.get::<_, i64>(4)? as u64,
                batch: Hash(row.get(5)?),
                body: row.get_ref(6)?.as_blob()?,
                counts: row.get(7)?,
            });
            Ok(())
        };
        self.0.all(sql, [item.0], read).map(drop)
    }

    pub fn drop_bodies(self, item: Id) -> Result<()> {
        self.0.execute("DELETE FROM bodies WHERE part IN (SELECT n FROM parts WHERE item = ?)", [item.0]).map(drop)
    }

    // Opening

    /// The judged parts that are to be opened, in causal order.
    pub fn to_open(self) -> Result<Vec<i64>> {
        let sql = "SELECT p.n FROM parts p INDEXED BY unopened_parts CROSS JOIN batches b ON b.n = p.batch
                   WHERE p.state = 0 AND p.verdict IS NOT NULL ORDER BY b.depth, p.n";
        self.0.all(sql, [], |row| row.get(0))
    }

    /// The items with a write that counts and is not shown yet.
    pub fn items_behind(self) -> Result<Vec<Id>> {
        let sql = "SELECT item FROM stale UNION
                   SELECT item FROM parts INDEXED BY unopened_parts WHERE state = 0 AND verdict = 0 AND is_write";
        self.0.ids(sql, [])
    }

    /// `None` if the part is no longer to be opened.
    pub fn unopened<Part: Encoded, Links: Encoded>(self, part: i64) -> Result<Option<UnopenedPart<Part, Links>>> {
        let sql = "SELECT p.position, p.verdict = 0, p.header, b.author, b.links,
                       EXISTS (SELECT 1 FROM parts m INDEXED BY parts_by_item
                               WHERE m.item = p.item AND m.is_write = 0 AND m.batch = p.batch AND m.verdict = 0)
                   FROM parts p JOIN batches b ON b.n = p.batch WHERE p.n = ? AND p.state = 0";
        self.0.one(sql, [part], |row| {
            Ok(UnopenedPart {
                row: part,
                index: row.get(0)?,
                counts: row.get(1)?,
                part: decode(row, 2)?,
                author: Signer(row.get(3)?),
                links: decode(row, 4)?,
                is_snapshot: row.get(5)?,
            })
        })
    }

    pub fn leave_shut(self, part: i64) -> Result<()> {
        self.0.execute("UPDATE parts SET state = 2 WHERE n = ?", [part]).map(drop)
    }

    /// After a try at opening the part. One that did not open stays shut.
    pub fn set_opened(self, part: i64, did_open: bool) -> Result<()> {
        self.0.execute("UPDATE parts SET state = ? WHERE n = ?", (if did_open { 1 } else { 2 }, part)).map(drop)
    }

    /// Has all the item's parts opened again.
    pub fn reopen_all(self, item: Id) -> Result<()> {
        self.0.execute("UPDATE parts SET state = 0 WHERE item = ?", [item.0]).map(drop)
    }

    pub fn reopen_shut(self, item: Id) -> Result<()> {
        self.0.execute("UPDATE parts SET state = 0 WHERE item = ? AND state = 2", [item.0]).map(drop)
    }

    // Rescuing

    pub fn mark_rescued(self, part: i64) -> Result<()> {
        self.0.execute("UPDATE parts SET rescued = 1 WHERE n = ?", [part]).map(drop)
    }

    /// Marks as rescued, and gives, the author's writes that have a body and do not count.
    pub fn mark_uncounted_as_rescued<Part: Encoded>(self, author: &Signer) -> Result<Vec<Part>> {
        let sql = "UPDATE parts SET rescued = 1 WHERE n IN (
                       SELECT p.n FROM parts p INDEXED BY uncounted_parts JOIN batches b ON b.n = p.batch
                       WHERE p.verdict > 0 AND p.is_write AND NOT p.rescued AND b.author = ?
                       AND EXISTS (SELECT 1 FROM bodies WHERE part = p.n))
                   RETURNING header";
        self.0.all(sql, [author.0], |row| decode(row, 0))
    }

    pub fn unrescued_items(self, batch: i64) -> Result<Vec<Id>> {
        self.0.ids("SELECT item FROM parts WHERE batch = ? AND NOT rescued", [batch])
    }

    /// The author's writes of the item that count and have not been rescued, with their rows and batches.
    pub fn unrescued_writes<Part: Encoded>(self, item: Id, author: &Signer) -> Result<Vec<(i64, Hash, Part)>> {
        let sql = "SELECT p.n, b.hash, p.header FROM parts p JOIN batches b ON b.n = p.batch
                   WHERE p.item = ? AND p.is_write AND p.verdict = 0 AND NOT p.rescued AND b.author = ?";
        self.0.all(sql, (item.0, author.0), |row| Ok((row.get(0)?, Hash(row.get(1)?), decode(row, 2)?)))
    }

    /// Each of these authors' writes that has not been rescued, with each step of its item. Both count.
    pub fn unrescued_writes_with_steps<Part: Encoded>(self, authors: &[&Signer]) -> Result<Vec<WriteAndStep<Part>>> {
        let sql = "SELECT p.n, p.header, b.hash, b.author, s.header, m.hash, m.author
                   FROM parts s INDEXED BY steps CROSS JOIN batches m ON m.n = s.batch
                   CROSS JOIN parts p ON p.item = s.item AND p.is_write = 1 CROSS JOIN batches b ON b.n = p.batch
                   WHERE NOT s.is_write AND s.verdict = 0 AND p.verdict = 0 AND NOT p.rescued
                   AND lower(hex(b.author)) IN (SELECT value FROM json_each(?)) ORDER BY p.n";
        let signed = |row: &Row, at: usize| {
            let (batch, author) = (Hash(row.get(at + 1)?), Signer(row.get(at + 2)?));
            decode(row, at).map(|part| SignedPart { part, batch, author })
        };
        self.0.all(sql, [serde_json::json!(authors).to_string()], |row| {
            Ok(WriteAndStep { write_row: row.get(0)?, write: signed(row, 1)?, step: signed(row, 4)? })
        })
    }
}
