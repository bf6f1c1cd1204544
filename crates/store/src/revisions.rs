//! Storing revisions, and reading them back as histories.

use std::collections::BTreeMap;

use coterie_keys::{Hash, Signer};
use coterie_model::{Entry, History, Id, Order, Revision, Unit, revision_id};
use serde::{Deserialize, Serialize};

use crate::show::Shown;
use crate::{Result, Store};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Status {
    Sealed = 0,
    Unsent = 1,
    /// The first revision of a conflict's copy, which no device has had to write down yet.
    Implied = 2,
}

/// A revision as it travels in a part.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sealable {
    pub record: Option<Id>,
    pub at: i64,
    /// In the snapshot of a moved item: who first wrote this, on the word of whoever moved it.
    pub by: Option<Signer>,
    /// JSON. It is passed on and hashed exactly as its author wrote it.
    pub data: String,
}

/// A revision that has come from another device. Making one needs no database, so it can be done on any core.
pub struct Arrival {
    pub revision: Sealable,
    /// Its id and content, if it is the first of its item or record.
    root: Option<(Hash, Revision)>,
    is_newer: bool,
}

impl Arrival {
    pub fn new(item: Id, revision: Sealable) -> Self {
        let (unit, data) = (Unit { item, record: revision.record }, revision.data.as_bytes());
        let decoded = Revision::decode_whole(data);
        let is_newer = decoded.is_none();
        let root = decoded.filter(|decoded| decoded.parents.is_empty());
        Self { root: root.map(|root| (revision_id(unit, data), root)), is_newer, revision }
    }
}

pub(crate) fn record_key(unit: &Unit) -> &[u8] {
    unit.record.as_ref().map_or(&[], |id| &id.0)
}

pub(crate) fn unit_at(row: &rusqlite::Row) -> rusqlite::Result<Unit> {
    Ok(Unit { item: Id(row.get(0)?), record: row.get::<_, Vec<u8>>(1)?.try_into().ok().map(Id) })
}

impl Store {
    pub(crate) fn insert_revision(
        &self,
        unit: Unit,
        (status, part): (Status, Option<i64>),
        (author, at): (&Signer, i64),
        data: &[u8],
    ) -> Result<i64> {
        self.execute(
            "INSERT INTO revisions (item, record, status, part, author, at) VALUES (?, ?, ?, ?, ?, ?)",
            (unit.item.0, record_key(&unit), status as u8, part, author.0, at),
        )?;
        let row = self.last_row();
        self.execute("INSERT INTO revision_data VALUES (?, ?)", (row, data))?;
        Ok(row)
    }

    pub(crate) fn entries(&self, unit: Unit) -> Result<Vec<Entry>> {
        Ok(self.signed_entries(unit)?.into_iter().map(|(entry, _)| entry).collect())
    }

    /// Each with who signed it, who in a moved item need not be its author.
    pub(crate) fn signed_entries(&self, unit: Unit) -> Result<Vec<(Entry, Signer)>> {
        let entries = self.all(
            "SELECT r.n, r.status, r.author, r.at, d.data, b.depth, b.hash, p.position, p.verdict, b.author
             FROM revisions r JOIN revision_data d ON d.n = r.n
             LEFT JOIN parts p ON p.n = r.part LEFT JOIN batches b ON b.n = p.batch
             WHERE r.item = ? AND r.record = ?",
            (unit.item.0, record_key(&unit)),
            |row| {
                let (n, status, data): (i64, u8, _) = (row.get(0)?, row.get(1)?, row.get_ref(4)?.as_blob()?);
                let (order, counts) = if status == Status::Sealed as u8 {
                    let position = (row.get::<_, i64>(7)? << 40 | n) as u64;
                    (
                        Order(row.get::<_, i64>(5)? as u64, Hash(row.get(6)?), position),
                        row.get::<_, Option<u8>>(8)? == Some(0),
                    )
                } else {
                    (Order(Order::UNSEALED, Hash([status; 32]), n as u64), status <= Status::Implied as u8)
                };
                let (id, author, at) = (revision_id(unit, data), Signer(row.get(2)?), row.get(3)?);
                let signer = row.get::<_, Option<_>>(9)?.map_or(author, Signer);
                Ok(Revision::decode_whole(data)
                    .map(|revision| (Entry { id, revision, order, author, at, counts }, signer)))
            },
        )?;
        Ok(entries.into_iter().flatten().collect())
    }

    pub fn history(&self, unit: Unit) -> Result<History> {
        Ok(History::new(unit, self.home(unit.item)?.place.scope, self.entries(unit)?))
    }

    /// The item and all the records that it has ever had.
    pub(crate) fn units(&self, item: Id) -> Result<Vec<Unit>> {
        self.all("SELECT item, record FROM revisions WHERE item = ? GROUP BY record ORDER BY min(n)", [item.0], unit_at)
    }

    /// Takes in the revisions of a part that has been verified and opened. Follow the last with [`Self::show_stale`].
    pub fn receive(&self, item: Id, part: i64, author: &Signer, counts: bool, arrivals: Vec<Arrival>) -> Result<()> {
        let home = self.settle(item, None)?;
        let is_new = self.number("SELECT 1 FROM revisions WHERE item = ? LIMIT 1", [item.0])? == 0;
        let mut rows: BTreeMap<Option<Id>, Vec<i64>> = BTreeMap::new();
        for Arrival { revision: Sealable { record, at, by, data }, is_newer, .. } in &arrivals {
            let (unit, written) = (Unit { item, record: *record }, (by.as_ref().unwrap_or(author), *at));
            let row = self.insert_revision(unit, (Status::Sealed, Some(part)), written, data.as_bytes())?;
            rows.entry(*record).or_default().push(row);
            if *is_newer {
                self.note_newer(row)?;
            }
        }
        let own = arrivals.iter().map(|it| &it.revision).filter(|it| it.record.is_none());
        let own = own.map(|it| (it.data.as_bytes(), (it.by.unwrap_or(*author), it.at)));
        let is_understood = arrivals.iter().all(|it| !it.is_newer);
        if counts
            && is_understood
            && !is_new
            && rows.contains_key(&None)
            && self.extend_line(Unit::item(item), part, own)?
        {
            rows.remove(&None);
        }
        for Arrival { revision, root, .. } in arrivals {
            let unit = Unit { item, record: revision.record };
            if !counts && root.is_some() {
                self.look_for_original(unit)?;
            }
            match (rows.remove(&revision.record).as_deref(), root) {
                (Some([row]), Some((id, root))) if is_new && counts => self.show(
                    unit,
                    &home,
                    Shown::of_root(root, id, *row, (revision.by.unwrap_or(*author), revision.at)),
                )?,
                // Merging an item's whole history for each of its parts would take quadratic time.
                (Some(_), _) if unit.record.is_none() && !is_new => {
                    self.execute("INSERT OR IGNORE INTO stale VALUES (?)", [item.0])?;
                }
                (Some(_), _) => self.show_again(unit)?,
                (None, _) => {}
            }
        }
        Ok(())
    }

    /// In a moved item, the records whose author is on the word of someone else, and who that is.
    pub fn copied_by(&self, item: Id) -> Result<Vec<(Unit, Signer)>> {
        let sql = "SELECT r.item, r.record, b.author FROM revisions r JOIN parts p ON p.n = r.part JOIN batches b ON b.n = p.batch
             WHERE r.item = ? AND r.author != b.author";
        if self.home(item)?.place.stay == 0 {
            return Ok(Vec::new());
        }
        self.all(sql, [item.0], |row| Ok((unit_at(row)?, Signer(row.get(2)?))))
    }

    /// Removes an item's history and everything derived from it.
    pub fn purge(&self, item: Id) -> Result<()> {
        self.refuse_blind_step(item)?;
        let units = self.units(item)?;
        let copies = self.all("SELECT item, record FROM revisions WHERE source = ?", [item.0], unit_at)?;
        let doomed = "SELECT n FROM revisions WHERE item = ?1 UNION SELECT n FROM revisions WHERE source = ?1";
        self.execute(&format!("DELETE FROM revision_data WHERE n IN ({doomed})"), [item.0])?;
        self.execute(&format!("DELETE FROM revisions WHERE n IN ({doomed})"), [item.0])?;
        units.into_iter().chain(copies).try_for_each(|unit| self.show_again(unit))
    }
}
