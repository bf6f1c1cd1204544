//! This person's logins for WebDAV and S3 servers. A secret goes in here, and no command gives it back.
//!
//! They are personal settings, as API keys are, so they reach the person's other devices and no shared workspace. A server
//! with no login is never contacted, whoever names it in a link or a move.

use std::collections::HashMap;
use std::sync::Arc;

use coterie_content::view::settings::{self, STORAGE};
use coterie_device::account::Account;
use coterie_error::{Error, Remedy};
use coterie_model::Fields;
use coterie_storage::{Address, Login, Pace, Storage};
use parking_lot::Mutex;

use crate::runtime::app::App;
use crate::runtime::prelude::*;

/// What is not given stays as it was last given for that server.
#[derive(Clone, Default, Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct StorageLogin {
    /// For S3, the access key.
    pub user: Option<String>,
    pub secret: Option<String>,
    /// Agrees to a plain HTTP address beyond this machine.
    pub allow_http: Option<bool>,
    /// The SHA-256 fingerprint of a certificate to trust, though it does not verify.
    pub trust_certificate: Option<String>,
}

#[derive(Serialize, Deserialize)]
pub struct Kept {
    pub address: Address,
    login: Login,
}

#[derive(Default)]
struct Open {
    paces: Mutex<HashMap<String, Arc<Pace>>>,
    /// Each with the login that it was opened with.
    sessions: Mutex<HashMap<Address, (Login, Storage)>>,
}

pub fn pace(app: &App, account: &Account, address: &Address) -> Result<Arc<Pace>> {
    let (open, key) = (app.state_while_unlocked::<Open>()?, format!("paused {}", address.host()));
    let mut paces = open.paces.lock();
    if !paces.contains_key(&key) {
        let (device, name) = (Arc::clone(&account.device), key.clone());
        // Failing to keep it only means being refused once more.
        let keep = move |until: i64| drop(device.set(&name, &until));
        paces.insert(key.clone(), Arc::new(Pace::new(account.device.get(&key)?, keep)));
    }
    Ok(Arc::clone(&paces[&key]))
}

pub fn all(personal: &View) -> Result<Vec<Kept>> {
    Ok(settings::all(personal, STORAGE)?.into_iter().map(|(_, kept)| kept).collect())
}

/// The one for this very address, or else the latest for its server.
fn saved(app: &App, address: &Address) -> Result<Option<Login>> {
    let on_server = all(&*Space::personal(app)?)?.into_iter().filter(|it| it.address.is_same_server(address));
    Ok(on_server.max_by_key(|it| it.address.shown() == address.shown()).map(|it| it.login))
}

fn login_needed(address: &Address, command: &str) -> Error {
    let host = address.host();
    let what = match address.kind {
        coterie_storage::Kind::WebDav => "user and password",
        coterie_storage::Kind::S3 => "access key and its secret",
    };
    let message = format!(
        "The workspace's files are on {host}. If you know that server, give your {what} for it (`{command}--user USER --secret-stdin`)."
    );
    Error { remedy: Some(Remedy::StorageLogin), needs_action: true, ..ErrorCode::RemoteUnavailable.because(message) }
}

pub fn open(app: &App, address: &Address) -> Result<Storage> {
    let needed = || login_needed(address, &format!("coterie storage login {} ", address.host()));
    let login = saved(app, address)?.ok_or_else(needed)?;
    let (open, pace) = (app.state_while_unlocked::<Open>()?, pace(app, &*app.account()?, address)?);
    let mut sessions = open.sessions.lock();
    if sessions.get(address).is_none_or(|(opened_with, _)| *opened_with != login) {
        sessions.insert(address.clone(), (login.clone(), Storage::new(address, login, pace)?));
    }
    Ok(sessions[address].1.clone())
}

impl StorageLogin {
    pub fn is_given(&self) -> bool {
        self.user.is_some()
            || self.secret.is_some()
            || self.allow_http == Some(true)
            || self.trust_certificate.is_some()
    }

    /// A connection with this login, which is not kept.
    pub fn try_at(&self, call: &Call, address: &Address) -> Result<Storage> {
        // A script's token must not send a saved password somewhere new, nor weaken how it travels.
        let earlier = saved(call.app, address)?.filter(|_| !call.is_served() || !self.is_given());
        let mut login = earlier.unwrap_or_default();
        if self.user.is_some() || self.secret.is_some() {
            login = login.of(self.user.clone(), self.secret.clone());
        }
        login.allows_http |= self.allow_http == Some(true);
        if let Some(fingerprint) = &self.trust_certificate {
            login = login.trusting(fingerprint)?;
        }
        Ok(Storage::new(address, login, pace(call.app, &*call.account()?, address)?)?)
    }

    /// Keeps the login once the server has taken it. With `makes`, a folder that is missing is made.
    pub fn sign_in(&self, call: &Call, address: &Address, makes: bool) -> Result<()> {
        let (storage, personal) = (self.try_at(call, address)?, call.personal()?);
        storage.reach(makes)?;
        let (kept, key) = (Kept { address: address.clone(), login: storage.login() }, address.shown());
        let old = settings::get::<Kept>(&personal, STORAGE, &key)?.map(|old| old.login);
        if old.as_ref() != Some(&kept.login) {
            // The person's other workspaces on that server, where they had the same login, get the new one too.
            let alike = |it: &Kept| it.address.is_same_server(address) && Some(&it.login) == old.as_ref();
            let others = all(&personal)?.into_iter().filter(alike).map(|it| it.address);
            for address in others.filter(|other| other.shown() != key).chain([address.clone()]) {
                let (key, renewed) = (address.shown(), Kept { address, login: kept.login.clone() });
                settings::replace(&personal, STORAGE, &key, &key, &renewed, Fields::new())?;
            }
            personal.workspace.settle(call)?;
        }
        call.app.state_while_unlocked::<Open>()?.sessions.lock().insert(address.clone(), (kept.login, storage));
        pace(call.app, &personal.account, address)?.end_rest();
        Ok(())
    }

    /// For an address that someone else has given.
    pub fn sign_in_if_given(&self, call: &Call, address: &Address) -> Result<()> {
        if self.is_given() {
            return self.sign_in(call, address, false);
        }
        saved(call.app, address)?.map(drop).ok_or_else(|| login_needed(address, ""))
    }
}
