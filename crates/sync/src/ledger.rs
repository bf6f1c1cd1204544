//! The batches that this device holds.

use std::collections::{BinaryHeap, HashSet};

use coterie_access::Verdict;
use coterie_keys::{Hash, Signer, random};

use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use crate::batch::{Header, Links, MAX_PARENTS, Operation, Parcel, Part};
use crate::{Result, Workspace};

const DEVICE: &str = "device";
const FORGERIES: &str = "forgeries";
const FORGERIES_KEPT: usize = 100;

/// A batch that was dropped because its signature was not its author's.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Forgery {
    pub batch: Hash,
    pub claimed_author: Signer,
    pub seen_at: i64,
}

/// One part, for the activity log.
pub struct Written {
    pub batch: Hash,
    pub author: Signer,
    pub at: i64,
    pub part: Part,
    pub verdict: Verdict,
}

pub(crate) struct Batch {
    pub row: i64,
    pub hash: Hash,
    pub author: Signer,
    pub links: Links,
}

pub(crate) fn decode<T: serde::de::DeserializeOwned>(row: &rusqlite::Row, column: usize) -> rusqlite::Result<T> {
    postcard::from_bytes(row.get_ref(column)?.as_blob()?)
        .map_err(|error| rusqlite::Error::FromSqlConversionFailure(column, rusqlite::types::Type::Blob, error.into()))
}

impl Workspace {
    pub(crate) fn add_cargo(&self, hash: &Hash, is_batch: bool, size: usize, bytes: &[u8]) -> Result<i64> {
        self.store.execute(
            "INSERT INTO cargo (hash, is_batch, size, bytes) VALUES (?, ?, ?, ?)",
            (hash.0, is_batch, size as i64, bytes),
        )?;
        let row = self.store.last_row();
        self.store.execute("INSERT INTO unplaced VALUES (?)", [row])?;
        Ok(row)
    }

    pub(crate) fn cargo_row(&self, hash: &Hash) -> Result<Option<i64>> {
        Ok(self.store.one("SELECT n FROM cargo WHERE hash = ?", [hash.0], |row| row.get(0))?)
    }

    pub(crate) fn device(&self) -> Result<[u8; 8]> {
        match self.store.meta(DEVICE)? {
            Some(device) => Ok(device),
            None => self.take_new_device_id(),
        }
    }

    pub(crate) fn take_new_device_id(&self) -> Result<[u8; 8]> {
        let device = random();
        self.store.set_meta(DEVICE, &device)?;
        Ok(device)
    }

    /// Stores a verified batch without its bodies. Gives its row.
    pub(crate) fn add_batch(&self, hash: &Hash, header: &Header, parcel: &Parcel) -> Result<i64> {
        let size = parcel.signed.len() + parcel.bodies.iter().flatten().map(|body| body.len()).sum::<usize>();
        let row = self.add_cargo(hash, true, size, &parcel.signed)?;
        let values = (row, hash.0, header.author.0, header.device, header.at, postcard::to_stdvec(&header.links)?);
        self.store
            .execute("INSERT INTO batches (n, hash, author, device, at, links) VALUES (?, ?, ?, ?, ?, ?)", values)?;
        for (position, part) in header.parts.iter().enumerate() {
            let values = (row, position as i64, part.item.0, part.is_write(), postcard::to_stdvec(part)?);
            self.store.execute(
                "INSERT INTO parts (batch, position, item, is_write, header) VALUES (?, ?, ?, ?, ?)",
                values,
            )?;
        }
        Ok(row)
    }

    pub(crate) fn parts(&self, batch: i64) -> Result<Vec<(i64, Option<u8>, Part)>> {
        let sql = "SELECT n, verdict, header FROM parts WHERE batch = ? ORDER BY position";
        Ok(self.store.all(sql, [batch], |row| Ok((row.get(0)?, row.get(1)?, decode(row, 2)?)))?)
    }

    pub(crate) fn batches(&self, condition: &str) -> Result<Vec<Batch>> {
        Ok(self.store.all(&format!("SELECT n, hash, author, links FROM batches WHERE {condition}"), [], |row| {
            Ok(Batch { row: row.get(0)?, hash: Hash(row.get(1)?), author: Signer(row.get(2)?), links: decode(row, 3)? })
        })?)
    }

    /// A batch's depth and parents, if it and all before it are here.
    fn placed(&self, hash: &Hash) -> Result<Option<(i64, Links)>> {
        let sql =
            "SELECT b.depth, b.links FROM cargo c JOIN batches b ON b.n = c.n WHERE c.hash = ? AND b.depth IS NOT NULL";
        Ok(self.store.one(sql, [hash.0], |row| Ok((row.get(0)?, decode(row, 1)?)))?)
    }

    /// Gives the batch its depth and makes it a head. If a parent has none yet, names that one instead.
    pub(crate) fn connect(&self, row: i64, parents: &[Hash]) -> Result<Option<Hash>> {
        let mut depth = 0;
        for parent in parents {
            let Some((theirs, _)) = self.placed(parent)? else { return Ok(Some(*parent)) };
            depth = depth.max(theirs + 1);
        }
        for parent in parents {
            self.store
                .execute("UPDATE batches SET is_head = 0 WHERE n = (SELECT n FROM cargo WHERE hash = ?)", [parent.0])?;
        }
        self.store.execute("UPDATE batches SET depth = ?, is_head = 1 WHERE n = ?", (depth, row))?;
        Ok(None)
    }

    /// The deepest first, so that the next batch is deeper than all that are here even if some have to be left out.
    pub(crate) fn heads(&self) -> Result<Vec<Hash>> {
        let sql = "SELECT hash FROM batches INDEXED BY head_batches WHERE is_head ORDER BY depth DESC, hash LIMIT ?";
        Ok(self.store.all(sql, [MAX_PARENTS as i64], |row| row.get(0).map(Hash))?)
    }

    /// The heads, and each device's latest batch. The heads alone would cover the same, but then all of a removed
    /// member's work would be hidden on a device until someone else's newest batch reached it.
    pub(crate) fn last_batches(&self) -> Result<Vec<Hash>> {
        let sql = "SELECT hash FROM batches WHERE is_head UNION
                   SELECT hash FROM (SELECT hash, max(depth) FROM batches WHERE depth IS NOT NULL GROUP BY author, device)";
        Ok(self.store.all(sql, [], |row| row.get(0).map(Hash))?)
    }

    /// Those of `earlier` that the author of `later` had not seen.
    pub(crate) fn unseen_by(&self, later: Hash, earlier: &[Hash]) -> Result<HashSet<Hash>> {
        let mut unseen: HashSet<Hash> = earlier.iter().copied().collect();
        let depths: Vec<_> = earlier.iter().map(|hash| self.placed(hash)).collect::<Result<_>>()?;
        let floor = depths.into_iter().flatten().map(|(depth, _)| depth).min().unwrap_or_default();
        let (mut next, mut visited) = (BinaryHeap::from([(i64::MAX, later)]), HashSet::new());
        while let Some((_, hash)) = next.pop().filter(|_| !unseen.is_empty()) {
            unseen.remove(&hash);
            if let Some((depth, links)) = self.placed(&hash)?.filter(|(depth, _)| *depth > floor) {
                next.extend(
                    links.batches.into_iter().filter(|parent| visited.insert(*parent)).map(|parent| (depth, parent)),
                );
            }
        }
        Ok(unseen)
    }

    /// The rows of these batches and of all before them. `None` if one is not here.
    pub(crate) fn rows_up_to(&self, heads: &[Hash]) -> Result<Option<Vec<i64>>> {
        let mut wanted: HashSet<Hash> = heads.iter().copied().collect();
        let mut rows = Vec::new();
        for batch in self.batches("depth IS NOT NULL ORDER BY depth DESC")? {
            if wanted.remove(&batch.hash) {
                wanted.extend(batch.links.batches);
                rows.push(batch.row);
            }
        }
        Ok(wanted.is_empty().then_some(rows))
    }

    /// The batch, ready to travel, and the rows of the parts whose bodies it lacks.
    pub(crate) fn parcel(&self, row: i64) -> Result<(Parcel, Vec<i64>)> {
        let signed: Option<Vec<u8>> = self.store.one("SELECT bytes FROM cargo WHERE n = ?", [row], |row| row.get(0))?;
        let sql = "SELECT p.n, p.is_write, b.sealed FROM parts p LEFT JOIN bodies b ON b.part = p.n WHERE p.batch = ? ORDER BY p.position";
        let parts: Vec<(i64, bool, Option<Vec<u8>>)> = self.store.all(sql, [row], |row| row.try_into())?;
        let gaps =
            parts.iter().filter(|(_, is_write, body)| *is_write && body.is_none()).map(|(part, ..)| *part).collect();
        let bodies = parts.into_iter().map(|(.., body)| body.map(ByteBuf::from)).collect();
        Ok((Parcel { signed: signed.ok_or(coterie_store::Error::Damaged)?.into(), bodies }, gaps))
    }

    /// Every batch that this device holds, as it would travel.
    pub fn parcels(&self) -> Result<Vec<Parcel>> {
        self.batches("true")?.iter().map(|batch| Ok(self.parcel(batch.row)?.0)).collect()
    }

    pub(crate) fn note_blobs(&self, part: &Part) -> Result<()> {
        let Operation::Write { blobs, .. } = &part.operation else { return Ok(()) };
        for (id, size) in blobs {
            let sql = "INSERT INTO blobs VALUES (?, ?, ?, 1) ON CONFLICT DO UPDATE SET announced = 1";
            self.store.execute(sql, (part.item.0, id.0, *size as i64))?;
        }
        Ok(())
    }

    pub(crate) fn note_forgery(&self, batch: Hash, claimed_author: Signer) -> Result<()> {
        let mut all = self.forgeries()?;
        all.retain(|forgery| forgery.batch != batch);
        all.insert(0, Forgery { batch, claimed_author, seen_at: self.now() });
        all.truncate(FORGERIES_KEPT);
        Ok(self.store.set_meta(FORGERIES, &all)?)
    }

    pub fn forgeries(&self) -> Result<Vec<Forgery>> {
        Ok(self.store.meta(FORGERIES)?.unwrap_or_default())
    }

    /// The latest parts that count, and the latest that do not, up to `limit` of each, by `author` or by anyone.
    pub fn written(&self, author: Option<Signer>, limit: u32) -> Result<Vec<Written>> {
        let mut all = Vec::new();
        for condition in ["verdict = 0", "verdict > 0"] {
            let sql = format!(
                "SELECT b.hash, b.author, b.at, p.header, p.verdict FROM parts p JOIN batches b ON b.n = p.batch
                 WHERE {condition} AND (?1 IS NULL OR b.author = ?1) ORDER BY p.n DESC LIMIT ?2"
            );
            all.extend(self.store.all(&sql, (author.map(|author| author.0), limit), |row| {
                let verdict =
                    [Verdict::Counts, Verdict::SetAside, Verdict::Rejected][row.get::<_, u8>(4)?.min(2) as usize];
                Ok(Written {
                    batch: Hash(row.get(0)?),
                    author: Signer(row.get(1)?),
                    at: row.get(2)?,
                    part: decode(row, 3)?,
                    verdict,
                })
            })?);
        }
        Ok(all)
    }

    /// The scope's content is not all in the items that are at home in it: some have moved on, and left their history.
    pub fn has_been_left(&self, scope: Hash) -> Result<bool> {
        Ok(self.steps_naming(scope)?.iter().any(|(_, step)| step.place.scope == Some(scope)))
    }

    /// The moves and erasures that may be into or out of the scope, with their batches, earliest first.
    pub(crate) fn steps_naming(&self, scope: Hash) -> Result<Vec<(Hash, Part)>> {
        let sql = "SELECT b.hash, p.header FROM parts p INDEXED BY steps CROSS JOIN batches b ON b.n = p.batch
            WHERE NOT p.is_write AND instr(p.header, ?) ORDER BY b.depth";
        Ok(self.store.all(sql, [scope.0], |row| Ok((Hash(row.get(0)?), decode(row, 1)?)))?)
    }

    pub fn unsent_records(&self) -> Result<u32> {
        let sql = "SELECT count(*) FROM unplaced u CROSS JOIN cargo c ON c.n = u.cargo WHERE NOT c.is_batch";
        Ok(self.store.number(sql, [])? as u32)
    }
}
