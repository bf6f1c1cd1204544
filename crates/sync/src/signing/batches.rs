//! Turning the outbox, erasures and moves into signed batches.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use coterie_access::{Action, MOST_HEADS, Refusal, ScopeId};
use coterie_keys::{ScopeKey, random};
use coterie_model::{Id, Place, Revision, Unit, drop_deleted, field};
use coterie_store::Sealable;
use rayon::prelude::*;
use serde_bytes::ByteBuf;

use crate::batch::{Authority, Header, Links, MAX_PARTS, Operation, Parcel, Part, body_hash, position, seal_body};
use crate::error::Result;
use crate::merging::verdicts::allowed;
use crate::safekeeping::custody::Dropping;
use crate::syncing::sync_loop::Silent;
use crate::workspace::Workspace;

/// Text in one batch, and so in one transaction.
const BATCH_BYTES: usize = 4 << 20;

/// A part that is yet to be sealed.
enum Piece {
    Write { item: Id, place: Place, revisions: Vec<Sealable> },
    Step(Part),
}

impl Workspace {
    /// Seals the outbox under the keys that are current now.
    pub fn seal(&self) -> Result<()> {
        if self.store.unsent(1)?.is_empty() {
            return Ok(());
        }
        let mut judged_at = None;
        while self.transaction(|| {
            // Another process may bring in a removal or a demotion between two batches.
            if judged_at.replace(self.access().log.len()) != Some(self.access().log.len()) {
                self.rescue_refused_work()?;
            }
            self.seal_some()
        })? {}
        Ok(())
    }

    fn seal_some(&self) -> Result<bool> {
        let mut items: Vec<(Id, Vec<i64>, Vec<Sealable>)> = Vec::new();
        let mut index: BTreeMap<Id, usize> = BTreeMap::new();
        for (row, item, revision) in self.store.unsent(BATCH_BYTES)?.into_iter().take(MAX_PARTS) {
            let at = *index.entry(item).or_insert_with(|| {
                items.push((item, Vec::new(), Vec::new()));
                items.len() - 1
            });
            items[at].1.push(row);
            items[at].2.push(revision);
        }
        if items.is_empty() {
            return Ok(false);
        }

        let mut pieces = Vec::new();
        for (item, _, revisions) in &mut items {
            pieces.push(Piece::Write {
                item: *item,
                place: self.store.home(*item)?.place,
                revisions: std::mem::take(revisions),
            });
        }
        let (batch, links) = self.sign_batch(pieces)?;
        self.connect(batch, &links.batches)?;
        self.store.parts().accept_own(batch)?;
        for ((part, _, header), (_, rows, _)) in self.parts(batch)?.into_iter().zip(items) {
            self.note_blobs(&header)?;
            rows.into_iter().try_for_each(|row| self.store.mark_sealed(row, part))?;
        }
        Ok(true)
    }

    /// Signs empty batches until one follows all that are here.
    pub(crate) fn join_batches(&self) -> Result<()> {
        while self.heads()?.len() > 1 {
            let (batch, links) = self.sign_batch(Vec::new())?;
            self.connect(batch, &links.batches)?;
        }
        Ok(())
    }

    /// Signs and stores a batch on the present heads. Gives its row.
    fn sign_batch(&self, pieces: Vec<Piece>) -> Result<(i64, Links)> {
        self.require_understood()?;
        let mut keys: BTreeMap<ScopeId, ScopeKey> = BTreeMap::new();
        for piece in &pieces {
            if let Piece::Write { place, .. } = piece
                && let Entry::Vacant(entry) = keys.entry(place.scope)
            {
                entry.insert(self.sealing_key(place.scope)?);
            }
        }
        if self.access().log.heads().len() > MOST_HEADS {
            self.sign_as(&self.me, Action::Witness)?;
        }
        let (workspace, author) = (self.id, self.me.id());
        let links = Links { batches: self.heads()?, access: self.access().log.heads().to_vec() };
        let seal = |(index, piece): (usize, &Piece)| match piece {
            Piece::Write { item, place, revisions } => {
                let position = position(&workspace, &author, &links, index, *item, *place);
                Some(ByteBuf::from(seal_body(&keys[&place.scope], &position, revisions)))
            }
            Piece::Step(_) => None,
        };
        // Starting the thread pool takes longer than sealing a few parts.
        let bodies: Vec<Option<ByteBuf>> = if pieces.len() < 8 {
            pieces.iter().enumerate().map(seal).collect()
        } else {
            pieces.par_iter().enumerate().map(seal).collect()
        };

        let mut parts = Vec::new();
        for (piece, body) in pieces.into_iter().zip(&bodies) {
            parts.push(match piece {
                Piece::Write { item, place, revisions } => {
                    let starts_item =
                        revisions.iter().any(|it| it.record.is_none() && !it.data.starts_with(r#"{"parents""#));
                    let origin = self.store.home(item)?.origin.filter(|_| starts_item || place != Place::default());
                    let body = body_hash(body.as_ref().map_or(&[], |body| body));
                    let operation = Operation::Write {
                        key: keys[&place.scope].id(),
                        body,
                        blobs: self.store.blobs().unannounced(item)?,
                    };
                    Part { item, place, origin, operation }
                }
                Piece::Step(part) => part,
            });
        }
        let header = Header { workspace, author, device: self.device()?, at: self.now(), links, parts };
        let parcel = Parcel { signed: header.sign(&self.me), bodies };
        let row = self.add_batch(&header.hash(), &header, &parcel)?;
        for ((part, ..), body) in self.parts(row)?.iter().zip(&parcel.bodies) {
            body.iter().try_for_each(|body| self.store.parts().add_body(*part, body))?;
        }
        Ok((row, header.links))
    }

    /// The part that erases or moves the item, by the strongest right that this member has. `None` if they have none.
    fn step(&self, item: Id, operation: impl Fn(Authority) -> Operation) -> Result<Option<Part>> {
        let home = self.store.home(item)?;
        let parts = [Authority::Manager, Authority::Creator].map(|authority| Part {
            item,
            place: home.place,
            origin: home.origin,
            operation: operation(authority),
        });
        Ok(parts.into_iter().find(|part| allowed(self.access().state(), &self.me.id(), part)))
    }

    /// Erases for good those of the items that this member may erase and has seen all of, and says how many.
    pub fn erase(&self, items: &[Id]) -> Result<usize> {
        let erased = self.transaction(|| {
            // An erasure claims to have seen every batch that is here, and a merge may be under way or have been stopped.
            let items = self.unchanged_by_opening(items)?;
            let mut steps = Vec::new();
            for item in &items {
                if let Some(step) = self.step(*item, |authority| Operation::Erase { authority })? {
                    self.writer().write_down_copies(*item)?;
                    steps.push(step);
                }
            }
            steps.iter().try_for_each(|step| self.give_up(Dropping::Replaced(step.item)))?;
            for chunk in steps.chunks(MAX_PARTS) {
                self.sign_batch(chunk.iter().cloned().map(Piece::Step).collect())?;
            }
            self.settle(&Silent)?;
            Result::<_>::Ok(steps.len())
        })?;
        self.settle(&Silent)?;
        Ok(erased)
    }

    /// Gives each item a fresh history in another scope. The old one stays behind, so that those who gain access do
    /// not get its earlier drafts.
    pub fn move_to_scopes(&self, moves: &[(Id, ScopeId)]) -> Result<()> {
        self.transaction(|| {
            // The move claims to have seen every batch that is here, and a merge may be under way or have been stopped.
            self.open_judged(&Silent)?;
            let (mut pieces, mut bytes) = (Vec::new(), 0);
            for (item, scope) in moves {
                let snapshot = self.snapshot(*item)?;
                // A conflict's copy can vanish in a merge and come back in a later one, but not once it has been moved.
                if snapshot.is_empty() {
                    continue;
                }
                // Should the move be overturned, the copy has to be found where it was, even if its original has gone on.
                let stays = |(original, _): &(Id, Sealable)| moves.iter().all(|(moving, _)| moving != original);
                if let Some((_, root)) = self.store.derived_copy(*item)?.filter(stays) {
                    pieces.push(Piece::Write {
                        item: *item,
                        place: self.store.home(*item)?.place,
                        revisions: vec![root],
                    });
                }
                let to = Place { scope: *scope, stay: u64::from_le_bytes(random()) | 1 };
                let step = self.step(*item, |authority| Operation::Move { to, authority })?;
                pieces.push(Piece::Step(
                    step.ok_or(Refusal::Forbidden("Only an item's author, or an admin, can change who sees it."))?,
                ));
                bytes += snapshot.iter().map(|revision| revision.data.len()).sum::<usize>();
                let mut size = 0;
                let fits = |_: &Sealable, next: &Sealable| {
                    size = if size < BATCH_BYTES { size + next.data.len() } else { 0 };
                    size > 0
                };
                let chunks: Vec<Vec<Sealable>> = snapshot.chunk_by(fits).map(<[_]>::to_vec).collect();
                pieces.extend(chunks.into_iter().map(|revisions| Piece::Write { item: *item, place: to, revisions }));
                self.give_up(Dropping::Replaced(*item))?;
                if bytes >= BATCH_BYTES || pieces.len() >= MAX_PARTS / 2 {
                    self.sign_batch(std::mem::take(&mut pieces))?;
                    bytes = 0;
                }
            }
            if !pieces.is_empty() {
                self.sign_batch(pieces)?;
            }
            self.settle(&Silent)
        })
    }

    /// The item as it is shown: nothing that has been removed from it, and no earlier draft.
    fn snapshot(&self, item: Id) -> Result<Vec<Sealable>> {
        let Some(item) = self.store.item(item)? else { return Ok(Vec::new()) };
        let root = |unit: Unit, by, created, mut fields: coterie_model::Fields| {
            fields.insert(field::CREATED.into(), serde_json::Value::from(created));
            let data = String::from_utf8_lossy(&Revision::root(fields).encode()).into_owned();
            Sealable { record: unit.record, at: self.now(), by: Some(by), data }
        };
        let id = item.summary.id;
        let mut records = self.store.records(id, None)?;
        records.retain_mut(|record| drop_deleted(&item.fields, &mut record.fields));
        let records = records
            .into_iter()
            .map(|it| root(Unit::record(id, it.link.id), it.link.author, it.link.created, it.fields));
        Ok([root(Unit::item(id), item.summary.author, item.summary.created, item.fields)]
            .into_iter()
            .chain(records)
            .collect())
    }
}
