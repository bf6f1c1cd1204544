//! Getting work back for a member who is out, from the packs and blobs that they can still open.

use std::path::Path;

use coterie_access::{Action, Record};
use coterie_model::Id;

use super::from_database_copy;
use crate::error::Result;
use crate::merging;
use crate::progress::{Report, Silent};
use crate::remote::file_names::is_access_name;
use crate::remote::{Placement, Remote, RemoteError, RemoteFile};
use crate::replica::Replica;
use crate::replica::attachments_on_disk::{self, Blob};
use crate::replica::inventory::Condition;
use crate::replica::member::Member;
use crate::syncing::{attachment_transfer, sync_loop};

/// Shows a remote's packs and blobs, and not its access records.
struct WithoutAccess<'a>(&'a dyn Remote);

impl Remote for WithoutAccess<'_> {
    fn placement(&self) -> Placement {
        self.0.placement()
    }

    fn list(&self) -> Result<Vec<RemoteFile>, RemoteError> {
        Ok(self.0.list()?.into_iter().filter(|file| !is_access_name(&file.name)).collect())
    }

    fn download(&self, file: &RemoteFile, to: &Path) -> Result<(), RemoteError> {
        self.0.download(file, to)
    }

    fn read(&self, file: &RemoteFile, offset: u64, length: u64) -> Result<Vec<u8>, RemoteError> {
        self.0.read(file, offset, length)
    }

    fn upload(&self, name: &str, from: &Path, label: Option<&str>) -> Result<RemoteFile, RemoteError> {
        self.0.upload(name, from, label)
    }

    fn remove(&self, name: &str) -> Result<(), RemoteError> {
        self.0.remove(name)
    }
}

/// On a new, empty workspace of a member who is out: reads the packs as they could before they went, and then goes
/// out again, which rescues what was theirs. False if some packs are under a key that they never had.
pub fn replay_departure(replica: Replica, present: Member, remote: &dyn Remote) -> Result<bool> {
    let member = replica.member;
    let me = member.id();
    let puts_out = |record: &Record| match record.action {
        Action::Remove(target) => target == me,
        Action::Leave => record.author == me,
        _ => record.action == Action::Delete,
    };
    member.add_records(present.records().into_iter().filter(|record| !puts_out(record)).collect())?;
    sync_loop::pull(replica, &WithoutAccess(remote), &Silent)?;
    let locked = replica.inventory.files_where(|file| matches!(file.condition, Condition::Locked(_)))?;
    from_database_copy::take_records_of(member, present)?;
    merging::settle(replica, &Silent).map(|()| locked.is_empty())
}

/// Fetches blobs that rescued work needs and this device lacks. Their keys are in that work, so this succeeds for
/// someone who is out, for as long as they can reach the remote.
pub fn fetch_blobs(replica: Replica, blobs: &[Blob], remote: &dyn Remote) -> Result<()> {
    let store = replica.store;
    let nobody = Id::default();
    for blob in blobs {
        attachments_on_disk::use_blob(store, nobody, blob)?;
    }
    store.blobs().announce_all_of(nobody)?;
    let fetched = attachment_transfer::sync_blobs(replica, remote, &mut Report::default());
    store.blobs().forget_all_of(nobody)?;
    fetched
}
