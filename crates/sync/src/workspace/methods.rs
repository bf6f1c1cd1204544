//! All that can be asked of a [`Workspace`]. Each entry is documented at the function that it leads to.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{Read, Write};
use std::path::Path;
use std::sync::Arc;

use coterie_access::{Action, Note, Record, ScopeId};
use coterie_keys::{Hash, Identity, ScopeKey, Signer};
use coterie_model::Id;
use coterie_store::Writer;
use serde::Serialize;

use super::Workspace;
use crate::batch::Parcel;
use crate::error::{Error, Result};
use crate::merging::{self, decrypting};
use crate::progress::{Progress, Report};
use crate::recovery::verify::{self, Verification};
use crate::recovery::{after_removal, backup, from_database_copy};
use crate::remote::Remote;
use crate::replica::attachments_on_disk::{self, Blob};
use crate::replica::ledger::{self, Forgery, Written};
use crate::replica::member::Access;
use crate::replica::{newer_access, scratch};
use crate::safekeeping::{dropping, rescue, undelivered};
use crate::signing::{access_records, batches, clock, erase_and_move};
use crate::syncing::{attachment_transfer, sync_loop};

impl Workspace {
    // What this device holds

    pub fn may_read(&self, scope: ScopeId) -> bool {
        self.member().may_read(scope)
    }

    pub fn private_to(&self, scope: ScopeId) -> Option<Signer> {
        self.member().private_to(scope)
    }

    pub fn now(&self) -> i64 {
        self.member().now()
    }

    pub fn access(&self) -> Arc<Access> {
        self.member().access()
    }

    pub fn unreadable_scopes(&self) -> BTreeSet<Hash> {
        self.member().unreadable_scopes()
    }

    pub fn writer(&self) -> Writer<'_> {
        self.member().writer()
    }

    pub fn refresh(&self) -> Result<()> {
        self.member().refresh()
    }

    pub fn transaction<T, E>(&self, work: impl FnOnce() -> Result<T, E>) -> Result<T, E>
    where
        E: From<coterie_store::Error> + From<Error>,
    {
        self.member().transaction(work)
    }

    pub fn add_records(&self, records: Vec<Record>) -> Result<usize> {
        self.member().add_records(records)
    }

    pub fn store_blob(&self, source: &mut dyn Read) -> Result<Blob> {
        self.blob_dir().store(source)
    }

    pub fn use_blob(&self, item: Id, blob: &Blob) -> Result<()> {
        attachments_on_disk::use_blob(&self.store, item, blob)
    }

    pub fn has_blob(&self, blob: &Blob) -> bool {
        self.blob_dir().has(blob)
    }

    pub fn copy_blob_to(&self, blob: &Blob, other: &Self) -> Result<()> {
        self.blob_dir().copy_to(blob, other.blob_dir())
    }

    pub fn read_blob(&self, blob: &Blob, to: &mut dyn Write) -> Result<()> {
        self.blob_dir().read(blob, to)
    }

    pub fn blob_bytes(&self) -> Result<u64> {
        attachments_on_disk::blob_bytes(&self.store)
    }

    pub fn forget_remote(&self) -> Result<()> {
        self.inventory().forget_remote()
    }

    pub fn parcels(&self) -> Result<Vec<Parcel>> {
        ledger::parcels(&self.store)
    }

    pub fn forgeries(&self) -> Result<Vec<Forgery>> {
        ledger::forgeries(&self.store)
    }

    pub fn written(&self, author: Option<Signer>, limit: u32) -> Result<Vec<Written>> {
        ledger::written(&self.store, author, limit)
    }

    pub fn has_been_left(&self, scope: Hash) -> Result<bool> {
        ledger::has_been_left(&self.store, scope)
    }

    pub fn unsent_records(&self) -> Result<u32> {
        ledger::unsent_records(&self.store)
    }

    pub fn awaits_update(&self) -> Result<bool> {
        newer_access::awaits_update(self.replica())
    }

    pub fn newer_data(&self) -> Result<Vec<String>> {
        newer_access::newer_data(self.replica())
    }

    pub fn exclusively(&self, work: &str) -> Result<File> {
        scratch::exclusively(&self.dir, work)
    }

    // Saving and dropping

    pub fn withdraw_unsent(&self, item: Id) -> Result<()> {
        dropping::withdraw_unsent(self.replica(), item)
    }

    pub fn sweep(&self) -> Result<()> {
        dropping::sweep(self.replica())
    }

    pub fn rescue_unsent(&self) -> Result<usize> {
        rescue::rescue_unsent(self.member(), self.blob_dir())
    }

    pub fn rescue_all(&self) -> Result<()> {
        rescue::rescue_all(self.member(), self.blob_dir())
    }

    pub fn rescue_private_area(&self, owner: &Identity) -> Result<BTreeSet<Id>> {
        rescue::rescue_private_area(self.member(), owner)
    }

    pub fn areas_saved(&self) -> Result<BTreeSet<Signer>> {
        rescue::areas_saved(&self.store)
    }

    pub fn unsent_items(&self) -> Result<Vec<Id>> {
        undelivered::unsent_items(self.member(), self.blob_dir())
    }

    pub fn unsent_limits(&self) -> Result<usize> {
        undelivered::unsent_limits(self.member())
    }

    // Merging

    pub fn settle(&self, progress: &dyn Progress) -> Result<()> {
        merging::settle(self.replica(), progress)
    }

    pub fn open_judged(&self, progress: &dyn Progress) -> Result<()> {
        decrypting::open_judged(self.member(), progress)
    }

    // Signing

    pub fn sign(&self, action: Action) -> Result<Hash> {
        access_records::sign(self.replica(), action)
    }

    pub fn sign_as(&self, author: &Identity, action: Action) -> Result<Hash> {
        access_records::sign_as(self.replica(), author, action)
    }

    pub fn rotate(&self, scope: ScopeId, rewrite: bool) -> Result<()> {
        access_records::rotate(self.replica(), scope, rewrite)
    }

    pub fn keep_up(&self) -> Result<()> {
        access_records::keep_up(self.replica())
    }

    pub fn sealing_key(&self, scope: ScopeId) -> Result<ScopeKey> {
        access_records::sealing_key(self.replica(), scope)
    }

    pub fn note(&self, content: &impl Serialize) -> Result<Note> {
        access_records::note(self.replica(), content)
    }

    pub fn join(&self, link: &Identity) -> Result<()> {
        access_records::join(self.replica(), &self.joiner(), link)
    }

    pub fn seal(&self) -> Result<()> {
        batches::seal(self.replica())
    }

    pub fn clock_warning(&self) -> Result<Option<String>> {
        clock::clock_warning(self.member())
    }

    pub fn erase(&self, items: &[Id]) -> Result<usize> {
        erase_and_move::erase(self.replica(), items)
    }

    pub fn move_to_scopes(&self, moves: &[(Id, ScopeId)]) -> Result<()> {
        erase_and_move::move_to_scopes(self.replica(), moves)
    }

    // Syncing

    pub fn sync_blobs(&self, remote: &dyn Remote, report: &mut Report) -> Result<()> {
        attachment_transfer::sync_blobs(self.replica(), remote, report)
    }

    pub fn sync(&self, remote: &dyn Remote, progress: &dyn Progress) -> Result<Report> {
        sync_loop::sync(self.replica(), remote, progress)
    }

    pub fn sync_around(
        &self,
        remote: &dyn Remote,
        progress: &dyn Progress,
        before_sealing: &dyn Fn() -> Result<()>,
    ) -> Result<Report> {
        sync_loop::sync_around(self.replica(), remote, progress, before_sealing)
    }

    pub fn pull(&self, remote: &dyn Remote, progress: &dyn Progress) -> Result<Report> {
        sync_loop::pull(self.replica(), remote, progress)
    }

    pub fn pull_access(&self, remote: &dyn Remote) -> Result<Report> {
        sync_loop::pull_access(self.replica(), remote)
    }

    pub fn sync_access(&self, remote: &dyn Remote) -> Result<Report> {
        sync_loop::sync_access(self.replica(), remote)
    }

    pub fn write_empty_files(&self, remote: &dyn Remote) -> Result<Report> {
        sync_loop::write_empty_files(self.replica(), remote)
    }

    pub fn repair(&self, remote: &dyn Remote, progress: &dyn Progress) -> Result<Report> {
        sync_loop::repair(self.replica(), remote, progress)
    }

    // Backups, checks and recovery

    pub fn replay_departure(&self, present: &Self, remote: &dyn Remote) -> Result<bool> {
        after_removal::replay_departure(self.replica(), present.member(), remote)
    }

    pub fn fetch_blobs(&self, blobs: &[Blob], remote: &dyn Remote) -> Result<()> {
        after_removal::fetch_blobs(self.replica(), blobs, remote)
    }

    pub fn back_up<E: From<Error>>(
        &self,
        left_out: &[Id],
        take: impl FnMut(&str, &Path) -> Result<(), E>,
    ) -> Result<(), E> {
        backup::back_up(self.replica(), left_out, take)
    }

    pub fn take_records_of(&self, old: &Self) -> Result<()> {
        from_database_copy::take_records_of(self.member(), old.member())
    }

    pub fn take_batches_of(&self, old: &Self) -> Result<()> {
        from_database_copy::take_batches_of(self.replica(), old.replica())
    }

    pub fn take_unsent_of(&self, old: &Self, item: Id) -> Result<bool> {
        from_database_copy::take_unsent_of(self.member(), old.member(), item)
    }

    pub fn verify(&self) -> Result<Verification> {
        verify::verify(self.replica())
    }
}
