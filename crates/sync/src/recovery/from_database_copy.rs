//! Getting work back from another copy of the database: a damaged one, or a twin that some sync program left.

use std::fs;

use coterie_access::Record;
use coterie_model::Id;

use crate::error::Result;
use crate::pack;
use crate::progress::Silent;
use crate::remote::file_names::PACK_SUFFIX;
use crate::remote::folder::Folder;
use crate::replica::member::Member;
use crate::replica::{Replica, ledger};
use crate::syncing::sync_loop;

/// Takes in the other copy's access records.
pub fn take_records_of(member: Member, old: Member) -> Result<()> {
    member.add_records(old.records().into_iter().filter(Record::is_signed).collect()).map(drop)
}

/// Takes in what can be read of the other copy's batches, which are checked like any that arrive, and its queue of
/// rescued work.
pub fn take_batches_of(replica: Replica, old: Replica) -> Result<()> {
    let member = replica.member;
    let (folder, access) = (tempfile::tempdir_in(replica.dir)?, member.access());
    if let Some(key) = access.keys().latest(None).first() {
        let path = folder.path().join(format!("salvaged{PACK_SUFFIX}"));
        fs::File::create(&path)?;
        let last = old.store.ledger().last_batch_row().unwrap_or_default();
        let is_batch = |row: &i64| old.store.ledger().is_batch(*row).unwrap_or_default();
        let parcels = (1..=last).filter(is_batch).filter_map(|row| ledger::parcel(old.store, row).ok());
        pack::write(&path, &member.workspace, key, parcels.map(|(parcel, _)| Ok(parcel)))?;
        sync_loop::pull(replica, &Folder(folder.path().into()), &Silent)?;
        replica.inventory.forget_remote()?;
    }
    let mut row = 0;
    while let Ok(Some((next, draft))) = old.store.rescued_after(row) {
        replica.store.keep_rescued(&draft)?;
        row = next;
    }
    Ok(())
}

/// Puts what the other copy has not sent of the item in this outbox. False if that cannot be read, or if the item
/// has since gone elsewhere.
pub fn take_unsent_of(member: Member, old: Member, item: Id) -> Result<bool> {
    let blobs = old.store.blobs().unannounced(item);
    let (Ok(theirs), Ok(revisions), Ok(blobs)) = (old.store.home(item), old.store.unsent_of(item), blobs) else {
        return Ok(false);
    };
    member.transaction(|| {
        let home = member.store.settle(item, theirs.origin)?;
        let fits = !home.erased && home.place == theirs.place && old.id() == member.id();
        let has_past = member.store.has_sealed(item)? || old.store.has_sealed(item).is_ok_and(|sealed| !sealed);
        if !fits
            || !has_past
            || revisions.is_empty()
            || !member.access().state().may_write(&member.id(), home.place.scope)
        {
            return Ok(false);
        }
        for (id, size) in blobs {
            member.store.blobs().add(item, &id, size)?;
        }
        Ok(member.store.adopt_unsent(item, &member.id(), &revisions).map(|()| true)?)
    })
}
