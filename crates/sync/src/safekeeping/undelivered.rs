//! Which of this member's work no one else is known to have.

use std::collections::{BTreeMap, HashSet};

use coterie_access::{Action, CloseReason, ScopeKind};
use coterie_keys::Hash;
use coterie_model::Id;
use coterie_store::Batches;

use crate::batch::{Operation, Part};
use crate::error::Result;
use crate::workspace::Workspace;

/// For each item, the batches in question. It may have none, and only revisions in the outbox.
pub(crate) type Work = BTreeMap<Id, HashSet<Hash>>;

impl Workspace {
    /// The items with changes or files of this member's that no remote is known to hold.
    pub fn unsent_items(&self) -> Result<Vec<Id>> {
        Ok(self.unsent_work()?.into_keys().collect())
    }

    pub(crate) fn unsent_work(&self) -> Result<Work> {
        self.outbox_and(self.store.inventory().unplaced_parts_by(&self.me.id())?)
    }

    /// The outbox, the files that have not been sent, and these items' batches.
    fn outbox_and(&self, sealed: Vec<(Id, Hash)>) -> Result<Work> {
        let mut work: Work = self.store.unsent_items()?.into_iter().map(|item| (item, HashSet::new())).collect();
        for (item, batch) in sealed.into_iter().chain(self.unsent_files()?) {
            work.entry(item).or_default().insert(batch);
        }
        Ok(work)
    }

    /// This member's batches that name a blob which is here and not on the remote, each with its item.
    fn unsent_files(&self) -> Result<Vec<(Id, Hash)>> {
        let named = self.store.blobs().announced()?;
        let (placed, mut found) = (self.placed_blobs()?, Vec::new());
        for (item, blob) in
            named.into_iter().filter(|(_, blob)| !placed.contains(blob) && self.blob_path(blob).exists())
        {
            let names_it = |part: &Part| matches!(&part.operation, Operation::Write { blobs, .. } if blobs.iter().any(|(id, _)| *id == blob));
            let mine = self.store.parts().of_item_by(item, &self.me.id())?;
            found.extend(mine.iter().filter(|(_, part)| names_it(part)).map(|(batch, _)| (item, *batch)));
        }
        Ok(found)
    }

    /// How many of this member's records that shut someone out no remote is known to hold.
    pub fn unsent_limits(&self) -> Result<usize> {
        let (access, unsent) = (self.access(), self.store.inventory().unplaced_records()?);
        let limits = |action: &Action| {
            matches!(
                action,
                Action::Grant { grant: None, .. }
                    | Action::Close { reason: CloseReason::Revoked, .. }
                    | Action::MakeScope { kind: ScopeKind::Restricted | ScopeKind::ReadOnly, .. }
            )
        };
        let records = unsent.iter().filter_map(|hash| access.log.get(hash)).map(|entry| &entry.record);
        Ok(records.filter(|it| it.author == self.me.id() && (it.cutoff.is_some() || limits(&it.action))).count())
    }

    /// What is unsent, and what has been sent with no sign that it arrived. A folder may be a copy that never catches
    /// up, so the only sign is that another member's batch follows it, or that their record names it.
    pub(crate) fn undelivered_work(&self) -> Result<Work> {
        let (access, me, mut sealed) = (self.access(), self.me.id(), Vec::new());
        let records = access.log.allowed().map(|entry| &entry.record);
        // An owner who deletes the workspace means their own work to go too.
        let vouching = records.filter(|record| record.author != me || record.action == Action::Delete);
        let mut delivered: HashSet<Hash> =
            vouching.flat_map(|record| record.cutoff.iter().flatten().copied()).collect();
        for batch in self.batches(Batches::DeepestFirst)? {
            if batch.author != me || delivered.contains(&batch.hash) {
                delivered.extend(batch.links.batches);
                continue;
            }
            let items = self.store.parts().unrescued_items(batch.row)?;
            sealed.extend(items.into_iter().map(|item| (item, batch.hash)));
        }
        self.outbox_and(sealed)
    }
}
