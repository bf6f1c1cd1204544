//! Giving a workspace a remote, or moving it to a new one.

use coterie_access::{Action, Role};
use coterie_content::view::people;

use coterie_device::place::Place;

use super::link_format::Link;
use crate::runtime::prelude::*;

use crate::syncing::remotes::{self, Connection, RemoteChoice};
use crate::syncing::{drive_permissions, folder_choice, google_sign_in, relocation, rounds};

#[derive(Serialize, TS, JsonSchema)]
pub struct Connected {
    #[serde(flatten)]
    pub outcome: Outcome,
    /// After a move to a new remote: the link that tells members whose old one is gone.
    pub link: Option<String>,
}

pub fn connect(call: &Call, choice: RemoteChoice) -> Result<Connected> {
    let space = call.space()?;
    let folder = choice.reach(call, choice.locate != Some(true))?;
    let existing = match &folder {
        Some(server @ Place::Storage(_)) => remotes::holds(server, call.app, space.entry.id)?.then(|| server.clone()),
        folder => folder.as_ref().map(|folder| folder_choice::find(folder, space.entry.id)).transpose()?.flatten(),
    };
    let not_there = format!("The files of {} are not in that folder, nor in one directly in it.", space.entry.name);
    ErrorCode::NotFound.unless(existing.is_some() || choice.locate != Some(true), not_there)?;
    let sync_at = |place| {
        relocation::move_to(space, place)?;
        let warnings = rounds::sync_fully(space, call)?.report.warnings;
        Ok(Connected { outcome: Outcome { pending: false, warnings }, link: None })
    };
    let left = match (existing, folder.clone()) {
        (Some(place), _) if choice.locate != Some(true) && relocation::was_left(space, &place)? => Some(place),
        (Some(place), _) => return sync_at(place),
        // A folder that cannot be read may hold the workspace, and must not be taken for a new place.
        (None, Some(folder)) if !space.entry.is_personal() && remotes::holds(&folder, call.app, space.entry.id)? => {
            return sync_at(folder);
        }
        _ => None,
    };
    if space.entry.is_personal() {
        // The other devices get the new place's login from the old one.
        let old = rounds::place(space)?.inspect(|_| drop(rounds::sync_fully(space, call)));
        let mut connected = match (left, folder) {
            (Some(place), _) => sync_at(place)?,
            (None, Some(folder)) => folder_choice::fill_apart(folder, choice.subfolder.as_deref(), sync_at)?,
            (None, None) => sync_at(remotes::app_data(call)?)?,
        };
        if let Some(old) = old {
            connected.outcome.warnings.extend(relocation::tell_own_devices(space, &old, call)?);
        }
        return Ok(connected);
    }

    rounds::catch_up(space)?;
    space.require_member()?;
    if folder.is_none() {
        let message =
            "This workspace has more files than one on Google Drive can hold. Erase some, or use a synced folder.";
        ErrorCode::TooLarge.unless(space.workspace.blob_bytes()? <= coterie_sync::MAX_FIXED_BLOB_BYTES, message)?;
    }
    rounds::carry_blobs(space).ok();
    let begin_at = |place: Place| -> Result<Place> {
        Ok(space.workspace.sync_access(remotes::connect(&place, call.app)?.remote()).map(|_| place)?)
    };
    let place = match left {
        Some(place) => begin_at(place)?,
        None => remotes::with_new_remote(call, &choice, folder, &space.entry.name, begin_at)?,
    };
    // Any member who has the data can be the source of a new remote. Only an admin's move is followed unasked.
    let may_sign = space.workspace.require_may_sign().is_ok();
    let told = may_sign && space.role() >= Some(Role::Admin) && !space.access().state().frozen && {
        relocation::announce(space, &place)?;
        rounds::place(space)?.is_some_and(|old| relocation::leave_word_at(space, &old))
    };
    relocation::move_to(space, place.clone())?;
    let people = people::of(space)?;
    if may_sign {
        let card = google_sign_in::own_card(space, people.card(&space.me().id()))?;
        space.workspace.sign(Action::Profile(space.workspace.note(&card)?))?;
    }
    let mut outcome = rounds::publish(space, call)?;
    rounds::carry_blobs(space)?;
    outcome
        .warnings
        .extend((!told).then(|| "The other members have not been told of the move. Send them the link.".into()));
    if let (Connection::Drive(drive), true) = (remotes::connect(&place, call.app)?, space.role() < Some(Role::Admin)) {
        outcome.warnings.extend(drive_permissions::share_on_drive(space, &drive)?.warnings);
    }
    Ok(Connected { outcome, link: Some(link_for_members(space, place)?) })
}

fn link_for_members(view: &View, place: Place) -> Result<String> {
    let from = people::of(view)?.name(&view.me().id());
    Ok(Link { workspace: view.entry.id, place, workspace_name: view.entry.name.clone(), from, offer: None }.encode())
}

#[derive(Serialize, TS, JsonSchema)]
pub struct MembersLink {
    pub link: String,
}

/// It syncs first, so that the secret in the link is one that Google takes.
pub fn members_link(call: &Call, _: Empty) -> Result<MembersLink> {
    let space = call.space()?;
    super::replies::require_on_drive(space)?;
    rounds::sync_with(space, call, false, false)?;
    Ok(MembersLink { link: link_for_members(space, super::replies::require_on_drive(space)?)? })
}
