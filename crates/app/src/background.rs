//! Syncing without being asked: after an edit, when a folder changes, and on a timer. It also notices what other
//! processes write, so that the window shows it.

use std::collections::{HashMap, hash_map};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use crate::syncing::storage_logins;
use coterie_content::rereading;
use coterie_device::place::Place;
use coterie_device::registry::{Entry, Registry};
use coterie_error::Result;
use coterie_keys::Hash;
use coterie_sync::Silent;
use notify::Watcher;

use crate::automation::{reminders, routines};
use crate::memory::embedding_queue;
use crate::runtime::app::App;
use crate::runtime::events::Event;
use crate::runtime::indexing;
use crate::runtime::space::Space;
use crate::syncing::rounds;

/// How long closing waits for the last sync. What does not get through waits on disk.
pub const LAST_SYNC: Duration = Duration::from_secs(4);
const AFTER_FOLDER_CHANGE: Duration = Duration::from_millis(120);
/// For reminders and routines.
const READ_CLOCK_EVERY: Duration = Duration::from_secs(20);
const LOOK_EVERY: Duration = Duration::from_millis(400);
/// Polling starts at the first after any activity, and slows to the second.
const POLL: (Duration, Duration) = (Duration::from_secs(5), Duration::from_secs(120));
const POLL_UNATTENDED: Duration = Duration::from_secs(540);

/// Which workspaces are followed closely. The others are synced now and then.
#[derive(Clone, Copy, PartialEq)]
pub enum Attention {
    Active,
    All,
}

/// What the background thread remembers between looks.
#[derive(Default)]
struct Watch {
    registry: Registry,
    clock_read: Option<Instant>,
    marks: HashMap<Hash, (i64, usize)>,
    folders: HashMap<(Hash, PathBuf), notify::RecommendedWatcher>,
}

fn look(app: &App, watch: &mut Watch, attention: Attention) -> Result<()> {
    let Some(account) = app.open_account() else { return Ok(()) };
    let registry = account.registry()?;
    let entries = account.entries(&registry);
    let is_attended = |entry: &Entry| attention == Attention::All || app.is_serving() || registry.is_active(entry);
    let listed = |registry: &Registry| {
        account
            .entries(registry)
            .into_iter()
            .map(|it| (registry.is_active(&it), it.slug, it.name, it.status, it.role))
            .collect::<Vec<_>>()
    };
    if listed(&registry) != listed(&watch.registry) {
        app.events.emit(Event::Workspaces);
    }
    if !registry.dropped.is_empty() {
        app.close_idle(|id| registry.dropped.contains(&id));
    }
    if watch.clock_read.is_none_or(|at| at.elapsed() >= READ_CLOCK_EVERY) && registry.dropped == watch.registry.dropped
    {
        coterie_content::custody::remove_dropped(&account).ok();
    }
    watch.folders.retain(|(id, path), _| {
        entries.iter().any(|it| it.id == *id && is_attended(it) && it.place == Some(Place::Folder(path.clone())))
    });

    for entry in &entries {
        if is_attended(entry) {
            watch_folder(app, watch, entry);
        }
        if registry.is_active(entry) || app.is_serving() {
            let space = Space::open_quietly(app, Arc::clone(&account), entry.clone())?;
            embedding_queue::keep_up(app, entry);
            let mark = (space.store().last_change()?, space.access().log.len());
            if watch.marks.insert(entry.id, mark).is_some_and(|before| before != mark) {
                app.events.emit(Event::Changed { workspace: entry.slug.clone() });
                app.events.emit(Event::Sync { workspace: entry.slug.clone() });
                if !space.store().unsent(1)?.is_empty() {
                    app.schedule.edited(entry.id);
                }
            }
        }
        if watch.clock_read.is_none_or(|at| at.elapsed() >= READ_CLOCK_EVERY) {
            // One workspace that cannot be opened must not silence the others.
            attend_to_what_is_due(app, &Space::open_quietly(app, Arc::clone(&account), entry.clone())).ok();
        }
        let may_poll = match &entry.place {
            Some(Place::Storage(address)) => {
                storage_logins::pace(app, &account, address)?.before_polling(coterie_store::now()).is_zero()
            }
            place => place.is_some(),
        };
        let mut plan = app.schedule.plan.lock();
        if may_poll
            && *plan.due.entry(entry.id).or_insert_with(Instant::now) <= Instant::now()
            && plan.started.insert(entry.id)
        {
            plan.due.insert(entry.id, Instant::now() + POLL_UNATTENDED);
            let (app, entry, is_attended) = (app.clone(), entry.clone(), is_attended(entry));
            std::thread::spawn(move || sync_in_background(&app, entry, is_attended));
        }
    }
    watch.registry = registry;
    watch.clock_read = watch.clock_read.filter(|at| at.elapsed() < READ_CLOCK_EVERY).or(Some(Instant::now()));
    Ok(())
}

fn attend_to_what_is_due(app: &App, space: &Result<Space>) -> Result<()> {
    let space = space.as_ref().map_err(Clone::clone)?;
    space.require_member().and_then(|()| space.require_unarchived())?;
    reminders::tell_due_reminders(space)?;
    if !space.store().unread_blobs()?.is_empty() {
        let entry = space.entry.clone();
        app.start_chore("reading files", move |app| read_files(app, &entry));
    }
    if !routines::due_routines(space)?.is_empty() {
        let entry = space.entry.clone();
        app.start_chore("running routines", move |app| routines::run_due_routines(&Space::open(app, entry)?).map(drop));
    }
    Ok(())
}

/// It stops when the account is locked, and in time for the next look to take over, so that it never holds the keys long.
fn read_files(app: &App, entry: &Entry) -> Result<()> {
    let Some(account) = app.open_account() else { return Ok(()) };
    let (space, start) = (Space::open_quietly(app, account, entry.clone())?, Instant::now());
    if rereading::catch_up(&space, None, &|| start.elapsed() < READ_CLOCK_EVERY / 2 && app.open_account().is_some())?
        > 0
    {
        app.events.emit(Event::Changed { workspace: entry.slug.clone() });
    }
    Ok(())
}

fn watch_folder(app: &App, watch: &mut Watch, entry: &Entry) {
    let Some(Place::Folder(path)) = &entry.place else { return };
    let (key, id, shared) = ((entry.id, path.clone()), entry.id, Arc::downgrade(&app.0));
    // A folder that has been away, or replaced, needs a new watch.
    if entry.health.problem.is_some() {
        watch.folders.remove(&key);
    } else if let hash_map::Entry::Vacant(unwatched) = watch.folders.entry(key) {
        let on_change = move |event: notify::Result<notify::Event>| {
            if let Some(app) = shared.upgrade().filter(|_| event.is_ok_and(|event| !event.kind.is_access())) {
                app.schedule.within(id, AFTER_FOLDER_CHANGE);
            }
        };
        // Where the system cannot watch the folder, the timer still finds its changes.
        if let Ok(mut watcher) = notify::recommended_watcher(on_change) {
            watcher.watch(path, notify::RecursiveMode::NonRecursive).ok();
            unwatched.insert(watcher);
            app.schedule.within(id, Duration::ZERO);
        }
    }
}

/// Failures are recorded in the registry, where the window finds them.
fn sync_in_background(app: &App, entry: Entry, is_attended: bool) {
    let (id, space) = (entry.id, Space::open(app, entry));
    let synced = space.as_ref().ok().and_then(|space| rounds::sync_with(space, &Silent, false, false).ok());
    let quiet_for = {
        let mut plan = app.schedule.plan.lock();
        if synced.as_ref().is_some_and(|synced| synced.report.received > 0) {
            plan.last_activity.insert(id, Instant::now());
        }
        plan.started.remove(&id);
        plan.last_activity.entry(id).or_insert_with(Instant::now).elapsed()
    };
    app.schedule.within(id, if is_attended { (quiet_for / 4).clamp(POLL.0, POLL.1) } else { POLL_UNATTENDED });

    let Some(space) = space.ok().filter(|_| synced.is_some()) else { return };
    indexing::finish(&space, &Silent).ok();
    if app.schedule.plan.lock().carrying_blobs.insert(id) {
        rounds::carry_blobs(&space).ok();
        app.schedule.plan.lock().carrying_blobs.remove(&id);
    }
}

impl App {
    /// Runs until the app is dropped.
    pub fn start_background(&self, attention: Attention) {
        self.schedule.is_on.store(true, Ordering::Relaxed);
        let shared = Arc::downgrade(&self.0);
        std::thread::spawn(move || {
            let mut watch = Watch::default();
            while let Some(app) = shared.upgrade().map(App) {
                app.drop_unused_keys();
                // A fault here is met again, and reported, by the next command or sync.
                look(&app, &mut watch, attention).ok();
                let mut plan = app.schedule.plan.lock();
                let waiting = plan.due.iter().filter(|(id, due)| !plan.started.contains(*id) && **due > Instant::now());
                let until = waiting.map(|(_, due)| *due).fold(Instant::now() + LOOK_EVERY, Instant::min);
                app.schedule.changed.wait_until(&mut plan, until);
            }
        });
    }

    /// Sends what is unsent in this workspace, or the active one, waiting no longer than `patience`. What does not get
    /// through waits on disk.
    pub fn sync_briefly(&self, slug: Option<&str>, patience: Duration) {
        let Some(Ok(entry)) = self.open_account().map(|account| account.entry(slug)) else { return };
        let (app, (done, finished)) = (self.clone(), std::sync::mpsc::channel::<()>());
        std::thread::spawn(move || {
            Space::open(&app, entry).and_then(|space| rounds::sync_with(&space, &Silent, false, false)).ok();
            drop(done);
        });
        finished.recv_timeout(patience).ok();
    }
}
