//! Erasing items for good, and moving them to another scope. `item_permissions` says who may.

use coterie_access::{Refusal, ScopeId};
use coterie_keys::random;
use coterie_model::{Id, Place, Revision, Unit, drop_deleted, field};
use coterie_store::Sealable;

use super::batches::{self, BATCH_BYTES, Piece};
use crate::batch::{Authority, MAX_PARTS, Operation, Part};
use crate::error::Result;
use crate::item_permissions::allowed;
use crate::merging::{self, decrypting};
use crate::progress::Silent;
use crate::replica::Replica;
use crate::replica::member::Member;
use crate::safekeeping::dropping::{self, Dropping};

/// The part that erases or moves the item, by the strongest right that this member has. `None` if they have none.
fn step(member: Member, item: Id, operation: impl Fn(Authority) -> Operation) -> Result<Option<Part>> {
    let home = member.store.home(item)?;
    let parts = [Authority::Manager, Authority::Creator].map(|authority| Part {
        item,
        place: home.place,
        origin: home.origin,
        operation: operation(authority),
    });
    Ok(parts.into_iter().find(|part| allowed(member.access().state(), &member.id(), part)))
}

/// Erases for good those of the items that this member may erase and has seen all of, and says how many.
pub fn erase(replica: Replica, items: &[Id]) -> Result<usize> {
    let member = replica.member;
    let erased = member.transaction(|| {
        // An erasure claims to have seen every batch that is here, and a merge may be under way or have been stopped.
        let items = decrypting::unchanged_by_opening(member, items)?;
        let mut steps = Vec::new();
        for item in &items {
            if let Some(step) = step(member, *item, |authority| Operation::Erase { authority })? {
                member.writer().write_down_copies(*item)?;
                steps.push(step);
            }
        }
        steps.iter().try_for_each(|step| dropping::give_up(replica, Dropping::Replaced(step.item)))?;
        for chunk in steps.chunks(MAX_PARTS) {
            batches::sign_batch(replica, chunk.iter().cloned().map(Piece::Step).collect())?;
        }
        merging::settle(replica, &Silent)?;
        Result::<_>::Ok(steps.len())
    })?;
    merging::settle(replica, &Silent)?;
    Ok(erased)
}

/// Gives each item a fresh history in another scope. The old one stays behind, so that those who gain access do
/// not get its earlier drafts.
pub fn move_to_scopes(replica: Replica, moves: &[(Id, ScopeId)]) -> Result<()> {
    let Replica { store, member, .. } = replica;
    member.transaction(|| {
        // The move claims to have seen every batch that is here, and a merge may be under way or have been stopped.
        decrypting::open_judged(member, &Silent)?;
        let mut pieces = Snapshots::default();
        for (item, scope) in moves {
            let snapshot = snapshot(member, *item, &|_, _| {})?;
            // A conflict's copy can vanish in a merge and come back in a later one, but not once it has been moved.
            if snapshot.is_empty() {
                continue;
            }
            // Should the move be overturned, the copy has to be found where it was, even if its original has gone on.
            let stays = |(original, _): &(Id, Sealable)| moves.iter().all(|(moving, _)| moving != original);
            if let Some((_, root)) = store.derived_copy(*item)?.filter(stays) {
                pieces.pieces.push(Piece::Write {
                    item: *item,
                    place: store.home(*item)?.place,
                    revisions: vec![root],
                });
            }
            let to = Place { scope: *scope, stay: u64::from_le_bytes(random()) | 1 };
            let step = step(member, *item, |authority| Operation::Move { to, authority })?;
            let step = step.ok_or(Refusal::Forbidden("Only an item's author, or an admin, can change who sees it."))?;
            dropping::give_up(replica, Dropping::Replaced(*item))?;
            pieces.add(replica, step, to, snapshot)?;
        }
        pieces.sign(replica)?;
        merging::settle(replica, &Silent)
    })
}

/// Moves that wait to be signed. Each goes in one batch with its snapshot.
#[derive(Default)]
pub(super) struct Snapshots {
    pieces: Vec<Piece>,
    bytes: usize,
}

impl Snapshots {
    pub fn add(&mut self, replica: Replica, step: Part, place: Place, snapshot: Vec<Sealable>) -> Result<()> {
        let (item, mut size) = (step.item, 0);
        let fits = |_: &Sealable, next: &Sealable| {
            size = if size < BATCH_BYTES { size + next.data.len() } else { 0 };
            size > 0
        };
        self.bytes += snapshot.iter().map(|revision| revision.data.len()).sum::<usize>();
        self.pieces.push(Piece::Step(step));
        self.pieces.extend(snapshot.chunk_by(fits).map(|chunk| Piece::Write {
            item,
            place,
            revisions: chunk.to_vec(),
        }));
        if self.bytes >= BATCH_BYTES || self.pieces.len() >= MAX_PARTS / 2 {
            std::mem::take(self).sign(replica)
        } else {
            Ok(())
        }
    }

    pub fn sign(self, replica: Replica) -> Result<()> {
        if self.pieces.is_empty() { Ok(()) } else { batches::sign_batch(replica, self.pieces).map(drop) }
    }
}

/// The item as it is shown: nothing that has been removed from it, and no earlier draft. `adapt` gets the author and the
/// fields of the item, and of each record.
pub(super) fn snapshot(
    member: Member,
    item: Id,
    adapt: &dyn Fn(&mut coterie_keys::Signer, &mut coterie_model::Fields),
) -> Result<Vec<Sealable>> {
    let Some(item) = member.store.item(item)? else { return Ok(Vec::new()) };
    let root = |unit: Unit, mut by, created, mut fields: coterie_model::Fields| {
        adapt(&mut by, &mut fields);
        fields.insert(field::CREATED.into(), serde_json::Value::from(created));
        let data = String::from_utf8_lossy(&Revision::root(fields).encode()).into_owned();
        Sealable { record: unit.record, at: member.now(), by: Some(by), data }
    };
    let id = item.summary.id;
    let mut records = member.store.records_mended(id, None)?;
    records.retain_mut(|record| drop_deleted(&item.fields, &mut record.fields));
    let records =
        records.into_iter().map(|it| root(Unit::record(id, it.link.id), it.link.author, it.link.created, it.fields));
    Ok([root(Unit::item(id), item.summary.author, item.summary.created, item.fields)]
        .into_iter()
        .chain(records)
        .collect())
}
