//! The running core: whether it is unlocked, and the way in to its commands.

use std::any::{Any, TypeId};
use std::collections::HashMap;
use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use coterie_content::view::View;
use coterie_device::account::Account;
use coterie_device::config::Config;
use coterie_device::fault_log;
use coterie_device::registry::Entry;
use coterie_device::sealed_seed::{AccountFile, Protection};
use coterie_device::tokens::Limits;
use coterie_error::{Error, ErrorCode, Result};
use coterie_keys::Hash;
use coterie_sync::Workspace;
use parking_lot::Mutex;
use serde_json::Value;

use super::call::Call;
use super::command::{Command, find_in};
use super::events::{Event, Events};
use super::schedule::Schedule;
use super::space::Space;

/// Keys that nothing has used for this long are dropped.
const KEYS_KEPT: Duration = Duration::from_secs(600);
const MOST_IDLE: usize = 4;

/// What the features hand to the runtime, which knows none of them.
pub struct Features {
    pub commands: &'static [Command],
    /// Finishes what has to be done before the account is used.
    pub after_unsealing: fn(&Arc<Account>) -> Result<()>,
    /// Brings in what others have done.
    pub catch_up: fn(&Space) -> Result<()>,
    pub before_sync: fn(&Space) -> Result<()>,
    pub after_sync: fn(&Space) -> Result<()>,
}

#[derive(Default)]
enum Vault {
    /// Opens by itself if the keyring or the environment can open it.
    #[default]
    Closed,
    /// The person locked it, and has to unlock it.
    Locked,
    /// The keys, and the databases that they have opened. Dropping it wipes them.
    Open {
        account: Arc<Account>,
        used: Instant,
        /// Idle connections to the active workspace or, while the API is served, to any.
        idle: Vec<Workspace>,
        states: States,
    },
}

fn locked() -> Error {
    ErrorCode::Locked.because("Coterie is locked. Unlock it first.")
}

impl Vault {
    fn open(account: Arc<Account>) -> Self {
        Self::Open { account, used: Instant::now(), idle: Vec::new(), states: States::default() }
    }
}

/// At most one value of each type.
#[derive(Default)]
struct States(HashMap<TypeId, Arc<dyn Any + Send + Sync>>);

impl States {
    fn get<T: Default + Send + Sync + 'static>(&mut self) -> Arc<T> {
        let state = Arc::clone(self.0.entry(TypeId::of::<T>()).or_insert_with(|| Arc::new(T::default())));
        state.downcast().expect("it is filed under its type")
    }
}

pub struct Shared {
    pub config: Config,
    pub(crate) features: Features,
    pub(crate) events: Events,
    pub(crate) schedule: Schedule,
    /// How many times each command has been told to stop.
    pub(crate) cancellations: Mutex<HashMap<String, u64>>,
    /// The local API's address, or why it could not start.
    pub(crate) serving: Mutex<Option<Result<String, String>>>,
    chores: Mutex<Vec<JoinHandle<()>>>,
    states: Mutex<States>,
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
    pub(crate) fn with(config: Config, features: Features) -> Self {
        Self(Arc::new(Shared {
            config,
            features,
            events: Events::default(),
            schedule: Schedule::default(),
            cancellations: Mutex::default(),
            serving: Mutex::default(),
            chores: Mutex::default(),
            states: Mutex::default(),
            vault: Mutex::default(),
        }))
    }

    /// Runs a command in the workspace with this slug, or in the active one.
    pub fn call(&self, command: &str, workspace: Option<&str>, args: Value) -> Result<Value> {
        self.run(self.command(command)?, workspace, args, None)
    }

    pub(crate) fn command(&self, name: &str) -> Result<&'static Command> {
        find_in(self.features.commands, name)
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

    pub(crate) fn log(&self, action: &'static str, error: &Error) {
        fault_log::write(&self.config, action, error);
    }

    /// What a feature keeps for as long as the app runs.
    pub(crate) fn state<T: Default + Send + Sync + 'static>(&self) -> Arc<T> {
        self.states.lock().get()
    }

    /// What a feature keeps until the keys are dropped.
    pub(crate) fn state_while_unlocked<T: Default + Send + Sync + 'static>(&self) -> Result<Arc<T>> {
        let Vault::Open { states, .. } = &mut *self.vault.lock() else { return Err(locked()) };
        Ok(states.get())
    }

    /// Tells the watchers, and the background sync, that the workspace may have changed.
    pub(crate) fn announce(&self, entry: &Entry) {
        self.events.emit(Event::Changed { workspace: entry.slug.clone() });
        self.events.emit(Event::Sync { workspace: entry.slug.clone() });
        self.schedule.edited(entry.id);
    }

    /// Runs work that no one is waiting for.
    pub(crate) fn start_chore(&self, name: &'static str, work: impl FnOnce(&Self) -> Result<()> + Send + 'static) {
        let (app, mut chores) = (self.clone(), self.chores.lock());
        chores.retain(|chore| !chore.is_finished());
        chores.push(std::thread::spawn(move || work(&app).unwrap_or_else(|error| app.log(name, &error))));
    }

    /// Waits for the titles, facts and agents that follow a reply. A process that is about to exit calls this.
    pub fn finish_chores(&self) {
        while let Some(chore) = { self.chores.lock().pop() } {
            chore.join().ok();
        }
    }

    /// Stops the MCP servers, and ends the process at once. An ordinary exit would tear SQLCipher down under a sync that
    /// is still running, and crash. Nothing is lost: every write is on disk by the time that it is confirmed.
    pub fn exit(code: u8) -> ! {
        coterie_assistant::mcp::stop_all();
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

    pub(crate) fn account(&self) -> Result<Arc<Account>> {
        let mut vault = self.vault.lock();
        self.follow_account_file(&mut vault)?;
        match &mut *vault {
            Vault::Open { account, used, .. } => {
                *used = Instant::now();
                Ok(Arc::clone(account))
            }
            Vault::Locked => Err(locked()),
            Vault::Closed => {
                let account = self.unseal(None)?;
                *vault = Vault::open(Arc::clone(&account));
                Ok(account)
            }
        }
    }

    fn unseal(&self, passphrase: Option<&str>) -> Result<Arc<Account>> {
        let account = Arc::new(Account::unseal(&self.config, passphrase)?);
        (self.features.after_unsealing)(&account).map(|()| account)
    }

    /// Lets go of an account that has been replaced, here or by another process.
    fn follow_account_file(&self, vault: &mut Vault) -> Result<()> {
        let Vault::Open { account, .. } = vault else { return Ok(()) };
        let Some(file) = account.changed_file(&self.config) else { return Ok(()) };
        let is_typed = self.is_typed(&file);
        match account.as_in(&self.config, file)? {
            Some(changed) => *vault = Vault::open(Arc::new(changed)),
            None => {
                *vault = Vault::Closed;
                // Background work opens nothing by itself, and would stop without a word.
                let reopened = (!is_typed).then(|| self.unseal(None).ok()).flatten();
                self.events.emit(if reopened.is_some() { Event::Workspaces } else { Event::Locked });
                *vault = reopened.map_or(Vault::Closed, Vault::open);
            }
        }
        Ok(())
    }

    /// Whether the account opens only with a passphrase that the person types.
    pub(crate) fn is_typed(&self, file: &AccountFile) -> bool {
        file.protection == Protection::Passphrase && self.config.passphrase.is_none()
    }

    /// Runs `replace`, which writes a new seed, and opens the new account. No command starts in between.
    pub(crate) fn replace_account(&self, passphrase: Option<&str>, replace: impl FnOnce() -> Result<()>) -> Result<()> {
        let mut vault = self.vault.lock();
        replace()?;
        *vault = Vault::Closed;
        *vault = Vault::open(self.unseal(passphrase)?);
        Ok(())
    }

    /// The account if it is open, without this counting as a use of it.
    pub(crate) fn open_account(&self) -> Option<Arc<Account>> {
        let mut vault = self.vault.lock();
        self.follow_account_file(&mut vault).ok()?;
        if let Vault::Open { account, .. } = &*vault { Some(Arc::clone(account)) } else { None }
    }

    pub(crate) fn unlock(&self, passphrase: Option<&str>) -> Result<()> {
        let account = self.unseal(passphrase)?;
        *self.vault.lock() = Vault::open(account);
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
        if matches!(&*vault, Vault::Open { account, used, .. } if used.elapsed() >= KEYS_KEPT && Arc::strong_count(account) == 1)
        {
            *vault = Vault::Closed;
            drop(vault);
            if AccountFile::read(&self.config).ok().flatten().is_none_or(|file| self.is_typed(&file)) {
                self.events.emit(Event::Locked);
            }
        }
    }

    pub(super) fn take_idle(&self, id: Hash) -> Option<Workspace> {
        let Vault::Open { idle, .. } = &mut *self.vault.lock() else { return None };
        idle.extract_if(.., |workspace| workspace.id == id).next()
    }

    pub(super) fn keep_idle(&self, View { account, entry, workspace, .. }: View) {
        let is_active = account.registry().is_ok_and(|registry| registry.is_active(&entry));
        if coterie_content::custody::is_closing(&workspace.dir) {
            return self.close_idle(|id| id == entry.id);
        }
        let is_serving = self.is_serving();
        if let Vault::Open { account: present, idle, .. } = &mut *self.vault.lock()
            && Arc::ptr_eq(present, &account)
            && (is_active || is_serving)
        {
            idle.retain(|other| is_serving || other.id == workspace.id);
            if idle.iter().filter(|other| other.id == workspace.id).count() < MOST_IDLE {
                idle.push(workspace);
            }
        }
    }

    pub(crate) fn close_idle(&self, which: impl Fn(Hash) -> bool) {
        if let Vault::Open { idle, .. } = &mut *self.vault.lock() {
            idle.retain(|workspace| !which(workspace.id));
        }
    }
}
