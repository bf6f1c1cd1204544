//! Listing, making and switching workspaces.

use std::time::Duration;

use coterie_access::{Action, Log, Role};
use coterie_keys::random;
use coterie_model::Fields;
use coterie_sync::Progress;

use crate::custody::{GivingUp, NOTICE, give_up};
use crate::people::{self, Card, Description};
use crate::registry::{Entry, WorkspaceStatus};
use crate::runtime::prelude::*;
use crate::settings;
use crate::syncing::remotes::{self, Place, RemoteChoice};
use crate::syncing::{google_sign_in, rounds};

/// How long a switch waits for the last sync when no background sync will finish it.
const SWITCH_PATIENCE: Duration = Duration::from_millis(1500);
const MOST_DESCRIPTION_CHARS: usize = 2000;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, TS, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum RemoteKind {
    Folder,
    Drive,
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
    pub fn of(space: &Space) -> Result<Self> {
        let entry = space.account.entry_by_id(space.id)?.unwrap_or(space.entry.clone());
        let active = space.account.registry()?.is_active(&entry);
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
        me: people.name(&space.me.id()),
        settings: people::description(space).settings,
        transfer_to: state.offer.map(|(_, to)| people.name(&to)),
        notice: space.store.meta(NOTICE)?,
        safety_code: is_shared.then(|| space.me.public().safety_code(&space.id)),
    })
}

pub fn description(text: Option<String>) -> Result<Option<String>> {
    let fits = text.as_ref().is_none_or(|text| text.chars().count() <= MOST_DESCRIPTION_CHARS);
    ErrorCode::Invalid
        .unless(fits, format!("A description can have at most {MOST_DESCRIPTION_CHARS} characters."))
        .map(|()| text)
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct NewWorkspace {
    pub name: String,
    pub slug: Option<String>,
    pub description: Option<String>,
    /// Google addresses to share the Drive folder with.
    pub emails: Option<Vec<String>>,
    #[serde(flatten)]
    pub remote: RemoteChoice,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Created {
    #[serde(flatten)]
    pub workspace: Workspace,
    pub warnings: Vec<String>,
}

/// The workspace enters the registry only once its remote holds it, so a failure leaves nothing half-made.
pub fn create(call: &Call, args: NewWorkspace) -> Result<Created> {
    let (account, name) = (call.account()?, input::name(&args.name)?);
    let slug = match args.slug {
        Some(slug) => account.registry()?.check_slug(&slug).map(|()| slug)?,
        None => account.registry()?.slug_for(&name),
    };
    let shared_with = args
        .emails
        .iter()
        .flatten()
        .filter_map(|email| input::email(Some(email)).transpose())
        .collect::<Result<_>>()?;
    let about = Description {
        name: Some(name.clone()),
        description: description(args.description)?,
        shared_with,
        ..Description::default()
    };

    let salt = random();
    let founding = Log::found(&account.seed.identity(&salt), salt, coterie_store::now());
    let id = founding.hash();
    let entry = Entry::new(id, slug, name.clone(), Role::Owner, None);
    let made = remotes::with_new_remote(call, &args.remote, &name, |place| {
        call.report("Making the workspace's key", 0, None)?;
        let mut space = Space::open(call.app, Entry { place: Some(place.clone()), ..entry.clone() })?;
        space.become_member(salt)?;
        let card = own_card(&space, Card { name: settings::account_name(&call.personal()?)?, ..Card::default() })?;
        space.transaction(|| {
            space.add_records(vec![founding])?;
            space.sign(Action::Describe(space.note(&about)?))?;
            space.sign(Action::Profile(space.note(&card)?))
        })?;
        call.report("Writing the shared files", 0, None)?;
        space.sync_access(remotes::connect(&place, call.app)?.remote())?;
        space.entry = account.register(space.entry.clone())?;
        Ok(space)
    });
    let space = made.inspect_err(|_| drop(give_up(call.app, &entry, GivingUp::Workspace)))?;
    call.report("Sharing", 0, None).ok();
    let warnings = rounds::publish(&space, &coterie_sync::Silent)?.warnings;
    Ok(Created { workspace: enter(call, &space)?, warnings })
}

/// The card, with the Google account by which this device reaches the files.
pub fn own_card(space: &Space, card: Card) -> Result<Card> {
    let Some(Place::Drive(location)) = rounds::place(space)? else { return Ok(card) };
    Ok(Card {
        google: google_sign_in::sign_ins(&space.app)?.remove(&location.client.id).map(|it| it.email).or(card.google),
        ..card
    })
}

/// Makes the workspace the active one, and closes the last. A script does not change what the person is looking at.
pub fn enter(call: &Call, space: &Space) -> Result<Workspace> {
    if call.is_served() {
        call.app.schedule.within(space.id, Duration::ZERO);
        return Workspace::of(space);
    }
    let last = space.account.entry(None)?;
    if last.id != space.id && last.place.is_some() {
        call.app
            .sync_briefly(Some(&last.slug), if call.app.schedule.is_on() { Duration::ZERO } else { SWITCH_PATIENCE });
    }
    space.account.activate(&space.entry)?;
    call.app.schedule.within(space.id, Duration::ZERO);
    Workspace::of(space)
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct BySlug {
    pub slug: String,
}

pub fn switch(call: &Call, args: BySlug) -> Result<Workspace> {
    enter(call, &Space::open(call.app, call.account()?.entry(Some(&args.slug))?)?)
}
