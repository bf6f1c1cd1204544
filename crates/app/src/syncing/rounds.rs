//! A sync as the app runs it: finding the remote, then acting on what arrived.

use std::cell::Cell;

use super::{former_account, taking_over};
use coterie_access::{Action, Role};
use coterie_content::audience;
use coterie_content::view::View;
use coterie_device::place::Place;
use coterie_error::{ErrorCode, Result};
use coterie_sync::{Progress, Remote, Report, Silent};

use super::remotes::{self, Connection};
use super::{drive_permissions, google_clients, relocation, saving_to_personal, workspace_list};
use crate::runtime::events::Event;
use crate::runtime::indexing;
use crate::runtime::shapes::Outcome;
use crate::runtime::space::Space;

const NO_REMOTE: &str = "This workspace has no remote on this device, so nothing was sent or received. Show Coterie where its files are (`coterie workspace connect`).";

#[derive(Default)]
pub struct Synced {
    pub report: Report,
    pub sharing_unfinished: bool,
    /// What was saved to the personal workspace, and other news. It is said once, and is no fault of the sync.
    saved: Vec<String>,
}

/// The registry may have changed since this was opened.
pub fn place(view: &View) -> Result<Option<Place>> {
    Ok(view.account.entry_by_id(view.entry.id)?.map_or_else(|| view.entry.place.clone(), |entry| entry.place))
}

pub fn set_place(view: &View, place: Place) -> Result<()> {
    view.account.change_entry(view.entry.id, |entry, _| entry.place = Some(place))
}

/// Syncs everything, and leaves it searchable.
pub fn sync_fully(space: &Space, progress: &dyn Progress) -> Result<Synced> {
    let synced = sync_with(space, progress, true, false)?;
    indexing::finish(space, progress)?;
    Ok(synced)
}

/// Records in the registry how it went, either way.
pub fn sync_with(space: &Space, progress: &dyn Progress, with_blobs: bool, repair: bool) -> Result<Synced> {
    workspace_list::adopt_place(space)?;
    let Some(place) = place(space)? else {
        let mut warnings = saving_to_personal::hand_over(space)?.told();
        warnings.extend((!space.entry.is_personal()).then(|| NO_REMOTE.into()));
        return Ok(Synced { report: Report { warnings, ..Report::default() }, ..Synced::default() });
    };
    let _running = space.app.schedule.running(space);
    (space.app.features.before_sync)(space)?;
    crate::account::devices::note(space)?;
    let before = (space.store().last_change()?, space.access().log.len());
    let progress = &indexing::beside(space, progress)?;
    let result = exchange(space, place, progress, with_blobs, repair);
    if result.as_ref().is_err_and(|error| error.code == ErrorCode::AccountReplaced) {
        stop(space)?;
    } else if result.as_ref().is_err_and(|error| error.needs_action) {
        drive_permissions::share_despite_failure(space).ok();
    }
    let saved = saving_to_personal::hand_over(space)
        .and_then(|saved| (space.app.features.after_sync)(space).map(|()| saved.told()))
        .and_then(|saved| Ok([saved, taking_over::news_of_replacements(space)?].concat()));
    let result = result.and_then(|synced| Ok(Synced { saved: [saved?, synced.saved].concat(), ..synced }));
    workspace_list::update_registry(space, Some(&result))?;
    if before != (space.store().last_change()?, space.access().log.len()) {
        space.app.events.emit(Event::Changed { workspace: space.entry.slug.clone() });
        space.app.events.emit(Event::Workspaces);
    }
    let mut synced = result.inspect_err(|error| space.app.log("sync", error))?;
    synced.report.warnings.append(&mut synced.saved);
    if space.entry.is_personal() {
        workspace_list::adopt_workspaces(space, progress, &mut synced.report)?;
    }
    Ok(synced)
}

/// The account has been replaced on another device, so this one syncs no workspace until it has the new phrase.
fn stop(space: &Space) -> Result<()> {
    if !space.account.is_replaced_elsewhere()? {
        space.account.note_replaced_elsewhere()?;
        space.app.events.emit(Event::Workspaces);
    }
    Ok(())
}

fn exchange(space: &Space, place: Place, progress: &dyn Progress, with_blobs: bool, repair: bool) -> Result<Synced> {
    let place = relocation::with_twins(space, place)?;
    let connection = remotes::connect(&place, &space.app)?;
    let remote = connection.remote();
    if taking_over::step(space, remote, progress)? {
        return sync_with(&Space::open(&space.app, space.entry.clone())?, progress, with_blobs, repair);
    }
    let mut report = sync_in_step(space, remote, progress, repair)?;
    if space.entry.is_personal() && former_account::close_all(space, &place)? {
        report = report.followed_by(sync_in_step(space, remote, progress, false)?);
    }
    report.warnings.extend(space.workspace.clock_warning()?);
    if let Some(new) = relocation::follow_relocation(space, &place, &mut report)? {
        let moved = exchange(space, new, progress, with_blobs, false)?;
        return Ok(Synced { report: report.followed_by(moved.report), ..moved });
    }
    if space.workspace.require_may_sign().is_err() {
        report.warnings.push(coterie_sync::Error::AwaitsTakeover.to_string());
        return Ok(Synced { report, ..Synced::default() });
    }
    if with_blobs && space.may_read(None) {
        space.workspace.sync_blobs(remote, &mut report)?;
    }
    let saved = saving_to_personal::reclaim_private_areas(space, remote, report.warnings.is_empty())?;
    let Connection::Drive(drive) = &connection else {
        return Ok(Synced { report, sharing_unfinished: false, saved });
    };
    google_clients::keep_in_step(space, drive)?;
    let may_share = space.role() >= Some(Role::Admin) && matches!(place, Place::Drive(_));
    let sharing = may_share.then(|| drive_permissions::share_on_drive(space, drive)).transpose()?.unwrap_or_default();
    report.warnings.extend(sharing.warnings);
    Ok(Synced { report, sharing_unfinished: sharing.unfinished, saved })
}

fn sync_in_step(view: &View, remote: &dyn Remote, progress: &dyn Progress, repair: bool) -> Result<Report> {
    let fault = Cell::new(None);
    let before_sealing = || {
        audience::keep_in_step(view).map_err(|error| {
            fault.set(Some(error));
            coterie_sync::Error::Cancelled
        })
    };
    let report = match repair {
        true => view.workspace.pull(remote, progress).and_then(|pulled| {
            before_sealing()?;
            Ok(pulled.followed_by(view.workspace.repair(remote, progress)?))
        }),
        false => view.workspace.sync_around(remote, progress, &before_sealing),
    };
    report.map_err(|error| fault.take().unwrap_or(error.into()))
}

/// The part of a sync that can take long, for running apart from the rest.
pub fn carry_blobs(space: &Space) -> Result<()> {
    let Some(place) = place(space)?.filter(|_| space.may_read(None) && space.workspace.require_may_sign().is_ok())
    else {
        return Ok(());
    };
    let mut report = Report::default();
    let result = space.workspace.sync_blobs(remotes::connect(&place, &space.app)?.remote(), &mut report);
    report.warnings.extend(result.err().map(|error| format!("Some files could not be synced. {error}")));
    if report.bytes_down > 0 {
        space.app.events.emit(Event::Changed { workspace: space.entry.slug.clone() });
    }
    space.account.change_entry(space.entry.id, |entry, _| entry.health.warnings.extend(report.warnings))
}

/// Brings in what others have done, so that a change to access is made on the latest state. Offline, it is made on
/// what is here.
pub fn catch_up(space: &Space) -> Result<()> {
    let pull = || {
        place(space)?.map_or(Ok(()), |place| {
            Result::<()>::Ok(space.workspace.pull(remotes::connect(&place, &space.app)?.remote(), &Silent).map(drop)?)
        })
    };
    match pull() {
        Err(error) if matches!(error.code, ErrorCode::Storage | ErrorCode::Damaged | ErrorCode::AccountReplaced) => {
            Err(error)
        }
        _ => {
            audience::keep_in_step(space)?;
            saving_to_personal::hand_over(space)?;
            workspace_list::update_registry(space, None)
        }
    }
}

/// Sends a change to access that has just been signed.
pub fn publish(space: &Space, progress: &dyn Progress) -> Result<Outcome> {
    space.workspace.settle(&Silent)?;
    Ok(match sync_with(space, progress, false, false) {
        Ok(synced) => Outcome {
            pending: synced.sharing_unfinished || space.workspace.unsent_records()? > 0,
            warnings: synced.report.warnings,
        },
        Err(error) => {
            Outcome { pending: true, warnings: vec![format!("The change is saved, and will be sent later. {error}")] }
        }
    })
}

pub fn enact(space: &Space, progress: &dyn Progress, action: Action) -> Result<Outcome> {
    space.workspace.sign(action)?;
    publish(space, progress)
}
