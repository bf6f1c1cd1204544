//! The sync loop: download, merge, seal, upload.

use std::cell::Cell;
use std::time::Duration;

use coterie_access::bundle;
use coterie_keys::{ScopeKey, random};
use coterie_store::{Batches, Filter, SizedEntries};

use super::pull;
use crate::error::{Error, Result};
use crate::pack;
use crate::remote::{Placement, Remote, RemoteError, RemoteFile};
use crate::replica::inventory::{Condition, Contents, Known, Shelf};
use crate::workspace::Workspace;

pub(crate) const SYNC: &str = "sync";
/// Tries at the fixed files while others are writing them too.
const MOST_ROUNDS: u32 = 12;

/// Told how long work is going. An error stops the work at a point from which it can resume.
pub trait Progress {
    fn report(&self, step: &'static str, done: u64, total: Option<u64>) -> Result<()>;
}

pub struct Silent;

impl Progress for Silent {
    fn report(&self, _: &'static str, _: u64, _: Option<u64>) -> Result<()> {
        Ok(())
    }
}

/// `sent` and `received` count changes to items and to access.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Report {
    pub sent: u64,
    pub received: u64,
    pub bytes_up: u64,
    pub bytes_down: u64,
    /// Copies that this sync brought about.
    pub conflicts: u64,
    pub warnings: Vec<String>,
}

impl Report {
    pub fn followed_by(self, next: Self) -> Self {
        Self {
            sent: self.sent + next.sent,
            received: self.received + next.received,
            bytes_up: self.bytes_up + next.bytes_up,
            bytes_down: self.bytes_down + next.bytes_down,
            conflicts: self.conflicts + next.conflicts,
            warnings: [self.warnings, next.warnings].concat(),
        }
    }

    pub(crate) fn warn(&mut self, warning: String) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }
}

/// One sync in progress.
pub(crate) struct Cycle<'a> {
    pub workspace: &'a Workspace,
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

impl Workspace {
    fn cycle<'a>(
        &'a self,
        remote: &'a dyn Remote,
        progress: &'a dyn Progress,
        work: impl FnOnce(&mut Cycle<'a>) -> Result<()>,
    ) -> Result<Report> {
        let _lock = self.exclusively(SYNC)?;
        self.clear_scratch(SYNC);
        self.refresh()?;
        let copies = || self.store.list(&Filter { copies_only: true, ..Filter::default() });
        let before = copies()?;
        let report = Report::default();
        let mut cycle = Cycle {
            workspace: self,
            remote,
            progress,
            report,
            listing: Vec::new(),
            changed: false,
            in_doubt: false,
            repair: false,
        };
        work(&mut cycle)?;
        let conflicts = copies()?.iter().filter(|copy| !before.iter().any(|old| old.id == copy.id)).count() as u64;
        Ok(Report { conflicts, ..cycle.report })
    }

    pub fn sync(&self, remote: &dyn Remote, progress: &dyn Progress) -> Result<Report> {
        self.sync_around(remote, progress, &|| Ok(()))
    }

    /// As [`Self::sync`]. `before_sealing` runs each time that what has arrived is merged, and nothing is sealed yet.
    pub fn sync_around(
        &self,
        remote: &dyn Remote,
        progress: &dyn Progress,
        before_sealing: &dyn Fn() -> Result<()>,
    ) -> Result<Report> {
        self.cycle(remote, progress, |cycle| cycle.run(before_sealing))
    }

    /// Downloads and merges, and sends nothing.
    pub fn pull(&self, remote: &dyn Remote, progress: &dyn Progress) -> Result<Report> {
        self.cycle(remote, progress, Cycle::pull)
    }

    /// Reads the access log alone.
    pub fn pull_access(&self, remote: &dyn Remote) -> Result<Report> {
        self.cycle(remote, &Silent, Cycle::pull_access)
    }

    /// Syncs the access log alone.
    pub fn sync_access(&self, remote: &dyn Remote) -> Result<Report> {
        self.cycle(remote, &Silent, |cycle| {
            cycle.until_settled(|cycle| cycle.pull_access().and_then(|()| cycle.push_access()))
        })
    }

    /// Reads every file again, and replaces the fixed ones that cannot be read even if they may be someone's good data.
    /// From an admin, it also tells every device to stop waiting for access records that cannot be read.
    pub fn repair(&self, remote: &dyn Remote, progress: &dyn Progress) -> Result<Report> {
        self.cycle(remote, progress, |cycle| {
            cycle.repair = true;
            self.forget_remote()?;
            cycle.run(&|| Ok(()))
        })
    }
}

impl Cycle<'_> {
    fn run(&mut self, before_sealing: &dyn Fn() -> Result<()>) -> Result<()> {
        let has_repaired = Cell::new(false);
        self.until_settled(|cycle| {
            cycle.pull()?;
            if cycle.repair && !has_repaired.replace(true) {
                cycle.pass_over_newer_data()?;
            }
            if cycle.workspace.may_read(None) && cycle.workspace.awaits_update()? {
                return cycle.wait_for_update();
            }
            before_sealing()?;
            cycle.push()
        })?;
        self.warn_of_what_waits()
    }

    fn pass_over_newer_data(&mut self) -> Result<()> {
        if self.workspace.pass_over_unread_bundles()? {
            self.report.warn(
                "Changes to access that this Coterie cannot read were passed over. If they came from a newer Coterie, \
                 check the members and the grants."
                    .into(),
            );
        }
        self.workspace.pass_over_attachments(&self.listing)
    }

    /// In a folder, records that were signed earlier still go out. A fixed file cannot take them without being replaced.
    fn wait_for_update(&mut self) -> Result<()> {
        match self.remote.placement() {
            Placement::WriteOnce => self.push_access(),
            Placement::Fixed => {
                // Whoever gets the error does not go on to the files. A fault with those matters less than it does.
                self.workspace.sync_blobs(self.remote, &mut self.report).ok();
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
        let workspace = self.workspace;
        if self.repair {
            self.push_access()?;
        }
        let records = workspace.access().log.len();
        workspace.keep_up()?;
        if workspace.access().log.len() != records {
            workspace.settle(self.progress)?;
        }
        if !workspace.may_read(None) {
            return self.push_from_outside();
        }
        self.progress.report("Sending changes", 0, None)?;
        workspace.seal()?;
        workspace.audit()?;
        match self.remote.placement() {
            Placement::WriteOnce => self.spread(Shelf::Packs),
            Placement::Fixed => self.fill_tiers(),
        }?;
        self.push_access()
    }

    /// Someone who is out, or not yet in, sends only records of their own. The owner of a deleted workspace then
    /// removes its content; the log stays, so that the others learn of it.
    fn push_from_outside(&mut self) -> Result<()> {
        let (access, me) = (self.workspace.access(), self.workspace.me.id());
        if !access.state().members.get(&me).is_some_and(|member| member.removed) {
            self.push_access()?;
        }
        if access.state().deleted && access.state().owner == me {
            let ours = self.name_prefix();
            for file in self.listing.iter().filter(|file| file.size > 0 && !pull::is_access_name(&file.name)) {
                if self.remote.placement() == Placement::Fixed || file.name.starts_with(&ours) {
                    self.remote.remove(&file.name)?;
                }
            }
        }
        Ok(())
    }

    pub fn push_access(&mut self) -> Result<()> {
        match self.remote.placement() {
            Placement::WriteOnce => self.spread(Shelf::Access),
            Placement::Fixed => self.fill_access_file(),
        }
    }

    /// The key for new packs, once the record that made it is on the remote. `None` for a viewer who has to wait for a
    /// writer to replace a tainted one.
    pub fn pack_key(&mut self) -> Result<Option<ScopeKey>> {
        let key = match self.workspace.sealing_key(None) {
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
        let workspace = self.workspace;
        let path = workspace.scratch(SYNC)?;
        let mut contents = Contents { entries: entries.iter().map(|(row, _)| *row).collect(), gaps: Vec::new() };
        let mut sent = 0;
        for row in &contents.entries {
            sent += workspace.store.inventory().unplaced_changes(*row)?;
        }
        if let Some(key) = key {
            let parcel = |row: &i64| {
                let (parcel, gaps) = workspace.parcel(*row)?;
                contents.gaps.extend(gaps);
                Ok(parcel)
            };
            pack::write(&path, &workspace.id, key, contents.entries.iter().map(parcel))?;
        } else {
            let record = |row: &i64| workspace.store.ledger().bytes(*row);
            let records: Vec<Option<Vec<u8>>> = contents.entries.iter().map(record).collect::<Result<_, _>>()?;
            std::fs::write(&path, bundle::encode(&workspace.id, records.into_iter().flatten().collect()))?;
        }

        let file = self.remote.upload(name, &path, label)?;
        (self.report.bytes_up, self.report.sent, self.changed) =
            (self.report.bytes_up + file.size, self.report.sent + sent, true);
        let shelf = if key.is_some() { Shelf::Packs } else { Shelf::Access };
        workspace
            .remember(Known { key: key.map(ScopeKey::id), ..Known::new(&file, shelf, Condition::Sound) }, &contents)
    }

    fn warn_of_what_waits(&mut self) -> Result<()> {
        if !self.workspace.may_read(None) {
            return Ok(());
        }
        self.workspace.newer_data()?.into_iter().for_each(|warning| self.report.warn(warning));
        let is_locked = |file: &Known| file.shelf == Shelf::Packs && matches!(file.condition, Condition::Locked(_));
        if self.workspace.known_files()?.iter().any(is_locked) {
            self.report.warn("Some changes are under a key that has not reached this device yet.".into());
        }
        if !self.workspace.batches(Batches::OneWaiting)?.is_empty() {
            self.report
                .warn("Some changes are waiting for earlier ones, which will come when another member syncs.".into());
        }
        Ok(())
    }
}
