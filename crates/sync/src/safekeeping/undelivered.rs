//! Which of this member's work no one else is known to have.

use std::collections::{BTreeMap, HashSet};

use coterie_access::{Action, CloseReason, ScopeKind};
use coterie_keys::Hash;
use coterie_model::Id;
use coterie_store::Batches;

use crate::batch::{Operation, Part};
use crate::error::Result;
use crate::replica::attachments_on_disk::BlobDir;
use crate::replica::member::Member;
use crate::replica::{inventory, ledger};

/// For each item, the batches in question. It may have none, and only revisions in the outbox.
pub type Work = BTreeMap<Id, HashSet<Hash>>;

/// The items with changes or files of this member's that no remote is known to hold.
pub fn unsent_items(member: Member, blob_dir: BlobDir) -> Result<Vec<Id>> {
    Ok(unsent_work(member, blob_dir)?.into_keys().collect())
}

pub fn unsent_work(member: Member, blob_dir: BlobDir) -> Result<Work> {
    outbox_and(member, blob_dir, member.store.inventory().unplaced_parts_by(&member.id())?)
}

/// The outbox, the files that have not been sent, and these items' batches.
fn outbox_and(member: Member, blob_dir: BlobDir, sealed: Vec<(Id, Hash)>) -> Result<Work> {
    let mut work: Work = member.store.unsent_items()?.into_iter().map(|item| (item, HashSet::new())).collect();
    for (item, batch) in sealed.into_iter().chain(unsent_files(member, blob_dir)?) {
        work.entry(item).or_default().insert(batch);
    }
    Ok(work)
}

/// This member's batches that name a blob which is here and not on the remote, each with its item.
fn unsent_files(member: Member, blob_dir: BlobDir) -> Result<Vec<(Id, Hash)>> {
    let named = member.store.blobs().announced()?;
    let (placed, mut found) = (inventory::placed_blobs(member.store)?, Vec::new());
    for (item, blob) in named.into_iter().filter(|(_, blob)| !placed.contains(blob) && blob_dir.path(blob).exists()) {
        let names_it = |part: &Part| matches!(&part.operation, Operation::Write { blobs, .. } if blobs.iter().any(|(id, _)| *id == blob));
        let mine = member.store.parts().of_item_by(item, &member.id())?;
        found.extend(mine.iter().filter(|(_, part)| names_it(part)).map(|(batch, _)| (item, *batch)));
    }
    Ok(found)
}

/// How many of this member's records that shut someone out no remote is known to hold.
pub fn unsent_limits(member: Member) -> Result<usize> {
    let (access, unsent) = (member.access(), member.store.inventory().unplaced_records()?);
    let limits = |action: &Action| {
        matches!(
            action,
            Action::Grant { grant: None, .. }
                | Action::Close { reason: CloseReason::Revoked, .. }
                | Action::MakeScope { kind: ScopeKind::Restricted | ScopeKind::ReadOnly, .. }
        )
    };
    let records = unsent.iter().filter_map(|hash| access.log.get(hash)).map(|entry| &entry.record);
    Ok(records.filter(|it| it.author == member.id() && (it.cutoff.is_some() || limits(&it.action))).count())
}

/// What is unsent, and what has been sent with no sign that it arrived. A folder may be a copy that never catches
/// up, so the only sign is that another member's batch follows it, or that their record names it.
pub fn undelivered_work(member: Member, blob_dir: BlobDir) -> Result<Work> {
    let (access, me, mut sealed) = (member.access(), member.id(), Vec::new());
    let records = access.log.allowed().map(|entry| &entry.record);
    // An owner who deletes the workspace means their own work to go too.
    let vouching = records.filter(|record| record.author != me || record.action == Action::Delete);
    let mut delivered: HashSet<Hash> = vouching.flat_map(|record| record.cutoff.iter().flatten().copied()).collect();
    for batch in ledger::batches(member.store, Batches::DeepestFirst)? {
        if batch.author != me || delivered.contains(&batch.hash) {
            delivered.extend(batch.links.batches);
            continue;
        }
        let items = member.store.parts().unrescued_items(batch.row)?;
        sealed.extend(items.into_iter().map(|item| (item, batch.hash)));
    }
    outbox_and(member, blob_dir, sealed)
}
