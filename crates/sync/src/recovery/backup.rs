//! A backup is what a synced folder would hold, so restoring one is a merge like any other.

use std::path::Path;

use coterie_access::bundle;
use coterie_model::Id;
use coterie_store::Batches;

use crate::error::{Error, Result};
use crate::pack;
use crate::replica::ledger::Batch;
use crate::syncing::attachment_transfer::BLOB_SUFFIX;
use crate::syncing::push_to_folder::{ACCESS_SUFFIX, PACK_SUFFIX};
use crate::workspace::Workspace;

const WORK: &str = "backup";

impl Workspace {
    /// Gives `take` each file's name and path. All are ciphertext. The bodies of `left_out` items are not in them.
    pub fn back_up<E: From<Error>>(
        &self,
        left_out: &[Id],
        mut take: impl FnMut(&str, &Path) -> Result<(), E>,
    ) -> Result<(), E> {
        let _lock = self.exclusively(WORK)?;
        self.clear_scratch(WORK);
        self.seal()?;
        let (records, batches) = (self.scratch(WORK)?, self.scratch(WORK)?);
        self.write_backup(left_out, &records, &batches)?;
        take(&format!("backup{ACCESS_SUFFIX}"), &records)?;
        take(&format!("backup{PACK_SUFFIX}"), &batches)?;
        for (id, _) in
            self.store.blobs().in_use().map_err(Error::from)?.into_iter().filter(|(id, _)| self.blob_path(id).exists())
        {
            take(&format!("{}{BLOB_SUFFIX}", self.blob_name_prefix(&id)), &self.blob_path(&id))?;
        }
        Ok(())
    }

    fn write_backup(&self, left_out: &[Id], records: &Path, batches: &Path) -> Result<()> {
        let access = self.access();
        let key = *access.keys().latest(None).first().ok_or(Error::NoKey)?;
        std::fs::write(
            records,
            bundle::encode(&self.id, access.log.all().map(|entry| entry.record.encode()).collect()),
        )?;
        let parcel = |batch: &Batch| {
            let mut parcel = self.parcel(batch.row)?.0;
            for ((.., part), body) in self.parts(batch.row)?.iter().zip(&mut parcel.bodies) {
                body.take_if(|_| left_out.contains(&part.item));
            }
            Ok(parcel)
        };
        self.store.reading(|| pack::write(batches, &self.id, key, self.batches(Batches::All)?.iter().map(parcel)))
    }
}
