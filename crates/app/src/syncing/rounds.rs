//! A sync as the app runs it: finding the remote, then acting on what arrived.

use std::cell::Cell;

use coterie_access::Action;
use coterie_sync::{Progress, Remote, Report, Silent};
use schemars::JsonSchema;
use serde::Serialize;
use ts_rs::TS;

use super::remotes::{Connection, Place};
use crate::error::{ErrorCode, Result};
use crate::runtime::events::Event;
use crate::runtime::space::Space;
use crate::{audience, custody};

const NO_REMOTE: &str = "This workspace has no remote on this device, so nothing was sent or received. Show Coterie where its files are (`coterie workspace connect`).";

/// The result of a change to access.
#[derive(Default, Serialize, TS, JsonSchema)]
pub struct Outcome {
    /// The change is kept, and has not fully reached the remote yet.
    pub pending: bool,
    pub warnings: Vec<String>,
}

impl Outcome {
    /// Puts what else there is to tell before its own warnings.
    pub fn after(self, told: impl IntoIterator<Item = String>) -> Self {
        Self { warnings: told.into_iter().chain(self.warnings).collect(), ..self }
    }
}

#[derive(Default)]
pub struct Synced {
    pub report: Report,
    pub sharing_unfinished: bool,
    /// What was saved to the personal workspace. It is said once, and is no fault of the sync.
    saved: Vec<String>,
}

impl Space {
    /// The registry may have changed since this was opened.
    pub fn place(&self) -> Result<Option<Place>> {
        Ok(self.account.entry_by_id(self.id)?.map_or_else(|| self.entry.place.clone(), |entry| entry.place))
    }

    pub fn set_place(&self, place: Place) -> Result<()> {
        self.account.change_entry(self.id, |entry, _| entry.place = Some(place))
    }

    /// Syncs everything, and leaves it searchable.
    pub fn sync_fully(&self, progress: &dyn Progress) -> Result<Synced> {
        let synced = self.sync_with(progress, true, false)?;
        self.index(progress)?;
        Ok(synced)
    }

    /// Records in the registry how it went, either way.
    pub fn sync_with(&self, progress: &dyn Progress, with_blobs: bool, repair: bool) -> Result<Synced> {
        self.adopt_place()?;
        let Some(place) = self.place()? else {
            let mut warnings = custody::hand_over(self)?.told();
            warnings.extend((!self.entry.is_personal()).then(|| NO_REMOTE.into()));
            return Ok(Synced { report: Report { warnings, ..Report::default() }, ..Synced::default() });
        };
        let _running = self.app.schedule.running(self);
        self.add_receipts_to_outbox()?;
        let before = (self.store.last_change()?, self.access().log.len());
        let progress = &self.indexing_beside(progress)?;
        let result = self.exchange(place, progress, with_blobs, repair);
        let saved = custody::hand_over(self).and_then(|saved| self.collect_letters().map(|()| saved.told()));
        let result = result.and_then(|synced| Ok(Synced { saved: [saved?, synced.saved].concat(), ..synced }));
        self.update_registry(Some(&result))?;
        if before != (self.store.last_change()?, self.access().log.len()) {
            self.app.events.emit(Event::Changed { workspace: self.entry.slug.clone() });
            self.app.events.emit(Event::Workspaces);
        }
        let mut synced = result.inspect_err(|error| self.app.log("sync", error))?;
        synced.report.warnings.append(&mut synced.saved);
        if self.entry.is_personal() {
            self.adopt_workspaces(progress, &mut synced.report)?;
        }
        Ok(synced)
    }

    fn exchange(&self, place: Place, progress: &dyn Progress, with_blobs: bool, repair: bool) -> Result<Synced> {
        let place = self.with_twins(place)?;
        let connection = place.connect(&self.app)?;
        let remote = connection.remote();
        if self.role().is_none() {
            self.pull_access(remote)?;
            // Another device of this account has joined.
            if let Some(salt) = self.own_membership(&self.account.seed).filter(|_| self.role().is_none()) {
                let mut member = Self::open(&self.app, self.entry.clone())?;
                member.become_member(salt)?;
                return member.sync_with(progress, with_blobs, repair);
            }
        }
        let mut report = self.sync_in_step(remote, progress, repair)?;
        report.warnings.extend(self.clock_warning()?);
        if let Some(new) = self.follow_relocation(&place, &mut report)? {
            let moved = self.exchange(new, progress, with_blobs, false)?;
            return Ok(Synced { report: report.followed_by(moved.report), ..moved });
        }
        if with_blobs && self.may_read(None) {
            self.sync_blobs(remote, &mut report)?;
        }
        let saved = custody::reclaim_private_areas(self, remote, report.warnings.is_empty())?;
        let Connection::Drive(drive) = &connection else {
            return Ok(Synced { report, sharing_unfinished: false, saved });
        };
        let sharing = self.share_on_drive(drive, &place)?;
        report.warnings.extend(sharing.warnings);
        Ok(Synced { report, sharing_unfinished: sharing.unfinished, saved })
    }

    fn sync_in_step(&self, remote: &dyn Remote, progress: &dyn Progress, repair: bool) -> Result<Report> {
        let fault = Cell::new(None);
        let before_sealing = || {
            audience::keep_in_step(self).map_err(|error| {
                fault.set(Some(error));
                coterie_sync::Error::Cancelled
            })
        };
        let report = match repair {
            true => self.pull(remote, progress).and_then(|pulled| {
                before_sealing()?;
                Ok(pulled.followed_by(self.repair(remote, progress)?))
            }),
            false => self.sync_around(remote, progress, &before_sealing),
        };
        report.map_err(|error| fault.take().unwrap_or(error.into()))
    }

    /// The part of a sync that can take long, for running apart from the rest.
    pub fn carry_blobs(&self) -> Result<()> {
        let Some(place) = self.place()?.filter(|_| self.may_read(None)) else { return Ok(()) };
        let mut report = Report::default();
        let result = self.sync_blobs(place.connect(&self.app)?.remote(), &mut report);
        report.warnings.extend(result.err().map(|error| format!("Some files could not be synced. {error}")));
        if report.bytes_down > 0 {
            self.app.events.emit(Event::Changed { workspace: self.entry.slug.clone() });
        }
        self.account.change_entry(self.id, |entry, _| entry.health.warnings.extend(report.warnings))
    }

    /// Brings in what others have done, so that a change to access is made on the latest state. Offline, it is made on
    /// what is here.
    pub fn catch_up(&self) -> Result<()> {
        let pull = || {
            self.place()?.map_or(Ok(()), |place| {
                Result::<()>::Ok(self.pull(place.connect(&self.app)?.remote(), &Silent).map(drop)?)
            })
        };
        match pull() {
            Err(error) if matches!(error.code, ErrorCode::Storage | ErrorCode::Damaged) => Err(error),
            _ => {
                audience::keep_in_step(self)?;
                custody::hand_over(self)?;
                self.update_registry(None)
            }
        }
    }

    /// Sends a change to access that has just been signed.
    pub fn publish(&self, progress: &dyn Progress) -> Result<Outcome> {
        self.settle(&Silent)?;
        Ok(match self.sync_with(progress, false, false) {
            Ok(synced) => Outcome {
                pending: synced.sharing_unfinished || self.unsent_records()? > 0,
                warnings: synced.report.warnings,
            },
            Err(error) => Outcome {
                pending: true,
                warnings: vec![format!("The change is saved, and will be sent later. {error}")],
            },
        })
    }

    pub fn enact(&self, progress: &dyn Progress, action: Action) -> Result<Outcome> {
        self.sign(action)?;
        self.publish(progress)
    }
}
