//! Local writes. Each becomes a revision in the outbox.

use coterie_keys::{Hash, Signer};
use coterie_model::{Fields, Fork, Id, Origin, Revision, Unit, revision_id, set_all};

use crate::linear_history::Tip;
use crate::revisions::{Status, record_key};
use crate::show::Shown;
use crate::{Error, Home, Result, Store};

pub const MAX_REVISION_BYTES: usize = 16 << 20;

/// Writes as one member, inside a transaction.
pub struct Writer<'a> {
    pub store: &'a Store,
    pub author: Signer,
    pub now: i64,
}

impl Writer<'_> {
    /// Makes an item. Its id follows from the author, the scope and the nonce.
    pub fn create(&self, scope: Option<Hash>, nonce: Id, fields: Fields) -> Result<(Id, Vec<Hash>)> {
        let origin = Origin { creator: self.author, scope, nonce };
        self.store.settle(origin.id(), Some(origin))?;
        Ok((origin.id(), self.save(Unit::item(origin.id()), None, fields)?))
    }

    /// Lays `changes` over the version `base`, or over the present one, and returns the version that results. Saving
    /// against an older version merges or forks like a change from another device.
    pub fn save(&self, unit: Unit, base: Option<&[Hash]>, changes: Fields) -> Result<Vec<Hash>> {
        let store = self.store;
        let home = store.settle(unit.item, None)?;
        if home.erased {
            return Err(Error::Erased);
        }
        if base.is_none()
            && store.number(
                "SELECT 1 FROM revisions WHERE item = ? AND record = ? LIMIT 1",
                (unit.item.0, record_key(&unit)),
            )? == 0
        {
            return self.start(unit, &home, changes);
        }

        if let Some(tip) = store.tip(unit)?.filter(|tip| base.is_none_or(|base| base == [tip.head])) {
            return self.carry_on(unit, &home, tip, changes);
        }
        let history = store.history(unit)?;
        let heads = match base {
            Some(base) => base.to_vec(),
            // What has arrived and is not shown yet has not been seen, so it must be merged and not written over.
            None if store.is_stale(unit)? => store.state(unit)?.map_or_else(|| history.heads(), |(shown, _)| shown),
            None => history.heads(),
        };
        let (parents, mut after, forks) = match history.merge(&heads) {
            Some(merged) => (merged.heads, merged.fields, merged.forks),
            None if !heads.is_empty() => return Err(Error::UnknownVersion),
            None => Default::default(),
        };
        let unchanged = after.clone();
        set_all(&mut after, changes);
        if after == unchanged {
            return Ok(parents);
        }

        // Once the heads are joined they no longer imply their copies, so those are written down first.
        self.write_down_forks(&forks)?;
        for entry in history.leading_to(&parents).iter().filter(|entry| entry.revision.parents.is_empty()) {
            self.write_down_if_implied(unit, &entry.id)?;
        }
        let before = parents.first().map(|parent| history.fields_at(parent)).unwrap_or_default();
        let data = self.enqueue_change(unit, parents, &before, &after)?;
        store.show_again(unit)?;
        Ok(vec![revision_id(unit, &data)])
    }

    /// Makes the copies that the item's conflicts imply items of their own, so that they outlive it.
    pub fn write_down_copies(&self, item: Id) -> Result<()> {
        let history = self.store.history(Unit::item(item))?;
        let Some(merged) = history.merge(&history.heads()) else { return Ok(()) };
        self.write_down_forks(&self.store.implied_forks(&history, &merged)?)
    }

    /// Leaves the item and each of its records with one head, and their conflicts' copies written down. What is shown
    /// then no longer depends on who signs the revisions.
    pub fn join_heads(&self, item: Id) -> Result<()> {
        for unit in self.store.units(item)? {
            if self.store.state(unit)?.is_none_or(|(heads, _)| heads.len() < 2) {
                continue;
            }
            let history = self.store.history(unit)?;
            let Some(merged) = history.merge(&history.heads()) else { continue };
            self.write_down_forks(&self.store.implied_forks(&history, &merged)?)?;
            let now = merged.heads.iter().filter_map(|head| Some(history.get(head)?.at)).max().unwrap_or(self.now);
            let before = history.fields_at(&merged.heads[0]);
            Self { now, ..*self }.enqueue_change(unit, merged.heads, &before, &merged.fields)?;
            self.store.show_again(unit)?;
        }
        Ok(())
    }

    fn write_down_forks(&self, forks: &[Fork]) -> Result<()> {
        for fork in forks {
            if self.store.awaits(fork)? {
                self.write_down(fork.unit, &fork.root.encode())?;
            }
        }
        Ok(())
    }

    fn start(&self, unit: Unit, home: &Home, fields: Fields) -> Result<Vec<Hash>> {
        let root = Revision::root(fields);
        let data = root.encode();
        let (row, id) = (self.enqueue(unit, &data)?, revision_id(unit, &data));
        self.store.show(unit, home, Shown::of_root(root, id, row, (self.author, self.now)))?;
        Ok(vec![id])
    }

    fn carry_on(&self, unit: Unit, home: &Home, tip: Tip, changes: Fields) -> Result<Vec<Hash>> {
        let mut after = tip.fields.clone();
        set_all(&mut after, changes);
        if after == tip.fields {
            return Ok(vec![tip.head]);
        }
        let data = self.enqueue_change(unit, vec![tip.head], &tip.fields, &after)?;
        match tip.then(unit, &data, (self.author, self.now)) {
            Some(tip) => self.store.show(unit, home, tip.shown())?,
            None => self.store.show_again(unit)?,
        }
        Ok(vec![revision_id(unit, &data)])
    }

    /// Gives the revision as it was encoded.
    fn enqueue_change(&self, unit: Unit, parents: Vec<Hash>, before: &Fields, after: &Fields) -> Result<Vec<u8>> {
        if serde_json::to_vec(after)?.len() > MAX_REVISION_BYTES {
            return Err(Error::TooLarge);
        }
        let data = Revision::between(parents, before, after).encode();
        self.enqueue(unit, &data).map(|_| data)
    }

    fn enqueue(&self, unit: Unit, data: &[u8]) -> Result<i64> {
        if data.len() > MAX_REVISION_BYTES {
            return Err(Error::TooLarge);
        }
        self.store.insert_revision(unit, (Status::Unsent, None), (&self.author, self.now), data)
    }

    /// Puts a copy's first revision in the outbox, unless some device already has.
    fn write_down(&self, copy: Unit, data: &[u8]) -> Result<()> {
        let written = self.store.number(
            "SELECT 1 FROM revisions r JOIN revision_data d ON d.n = r.n LEFT JOIN parts p ON p.n = r.part
             WHERE r.item = ? AND r.record = ? AND d.data = ? AND (r.status = 1 OR p.verdict = 0)",
            (copy.item.0, record_key(&copy), data),
        )?;
        if written == 0 {
            self.enqueue(copy, data)?;
            self.store.show_again(copy)?;
        }
        Ok(())
    }

    fn write_down_if_implied(&self, unit: Unit, root: &Hash) -> Result<()> {
        let implied: Vec<Vec<u8>> = self.store.all(
            "SELECT data FROM revisions r JOIN revision_data d ON d.n = r.n WHERE item = ? AND record = ? AND status > 1",
            (unit.item.0, record_key(&unit)),
            |row| row.get(0),
        )?;
        implied.iter().filter(|data| revision_id(unit, data) == *root).try_for_each(|data| self.write_down(unit, data))
    }
}
