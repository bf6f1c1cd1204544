//! Listing and showing workspaces.

use coterie_access::Role;
use coterie_content::view::{NOTICE, description, people};
use coterie_device::place::Place;
use coterie_device::registry::{Entry, WorkspaceStatus};
use coterie_model::Fields;

use crate::runtime::prelude::*;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, TS, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum RemoteKind {
    Folder,
    Drive,
    Webdav,
    S3,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct RemoteInfo {
    pub kind: RemoteKind,
    pub place: String,
}

impl From<&Place> for RemoteInfo {
    fn from(place: &Place) -> Self {
        match place {
            Place::Folder(path) => Self { kind: RemoteKind::Folder, place: path.display().to_string() },
            Place::Storage(address) => Self {
                kind: if address.kind == coterie_storage::Kind::S3 { RemoteKind::S3 } else { RemoteKind::Webdav },
                place: address.shown(),
            },
            Place::Drive(_) => Self { kind: RemoteKind::Drive, place: "Google Drive".into() },
            Place::AppData(_) => Self { kind: RemoteKind::Drive, place: "Google Drive's hidden app data".into() },
        }
    }
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Workspace {
    pub id: String,
    pub slug: String,
    pub name: String,
    pub description: String,
    pub role: Role,
    pub status: WorkspaceStatus,
    pub active: bool,
    pub personal: bool,
    pub remote: Option<RemoteInfo>,
    pub last_sync: Option<String>,
    pub members: u32,
}

impl Workspace {
    fn new(entry: Entry, active: bool) -> Self {
        Self {
            id: entry.id.to_string(),
            personal: entry.is_personal(),
            remote: entry.place.as_ref().map(RemoteInfo::from),
            last_sync: entry.health.last_sync.map(input::time),
            slug: entry.slug,
            name: entry.name,
            description: entry.description,
            role: entry.role,
            status: entry.status,
            active,
            members: entry.members,
        }
    }

    /// As the registry has it now.
    pub fn of(view: &View) -> Result<Self> {
        let entry = view.account.entry_by_id(view.entry.id)?.unwrap_or(view.entry.clone());
        let active = view.account.registry()?.is_active(&entry);
        Ok(Self::new(entry, active))
    }
}

pub fn list(call: &Call, _: Empty) -> Result<Vec<Workspace>> {
    let account = call.account()?;
    let registry = account.registry()?;
    Ok(account
        .entries(&registry)
        .into_iter()
        .filter(|entry| call.confined_to().is_none_or(|id| id == entry.id))
        .map(|entry| (registry.is_active(&entry), entry))
        .map(|(active, entry)| Workspace::new(entry, active))
        .collect())
}

/// What this member may do now. A window shows and hides controls by these, never by role.
#[derive(Serialize, TS, JsonSchema)]
pub struct Rights {
    pub write: bool,
    pub administer: bool,
    pub own: bool,
    pub leave: bool,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct WorkspaceDetail {
    #[serde(flatten)]
    pub workspace: Workspace,
    pub rights: Rights,
    /// This member's name.
    pub me: String,
    /// The workspace's own settings, which override personal ones.
    pub settings: Fields,
    pub transfer_to: Option<String>,
    pub notice: Option<String>,
    pub safety_code: Option<String>,
}

pub fn show(call: &Call, _: Empty) -> Result<WorkspaceDetail> {
    let space = call.space()?;
    let (access, people, is_shared) = (space.access(), people::of(space)?, !space.entry.is_personal());
    let state = access.state();
    let is = |role| is_shared && !state.deleted && space.role() >= Some(role);
    Ok(WorkspaceDetail {
        workspace: Workspace {
            status: space.status(),
            role: space.role().unwrap_or(space.entry.role),
            ..Workspace::of(space)?
        },
        rights: Rights {
            write: space.may_write(None),
            administer: is(Role::Admin) && !state.frozen,
            own: is(Role::Owner) && !state.frozen,
            leave: is(Role::Viewer) && !is(Role::Owner),
        },
        me: people.name(&space.me().id()),
        settings: description::of(space).settings,
        transfer_to: state.offer.map(|(_, to)| people.name(&to)),
        notice: space.store().meta(NOTICE)?,
        safety_code: is_shared.then(|| space.me().public().safety_code(&space.entry.id)),
    })
}
