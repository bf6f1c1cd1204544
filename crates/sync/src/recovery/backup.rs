//! A backup is what a synced folder would hold, so restoring one is a merge like any other.

use std::path::Path;

use coterie_access::bundle;
use coterie_model::Id;
use coterie_store::Batches;

use crate::error::{Error, Result};
use crate::pack;
use crate::remote::file_names::{self, ACCESS_SUFFIX, BLOB_SUFFIX, PACK_SUFFIX};
use crate::replica::ledger::{self, Batch};
use crate::replica::member::Member;
use crate::replica::{Replica, scratch};
use crate::signing::batches;

const WORK: &str = "backup";

/// Gives `take` each file's name and path. All are ciphertext. The bodies of `left_out` items are not in them.
pub fn back_up<E: From<Error>>(
    replica: Replica,
    left_out: &[Id],
    mut take: impl FnMut(&str, &Path) -> Result<(), E>,
) -> Result<(), E> {
    let Replica { member, blob_dir, dir, .. } = replica;
    let _lock = scratch::exclusively(dir, WORK)?;
    scratch::clear(dir, WORK);
    batches::seal(replica)?;
    let (records, batches) = (scratch::new_file(dir, WORK)?, scratch::new_file(dir, WORK)?);
    write_backup(member, left_out, &records, &batches)?;
    take(&format!("backup{ACCESS_SUFFIX}"), &records)?;
    take(&format!("backup{PACK_SUFFIX}"), &batches)?;
    for (id, _) in
        replica.store.blobs().in_use().map_err(Error::from)?.into_iter().filter(|(id, _)| blob_dir.path(id).exists())
    {
        take(&format!("{}{BLOB_SUFFIX}", file_names::blob_name_prefix(&member.workspace, &id)), &blob_dir.path(&id))?;
    }
    Ok(())
}

fn write_backup(member: Member, left_out: &[Id], records: &Path, batches: &Path) -> Result<()> {
    let access = member.access();
    let key = *access.keys().latest(None).first().ok_or(Error::NoKey)?;
    std::fs::write(
        records,
        bundle::encode(&member.workspace, access.log.all().map(|entry| entry.record.encode()).collect()),
    )?;
    let parcel = |batch: &Batch| {
        let mut parcel = ledger::parcel(member.store, batch.row)?.0;
        for ((.., part), body) in ledger::parts(member.store, batch.row)?.iter().zip(&mut parcel.bodies) {
            body.take_if(|_| left_out.contains(&part.item));
        }
        Ok(parcel)
    };
    member.store.reading(|| {
        pack::write(batches, &member.workspace, key, ledger::batches(member.store, Batches::All)?.iter().map(parcel))
    })
}
