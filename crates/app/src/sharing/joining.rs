//! Joining a workspace from a link.

use crate::syncing::storage_logins::StorageLogin;
use coterie_access::{Action, Role};
use coterie_content::view::people::{self, Card};
use coterie_content::view::settings;
use coterie_device::place::Place;
use coterie_device::registry::Entry;
use coterie_keys::random;
use coterie_sync::Progress;

use super::invitations_received::{keep, mark};
use super::inviting::InvitationStatus;
use super::link_checking::open_link;
use super::link_format::Link;
use crate::runtime::indexing;
use crate::runtime::prelude::*;
use crate::syncing::picking::{self, Picker};
use crate::syncing::remotes::{self, Connection};
use crate::syncing::{folder_choice, google_clients, google_sign_in, relocation, rounds, saving_to_personal};
use crate::workspaces::listing::Workspace;
use crate::workspaces::switching::enter;

/// A workspace whose access log has been read from some place. Unless it is in the registry by the time that this is
/// dropped, it leaves nothing on the device.
pub struct Visit {
    pub space: Space,
    pub connection: Connection,
}

impl Drop for Visit {
    fn drop(&mut self) {
        if matches!(self.space.account.entry_by_id(self.space.entry.id), Ok(None)) {
            saving_to_personal::give_up_open(&self.space.app, &self.space).ok();
        }
    }
}

impl Visit {
    pub fn new(call: &Call, entry: Entry, place: Place) -> Result<Self> {
        let account = call.account()?;
        ErrorCode::Invalid.unless(
            entry.id != account.personal_id && !account.former_personal_ids.contains(&entry.id),
            "That is your own personal workspace.",
        )?;
        call.report("Reading who is in the workspace", 0, None)?;
        let (connection, entry) = (
            remotes::connect(&place, call.app)?,
            Entry { place: Some(place), ..account.entry_by_id(entry.id)?.unwrap_or(entry) },
        );
        let visit = Self { space: Space::open(call.app, entry)?, connection };
        visit.space.workspace.pull_access(visit.connection.remote())?;
        Ok(visit)
    }

    pub fn to(call: &Call, link: &Link, way_in: &WayIn) -> Result<Self> {
        let place = match (&link.place, way_in.folder.as_deref()) {
            (_, Some(folder)) => {
                let chosen = remotes::existing_folder(call.app, folder)?;
                folder_choice::find(&chosen, link.workspace)?.unwrap_or(chosen)
            }
            (Place::Storage(address), None) => {
                way_in.login.sign_in_if_given(call, address).map(|()| link.place.clone())?
            }
            (Place::Folder(path), None) => {
                let message = format!(
                    "Say where the shared folder is on this device (--folder DIR). On {}'s it is {}.",
                    link.from,
                    path.display()
                );
                ErrorCode::FolderNeeded
                    .unless(path.is_absolute() && path.is_dir(), message)
                    .map(|()| link.place.clone())?
            }
            (Place::Drive(location) | Place::AppData(location), None) => {
                google_clients::learn_from_link(call.app, &location.client)?;
                let who = match (&link.offer, call.account()?.entry_by_id(link.workspace)?) {
                    (Some(offer), _) => {
                        Picker::Invited { id: link.id(), email: offer.email.as_deref(), expires: offer.expires }
                    }
                    (None, Some(entry)) => Picker::Following {
                        member: Some(picking::short_id_of(&Space::open(call.app, entry)?.me().id())),
                    },
                    (None, None) => Picker::Following { member: None },
                };
                picking::pick_files(call, location, who).map(|()| link.place.clone())?
            }
        };
        let (name, role) = (link.workspace_name.clone(), link.offer.as_ref().map_or(Role::Member, |offer| offer.role));
        let visit = Self::new(
            call,
            Entry::new(link.workspace, call.account()?.registry()?.slug_for(&name), name, role, None),
            place,
        )?;
        let has_arrived = match &link.offer {
            Some(offer) => visit.space.access().log.get(&offer.record).is_some(),
            None => coterie_sync::workspaces_at(visit.connection.remote())?.contains(&link.workspace),
        };
        let message = "The workspace's files, or the part of them with this invitation, are not there yet. Check the folder, let it finish syncing, and try again.";
        ErrorCode::RemoteUnavailable.unless(has_arrived, message).map(|()| visit)
    }

    /// Someone who was here before comes back under new keys.
    pub fn take_fresh_identity(&mut self) -> Result<()> {
        let me = self.space.me().id();
        let is_used =
            self.space.workspace.is_former() || self.space.access().log.all().any(|entry| entry.record.author == me);
        if is_used { saving_to_personal::become_member(&mut self.space, random()) } else { Ok(()) }
    }

    /// Puts the workspace in the registry, at the place that was visited.
    pub fn stay(&mut self) -> Result<()> {
        self.space.entry = self.space.account.register(self.space.entry.clone())?;
        self.space.entry.place.clone().map_or(Ok(()), |place| relocation::move_to(&self.space, place))
    }
}

pub fn follow(call: &Call, link: &Link, way_in: &WayIn) -> Result<Workspace> {
    let (account, personal, password) = (call.account()?, call.personal()?, way_in.password.as_deref());
    let lacks_password = link.offer.as_ref().is_some_and(|offer| offer.needs_password)
        && password.is_none_or(|password| password.trim().is_empty());
    ErrorCode::PasswordNeeded
        .unless(!lacks_password, "This link comes with a temporary password. Enter it too (--password-stdin).")?;
    let is_known = account.entry_by_id(link.workspace)?.is_some();
    let mut visit = Visit::to(call, link, way_in).or_else(|error| match error.reply {
        // It waits in the list until an admin has answered.
        Some(_) if link.offer.is_some() => keep(&personal, link).and(Err(error)),
        _ => Err(error),
    })?;
    ErrorCode::LinkRevoked.unless(!visit.space.access().state().deleted, "That workspace has been deleted.")?;

    match (visit.space.workspace.own_membership(&account.seed), &link.offer) {
        (_, None) if visit.space.workspace.is_former() => {}
        (_, Some(_)) if is_known && visit.space.role().is_some() => {
            return Err(ErrorCode::Conflict.because(format!("You are already a member of {}.", visit.space.entry.name)));
        }
        (Some(salt), _) => saving_to_personal::become_member(&mut visit.space, salt)?,
        (None, None) => {
            return Err(ErrorCode::Forbidden
                .because("This link only tells members where the workspace has moved. Ask for an invitation."));
        }
        (None, Some(offer)) => {
            let identity = open_link(&visit.space, offer, password).or_else(|error| match error.code {
                ErrorCode::LinkExpired => mark(&personal, link, InvitationStatus::Expired).and(Err(error)),
                ErrorCode::LinkRevoked | ErrorCode::LinkUsedUp => {
                    mark(&personal, link, InvitationStatus::Withdrawn).and(Err(error))
                }
                _ => Err(error),
            })?;
            visit.take_fresh_identity()?;
            let (space, own_name) = (&visit.space, settings::account_name(&personal)?);
            space.transaction(|| {
                space.workspace.join(&identity)?;
                let invited_as = people::of(space)?.card(&identity.id());
                let card = if invited_as.name.is_empty() { Card { name: own_name, ..invited_as } } else { invited_as };
                Result::<_>::Ok(
                    space
                        .workspace
                        .sign(Action::Profile(space.workspace.note(&google_sign_in::own_card(space, card)?)?))?,
                )
            })?;
        }
    }
    visit.stay()?;
    mark(&personal, link, InvitationStatus::Accepted)?;
    // The join is kept whatever happens to this first sync. Its trouble shows in the sync status.
    rounds::sync_with(&visit.space, call, !call.app.schedule.is_on(), false).ok();
    if visit.space.role().is_none() {
        saving_to_personal::give_up_open(call.app, &visit.space)?;
        return Err(ErrorCode::LinkUsedUp
            .because("Someone else used this link's last place at the same moment. Ask for a new one."));
    }
    if !call.app.schedule.is_on() {
        indexing::finish(&visit.space, call)?;
    }
    enter(call, &visit.space)
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct WayIn {
    /// Where the shared folder is on this device.
    pub folder: Option<String>,
    /// The temporary one that came with the link.
    pub password: Option<String>,
    /// For a workspace on a WebDAV or S3 server.
    #[serde(flatten)]
    pub login: StorageLogin,
}

#[derive(Deserialize, TS, JsonSchema)]
pub struct Join {
    pub link: String,
    #[serde(flatten)]
    pub way_in: WayIn,
}

pub fn join(call: &Call, args: Join) -> Result<Workspace> {
    follow(call, &Link::decode(&args.link)?, &args.way_in)
}
