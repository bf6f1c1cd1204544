//! Adding to a history without reading it.
//!
//! Nearly every revision has the one head as its only parent. There is then nothing to merge: the fields are those
//! shown with the revision laid over them, and the copies stay as they are. The little else that a merge takes from the
//! history is kept beside the fields, and only for a history in which nothing more could change.

use coterie_keys::{Hash, Signer};
use coterie_model::{Entry, Fields, History, Read, Revision, Unit, field};

use crate::editors::{Edit, edit_in};
use crate::revisions::Status;
use crate::show::Shown;
use crate::{Result, Store};

/// What is shown of a unit's history, apart from its fields and its heads.
#[derive(Clone, Copy)]
pub(crate) struct Line {
    pub author: Signer,
    pub created: i64,
    /// Of the batch with the earliest revision. One from a deeper batch cannot take that place.
    pub first_depth: u64,
}

impl Line {
    pub fn encode(&self) -> Vec<u8> {
        [&self.author.0[..], &self.created.to_le_bytes(), &self.first_depth.to_le_bytes()].concat()
    }

    fn decode(bytes: &[u8]) -> Option<Self> {
        let (author, rest) = bytes.split_first_chunk()?;
        let ([created, depth], []) = rest.as_chunks() else { return None };
        Some(Self {
            author: Signer(*author),
            created: i64::from_le_bytes(*created),
            first_depth: u64::from_le_bytes(*depth),
        })
    }
}

/// The revisions that keep a history from being a line until they are dealt with: one that waits for a parent, which
/// the next may be, and a copy's first revision that is yet to be written down.
pub(crate) struct LooseEnds {
    all: Vec<Hash>,
    implied: Vec<Hash>,
}

fn is_implied(entry: &Entry) -> bool {
    entry.is_unsealed() && entry.order.1 != Hash([Status::Unsent as u8; 32])
}

impl LooseEnds {
    pub fn among(entries: &[Entry]) -> Self {
        let implied = entries.iter().filter(|entry| is_implied(entry)).map(|entry| entry.id).collect();
        Self { all: entries.iter().map(|entry| entry.id).collect(), implied }
    }

    pub fn are_tied_in(&self, history: &History) -> bool {
        let is_written = |id: &Hash| history.get(id).is_some_and(|entry| entry.counts && !is_implied(entry));
        self.all.iter().all(|id| history.get(id).is_some()) && self.implied.iter().all(is_written)
    }
}

/// The end of a history that is a line.
pub(crate) struct Tip {
    pub head: Hash,
    pub fields: Fields,
    pub line: Line,
    updated: i64,
    edit: Option<Edit>,
}

impl Tip {
    /// `None` unless the revision has this head as its only parent.
    pub fn then(mut self, unit: Unit, data: &[u8], (author, at): (Signer, i64)) -> Option<Self> {
        let revision = Revision::decode(data).filter(|revision| revision.parents == [self.head])?;
        revision.apply(&mut self.fields);
        if unit.record.is_some() && revision.changed().any(|name| name == field::BODY) {
            self.line.author = author;
        }
        let updated = revision.set.number(field::UPDATED).unwrap_or(at);
        let edit = edit_in(&revision, &self.fields, (author, at)).or(self.edit);
        Some(Self { head: coterie_model::revision_id(unit, data), updated, edit, ..self })
    }

    pub fn shown(self) -> Shown {
        Shown::of_line(self.head, self.fields, self.line, self.updated, self.edit)
    }
}

impl Store {
    /// `None` where the history has to be read.
    pub(crate) fn tip(&self, unit: Unit) -> Result<Option<Tip>> {
        let Some(row) = self.row_of(unit)? else { return Ok(None) };
        let sql = "SELECT line FROM states WHERE n = ? AND line IS NOT NULL";
        let Some(line) = self.one(sql, [row], |row| Ok(Line::decode(row.get_ref(0)?.as_blob()?)))?.flatten() else {
            return Ok(None);
        };
        let state = if self.is_stale(unit)? { None } else { self.state_at(row)? };
        let edit = self.last_edit(unit)?;
        Ok(state.and_then(|(heads, fields)| Some(Tip { head: *heads.first()?, fields, line, updated: 0, edit })))
    }

    /// Shows the item with these revisions from `part` added, if they just carry its line on. True if they did.
    pub(crate) fn extend_line<'a>(
        &self,
        item: Unit,
        part: i64,
        mut revisions: impl Iterator<Item = (&'a [u8], (Signer, i64))>,
    ) -> Result<bool> {
        let Some(tip) = self.tip(item)? else { return Ok(false) };
        let depth = self.number("SELECT b.depth FROM parts p JOIN batches b ON b.n = p.batch WHERE p.n = ?", [part])?;
        let is_later = depth as u64 > tip.line.first_depth;
        let tip = revisions.try_fold(tip, |tip, (data, written)| tip.then(item, data, written));
        let Some(tip) = tip.filter(|_| is_later) else { return Ok(false) };
        self.show(item, &self.home(item.item)?, tip.shown()).map(|()| true)
    }
}
