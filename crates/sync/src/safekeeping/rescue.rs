//! Working out what only this person could supply, and queueing it for the personal workspace. Nothing here drops.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use coterie_access::Keyring;
use coterie_keys::{Hash, Identity, Signer};
use coterie_model::{Draft, Entry, Id, Order, Place, Revision, Unit, field, revision_id};
use coterie_store::{Home, Sealable, SealedWrite, SignedHistory, SignedPart, Store, WriteAndStep, own_work, whole};

use super::undelivered::{self, Work};
use crate::batch::{Links, Operation, Part, open_body, position};
use crate::error::Result;
use crate::replica::attachments_on_disk::BlobDir;
use crate::replica::ledger;
use crate::replica::member::Member;
use crate::replica::succession;
use coterie_access::Succession;

const AREAS_SAVED: &str = "areas_saved";

fn unsent_or_in(batches: &HashSet<Hash>) -> impl Fn(&Entry) -> bool {
    |entry| entry.is_unsealed() || batches.contains(&entry.order.1)
}

/// Those of `batches` whose text the author of `step` had not seen. An erasure strips bodies until it is
/// overturned, so after one, having a batch does not mean having its text.
fn unread_by(store: &Store, item: Id, step: Hash, batches: &[Hash]) -> Result<HashSet<Hash>> {
    let set_aside: Vec<Part> = store.parts().steps_set_aside(item)?;
    if set_aside.iter().any(|part| matches!(part.operation, Operation::Erase { .. })) {
        return Ok(batches.iter().copied().collect());
    }
    ledger::unseen_by(store, step, batches)
}

/// Before an item's history is dropped: keeps this member's work in each place that it is no longer in, unless
/// whoever took it on from there had seen that work.
pub fn rescue_unless_seen(member: Member, item: Id, old: &Home, new: &Home, left: &[(Place, Hash)]) -> Result<()> {
    let me = member.id();
    let mut mine: Vec<(i64, Hash, Part)> = member.store.parts().unrescued_writes(item, &me)?;
    mine.retain(|(.., part)| new.erased || part.place != new.place);
    mine.sort_by_key(|(.., part)| (part.place.scope, part.place.stay));
    let mut has_unsent = member.store.has_unsent(item)?;
    for parts in mine.chunk_by(|a, b| a.2.place == b.2.place) {
        let (place, batches) = (parts[0].2.place, parts.iter().map(|(_, batch, _)| *batch).collect::<Vec<_>>());
        let unread = match left.iter().find(|(from, _)| *from == place) {
            Some((_, step)) if !is_taken_away(member, new, &batches)? => {
                unread_by(member.store, item, *step, &batches)?
            }
            _ => batches.into_iter().collect(),
        };
        if !unread.is_empty() {
            rescue_own(member, item, place, &me, &unsent_or_in(&unread))?;
            has_unsent &= place != old.place;
            parts.iter().try_for_each(|(row, ..)| member.store.parts().mark_rescued(*row))?;
        }
    }
    if has_unsent { rescue_own(member, item, old.place, &me, &Entry::is_unsealed) } else { Ok(()) }
}

/// Whether this member's item has gone out of their reach, and either out of the team's too, or only because they
/// wrote it while its folder was being closed.
fn is_taken_away(member: Member, new: &Home, written_in: &[Hash]) -> Result<bool> {
    let is_mine = !new.erased && new.origin.is_some_and(|origin| origin.creator == member.id());
    let Some(scope) = new.place.scope.filter(|scope| is_mine && !member.may_read(Some(*scope))) else {
        return Ok(false);
    };
    if member.private_to(Some(scope)).is_some_and(|owner| owner != member.id()) {
        return Ok(true);
    }
    let Some((closing, _)) = ledger::steps_naming(member.store, scope)?.into_iter().next() else { return Ok(false) };
    for batch in ledger::unseen_by(member.store, closing, written_in)? {
        if !ledger::unseen_by(member.store, batch, &[closing])?.is_empty() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Someone who is out has no device to save an edit that a move left behind, so the mover's does, or the owner's.
pub fn rescue_stranded_work(member: Member) -> Result<()> {
    let (access, me) = (member.access(), member.id());
    let out: Vec<&Signer> = access.state().members.keys().filter(|id| access.state().role(id).is_none()).collect();
    if out.is_empty() {
        return Ok(());
    }
    for WriteAndStep { write_row, write, step } in member.store.parts().unrescued_writes_with_steps::<Part>(&out)? {
        let SignedPart { part: write, batch, author: writer } = write;
        let SignedPart { part: step, batch: moved_in, author: mover } = step;
        let falls_to_me = mover == me || (out.contains(&&mover) && access.state().owner == me);
        let left_its_place = matches!(step.operation, Operation::Move { .. }) && step.place == write.place;
        if falls_to_me
            && left_its_place
            && !out.contains(&&me)
            && !unread_by(member.store, write.item, moved_in, &[batch])?.is_empty()
        {
            rescue_own(member, write.item, write.place, &writer, &|entry| entry.order.1 == batch)?;
            member.store.parts().mark_rescued(write_row)?;
        }
    }
    Ok(())
}

/// A private area is brought over as the claiming device had it. What another device had added to it is kept here.
pub fn rescue_what_an_heir_missed(member: Member) -> Result<()> {
    let access = member.access();
    for Succession { old, last, .. } in member.selves().filter_map(|heir| access.log.claim_by(&heir.id())) {
        let scopes = succession::private_scopes(member, &old);
        if scopes.is_empty() {
            continue;
        }
        let (had, true) = ledger::rows_up_to_known(member.store, &last)? else { continue };
        for scope in scopes {
            for item in member.store.items_in_scope(Some(scope))? {
                let mut missed = HashSet::new();
                for (row, batch, _) in member.store.parts().unrescued_writes::<Part>(item, &old)? {
                    if member.store.ledger().row_of(&batch)?.is_some_and(|batch| !had.contains(&batch)) {
                        missed.insert(batch);
                        member.store.parts().mark_rescued(row)?;
                    }
                }
                if !missed.is_empty() {
                    rescue_own(member, item, member.store.home(item)?.place, &old, &|entry| {
                        missed.contains(&entry.order.1)
                    })?;
                }
            }
        }
    }
    Ok(())
}

/// Every revision of the item in one place that these keys open, and what is in the outbox.
fn history_in(member: Member, item: Id, place: Place, keyring: &Keyring) -> Result<SignedHistory> {
    let mut units = BTreeMap::<Unit, Vec<_>>::new();
    let mut add = |revisions: Vec<Sealable>, signer: Signer, Order(depth, batch, part), counts| {
        for (at, it) in revisions.into_iter().enumerate() {
            let (unit, order) = (Unit { item, record: it.record }, Order(depth, batch, part << 40 | at as u64));
            let (id, author) = (revision_id(unit, it.data.as_bytes()), it.by.unwrap_or(signer));
            let entry = |revision| (Entry { id, revision, order, author, at: it.at, counts }, signer);
            units.entry(unit).or_default().extend(Revision::decode(it.data.as_bytes()).map(entry));
        }
    };
    member.store.parts().each_sealed_write(item, |write: SealedWrite<Part, Links>| {
        if let Operation::Write { key, .. } = write.part.operation
            && write.part.place == place
        {
            let at = position(&member.workspace, &write.author, &write.links, write.index as usize, item, place);
            let revisions = keyring.get(&key).and_then(|key| open_body(key, &at, write.body)).unwrap_or_default();
            add(revisions, write.author, Order(write.depth, write.batch, write.index.into()), write.counts);
        }
    })?;
    if member.store.home(item)?.place == place {
        add(member.store.unsent_of(item)?, member.id(), Order(Order::UNSEALED, Hash::default(), 0), true);
    }
    Ok(units.into_iter().collect())
}

fn queue(store: &Store, drafts: &[Draft]) -> Result<()> {
    Ok(drafts.iter().try_for_each(|draft| store.keep_rescued(draft))?)
}

/// Keeps what `writer` wrote of the item in one place, if any of it is at risk.
pub fn rescue_own(
    member: Member,
    item: Id,
    place: Place,
    writer: &Signer,
    at_risk: &dyn Fn(&Entry) -> bool,
) -> Result<()> {
    queue(member.store, &own_work(item, history_in(member, item, place, &member.access().keyring)?, writer, at_risk))
}

fn rescue_work(member: Member, work: &Work) -> Result<()> {
    work.iter().try_for_each(|(item, batches)| {
        rescue_own(member, *item, member.store.home(*item)?.place, &member.id(), &unsent_or_in(batches))
    })
}

/// Keeps everything of this member's that no remote is known to hold. Says how many items.
pub fn rescue_unsent(member: Member, blob_dir: BlobDir) -> Result<usize> {
    member.transaction(|| {
        let work = undelivered::unsent_work(member, blob_dir)?;
        rescue_work(member, &work).map(|()| work.len())
    })
}

/// Keeps all that would be lost with this device's copy of the workspace.
pub fn rescue_all(member: Member, blob_dir: BlobDir) -> Result<()> {
    member.transaction(|| {
        let (mut work, private) =
            (undelivered::undelivered_work(member, blob_dir)?, rescue_private_area(member, member.identity)?);
        work.retain(|item, _| !private.contains(item));
        member.selves().skip(1).try_for_each(|former| rescue_private_area(member, former).map(drop))?;
        rescue_work(member, &work)
    })
}

/// Keeps the whole private area of this member, or of the member that this account once was, but for what an heir has
/// brought over. Gives its items.
pub fn rescue_private_area(member: Member, owner: &Identity) -> Result<BTreeSet<Id>> {
    let (access, mut found) = (member.access(), BTreeSet::new());
    let mut keyring = access.keyring.clone();
    keyring.gather(&access.log, owner);
    let (mut areas, mut inherited) = (Vec::new(), Vec::new());
    for scope in
        member.store.inhabited_scopes()?.into_iter().map(Some).filter(|it| member.private_to(*it) == Some(owner.id()))
    {
        for item in member.store.items_in_scope(scope)? {
            if succession::successor(member, item)?.is_some() {
                inherited.push(item);
                continue;
            }
            let home = member.store.home(item)?;
            let history = if home.erased { Vec::new() } else { history_in(member, item, home.place, &keyring)? };
            match whole(item, history, &owner.id()) {
                drafts if drafts.iter().any(|it| it.fields.contains_key(field::PRIVATE_AREA)) => areas.extend(drafts),
                drafts if drafts.is_empty() => continue,
                drafts => queue(member.store, &drafts)?,
            }
            found.insert(item);
        }
    }
    if found.len() > areas.len() || areas.iter().any(|area| !area.records.is_empty()) {
        queue(member.store, &areas)?;
    }
    found.extend(inherited);
    if !found.is_empty() && (access.state().deleted || access.state().role(&owner.id()).is_none()) {
        member.store.set_meta(
            AREAS_SAVED,
            &areas_saved(member.store)?.into_iter().chain([owner.id()]).collect::<BTreeSet<_>>(),
        )?;
    }
    Ok(found)
}

/// The members, now out, whose private areas this device has kept.
pub fn areas_saved(store: &Store) -> Result<BTreeSet<Signer>> {
    Ok(store.meta(AREAS_SAVED)?.unwrap_or_default())
}
