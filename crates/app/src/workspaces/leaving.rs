//! A workspace's life after it is made: renaming, moving, archiving, handing on, leaving and deleting.

use coterie_access::{Action, Role};
use coterie_sync::Silent;

use super::listing;
use crate::custody::{self, GivingUp, NOTICE, Saved};
use crate::people::{self, Description};
use crate::registry::WorkspaceStatus;
use crate::runtime::events::Event;
use crate::runtime::prelude::*;
use crate::settings::{self, WORKSPACE};
use crate::sharing::link_format::Link;
use crate::syncing::drive_permissions::{self, MESSAGE};
use crate::syncing::remotes::{self, Connection, Place, RemoteChoice};
use crate::syncing::{relocation, rounds};

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct EditWorkspace {
    pub name: Option<String>,
    pub description: Option<String>,
}

pub fn edit(call: &Call, args: EditWorkspace) -> Result<Outcome> {
    let (space, name) = (call.space()?, args.name.map(|name| input::name(&name)).transpose()?);
    let change = Description { name, description: listing::description(args.description)?, ..Description::default() };
    rounds::enact(space, call, Action::Describe(space.note(&change)?))
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Connected {
    #[serde(flatten)]
    pub outcome: Outcome,
    /// After a move to a new remote: the link that tells members whose old one is gone.
    pub link: Option<String>,
}

pub fn connect(call: &Call, choice: RemoteChoice) -> Result<Connected> {
    let space = call.space()?;
    let existing = match choice.folder(call.app)? {
        None if space.entry.is_personal() => Some(remotes::app_data(call)?),
        Some(folder) if space.entry.is_personal() || remotes::holds(&folder, call.app, space.id)? => Some(folder),
        _ => None,
    };
    if let Some(place) = existing {
        relocation::move_to(space, place)?;
        let warnings = rounds::sync_fully(space, call)?.report.warnings;
        return Ok(Connected { outcome: Outcome { pending: false, warnings }, link: None });
    }

    rounds::catch_up(space)?;
    space.require_member()?;
    if choice.folder.is_none() {
        let message =
            "This workspace has more files than one on Google Drive can hold. Erase some, or use a synced folder.";
        ErrorCode::TooLarge.unless(space.blob_bytes()? <= coterie_sync::MAX_FIXED_BLOB_BYTES, message)?;
    }
    rounds::carry_blobs(space).ok();
    let place = remotes::with_new_remote(call, &choice, &space.entry.name, |place| {
        Ok(space.sync_access(remotes::connect(&place, call.app)?.remote()).map(|_| place)?)
    })?;
    // Any member who has the data can be the source of a new remote. Only an admin's move is followed unasked.
    let told = space.role() >= Some(Role::Admin) && !space.access().state().frozen && {
        space.sign(Action::Relocate(space.note(&place)?))?;
        rounds::place(space)?.is_some_and(|old| {
            remotes::connect(&old, call.app).is_ok_and(|old| space.sync_access(old.remote()).is_ok())
        })
    };
    relocation::move_to(space, place.clone())?;
    let people = people::of(space)?;
    space.sign(Action::Profile(space.note(&listing::own_card(space, people.card(&space.me.id()))?)?))?;
    let mut outcome = rounds::publish(space, call)?;
    rounds::carry_blobs(space)?;
    outcome
        .warnings
        .extend((!told).then(|| "The other members have not been told of the move. Send them the link.".into()));
    if let (Connection::Drive(drive), true) = (remotes::connect(&place, call.app)?, space.role() < Some(Role::Admin)) {
        outcome.warnings.extend(drive.share_with(&drive_permissions::wanted_on_drive(space)?, MESSAGE)?.warnings);
    }
    let link = Link {
        workspace: space.id,
        place,
        workspace_name: space.entry.name.clone(),
        from: people.name(&space.me.id()),
        offer: None,
    };
    Ok(Connected { outcome, link: Some(link.encode()) })
}

pub fn archive(call: &Call, _: Empty) -> Result<Outcome> {
    rounds::enact(call.space()?, call, Action::Archive)
}

pub fn unarchive(call: &Call, _: Empty) -> Result<Outcome> {
    rounds::enact(call.space()?, call, Action::Unarchive)
}

pub fn rotate_key(call: &Call, _: Empty) -> Result<Outcome> {
    let space = call.space()?;
    space.rotate(None, true)?;
    rounds::publish(space, call)
}

/// Once the record is signed this device drops the content, so the last changes go out first, or else are saved.
pub fn leave(call: &Call, _: Empty) -> Result<Outcome> {
    let space = call.space()?;
    space.access().log.check(&space.me, Action::Leave)?;
    drive_permissions::require_not_drive_owner(space, &space.me.id())?;
    rounds::sync_with(space, call, true, false).ok();
    depart(call, space, Action::Leave)
}

pub fn delete(call: &Call, _: Empty) -> Result<Outcome> {
    depart(call, call.space()?, Action::Delete)
}

/// The workspace stays listed until the record has been sent.
fn depart(call: &Call, space: &Space, action: Action) -> Result<Outcome> {
    space.sign(action)?;
    space.settle(&Silent)?;
    let mut saved = custody::hand_over(space)?;
    let outcome = rounds::publish(space, call)?;
    if !outcome.pending {
        saved += drop_from_device(call, space)?;
    }
    Ok(outcome.after(saved.told()))
}

/// The account's other devices keep a workspace that it is still in.
fn drop_from_device(call: &Call, space: &Space) -> Result<Saved> {
    if matches!(space.status(), WorkspaceStatus::Removed | WorkspaceStatus::Deleted) {
        settings::erase(&call.personal()?, WORKSPACE, &space.id.to_string())?;
    } else {
        space.account.change_registry(|registry| {
            registry.forgotten.push(space.id);
            Ok(())
        })?;
    }
    let saved = custody::give_up(call.app, &space.entry, GivingUp::Workspace)?.saved;
    call.app.events.emit(Event::Workspaces);
    Ok(saved)
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Forgotten {
    /// What was saved to the personal workspace.
    pub warnings: Vec<String>,
}

pub fn forget(call: &Call, _: Empty) -> Result<Forgotten> {
    let space = call.space()?;
    space.require_shared()?;
    let holds_limits =
        || Result::<_>::Ok(space.may_read(None) && rounds::place(space)?.is_some() && space.unsent_limits()? > 0);
    if holds_limits()? {
        rounds::sync_with(space, call, false, false).ok();
        let message = "Changes to who has access have not been sent, and would be lost. Sync first or, if the files are gone for good, give the workspace new ones (`coterie workspace connect`).";
        ErrorCode::Conflict.unless(!holds_limits()?, message)?;
    }
    Ok(Forgotten { warnings: drop_from_device(call, space)?.told() })
}

pub fn save_unsent(call: &Call, _: Empty) -> Result<Count> {
    let space = call.space()?;
    space.require_shared()?;
    space.rescue_unsent()?;
    Ok(Count { count: custody::hand_over(space)?.items })
}

pub fn dismiss_notice(call: &Call, _: Empty) -> Result<Empty> {
    Ok(call.space()?.store.set_meta(NOTICE, &()).map(|()| Empty {})?)
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct Transfer {
    pub name: String,
    /// Also offer them the ownership of the Drive files.
    pub drive_files: Option<bool>,
}

pub fn transfer(call: &Call, args: Transfer) -> Result<Outcome> {
    let (space, people) = (call.space()?, people::of(call.space()?)?);
    let to = people.find(&args.name)?;
    // Two offers that are both accepted would freeze the workspace for good.
    if let Some((_, first)) = space.access().state().offer.filter(|(_, first)| *first != to) {
        let name = people.name(&first);
        return Err(ErrorCode::Conflict.because(format!("The workspace has been offered to {name}, whose device accepts at its next sync. Wait for that, or remove {name} to take the offer back.")));
    }
    let joiner = space.access().state().members.get(&to).map(|member| member.joiner);
    space.sign(Action::Offer(
        joiner.ok_or_else(|| ErrorCode::Invalid.because(format!("{} has not signed in yet.", args.name)))?,
    ))?;
    let mut warnings = Vec::new();
    if let Some(place @ Place::Drive(_)) = rounds::place(space)? {
        let offer = || match (remotes::connect(&place, call.app)?, people.card(&to).google) {
            (Connection::Drive(drive), Some(email)) => Ok(drive.offer_ownership(&email)?),
            _ => Err(ErrorCode::Invalid.because("Their Google address is not known.")),
        };
        warnings.extend(match args.drive_files {
            Some(true) => offer().err().map(|error| format!("The Drive files could not be offered to them. {error}")),
            _ => {
                Some("The Drive files keep their owner. To offer those too, transfer again with --drive-files.".into())
            }
        });
    }
    Ok(rounds::publish(space, call)?.after(warnings))
}
