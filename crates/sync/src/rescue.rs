//! Saving this member's work when the workspace can no longer take it, and dropping what they may no longer read.

use std::collections::{BTreeMap, BTreeSet};

use coterie_access::ScopeId;
use coterie_keys::{Hash, Signer};
use coterie_model::{Entry, Id, Order, Place, Revision, Unit, revision_id};
use coterie_store::{Home, as_last_written};

use crate::batch::{Operation, Part, open_body, position};
use crate::homing::NEEDS_SCRUB;
use crate::ledger::decode;
use crate::{Result, Workspace};

const UNREADABLE: &str = "unreadable_scopes";

impl Workspace {
    /// By the log, and by this device's clock for grants that expire.
    pub fn may_read(&self, scope: ScopeId) -> bool {
        let access = self.access();
        !access.state().deleted && access.state().permission_at(&self.me.id(), scope, self.now()).is_some()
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
                .map_or(Ok(false), |(_, step)| self.saw_all(*step, &batches))?
            {
                continue;
            }
            if place == old.place && self.store.summary(item)?.is_some() {
                keeps_shown = true;
            } else {
                self.rescue_from_batches(item, place)?;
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
                self.rescue_from_batches(item, place)?;
            }
        }
        Ok(())
    }

    /// Keeps the item as this member last wrote it in one place, as far as their keys open it.
    fn rescue_from_batches(&self, item: Id, place: Place) -> Result<()> {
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
        Ok(as_last_written(item, units.into_iter().collect(), &self.me.id())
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

    /// Purges the scopes that this member has lost, and reopens those that they have gained.
    pub(crate) fn follow_readable_scopes(&self) -> Result<()> {
        let before: BTreeSet<ScopeId> = self.store.meta(UNREADABLE)?.unwrap_or_default();
        let scopes = self.store.inhabited_scopes()?.into_iter().map(Some).chain([None]);
        let now: BTreeSet<ScopeId> = scopes.filter(|scope| !self.may_read(*scope)).collect();
        for scope in before.symmetric_difference(&now) {
            for item in self.store.items_in_scope(*scope)? {
                if now.contains(scope) && self.store.summary(item)?.is_some() {
                    if self.store.has_unsent(item)? {
                        self.store.rescue(item, &self.me.id())?;
                    }
                    self.store.set_meta(NEEDS_SCRUB, &true)?;
                }
                if now.contains(scope) {
                    self.store.purge(item)?;
                }
                self.store.execute(
                    "UPDATE parts SET state = 0 WHERE item = ? AND (state = 2 OR ?)",
                    (item.0, now.contains(scope)),
                )?;
            }
        }
        if now.contains(&None) && !before.contains(&None) {
            self.drop_batches()?;
        }
        Ok(self.store.set_meta(UNREADABLE, &now)?)
    }

    /// The access log stays, so that a device whose removal is itself overturned finds its way back.
    fn drop_batches(&self) -> Result<()> {
        self.forget_files(|file| file.shelf != crate::inventory::Shelf::Access)?;
        self.store.execute("DELETE FROM unplaced WHERE cargo IN (SELECT n FROM batches)", [])?;
        self.store.execute("DELETE FROM cargo WHERE is_batch", [])?;
        for table in ["bodies", "parts", "batches", "blobs", "homes"] {
            self.store.execute(&format!("DELETE FROM {table}"), [])?;
        }
        Ok(())
    }
}
