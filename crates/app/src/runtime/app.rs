//! The running core: whether it is unlocked, and the way in to its commands.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use coterie_keys::Hash;
use parking_lot::Mutex;
use serde_json::Value;

use super::call::Call;
use super::events::{Event, Events};
use super::schedule::Schedule;
use crate::account_file::{AccountFile, Protection};
use crate::api_tokens::Limits;
use crate::chat::approvals::Live;
use crate::config::Config;
use crate::device::Device;
use crate::device_account::{self, Account};
use crate::error::{ErrorCode, Result};
use crate::sharing::link_format::MAX_CHARS;
use crate::table::{self, Command};

/// Keys that nothing has used for this long are dropped.
const KEYS_KEPT: Duration = Duration::from_secs(600);

#[derive(Default)]
enum Vault {
    /// Opens by itself if the keyring or the environment can open it.
    #[default]
    Closed,
    /// The person locked it, and has to unlock it.
    Locked,
    Open(Arc<Account>, Instant),
}

#[derive(Default)]
pub struct Shared {
    pub config: Config,
    pub(crate) events: Events,
    pub(crate) schedule: Schedule,
    /// How many times each command has been told to stop.
    pub(crate) cancellations: Mutex<HashMap<String, u64>>,
    pub(crate) opened_link: Mutex<Option<String>>,
    pub(crate) live: Live,
    pub(crate) passing_tokens: Mutex<Vec<Hash>>,
    /// The local API's address, or why it could not start.
    pub(crate) serving: Mutex<Option<Result<String, String>>>,
    vault: Mutex<Vault>,
}

#[derive(Clone)]
pub struct App(pub(crate) Arc<Shared>);

impl std::ops::Deref for App {
    type Target = Shared;

    fn deref(&self) -> &Shared {
        &self.0
    }
}

impl App {
    pub fn new(config: Config) -> Self {
        Self(Arc::new(Shared { config, ..Shared::default() }))
    }

    /// Runs a command of the [`table`] in the workspace with this slug, or in the active one.
    pub fn call(&self, command: &str, workspace: Option<&str>, args: Value) -> Result<Value> {
        self.run(table::find(command)?, workspace, args, None)
    }

    pub(crate) fn run(
        &self,
        command: &'static Command,
        workspace: Option<&str>,
        args: Value,
        limits: Option<Limits>,
    ) -> Result<Value> {
        let call = Call::new(self, command.name, workspace, limits);
        let result = command.run(&call, args);
        if command.effect.changes {
            call.announce();
        }
        result.inspect_err(|error| {
            if matches!(error.code, ErrorCode::Storage | ErrorCode::Damaged) {
                self.log(command.name, error);
            }
        })
    }

    /// Ends the process at once. An ordinary exit would tear SQLCipher down under a sync that is still running, and
    /// crash. Nothing is lost: every write is on disk by the time that it is confirmed.
    pub fn exit(code: u8) -> ! {
        signal_hook::low_level::exit(code.into())
    }

    /// Waits until the background work, and every other handle, has let go.
    pub fn close(self) {
        let shared = Arc::downgrade(&self.0);
        drop(self);
        while shared.strong_count() > 0 {
            std::thread::sleep(Duration::from_millis(10));
        }
    }

    /// While the API is served, every workspace is followed closely and kept open.
    pub fn set_serving(&self, state: Option<Result<String, String>>) {
        if std::mem::replace(&mut *self.serving.lock(), state.clone()) != state {
            self.events.emit(Event::Workspaces);
        }
    }

    pub(crate) fn is_serving(&self) -> bool {
        matches!(*self.serving.lock(), Some(Ok(_)))
    }

    /// `listener` hears every event until it returns false. It must not call the app.
    pub fn listen(&self, listener: impl Fn(&Event) -> bool + Send + 'static) {
        self.events.listen(Box::new(listener));
    }

    /// Keeps a link that the system handed over, until there is an unlocked account to act on it.
    pub fn open_link(&self, link: &str) {
        if link.starts_with("coterie:") && link.len() <= MAX_CHARS {
            *self.opened_link.lock() = Some(link.into());
            self.events.emit(Event::Link { link: link.into() });
        }
    }

    pub(crate) fn account(&self) -> Result<Arc<Account>> {
        let mut vault = self.vault.lock();
        let account = match &*vault {
            Vault::Open(account, _) => Arc::clone(account),
            Vault::Locked => return Err(ErrorCode::Locked.because("Coterie is locked. Unlock it first.")),
            Vault::Closed => self.unseal(None)?,
        };
        *vault = Vault::Open(Arc::clone(&account), Instant::now());
        Ok(account)
    }

    /// The account if it is open, without this counting as a use of it.
    pub(crate) fn open_account(&self) -> Option<Arc<Account>> {
        if let Vault::Open(account, _) = &*self.vault.lock() { Some(Arc::clone(account)) } else { None }
    }

    fn unseal(&self, passphrase: Option<&str>) -> Result<Arc<Account>> {
        let file = AccountFile::read(&self.config)?;
        let file = file.ok_or_else(|| {
            ErrorCode::NoAccount.because("There is no account here yet. Run `coterie init --name NAME`.")
        })?;
        let seed = file.open(&self.config, passphrase)?;
        let device = Arc::new(Device::open(&self.config.home, &seed)?);
        let personal_id = device_account::personal_founding(&seed).hash();
        Ok(Arc::new(Account { seed, device, personal_id, home: self.config.home.clone(), idle: Mutex::default() }))
    }

    pub(crate) fn unlock(&self, passphrase: Option<&str>) -> Result<()> {
        let account = self.unseal(passphrase)?;
        *self.vault.lock() = Vault::Open(account, Instant::now());
        self.schedule.wake();
        Ok(())
    }

    pub(crate) fn lock(&self) {
        *self.vault.lock() = Vault::Locked;
        self.events.emit(Event::Locked);
    }

    /// Drops the keys if they have gone unused. An account with a typed passphrase is then locked.
    pub(crate) fn drop_unused_keys(&self) {
        let mut vault = self.vault.lock();
        if matches!(&*vault, Vault::Open(account, used) if used.elapsed() >= KEYS_KEPT && Arc::strong_count(account) == 1)
        {
            *vault = Vault::Closed;
            drop(vault);
            let typed =
                |file: AccountFile| file.protection == Protection::Passphrase && self.config.passphrase.is_none();
            if AccountFile::read(&self.config).ok().flatten().is_none_or(typed) {
                self.events.emit(Event::Locked);
            }
        }
    }
}
