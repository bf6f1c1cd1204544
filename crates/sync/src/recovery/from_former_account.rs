//! Carrying the personal workspace of a replaced account into the new one's. Ids and histories stay as they are, so two
//! devices that carry the same change make one.

use std::collections::{BTreeMap, HashSet};

use coterie_keys::Hash;
use coterie_model::Id;
use coterie_store::Batches;

use crate::Result;
use crate::replica::{Replica, ledger};

/// The last batches whose items this device has carried. It is absent until the first carrying is complete.
const CARRIED: &str = "carried";
const ITEMS_PER_STEP: usize = 128;

pub struct Carrying {
    /// The last batches that other devices have carried.
    pub by_others: Vec<Hash>,
    /// What another device wrote after this time is the thief's, or is that device's to carry.
    pub until: i64,
}

/// Carries the items that have changed since it last did. `wanted`
/// is given an item's kind, and whether this very device changed it. True if anything was carried.
pub fn carry(new: Replica, old: Replica, carrying: &Carrying, wanted: &dyn Fn(&str, bool) -> bool) -> Result<bool> {
    let (mut items, mut any) = (changed_items(old, carrying)?, false);
    old.member
        .transaction(|| items.keys().try_for_each(|item| Result::<()>::Ok(old.member.writer().join_heads(*item)?)))?;
    // Joining heads writes their conflicts' copies down.
    for item in old.store.unsent_items()? {
        if new.store.home(item)?.row == 0 {
            items.entry(item).or_insert(false);
        }
    }
    for step in Vec::from_iter(items).chunks(ITEMS_PER_STEP) {
        new.member.transaction(|| {
            for (item, is_own) in step {
                if old.store.summary(*item)?.is_some_and(|it| wanted(&it.kind, *is_own)) {
                    any |= carry_item(new, old, *item, if *is_own { i64::MAX } else { carrying.until })?;
                }
            }
            Result::<()>::Ok(())
        })?;
    }
    old.store.set_meta(CARRIED, &ledger::last_batches(old.store)?)?;
    Ok(any)
}

/// Each with whether this device changed it.
fn changed_items(old: Replica, carrying: &Carrying) -> Result<BTreeMap<Id, bool>> {
    let carried: Option<Vec<Hash>> = old.store.meta(CARRIED)?;
    let unsent = if carried.is_none() { old.store.unsent_items()? } else { Vec::new() };
    let (done, has_all) =
        ledger::rows_up_to_known(old.store, &[carrying.by_others.clone(), carried.unwrap_or_default()].concat())?;
    let (own, mut items) =
        (ledger::signed_here(old.store)?, BTreeMap::from_iter(unsent.into_iter().map(|id| (id, true))));
    let late = HashSet::<i64>::from_iter(old.store.ledger().rows_dated_after(carrying.until)?);
    for batch in ledger::batches(old.store, Batches::Connected)? {
        // A device that is behind cannot tell which of the other devices' batches have been carried.
        if !done.contains(&batch.row) && (own.contains(&batch.row) || (has_all && !late.contains(&batch.row))) {
            for (.., part) in ledger::parts(old.store, batch.row)? {
                *items.entry(part.item).or_default() |= own.contains(&batch.row);
            }
        }
    }
    Ok(items)
}

fn carry_item(new: Replica, old: Replica, item: Id, until: i64) -> Result<bool> {
    for (blob, _) in old.store.blobs().of_item(item)? {
        old.blob_dir.pass_on(&blob, new.blob_dir)?;
    }
    if new.store.home(item)?.erased {
        // As when an edit meets an erasure.
        return old.store.draft(item)?.map_or(Ok(false), |draft| Ok(new.store.keep_rescued(&draft).map(|()| true)?));
    }
    for (blob, size) in old.store.blobs().of_item(item)? {
        new.store.blobs().add(item, &blob, size)?;
    }
    let revisions = old.store.revisions_of(item)?.into_iter().filter(|it| it.at <= until).collect();
    Ok(new.store.adopt_missing(item, &new.member.id(), revisions)?)
}

/// Gives the new workspace the files that it uses and that only the old one has.
pub fn carry_blobs(new: Replica, old: Replica) -> Result<bool> {
    let mut any = false;
    for (blob, _) in new.store.blobs().in_use()? {
        any |= old.blob_dir.pass_on(&blob, new.blob_dir)?;
    }
    Ok(any)
}
