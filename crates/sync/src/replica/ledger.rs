//! The batches that this device holds.

use std::collections::{BinaryHeap, HashSet};

use coterie_access::Verdict;
use coterie_keys::{Hash, Signer, random};
use coterie_store::{Batches, Encoded, JudgedPart, NewBatch, Store, StoredBatch};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use super::member::Member;
use crate::batch::{Header, Links, MAX_PARENTS, Operation, Parcel, Part};
use crate::error::Result;

const DEVICE: &str = "device";
/// The ids that it had before, each with its last row under that id.
const EARLIER_DEVICES: &str = "earlier_devices";
const FORGERIES: &str = "forgeries";
const FORGERIES_KEPT: usize = 100;

/// A batch that was dropped because its signature was not its author's.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Forgery {
    pub batch: Hash,
    pub claimed_author: Signer,
    pub seen_at: i64,
}

/// One part, for the activity log.
pub struct Written {
    pub batch: Hash,
    pub author: Signer,
    pub at: i64,
    pub part: Part,
    pub verdict: Verdict,
}

pub type Batch = StoredBatch<Links>;

impl Encoded for Links {
    type Error = postcard::Error;

    fn decode(bytes: &[u8]) -> postcard::Result<Self> {
        postcard::from_bytes(bytes)
    }
}

impl Encoded for Part {
    type Error = postcard::Error;

    fn decode(bytes: &[u8]) -> postcard::Result<Self> {
        postcard::from_bytes(bytes)
    }
}

pub fn device(store: &Store) -> Result<[u8; 8]> {
    match store.meta(DEVICE)? {
        Some(device) => Ok(device),
        None => take_new_device_id(store),
    }
}

fn earlier_devices(store: &Store) -> Result<Vec<([u8; 8], i64)>> {
    Ok(store.meta(EARLIER_DEVICES)?.unwrap_or_default())
}

/// The rows of the batches that were signed here. One that arrives under this device's id makes it take another.
pub fn signed_here(store: &Store) -> Result<HashSet<i64>> {
    let mut rows = HashSet::new();
    for (device, last) in earlier_devices(store)?.into_iter().chain(store.meta(DEVICE)?.map(|id| (id, i64::MAX))) {
        rows.extend(store.ledger().rows_of_device(device)?.into_iter().filter(|row| *row <= last));
    }
    Ok(rows)
}

/// The rows of those of these batches that are here, and of all before them. True if all are here.
pub fn rows_up_to_known(store: &Store, heads: &[Hash]) -> Result<(HashSet<i64>, bool)> {
    let mut known = Vec::new();
    for head in heads {
        known.extend(placed(store, head)?.map(|_| *head));
    }
    Ok((rows_up_to(store, &known)?.into_iter().flatten().collect(), known.len() == heads.len()))
}

pub fn take_new_device_id(store: &Store) -> Result<[u8; 8]> {
    if let Some(old) = store.meta(DEVICE)? {
        store.set_meta(
            EARLIER_DEVICES,
            &[earlier_devices(store)?, vec![(old, store.ledger().last_batch_row()?)]].concat(),
        )?;
    }
    let device = random();
    store.set_meta(DEVICE, &device)?;
    Ok(device)
}

/// Stores a verified batch without its bodies. Gives its row.
pub fn add_batch(store: &Store, hash: &Hash, header: &Header, parcel: &Parcel) -> Result<i64> {
    let size = parcel.signed.len() + parcel.bodies.iter().flatten().map(|body| body.len()).sum::<usize>();
    let Header { author, device, at, .. } = *header;
    let links = &postcard::to_stdvec(&header.links)?;
    let row =
        store.ledger().add_batch(&NewBatch { hash: *hash, author, device, at, links, signed: &parcel.signed, size })?;
    for (position, part) in header.parts.iter().enumerate() {
        store.parts().add(row, position, part.item, part.is_write(), &postcard::to_stdvec(part)?)?;
    }
    Ok(row)
}

pub fn parts(store: &Store, batch: i64) -> Result<Vec<(i64, Option<u8>, Part)>> {
    Ok(store.parts().of_batch(batch)?)
}

pub fn batches(store: &Store, which: Batches) -> Result<Vec<Batch>> {
    Ok(store.ledger().batches(which)?)
}

/// A batch's depth and parents, if it and all before it are here.
fn placed(store: &Store, hash: &Hash) -> Result<Option<(i64, Links)>> {
    Ok(store.ledger().connected(hash)?)
}

/// Gives the batch its depth and makes it a head. If a parent has none yet, names that one instead.
pub fn connect(store: &Store, row: i64, parents: &[Hash]) -> Result<Option<Hash>> {
    let mut depth = 0;
    for parent in parents {
        let Some((theirs, _)) = placed(store, parent)? else { return Ok(Some(*parent)) };
        depth = depth.max(theirs + 1);
    }
    store.ledger().connect(row, depth, parents)?;
    Ok(None)
}

/// The deepest first, so that the next batch is deeper than all that are here even if some have to be left out.
pub fn heads(store: &Store) -> Result<Vec<Hash>> {
    Ok(store.ledger().deepest_heads(MAX_PARENTS)?)
}

/// The heads, and each device's latest batch. The heads alone would cover the same, but then all of a removed
/// member's work would be hidden on a device until someone else's newest batch reached it.
pub fn last_batches(store: &Store) -> Result<Vec<Hash>> {
    Ok(store.ledger().heads_and_latest_of_each_device()?)
}

/// Those of `earlier` that the author of `later` had not seen.
pub fn unseen_by(store: &Store, later: Hash, earlier: &[Hash]) -> Result<HashSet<Hash>> {
    let mut unseen: HashSet<Hash> = earlier.iter().copied().collect();
    let (top, mut floor) = (placed(store, &later)?.map(|(depth, _)| depth), i64::MAX);
    for hash in earlier {
        match placed(store, hash)? {
            // A batch follows one at each lesser depth, so one that is alone at its depth needs no walk.
            Some((depth, _)) if Some(depth) < top && store.ledger().count_at_depth(depth)? == 1 => {
                _ = unseen.remove(hash)
            }
            Some((depth, _)) => floor = floor.min(depth),
            None => {}
        }
    }
    let (mut next, mut visited) = (BinaryHeap::from([(i64::MAX, later)]), HashSet::new());
    while let Some((_, hash)) = next.pop().filter(|_| !unseen.is_empty()) {
        unseen.remove(&hash);
        if let Some((depth, links)) = placed(store, &hash)?.filter(|(depth, _)| *depth > floor) {
            next.extend(
                links.batches.into_iter().filter(|parent| visited.insert(*parent)).map(|parent| (depth, parent)),
            );
        }
    }
    Ok(unseen)
}

/// The rows of these batches and of all before them. `None` if one is not here.
pub fn rows_up_to(store: &Store, heads: &[Hash]) -> Result<Option<Vec<i64>>> {
    let mut wanted: HashSet<Hash> = heads.iter().copied().collect();
    let mut rows = Vec::new();
    for batch in batches(store, Batches::DeepestFirst)? {
        if wanted.remove(&batch.hash) {
            wanted.extend(batch.links.batches);
            rows.push(batch.row);
        }
    }
    Ok(wanted.is_empty().then_some(rows))
}

/// The batch, ready to travel, and the rows of the parts whose bodies it lacks.
pub fn parcel(store: &Store, row: i64) -> Result<(Parcel, Vec<i64>)> {
    let (signed, parts) = (store.ledger().bytes(row)?, store.parts().bodies_of_batch(row)?);
    let gaps = parts.iter().filter(|(_, is_write, body)| *is_write && body.is_none()).map(|(part, ..)| *part).collect();
    let bodies = parts.into_iter().map(|(.., body)| body.map(ByteBuf::from)).collect();
    Ok((Parcel { signed: signed.ok_or(coterie_store::Error::Damaged)?.into(), bodies }, gaps))
}

/// Every batch that this device holds, as it would travel.
pub fn parcels(store: &Store) -> Result<Vec<Parcel>> {
    batches(store, Batches::All)?.iter().map(|batch| Ok(parcel(store, batch.row)?.0)).collect()
}

pub fn note_blobs(store: &Store, part: &Part) -> Result<()> {
    let Operation::Write { blobs, .. } = &part.operation else { return Ok(()) };
    for (id, size) in blobs {
        store.blobs().announce(part.item, id, *size)?;
    }
    Ok(())
}

pub fn note_forgery(member: Member, batch: Hash, claimed_author: Signer) -> Result<()> {
    let mut all = forgeries(member.store)?;
    all.retain(|forgery| forgery.batch != batch);
    all.insert(0, Forgery { batch, claimed_author, seen_at: member.now() });
    all.truncate(FORGERIES_KEPT);
    Ok(member.store.set_meta(FORGERIES, &all)?)
}

pub fn forgeries(store: &Store) -> Result<Vec<Forgery>> {
    Ok(store.meta(FORGERIES)?.unwrap_or_default())
}

/// The latest parts that count, and the latest that do not, up to `limit` of each, by `author` or by anyone.
pub fn written(store: &Store, author: Option<Signer>, limit: u32) -> Result<Vec<Written>> {
    let mut all = Vec::new();
    for counting in [true, false] {
        for JudgedPart { batch, author, at, part, verdict } in store.parts().latest(counting, author, limit)? {
            let verdict = [Verdict::Counts, Verdict::SetAside, Verdict::Rejected][verdict.min(2) as usize];
            all.push(Written { batch, author, at, part, verdict });
        }
    }
    Ok(all)
}

/// The scope's content is not all in the items that are at home in it: some have moved on, and left their history.
pub fn has_been_left(store: &Store, scope: Hash) -> Result<bool> {
    Ok(store.parts().has_step_from(scope)?)
}

/// The moves and erasures that may be into or out of the scope, with their batches, earliest first.
pub fn steps_naming(store: &Store, scope: Hash) -> Result<Vec<(Hash, Part)>> {
    Ok(store.parts().steps_naming(scope)?)
}

pub fn unsent_records(store: &Store) -> Result<u32> {
    Ok(store.inventory().count_unplaced_records()?)
}

/// The parts that have no body here, by batch, and a hash of which they are.
pub fn stripped(store: &Store, batches: &[i64]) -> Result<(Vec<i64>, Hash)> {
    let parts = store.parts().without_bodies(batches)?;
    let names: Vec<u8> =
        parts.iter().flat_map(|(_, batch, position)| batch.0.into_iter().chain(position.to_le_bytes())).collect();
    Ok((parts.into_iter().map(|(row, ..)| row).collect(), Hash::of("coterie stripped parts v1", &[&names])))
}
