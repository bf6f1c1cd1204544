//! The sync loop: download, merge, seal, upload.

use std::cell::Cell;
use std::time::Duration;

use coterie_access::bundle;
use coterie_keys::{ScopeKey, random};
use coterie_store::{Batches, Filter, SizedEntries};

use super::attachment_transfer;
use crate::error::{Error, Result};
use crate::progress::{Progress, Report, Silent};
use crate::remote::{Placement, Remote, RemoteError, RemoteFile, file_names};
use crate::replica::inventory::{Condition, Contents, Known, Shelf};
use crate::replica::succession;
use crate::replica::{Replica, ledger, newer_access, scratch};
use crate::signing::{access_records, batches};
use crate::{merging, pack};

pub const SYNC: &str = "sync";
/// Tries at the fixed files while others are writing them too.
const MOST_ROUNDS: u32 = 12;

/// One sync in progress.
pub struct SyncRun<'a> {
    pub replica: Replica<'a>,
    pub remote: &'a dyn Remote,
    pub progress: &'a dyn Progress,
    pub report: Report,
    pub listing: Vec<RemoteFile>,
    /// A file came, went or changed, or this sync wrote one.
    pub changed: bool,
    /// A file that is listed could not be read, so what is known of it may be out of date.
    pub in_doubt: bool,
    /// Fixed files with an unknown key or version may be replaced.
    pub repair: bool,
}

fn with_run<'a>(
    replica: Replica<'a>,
    remote: &'a dyn Remote,
    progress: &'a dyn Progress,
    work: impl FnOnce(&mut SyncRun<'a>) -> Result<()>,
) -> Result<Report> {
    let dir = replica.dir;
    let _lock = scratch::exclusively(dir, SYNC)?;
    scratch::clear(dir, SYNC);
    replica.member.refresh()?;
    let copies = || replica.store.list(&Filter { copies_only: true, ..Filter::default() });
    let before = copies()?;
    let report = Report::default();
    let mut sync = SyncRun {
        replica,
        remote,
        progress,
        report,
        listing: Vec::new(),
        changed: false,
        in_doubt: false,
        repair: false,
    };
    work(&mut sync)?;
    let conflicts = copies()?.iter().filter(|copy| !before.iter().any(|old| old.id == copy.id)).count() as u64;
    Ok(Report { conflicts, ..sync.report })
}

pub fn sync(replica: Replica, remote: &dyn Remote, progress: &dyn Progress) -> Result<Report> {
    sync_around(replica, remote, progress, &|| Ok(()))
}

/// As [`sync`]. `before_sealing` runs each time that what has arrived is merged, and nothing is sealed yet.
pub fn sync_around(
    replica: Replica,
    remote: &dyn Remote,
    progress: &dyn Progress,
    before_sealing: &dyn Fn() -> Result<()>,
) -> Result<Report> {
    with_run(replica, remote, progress, |sync| sync.run(before_sealing))
}

/// Downloads and merges, and sends nothing.
pub fn pull(replica: Replica, remote: &dyn Remote, progress: &dyn Progress) -> Result<Report> {
    with_run(replica, remote, progress, SyncRun::pull)
}

/// Reads the access log alone.
pub fn pull_access(replica: Replica, remote: &dyn Remote) -> Result<Report> {
    with_run(replica, remote, &Silent, SyncRun::pull_access)
}

/// Syncs the access log alone.
pub fn sync_access(replica: Replica, remote: &dyn Remote) -> Result<Report> {
    with_run(replica, remote, &Silent, |sync| {
        sync.until_settled(|sync| sync.pull_access().and_then(|()| sync.push_access()))
    })
}

/// Gives each fixed file that is empty a content that holds nothing. Google's Picker may hide one that was never written.
pub fn write_empty_files(replica: Replica, remote: &dyn Remote) -> Result<Report> {
    with_run(replica, remote, &Silent, |sync| {
        if !replica.member.may_read(None) || remote.listed()?.iter().all(|file| file.size > 0) {
            return Ok(());
        }
        sync.until_settled(|sync| {
            sync.pull()?;
            let Some(key) = sync.pack_key()? else { return Ok(()) };
            for file in remote.listed()?.iter().filter(|file| file.size == 0) {
                match &*file.name {
                    file_names::ATTACHMENTS_FILE => attachment_transfer::write_empty(replica, remote)?,
                    name if file_names::TIER_FILES.contains(&name) => {
                        sync.upload(name, Some(&key), &SizedEntries::new(), None)?
                    }
                    _ => {}
                }
            }
            Ok(())
        })
    })
}

/// Reads every file again, and replaces the fixed ones that cannot be read even if they may be someone's good data.
/// From an admin, it also tells every device to stop waiting for access records that cannot be read.
pub fn repair(replica: Replica, remote: &dyn Remote, progress: &dyn Progress) -> Result<Report> {
    with_run(replica, remote, progress, |sync| {
        sync.repair = true;
        replica.inventory.forget_remote()?;
        sync.run(&|| Ok(()))
    })
}

impl SyncRun<'_> {
    fn run(&mut self, before_sealing: &dyn Fn() -> Result<()>) -> Result<()> {
        let has_repaired = Cell::new(false);
        self.until_settled(|sync| {
            sync.pull()?;
            match succession::require_may_sign(sync.replica.member) {
                Err(Error::AwaitsTakeover) => return sync.push_access(),
                other => other?,
            }
            if sync.repair && !has_repaired.replace(true) {
                sync.pass_over_newer_data()?;
            }
            if sync.replica.member.may_read(None) && newer_access::awaits_update(sync.replica)? {
                return sync.wait_for_update();
            }
            before_sealing()?;
            sync.push()
        })?;
        self.warn_of_what_waits()
    }

    /// In a folder, records that were signed earlier still go out. A fixed file cannot take them without being replaced.
    fn wait_for_update(&mut self) -> Result<()> {
        match self.remote.placement() {
            Placement::WriteOnce => self.push_access(),
            Placement::Fixed => {
                // Whoever gets the error does not go on to the files. A fault with those matters less than it does.
                attachment_transfer::sync_blobs(self.replica, self.remote, &mut self.report).ok();
                Err(Error::NewerAccess)
            }
        }
    }

    /// A server may ignore the condition on a write, so fixed files are looked at again after one.
    fn until_settled(&mut self, round: impl Fn(&mut Self) -> Result<()>) -> Result<()> {
        for attempt in 0..MOST_ROUNDS {
            let uploaded = self.report.bytes_up;
            match round(self) {
                Ok(()) if self.report.bytes_up == uploaded || self.remote.placement() == Placement::WriteOnce => {
                    return Ok(());
                }
                Ok(()) => {}
                Err(Error::Remote(RemoteError::Raced)) => {
                    std::thread::sleep(Duration::from_micros(u64::from(random::<1>()[0]) * 40 * u64::from(attempt)));
                }
                Err(error) => return Err(error),
            }
        }
        Err(RemoteError::Raced.into())
    }

    fn push(&mut self) -> Result<()> {
        let member = self.replica.member;
        if self.repair {
            self.push_access()?;
        }
        let records = member.access().log.len();
        access_records::keep_up(self.replica)?;
        if member.access().log.len() != records {
            merging::settle(self.replica, self.progress)?;
        }
        if !member.may_read(None) {
            return self.push_from_outside();
        }
        self.progress.report("Sending changes", 0, None)?;
        batches::seal(self.replica)?;
        self.replica.inventory.audit()?;
        match self.remote.placement() {
            Placement::WriteOnce => self.push_to_folder(Shelf::Packs),
            Placement::Fixed => self.fill_tiers(),
        }?;
        self.push_access()
    }

    /// Someone who is out, or not yet in, sends only records of their own. The owner of a deleted workspace then
    /// removes its content; the log stays, so that the others learn of it.
    fn push_from_outside(&mut self) -> Result<()> {
        let member = self.replica.member;
        let (access, me) = (member.access(), member.id());
        if !access.state().members.get(&me).is_some_and(|member| member.removed) {
            self.push_access()?;
        }
        if access.state().deleted && access.state().owner == me {
            let ours = self.name_prefix();
            for file in self.listing.iter().filter(|file| file.size > 0 && !file_names::is_access_name(&file.name)) {
                if self.remote.placement() == Placement::Fixed || file.name.starts_with(&ours) {
                    self.remote.remove(&file.name)?;
                }
            }
        }
        Ok(())
    }

    pub fn push_access(&mut self) -> Result<()> {
        match self.remote.placement() {
            Placement::WriteOnce => self.push_to_folder(Shelf::Access),
            Placement::Fixed => self.fill_access_file(),
        }
    }

    /// The key for new packs, once the record that made it is on the remote. `None` for a viewer who has to wait for a
    /// writer to replace a tainted one.
    pub fn pack_key(&mut self) -> Result<Option<ScopeKey>> {
        let key = match access_records::sealing_key(self.replica, None) {
            Err(Error::NoKey) => return Ok(None),
            key => key?,
        };
        self.push_access()?;
        Ok(Some(key))
    }

    /// Writes these batches as a pack under `key` or, with no key, these records as a bundle.
    pub fn upload(
        &mut self,
        name: &str,
        key: Option<&ScopeKey>,
        entries: &SizedEntries,
        label: Option<&str>,
    ) -> Result<()> {
        let Replica { store, member, .. } = self.replica;
        let path = scratch::new_file(self.replica.dir, SYNC)?;
        let mut contents = Contents { entries: entries.iter().map(|(row, _)| *row).collect(), gaps: Vec::new() };
        let mut sent = 0;
        for row in &contents.entries {
            sent += store.inventory().unplaced_changes(*row)?;
        }
        if let Some(key) = key {
            let parcel = |row: &i64| {
                let (parcel, gaps) = ledger::parcel(store, *row)?;
                contents.gaps.extend(gaps);
                Ok(parcel)
            };
            pack::write(&path, &member.workspace, key, contents.entries.iter().map(parcel))?;
        } else {
            let record = |row: &i64| store.ledger().bytes(*row);
            let records: Vec<Option<Vec<u8>>> = contents.entries.iter().map(record).collect::<Result<_, _>>()?;
            std::fs::write(&path, bundle::encode(&member.workspace, records.into_iter().flatten().collect()))?;
        }

        let file = self.remote.upload(name, &path, label)?;
        (self.report.bytes_up, self.report.sent, self.changed) =
            (self.report.bytes_up + file.size, self.report.sent + sent, true);
        let shelf = if key.is_some() { Shelf::Packs } else { Shelf::Access };
        self.replica
            .inventory
            .remember(Known { key: key.map(ScopeKey::id), ..Known::new(&file, shelf, Condition::Sound) }, &contents)
    }

    fn warn_of_what_waits(&mut self) -> Result<()> {
        if !self.replica.member.may_read(None) {
            return Ok(());
        }
        newer_access::newer_data(self.replica)?.into_iter().for_each(|warning| self.report.warn(warning));
        let is_locked = |file: &Known| file.shelf == Shelf::Packs && matches!(file.condition, Condition::Locked(_));
        if self.replica.inventory.known_files()?.iter().any(is_locked) {
            self.report.warn("Some changes are under a key that has not reached this device yet.".into());
        }
        if !ledger::batches(self.replica.store, Batches::OneWaiting)?.is_empty() {
            self.report
                .warn("Some changes are waiting for earlier ones, which will come when another member syncs.".into());
        }
        Ok(())
    }
}
