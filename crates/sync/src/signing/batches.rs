//! Turning the outbox, erasures and moves into signed batches.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use coterie_access::{Action, MOST_HEADS, ScopeId};
use coterie_keys::ScopeKey;
use coterie_model::{Id, Place};
use coterie_store::Sealable;
use rayon::prelude::*;
use serde_bytes::ByteBuf;

use super::access_records;
use crate::batch::{Header, Links, MAX_PARTS, Operation, Parcel, Part, body_hash, position, seal_body};
use crate::error::Result;
use crate::replica::{Replica, ledger};
use crate::safekeeping::refused_work;

/// Text in one batch, and so in one transaction.
pub const BATCH_BYTES: usize = 4 << 20;

/// A part that is yet to be sealed.
pub enum Piece {
    Write { item: Id, place: Place, revisions: Vec<Sealable> },
    Step(Part),
}

/// Seals the outbox under the keys that are current now.
pub fn seal(replica: Replica) -> Result<()> {
    let member = replica.member;
    if replica.store.unsent(1)?.is_empty() {
        return Ok(());
    }
    let mut judged_at = None;
    while member.transaction(|| {
        // Another process may bring in a removal or a demotion between two batches.
        if judged_at.replace(member.access().log.len()) != Some(member.access().log.len()) {
            refused_work::rescue_refused_work(replica)?;
        }
        seal_some(replica)
    })? {}
    Ok(())
}

fn seal_some(replica: Replica) -> Result<bool> {
    let store = replica.store;
    let mut items: Vec<(Id, Vec<i64>, Vec<Sealable>)> = Vec::new();
    let mut index: BTreeMap<Id, usize> = BTreeMap::new();
    for (row, item, revision) in store.unsent(BATCH_BYTES)?.into_iter().take(MAX_PARTS) {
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
            place: store.home(*item)?.place,
            revisions: std::mem::take(revisions),
        });
    }
    let (batch, links) = sign_batch(replica, pieces)?;
    ledger::connect(store, batch, &links.batches)?;
    store.parts().accept_own(batch)?;
    for ((part, _, header), (_, rows, _)) in ledger::parts(store, batch)?.into_iter().zip(items) {
        ledger::note_blobs(store, &header)?;
        rows.into_iter().try_for_each(|row| store.mark_sealed(row, part))?;
    }
    Ok(true)
}

/// Signs empty batches until one follows all that are here.
pub fn join_batches(replica: Replica) -> Result<()> {
    let store = replica.store;
    while ledger::heads(store)?.len() > 1 {
        let (batch, links) = sign_batch(replica, Vec::new())?;
        ledger::connect(store, batch, &links.batches)?;
    }
    Ok(())
}

/// Signs and stores a batch on the present heads. Gives its row.
pub fn sign_batch(replica: Replica, pieces: Vec<Piece>) -> Result<(i64, Links)> {
    let Replica { store, member, .. } = replica;
    access_records::require_may_sign(replica)?;
    let mut keys: BTreeMap<ScopeId, ScopeKey> = BTreeMap::new();
    for piece in &pieces {
        if let Piece::Write { place, .. } = piece
            && let Entry::Vacant(entry) = keys.entry(place.scope)
        {
            entry.insert(access_records::sealing_key(replica, place.scope)?);
        }
    }
    if member.access().log.heads().len() > MOST_HEADS {
        access_records::sign_as(replica, member.identity, Action::Witness)?;
    }
    let (workspace, author) = (member.workspace, member.id());
    let links = Links { batches: ledger::heads(store)?, access: member.access().log.heads().to_vec() };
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
                let origin = store.home(item)?.origin.filter(|_| starts_item || place != Place::default());
                let body = body_hash(body.as_ref().map_or(&[], |body| body));
                let operation =
                    Operation::Write { key: keys[&place.scope].id(), body, blobs: store.blobs().unannounced(item)? };
                Part { item, place, origin, operation }
            }
            Piece::Step(part) => part,
        });
    }
    let header = Header { workspace, author, device: ledger::device(store)?, at: member.now(), links, parts };
    let parcel = Parcel { signed: header.sign(member.identity), bodies };
    let row = ledger::add_batch(store, &header.hash(), &header, &parcel)?;
    for ((part, ..), body) in ledger::parts(store, row)?.iter().zip(&parcel.bodies) {
        body.iter().try_for_each(|body| store.parts().add_body(*part, body))?;
    }
    Ok((row, header.links))
}
