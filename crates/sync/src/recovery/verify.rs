//! Checking this device's copy of a workspace.

use coterie_access::Record;
use coterie_keys::Hash;
use coterie_store::Batches;

use crate::batch::Header;
use crate::error::Result;
use crate::replica::attachments_on_disk::hash_file;
use crate::replica::inventory::Condition;
use crate::replica::{Replica, ledger, newer_access};

pub struct Verification {
    /// Equal on two devices exactly when their readable items are.
    pub digest: Hash,
    /// What is wrong on this device.
    pub problems: Vec<String>,
    /// What is merely incomplete, or wrong elsewhere.
    pub notes: Vec<String>,
}

fn count(into: &mut Vec<String>, number: usize, what: &str) {
    into.extend((number > 0).then(|| format!("{what}: {number}.")));
}

pub fn verify(replica: Replica) -> Result<Verification> {
    let store = replica.store;
    let (mut problems, mut notes) = (Vec::new(), Vec::new());
    count(&mut problems, store.damage()?.len(), "Damaged places in the database");
    if !problems.is_empty() {
        return Ok(Verification { digest: Hash::default(), problems, notes });
    }
    store.reading(|| {
        let records = store.ledger().records(|hash, bytes| {
            Record::decode(bytes).is_some_and(|record| record.hash() == hash && record.is_signed())
        })?;
        count(
            &mut problems,
            records.iter().filter(|sound| !**sound).count(),
            "Changes to access with a wrong signature",
        );

        let (mut unsigned, mut spoilt, mut lacking) = (0, 0, 0);
        for batch in ledger::batches(store, Batches::All)? {
            let (parcel, _) = ledger::parcel(store, batch.row)?;
            let signed = Header::decode(&parcel.signed).filter(|(header, signature)| {
                header.hash() == batch.hash && header.author.signed(&batch.hash, signature)
            });
            unsigned += usize::from(signed.is_none());
            for (part, body) in signed.iter().flat_map(|(header, _)| &header.parts).zip(&parcel.bodies) {
                spoilt += usize::from(body.as_ref().is_some_and(|body| !part.names_body(body)));
                lacking += usize::from(body.is_none() && part.is_write() && !store.home(part.item)?.erased);
            }
        }
        count(&mut problems, unsigned, "Changes with a wrong signature");
        count(&mut problems, spoilt, "Changes whose text is not what was signed");
        let connected = ledger::batches(store, Batches::Connected)?.len();
        let heads: Vec<Hash> = ledger::batches(store, Batches::HeadsByScan)?.iter().map(|batch| batch.hash).collect();
        let chained = ledger::rows_up_to(store, &heads)?.unwrap_or_default().len();
        count(&mut problems, connected - chained, "Changes that are cut off from those before them");

        let blobs: Vec<_> = store
            .blobs()
            .in_use()?
            .iter()
            .map(|(id, _)| hash_file(&replica.blob_dir.path(id)).ok().map(|hash| hash == *id))
            .collect();
        count(&mut problems, blobs.iter().filter(|whole| **whole == Some(false)).count(), "Damaged attachments");
        count(
            &mut notes,
            blobs.iter().filter(|whole| whole.is_none()).count(),
            "Attachments that have not arrived yet",
        );
        count(&mut notes, lacking, "Changes whose text has not arrived yet");
        count(&mut notes, ledger::batches(store, Batches::Waiting)?.len(), "Changes that are waiting for earlier ones");
        let damaged = replica.inventory.files_where(|file| file.condition == Condition::Damaged)?.into_iter();
        notes.extend(damaged.map(|file| format!("The shared file {} is damaged, and is being ignored.", file.name)));
        notes.extend(newer_access::newer_data(replica)?);
        Ok(Verification { digest: store.digest()?, problems, notes })
    })
}
