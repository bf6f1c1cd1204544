//! The invitee's side: the list of invitations, and answering them.

use crate::syncing::storage_set_up::StorageServer;
use coterie_access::{Action, Role};
use coterie_content::view::settings::{self, INVITATION};
use coterie_device::place::Place;

use super::inviting::InvitationStatus;
use super::joining::{self, Visit};
use super::link_format::Link;
use crate::runtime::prelude::*;
use crate::workspaces::listing::{RemoteInfo, RemoteKind, Workspace};

#[derive(Serialize, Deserialize)]
struct Kept {
    link: String,
    status: InvitationStatus,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Invitation {
    pub id: String,
    pub workspace_name: String,
    pub role: Role,
    pub invited_by: String,
    pub status: InvitationStatus,
    pub remote: RemoteKind,
    /// Where the shared folder is on the inviter's device.
    pub folder_hint: Option<String>,
    /// The WebDAV or S3 server that the files are on. Show its host before asking for a login.
    pub server: Option<StorageServer>,
    pub needs_password: bool,
    /// The link invites no one. It tells members where the workspace is now.
    pub moved: bool,
}

fn describe(link: Link, status: InvitationStatus) -> Invitation {
    let (remote, offer) = (RemoteInfo::from(&link.place), link.offer.as_ref());
    let has_expired = offer.and_then(|offer| offer.expires).is_some_and(|expires| expires <= coterie_store::now());
    Invitation {
        id: link.id(),
        role: offer.map_or(Role::Member, |offer| offer.role),
        status: if has_expired && status == InvitationStatus::Pending { InvitationStatus::Expired } else { status },
        remote: remote.kind,
        server: if let Place::Storage(address) = &link.place { Some(address.into()) } else { None },
        folder_hint: matches!(link.place, Place::Folder(_)).then_some(remote.place),
        needs_password: offer.is_some_and(|offer| offer.needs_password),
        moved: offer.is_none(),
        workspace_name: link.workspace_name,
        invited_by: link.from,
    }
}

pub fn keep(personal: &View, link: &Link) -> Result<InvitationStatus> {
    match settings::get::<Kept>(personal, INVITATION, &link.id())? {
        Some(kept) => Ok(kept.status),
        None => settings::set(
            personal,
            INVITATION,
            &link.id(),
            &Kept { link: link.encode(), status: InvitationStatus::Pending },
        )
        .map(|()| InvitationStatus::Pending),
    }
}

/// Does nothing if the invitation is not in the list.
pub fn mark(personal: &View, link: &Link, status: InvitationStatus) -> Result<()> {
    let kept = settings::get::<Kept>(personal, INVITATION, &link.id())?;
    kept.map_or(Ok(()), |kept| settings::set(personal, INVITATION, &link.id(), &Kept { status, ..kept }))
}

fn find(call: &Call, id: &str) -> Result<(Link, InvitationStatus)> {
    let kept: Option<Kept> = settings::get(&*call.personal()?, INVITATION, id)?;
    let kept = kept.ok_or_else(|| {
        ErrorCode::NotFound.because("There is no such invitation (`coterie invitation list` shows them).")
    })?;
    Ok((Link::decode(&kept.link)?, kept.status))
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct ByLink {
    pub link: String,
}

pub fn preview(_: &Call, args: ByLink) -> Result<Invitation> {
    Ok(describe(Link::decode(&args.link)?, InvitationStatus::Pending))
}

pub fn add(call: &Call, args: ByLink) -> Result<Invitation> {
    let link = Link::decode(&args.link)?;
    let status = keep(&*call.personal()?, &link)?;
    Ok(describe(link, status))
}

pub fn list(call: &Call, _: Empty) -> Result<Vec<Invitation>> {
    let kept: Vec<(String, Kept)> = settings::all(&*call.personal()?, INVITATION)?;
    Ok(kept.into_iter().filter_map(|(_, kept)| Some(describe(Link::decode(&kept.link).ok()?, kept.status))).collect())
}

pub fn pending(call: &Call) -> Result<Vec<Invitation>> {
    Ok(list(call, Empty {})?.into_iter().filter(|it| it.status == InvitationStatus::Pending && !it.moved).collect())
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct Answer {
    pub id: String,
    #[serde(flatten)]
    pub way_in: joining::WayIn,
}

pub fn accept(call: &Call, args: Answer) -> Result<Workspace> {
    joining::follow(call, &find(call, &args.id)?.0, &args.way_in)
}

pub fn decline(call: &Call, args: Answer) -> Result<Outcome> {
    let (link, status) = find(call, &args.id)?;
    ErrorCode::Conflict.unless(
        status != InvitationStatus::Accepted,
        "That invitation has been accepted. Leave the workspace instead.",
    )?;
    mark(&*call.personal()?, &link, InvitationStatus::Declined)?;
    let Some(offer) = link.offer.as_ref().filter(|offer| !offer.needs_password) else { return Ok(Outcome::default()) };
    let tell = || {
        let (visit, identity) = (Visit::to(call, &link, &args.way_in)?, offer.secret().identity(None));
        // A share link is not one person's to close, and an invitation that has closed needs no answer.
        if visit.space.access().log.check(&identity, Action::Decline).is_ok() {
            visit.space.workspace.sign_as(&identity, Action::Decline)?;
            visit.space.workspace.sync_access(visit.connection.remote())?;
        }
        Result::<()>::Ok(())
    };
    Ok(tell().err().map_or_else(Outcome::default, |error| Outcome {
        pending: true,
        warnings: vec![format!("{} could not be told. Decline again to tell them. {error}", link.from)],
    }))
}
