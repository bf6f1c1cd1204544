//! Saving work that the workspace can no longer take.

use std::collections::{BTreeMap, BTreeSet};

use coterie_keys::{Hash, Signer};
use coterie_model::{Entry, Id, Order, Place, Revision, Unit, revision_id};
use coterie_store::{Home, as_last_written};

use crate::batch::{Operation, Part, open_body, position};
use crate::ledger::decode;
use crate::{Result, Workspace};

impl Workspace {
    /// An erasure strips bodies until it is overturned, so after one, having a batch does not mean having its text.
    fn saw_text(&self, item: Id, step: Hash, batches: &[Hash]) -> Result<bool> {
        let set_aside: Vec<Part> = self.store.all(
            "SELECT header FROM parts WHERE item = ? AND is_write = 0 AND verdict = 1",
            [item.0],
            |row| decode(row, 0),
        )?;
        Ok(!set_aside.iter().any(|part| matches!(part.operation, Operation::Erase { .. }))
            && self.saw_all(step, batches)?)
    }

    /// Before an item's history is dropped: keeps this member's work in each place that it is no longer in, unless
    /// whoever took it on from there had seen that work. `left` is each place on its way, with the batch that left it.
    pub(crate) fn rescue_unless_seen(&self, item: Id, old: &Home, new: &Home, left: &[(Place, Hash)]) -> Result<()> {
        let sql = "SELECT p.n, b.hash, p.header FROM parts p JOIN batches b ON b.n = p.batch
             WHERE p.item = ? AND p.is_write AND p.verdict = 0 AND NOT p.rescued AND b.author = ?";
        let mut mine: Vec<(i64, Hash, Part)> = self
            .store
            .all(sql, (item.0, self.me.id().0), |row| Ok((row.get(0)?, Hash(row.get(1)?), decode(row, 2)?)))?;
        let mut keeps_shown = self.store.has_unsent(item)?;
        mine.retain(|(.., part)| new.erased || part.place != new.place);
        mine.sort_by_key(|(.., part)| (part.place.scope, part.place.stay));
        for parts in mine.chunk_by(|a, b| a.2.place == b.2.place) {
            let (place, batches) = (parts[0].2.place, parts.iter().map(|(_, batch, _)| *batch).collect::<Vec<_>>());
            if left
                .iter()
                .find(|(from, _)| *from == place)
                .map_or(Ok(false), |(_, step)| self.saw_text(item, *step, &batches))?
            {
                continue;
            }
            if place == old.place && self.store.summary(item)?.is_some() {
                keeps_shown = true;
            } else {
                self.rescue_from_batches(item, place, &self.me.id())?;
            }
            parts.iter().try_for_each(|(row, ..)| {
                self.store.execute("UPDATE parts SET rescued = 1 WHERE n = ?", [row]).map(drop)
            })?;
        }
        if keeps_shown { Ok(self.store.rescue(item, &self.me.id())?) } else { Ok(()) }
    }

    /// Keeps this member's work that has been set aside, and what is unsent where they may no longer write.
    pub(crate) fn rescue_refused_work(&self) -> Result<()> {
        let sql = "UPDATE parts SET rescued = 1 WHERE n IN (
                     SELECT p.n FROM parts p INDEXED BY uncounted_parts JOIN batches b ON b.n = p.batch
                     WHERE p.verdict > 0 AND p.state = 1 AND NOT p.rescued AND b.author = ?) RETURNING item";
        let mut items: BTreeSet<Id> = self.store.ids(sql, [self.me.id().0])?.into_iter().collect();
        self.rescue_shut_work()?;
        let mut refused = Vec::new();
        for item in self.store.unsent_items()? {
            if !self.access().state().may_write(&self.me.id(), self.store.home(item)?.place.scope) {
                refused.push(item);
            }
        }
        items.extend(&refused);
        items.into_iter().try_for_each(|item| self.store.rescue(item, &self.me.id()))?;
        Ok(refused.into_iter().try_for_each(|item| self.store.drop_unsent(item))?)
    }

    /// Work can be set aside after its item has moved on or gone out of reach, and is then read from its batches.
    fn rescue_shut_work(&self) -> Result<()> {
        let sql = "UPDATE parts SET rescued = 1 WHERE n IN (
                 SELECT p.n FROM parts p INDEXED BY uncounted_parts JOIN batches b ON b.n = p.batch
                 WHERE p.verdict > 0 AND p.is_write AND p.state = 2 AND NOT p.rescued AND b.author = ?) RETURNING header";
        let shut: Vec<Part> = self.store.all(sql, [self.me.id().0], |row| decode(row, 0))?;
        let mut done = Vec::new();
        for Part { item, place, .. } in shut {
            if !done.contains(&(item, place)) {
                done.push((item, place));
                self.rescue_from_batches(item, place, &self.me.id())?;
            }
        }
        Ok(())
    }

    /// Someone who is out has no device to save an edit that a move left behind, so the mover's does, or the owner's.
    pub(crate) fn rescue_stranded_work(&self) -> Result<()> {
        let (access, me) = (self.access(), self.me.id());
        let out: Vec<&Signer> = access.state().members.keys().filter(|id| access.state().role(id).is_none()).collect();
        let sql = "SELECT p.n, p.header, b.hash, b.author, s.header, m.hash, m.author FROM parts s INDEXED BY steps
             CROSS JOIN batches m ON m.n = s.batch CROSS JOIN parts p ON p.item = s.item AND p.is_write = 1 CROSS JOIN batches b ON b.n = p.batch
             WHERE NOT s.is_write AND s.verdict = 0 AND p.verdict = 0 AND NOT p.rescued
             AND lower(hex(b.author)) IN (SELECT value FROM json_each(?)) ORDER BY p.n";
        let signed = |row: &rusqlite::Row, at: usize| {
            rusqlite::Result::<_>::Ok((decode::<Part>(row, at)?, Hash(row.get(at + 1)?), Signer(row.get(at + 2)?)))
        };
        let pairs = match out[..] {
            [] => return Ok(()),
            _ => self.store.all(sql, [serde_json::json!(out).to_string()], |row| {
                Ok((row.get::<_, i64>(0)?, signed(row, 1)?, signed(row, 4)?))
            })?,
        };
        for (row, (write, batch, writer), (step, moved_in, mover)) in pairs {
            let falls_to_me = mover == me || (out.contains(&&mover) && access.state().owner == me);
            let left_its_place = matches!(step.operation, Operation::Move { .. }) && step.place == write.place;
            if falls_to_me && left_its_place && !out.contains(&&me) && !self.saw_text(write.item, moved_in, &[batch])? {
                self.rescue_from_batches(write.item, write.place, &writer)?;
                self.store.execute("UPDATE parts SET rescued = 1 WHERE n = ?", [row])?;
            }
        }
        Ok(())
    }

    /// Keeps the item as `writer` last wrote it in one place, as far as this member's keys open it.
    fn rescue_from_batches(&self, item: Id, place: Place, writer: &Signer) -> Result<()> {
        let sql = "SELECT p.header, p.position, b.author, b.links, b.depth, b.hash, d.sealed, p.verdict = 0
             FROM parts p JOIN batches b ON b.n = p.batch JOIN bodies d ON d.part = p.n WHERE p.item = ? AND p.verdict IS NOT NULL";
        let (access, mut units) = (self.access(), BTreeMap::<Unit, Vec<_>>::new());
        self.store.all(sql, [item.0], |row| {
            let (part, index, author): (Part, u32, _) = (decode(row, 0)?, row.get(1)?, Signer(row.get(2)?));
            let at = position(&self.id, &author, &decode(row, 3)?, index as usize, item, place);
            let Operation::Write { key, .. } = part.operation else { return Ok(()) };
            let sealed = row.get_ref(6)?.as_blob()?;
            for it in access.keyring.get(&key).and_then(|key| open_body(key, &at, sealed)).into_iter().flatten() {
                let (unit, order, counts) = (
                    Unit { item, record: it.record },
                    Order(row.get::<_, i64>(4)? as u64, Hash(row.get(5)?), index.into()),
                    row.get(7)?,
                );
                let entry = |revision| Entry {
                    id: revision_id(unit, it.data.as_bytes()),
                    revision,
                    order,
                    author,
                    at: it.at,
                    counts,
                };
                units
                    .entry(unit)
                    .or_default()
                    .extend(Revision::decode(it.data.as_bytes()).map(|revision| (entry(revision), author)));
            }
            Ok(())
        })?;
        Ok(as_last_written(item, units.into_iter().collect(), writer)
            .iter()
            .try_for_each(|draft| self.store.keep_rescued(draft))?)
    }

    /// Keeps everything of this member's that no remote is known to hold. Says how many items.
    pub fn rescue_unsent(&self) -> Result<usize> {
        self.transaction(|| {
            let items = self.unsent_items()?;
            items.iter().try_for_each(|item| self.store.rescue(*item, &self.me.id()))?;
            Ok(items.len())
        })
    }
}
