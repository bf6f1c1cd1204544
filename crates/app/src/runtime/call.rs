//! One running command: its workspace, its progress, and whether it has been told to stop.

use std::cell::{Cell, OnceCell};
use std::sync::Arc;
use std::time::{Duration, Instant};

use coterie_device::account::Account;
use coterie_device::registry::Entry;
use coterie_device::tokens::Limits;
use coterie_error::{ErrorCode, Result};

use super::app::App;
use super::events::Event;
use super::space::Space;

const PROGRESS_INTERVAL: Duration = Duration::from_millis(80);

pub struct Call<'a> {
    pub app: &'a App,
    task: &'a str,
    slug: Option<&'a str>,
    /// Set where the call came through the local API.
    pub limits: Option<Limits>,
    space: OnceCell<Space>,
    cancellations: u64,
    reported: Cell<Option<(Instant, &'static str)>>,
}

impl<'a> Call<'a> {
    pub fn new(app: &'a App, task: &'a str, slug: Option<&'a str>, limits: Option<Limits>) -> Self {
        let cancellations = app.cancellations.lock().get(task).copied().unwrap_or_default();
        Self { app, task, slug, limits, space: OnceCell::new(), cancellations, reported: Cell::new(None) }
    }

    pub fn account(&self) -> Result<Arc<Account>> {
        self.app.account()
    }

    /// The workspace that the command was called in.
    pub fn space(&self) -> Result<&Space> {
        if let Some(space) = self.space.get() {
            return Ok(space);
        }
        let space = Space::open(self.app, self.entry()?)?;
        Ok(self.space.get_or_init(|| space))
    }

    pub fn entry(&self) -> Result<Entry> {
        self.account()?.entry(self.slug)
    }

    pub fn personal(&self) -> Result<Space> {
        Space::personal(self.app)
    }

    pub fn is_served(&self) -> bool {
        self.limits.is_some()
    }

    /// The one workspace that the caller's token reaches, if it is limited to one.
    pub fn confined_to(&self) -> Option<coterie_keys::Hash> {
        self.limits?.workspace
    }

    /// For the part of a command that reaches beyond its workspace.
    pub fn require_unconfined(&self) -> Result<()> {
        ErrorCode::Forbidden.unless(self.confined_to().is_none(), "This token is limited to one workspace.")
    }

    /// Runs another command in this one's workspace, with its rights.
    pub fn within(&self, command: &str, args: serde_json::Value) -> Result<serde_json::Value> {
        self.app.run(self.app.command(command)?, Some(&self.space()?.entry.slug), args, self.limits)
    }

    pub fn is_cancelled(&self) -> bool {
        self.app.cancellations.lock().get(self.task).is_some_and(|count| *count != self.cancellations)
    }

    pub fn waits_for(&self, url: &str, causes: &[&str]) {
        let causes = causes.iter().map(|cause| cause.to_string()).collect();
        self.app.events.emit(Event::Browser { task: self.task.into(), url: url.into(), causes });
    }

    pub fn notice(&self, text: String) {
        self.app.events.emit(Event::Notice { task: self.task.into(), text });
    }

    /// Tells the watchers, and the background sync, that the command may have changed something.
    pub fn announce(&self) {
        match self.space.get() {
            Some(space) => space.announce(),
            None => self.app.events.emit(Event::Workspaces),
        }
    }
}

impl coterie_sync::Progress for Call<'_> {
    fn report(&self, step: &'static str, done: u64, total: Option<u64>) -> coterie_sync::Result<()> {
        if self.reported.get().is_none_or(|(at, last)| last != step || at.elapsed() >= PROGRESS_INTERVAL) {
            self.reported.set(Some((Instant::now(), step)));
            self.app.events.emit(Event::Progress { task: self.task.into(), step: step.into(), done, total });
        }
        if self.is_cancelled() { Err(coterie_sync::Error::Cancelled) } else { Ok(()) }
    }
}
