//! When each workspace is next due to sync, and which are syncing now.

use std::collections::{HashMap, HashSet};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use coterie_keys::Hash;
use parking_lot::{Condvar, Mutex};

use super::events::Event;
use super::space::Space;

const AFTER_EDIT: Duration = Duration::from_millis(1200);

#[derive(Default)]
pub struct Plan {
    pub due: HashMap<Hash, Instant>,
    pub last_activity: HashMap<Hash, Instant>,
    syncing: HashMap<Hash, u32>,
    /// Each has a thread, so that a slow remote holds up no other workspace.
    pub started: HashSet<Hash>,
    pub carrying_blobs: HashSet<Hash>,
}

#[derive(Default)]
pub struct Schedule {
    pub plan: Mutex<Plan>,
    pub changed: Condvar,
    pub is_on: AtomicBool,
}

pub struct Running<'a>(&'a Space);

impl Drop for Running<'_> {
    fn drop(&mut self) {
        self.0.app.schedule.plan.lock().syncing.entry(self.0.entry.id).and_modify(|count| *count -= 1);
        self.0.app.events.emit(Event::Sync { workspace: self.0.entry.slug.clone() });
    }
}

impl Schedule {
    pub fn is_on(&self) -> bool {
        self.is_on.load(Ordering::Relaxed)
    }

    pub fn within(&self, workspace: Hash, delay: Duration) {
        let (mut plan, when) = (self.plan.lock(), Instant::now() + delay);
        plan.due.entry(workspace).and_modify(|due| *due = when.min(*due)).or_insert(when);
        self.wake();
    }

    pub fn edited(&self, workspace: Hash) {
        self.plan.lock().last_activity.insert(workspace, Instant::now());
        self.within(workspace, AFTER_EDIT);
    }

    pub fn wake(&self) {
        self.changed.notify_all();
    }

    pub fn is_syncing(&self, workspace: Hash) -> bool {
        self.plan.lock().syncing.get(&workspace).is_some_and(|count| *count > 0)
    }

    pub fn running<'a>(&self, space: &'a Space) -> Running<'a> {
        *self.plan.lock().syncing.entry(space.entry.id).or_default() += 1;
        space.app.events.emit(Event::Sync { workspace: space.entry.slug.clone() });
        Running(space)
    }
}
