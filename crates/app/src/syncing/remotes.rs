//! Choosing a remote, and connecting to it.

use std::path::Path;

use super::storage_logins::{self, StorageLogin};
use coterie_device::place::Place;
use coterie_device::sign_ins::APP_DATA_ENDING;
use coterie_drive::Session;
use coterie_drive::{APP_DATA, DRIVE_FILE, Drive, Location, Pick, Plan};
use coterie_error::{ErrorCode, Result};
use coterie_storage::{Address, Kind, Storage};
use coterie_sync::{Folder, Progress, Remote};
use schemars::JsonSchema;
use serde::Deserialize;
use ts_rs::TS;

use super::{folder_choice, google_clients, google_sign_in, picking};
use crate::runtime::app::App;
use crate::runtime::call::Call;

const UNFINISHED_PLAN: &str = "unfinished_drive_folder";

/// Where a workspace's files go: exactly one of `folder`, `drive`, `webdav` and `s3`.
#[derive(Default, Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct RemoteChoice {
    pub folder: Option<String>,
    /// If that folder holds other files, one of this name is made in it. Whoever syncs the folder can read the name.
    pub subfolder: Option<String>,
    /// The workspace has to be in that folder already, so that a wrong one moves nothing.
    pub locate: Option<bool>,
    pub drive: Option<bool>,
    /// Opens Google's Picker, to choose the folder in which the Drive folder is made.
    pub pick_parent: Option<bool>,
    /// The address of a folder on a WebDAV server.
    pub webdav: Option<String>,
    /// The address of an S3 bucket, with a prefix in it.
    pub s3: Option<String>,
    pub region: Option<String>,
    #[serde(flatten)]
    pub login: StorageLogin,
}

pub enum Connection {
    Folder(Folder),
    Drive(Box<Drive>),
    Storage(Storage),
}

impl Connection {
    pub fn remote(&self) -> &dyn Remote {
        match self {
            Self::Folder(folder) => folder,
            Self::Drive(drive) => &**drive,
            Self::Storage(storage) => storage,
        }
    }

    pub fn into_remote(self) -> Box<dyn Remote> {
        match self {
            Self::Folder(folder) => Box::new(folder),
            Self::Drive(drive) => drive,
            Self::Storage(storage) => Box::new(storage),
        }
    }
}

/// A device whose account has been replaced on another reaches no remote.
pub fn connect(place: &Place, app: &App) -> Result<Connection> {
    if app.account()?.is_replaced_elsewhere()? {
        Err(coterie_sync::Error::Replaced.into())
    } else {
        connect_even_if_stopped(place, app)
    }
}

pub fn connect_even_if_stopped(place: &Place, app: &App) -> Result<Connection> {
    Ok(match place {
        Place::Folder(path) => Connection::Folder(Folder(path.clone())),
        Place::Storage(address) => Connection::Storage(storage_logins::open(app, address)?),
        Place::Drive(location) | Place::AppData(location) => Connection::Drive(Box::new(Drive::new(
            google_sign_in::session(app, &location.client)?.0,
            location.clone(),
        )?)),
    })
}

pub fn holds(place: &Place, app: &App, workspace: coterie_keys::Hash) -> Result<bool> {
    Ok(coterie_sync::workspaces_at(connect(place, app)?.remote())?.contains(&workspace))
}

impl RemoteChoice {
    pub fn address(&self) -> Result<Option<Address>> {
        let given = [(Kind::WebDav, &self.webdav), (Kind::S3, &self.s3)]
            .into_iter()
            .find_map(|(kind, url)| Some((kind, url.as_ref()?)));
        Ok(given.map(|(kind, url)| Address::new(kind, url, self.region.as_deref())).transpose()?)
    }

    /// The place, once it has been reached. `None` for Drive. With `makes`, a server's folder is made if it is missing.
    pub fn reach(&self, call: &Call, makes: bool) -> Result<Option<Place>> {
        let chosen = [self.folder.is_some(), self.drive == Some(true), self.webdav.is_some(), self.s3.is_some()];
        let message = "Choose one of a folder, Google Drive, a WebDAV server and an S3 bucket.";
        ErrorCode::Invalid.unless(chosen.into_iter().filter(|it| *it).count() == 1, message)?;
        match self.address()? {
            Some(address) => {
                call.report("Reaching the server", 0, None)?;
                self.login.sign_in(call, &address, makes).map(|()| Some(Place::Storage(address)))
            }
            None => self.folder.as_ref().map(|path| existing_folder(call.app, path)).transpose(),
        }
    }
}

pub fn app_data(call: &Call) -> Result<Place> {
    let (session, _) = google_sign_in::signed_in(call, &google_clients::own(call.app)?, APP_DATA, None)?;
    own_app_data(call.app, &session)
}

/// The first set of files is this account's, unless it has one of its own or that holds another account's workspace.
pub fn own_app_data(app: &App, session: &Session) -> Result<Place> {
    let account = app.account()?;
    let (set, ending) =
        (|ending: &str| Location::in_app_data(session, None, ending).map(Place::AppData), account.app_data_ending());
    if !Location::is_in_app_data(session, &ending)? {
        let first = set("")?;
        let held = coterie_sync::workspaces_at(connect(&first, app)?.remote())?;
        if held.contains(&account.personal_id) || (held.is_empty() && account.former_personal_ids.is_empty()) {
            return account.device.set(APP_DATA_ENDING, &"").map(|()| first);
        }
        account.change_replacement(|it| it.former_places.push(first))?;
    }
    account.device.set(APP_DATA_ENDING, &ending)?;
    Ok(set(&ending)?)
}

/// Makes a new remote, at the place that was `reached` or else on Drive, and runs `fill` on it. If either fails, what was made on Drive is removed or, failing that,
/// is used by the next try.
pub fn with_new_remote<T>(
    call: &Call,
    choice: &RemoteChoice,
    reached: Option<Place>,
    name: &str,
    fill: impl FnOnce(Place) -> Result<T>,
) -> Result<T> {
    if let Some(place) = reached {
        return folder_choice::fill_apart(place, choice.subfolder.as_deref(), fill);
    }
    call.report("Checking your Google sign-in", 0, None)?;
    let (session, email) = google_sign_in::signed_in(call, &google_clients::own(call.app)?, DRIVE_FILE, None)?;
    let parent = match choice.pick_parent {
        Some(true) => Some(
            picking::pick(call, &session, &email, Pick::Folder)?
                .pop()
                .ok_or_else(|| ErrorCode::Cancelled.because("No folder was picked."))?,
        ),
        _ => None,
    };

    let (device, key) = (&call.account()?.device, format!("{UNFINISHED_PLAN} {} {email} {name}", session.client.id));
    let plan = device.get::<Option<Plan>>(&key)?.map_or_else(|| Plan::new(&session), Ok)?;
    device.set(&key, &plan)?;
    let made = |done, total| drop(call.report("Making the folder on Google Drive", done, Some(total)));
    let location = plan.carry_out(&session, parent.as_deref(), made);
    let result = location.map_err(Into::into).and_then(|location| fill(Place::Drive(location)));
    if result.is_ok() || plan.undo(&session).is_ok() {
        device.set(&key, &None::<Plan>)?;
    }
    result
}

/// The folder must be there already: making it could put it on the wrong disk.
pub fn existing_folder(app: &App, path: &str) -> Result<Place> {
    ErrorCode::Invalid.unless(!path.trim().is_empty(), "Choose a folder.")?;
    let path = match path
        .strip_prefix('~')
        .and_then(|rest| rest.strip_prefix(std::path::is_separator))
        .zip(dirs::home_dir())
    {
        Some((rest, home)) => home.join(rest),
        None => std::path::absolute(path)?,
    };
    Folder(path.clone()).list()?;
    let real = |path: &Path| path.canonicalize().unwrap_or(path.into());
    let is_apart =
        !real(&path).starts_with(real(&app.config.home.join("workspaces"))) && real(&path) != real(&app.config.home);
    ErrorCode::Invalid
        .unless(is_apart, "That is Coterie's own data directory. Choose a folder that is synced between devices.")?;
    Ok(Place::Folder(path))
}
