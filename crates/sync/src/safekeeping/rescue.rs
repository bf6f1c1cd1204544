//! Working out what only this person could supply, and queueing it for the personal workspace. Nothing here drops.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use coterie_access::{Keyring, ScopeId, ScopeKind};
use coterie_keys::{Hash, Identity, Signer};
use coterie_model::{Draft, Entry, Id, Order, Place, Revision, Unit, field, revision_id};
use coterie_store::{Home, Sealable, SealedWrite, SignedHistory, SignedPart, WriteAndStep, own_work, whole};

use super::custody::Dropping;
use super::undelivered::Work;
use crate::batch::{Links, Operation, Part, open_body, position};
use crate::error::Result;
use crate::workspace::Workspace;

const AREAS_SAVED: &str = "areas_saved";
const IN_THE_OUTBOX: u64 = u64::MAX;

pub(crate) fn is_unsent(entry: &Entry) -> bool {
    entry.order.0 == IN_THE_OUTBOX
}

fn unsent_or_in(batches: &HashSet<Hash>) -> impl Fn(&Entry) -> bool {
    |entry| is_unsent(entry) || batches.contains(&entry.order.1)
}

impl Workspace {
    /// Those of `batches` whose text the author of `step` had not seen. An erasure strips bodies until it is
    /// overturned, so after one, having a batch does not mean having its text.
    fn unread_by(&self, item: Id, step: Hash, batches: &[Hash]) -> Result<HashSet<Hash>> {
        let set_aside: Vec<Part> = self.store.parts().steps_set_aside(item)?;
        if set_aside.iter().any(|part| matches!(part.operation, Operation::Erase { .. })) {
            return Ok(batches.iter().copied().collect());
        }
        self.unseen_by(step, batches)
    }

    /// Before an item's history is dropped: keeps this member's work in each place that it is no longer in, unless
    /// whoever took it on from there had seen that work.
    pub(crate) fn rescue_unless_seen(&self, item: Id, old: &Home, new: &Home, left: &[(Place, Hash)]) -> Result<()> {
        let me = self.me.id();
        let mut mine: Vec<(i64, Hash, Part)> = self.store.parts().unrescued_writes(item, &me)?;
        mine.retain(|(.., part)| new.erased || part.place != new.place);
        mine.sort_by_key(|(.., part)| (part.place.scope, part.place.stay));
        let mut has_unsent = self.store.has_unsent(item)?;
        for parts in mine.chunk_by(|a, b| a.2.place == b.2.place) {
            let (place, batches) = (parts[0].2.place, parts.iter().map(|(_, batch, _)| *batch).collect::<Vec<_>>());
            let unread = match left.iter().find(|(from, _)| *from == place) {
                Some((_, step)) if !self.is_taken_away(new, &batches)? => self.unread_by(item, *step, &batches)?,
                _ => batches.into_iter().collect(),
            };
            if !unread.is_empty() {
                self.rescue_own(item, place, &me, &unsent_or_in(&unread))?;
                has_unsent &= place != old.place;
                parts.iter().try_for_each(|(row, ..)| self.store.parts().mark_rescued(*row))?;
            }
        }
        if has_unsent { self.rescue_own(item, old.place, &me, &is_unsent) } else { Ok(()) }
    }

    /// Whether this member's item has gone out of their reach, and either out of the team's too, or only because they
    /// wrote it while its folder was being closed.
    fn is_taken_away(&self, new: &Home, written_in: &[Hash]) -> Result<bool> {
        let is_mine = !new.erased && new.origin.is_some_and(|origin| origin.creator == self.me.id());
        let Some(scope) = new.place.scope.filter(|scope| is_mine && !self.may_read(Some(*scope))) else {
            return Ok(false);
        };
        if self.private_to(Some(scope)).is_some_and(|owner| owner != self.me.id()) {
            return Ok(true);
        }
        let Some((closing, _)) = self.steps_naming(scope)?.into_iter().next() else { return Ok(false) };
        for batch in self.unseen_by(closing, written_in)? {
            if !self.unseen_by(batch, &[closing])?.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whose private area the scope is part of.
    pub fn private_to(&self, scope: ScopeId) -> Option<Signer> {
        self.access().state().scopes.get(&scope?).filter(|it| it.kind == ScopeKind::Private).map(|it| it.maker)
    }

    /// Keeps this member's work that has been set aside, and what is unsent where they may no longer write.
    pub(crate) fn rescue_refused_work(&self) -> Result<()> {
        let me = self.me.id();
        let mut set_aside: Vec<Part> = self.store.parts().mark_uncounted_as_rescued(&me)?;
        // A private area that is being lost is kept whole, with all this in it.
        let goes_whole = |scope: ScopeId| self.private_to(scope) == Some(me) && !self.may_read(None);
        for item in self.store.unsent_items()? {
            let place = self.store.home(item)?.place;
            if !self.access().state().may_write(&me, place.scope) && !goes_whole(place.scope) {
                set_aside.retain(|part| (part.item, part.place) != (item, place));
                self.give_up(Dropping::Unsent(item))?;
            }
        }
        set_aside.sort_by_key(|part| (part.item, part.place.scope, part.place.stay));
        set_aside.dedup_by_key(|part| (part.item, part.place));
        for Part { item, place, .. } in set_aside {
            if !goes_whole(place.scope) || self.store.home(item)?.place != place {
                self.rescue_own(item, place, &me, &|entry| !entry.counts)?;
            }
        }
        Ok(())
    }

    /// Someone who is out has no device to save an edit that a move left behind, so the mover's does, or the owner's.
    pub(crate) fn rescue_stranded_work(&self) -> Result<()> {
        let (access, me) = (self.access(), self.me.id());
        let out: Vec<&Signer> = access.state().members.keys().filter(|id| access.state().role(id).is_none()).collect();
        if out.is_empty() {
            return Ok(());
        }
        for WriteAndStep { write_row, write, step } in self.store.parts().unrescued_writes_with_steps::<Part>(&out)? {
            let SignedPart { part: write, batch, author: writer } = write;
            let SignedPart { part: step, batch: moved_in, author: mover } = step;
            let falls_to_me = mover == me || (out.contains(&&mover) && access.state().owner == me);
            let left_its_place = matches!(step.operation, Operation::Move { .. }) && step.place == write.place;
            if falls_to_me
                && left_its_place
                && !out.contains(&&me)
                && !self.unread_by(write.item, moved_in, &[batch])?.is_empty()
            {
                self.rescue_own(write.item, write.place, &writer, &|entry| entry.order.1 == batch)?;
                self.store.parts().mark_rescued(write_row)?;
            }
        }
        Ok(())
    }

    /// Every revision of the item in one place that these keys open, and what is in the outbox.
    fn history_in(&self, item: Id, place: Place, keyring: &Keyring) -> Result<SignedHistory> {
        let mut units = BTreeMap::<Unit, Vec<_>>::new();
        let mut add = |revisions: Vec<Sealable>, signer: Signer, Order(depth, batch, part), counts| {
            for (at, it) in revisions.into_iter().enumerate() {
                let (unit, order) = (Unit { item, record: it.record }, Order(depth, batch, part << 40 | at as u64));
                let (id, author) = (revision_id(unit, it.data.as_bytes()), it.by.unwrap_or(signer));
                let entry = |revision| (Entry { id, revision, order, author, at: it.at, counts }, signer);
                units.entry(unit).or_default().extend(Revision::decode(it.data.as_bytes()).map(entry));
            }
        };
        self.store.parts().each_sealed_write(item, |write: SealedWrite<Part, Links>| {
            if let Operation::Write { key, .. } = write.part.operation
                && write.part.place == place
            {
                let at = position(&self.id, &write.author, &write.links, write.index as usize, item, place);
                let revisions = keyring.get(&key).and_then(|key| open_body(key, &at, write.body)).unwrap_or_default();
                add(revisions, write.author, Order(write.depth, write.batch, write.index.into()), write.counts);
            }
        })?;
        if self.store.home(item)?.place == place {
            add(self.store.unsent_of(item)?, self.me.id(), Order(IN_THE_OUTBOX, Hash::default(), 0), true);
        }
        Ok(units.into_iter().collect())
    }

    fn queue(&self, drafts: &[Draft]) -> Result<()> {
        Ok(drafts.iter().try_for_each(|draft| self.store.keep_rescued(draft))?)
    }

    /// Keeps what `writer` wrote of the item in one place, if any of it is at risk.
    pub(crate) fn rescue_own(
        &self,
        item: Id,
        place: Place,
        writer: &Signer,
        at_risk: &dyn Fn(&Entry) -> bool,
    ) -> Result<()> {
        self.queue(&own_work(item, self.history_in(item, place, &self.access().keyring)?, writer, at_risk))
    }

    fn rescue_work(&self, work: &Work) -> Result<()> {
        work.iter().try_for_each(|(item, batches)| {
            self.rescue_own(*item, self.store.home(*item)?.place, &self.me.id(), &unsent_or_in(batches))
        })
    }

    /// Keeps everything of this member's that no remote is known to hold. Says how many items.
    pub fn rescue_unsent(&self) -> Result<usize> {
        self.transaction(|| {
            let work = self.unsent_work()?;
            self.rescue_work(&work).map(|()| work.len())
        })
    }

    /// Keeps all that would be lost with this device's copy of the workspace.
    pub fn rescue_all(&self) -> Result<()> {
        self.transaction(|| {
            let (mut work, private) = (self.undelivered_work()?, self.rescue_private_area(&self.me)?);
            work.retain(|item, _| !private.contains(item));
            self.rescue_work(&work)
        })
    }

    /// Keeps the whole private area of this member, or of the member that this account once was. Gives its items.
    pub fn rescue_private_area(&self, owner: &Identity) -> Result<BTreeSet<Id>> {
        let (access, mut found) = (self.access(), BTreeSet::new());
        let mut keyring = access.keyring.clone();
        keyring.gather(&access.log, owner);
        let mut areas = Vec::new();
        for scope in
            self.store.inhabited_scopes()?.into_iter().map(Some).filter(|it| self.private_to(*it) == Some(owner.id()))
        {
            for item in self.store.items_in_scope(scope)? {
                let home = self.store.home(item)?;
                let history = if home.erased { Vec::new() } else { self.history_in(item, home.place, &keyring)? };
                match whole(item, history, &owner.id()) {
                    drafts if drafts.iter().any(|it| it.fields.contains_key(field::PRIVATE_AREA)) => {
                        areas.extend(drafts)
                    }
                    drafts if drafts.is_empty() => continue,
                    drafts => self.queue(&drafts)?,
                }
                found.insert(item);
            }
        }
        if found.len() > areas.len() || areas.iter().any(|area| !area.records.is_empty()) {
            self.queue(&areas)?;
        }
        if !found.is_empty() && (access.state().deleted || access.state().role(&owner.id()).is_none()) {
            self.store
                .set_meta(AREAS_SAVED, &self.areas_saved()?.into_iter().chain([owner.id()]).collect::<BTreeSet<_>>())?;
        }
        Ok(found)
    }

    /// The members, now out, whose private areas this device has kept.
    pub fn areas_saved(&self) -> Result<BTreeSet<Signer>> {
        Ok(self.store.meta(AREAS_SAVED)?.unwrap_or_default())
    }
}
