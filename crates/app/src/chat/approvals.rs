//! Replies and jobs that are running now, and the questions that they are waiting on.

use std::collections::{BTreeMap, HashMap};
use std::fs::File;
use std::path::PathBuf;
use std::thread::JoinHandle;

use coterie_model::Id;
use coterie_store::{Link, create_private_dir, private_file};
use parking_lot::Mutex;
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::Value;
use ts_rs::TS;

use crate::error::Result;
use crate::runtime::app::App;
use crate::runtime::space::Space;

/// Another device cannot be asked whether it is still at work, so after this long it is taken to have stopped.
const TRUSTED_FOR_MS: i64 = 15 * 60_000;

/// A tool call that waits for the person's answer.
#[derive(Clone, Debug, PartialEq, Serialize, TS, JsonSchema)]
pub struct Approval {
    pub id: String,
    pub workspace: String,
    pub conversation: String,
    /// What would be done, in words.
    pub action: String,
    pub arguments: Value,
}

#[derive(Default)]
pub struct Live {
    /// How many times each conversation has been told to stop.
    pub stops: Mutex<HashMap<Id, u64>>,
    pub approvals: Mutex<BTreeMap<String, (Approval, Option<bool>)>>,
    chores: Mutex<Vec<JoinHandle<()>>>,
}

impl App {
    /// Runs work that no one is waiting for.
    pub(crate) fn start_chore(&self, name: &'static str, work: impl FnOnce(&Self) -> Result<()> + Send + 'static) {
        let (app, mut chores) = (self.clone(), self.live.chores.lock());
        chores.retain(|chore| !chore.is_finished());
        chores.push(std::thread::spawn(move || work(&app).unwrap_or_else(|error| app.log(name, &error))));
    }

    /// Waits for the titles, facts and agents that follow a reply. A process that is about to exit calls this.
    pub fn finish_chores(&self) {
        while let Some(chore) = { self.live.chores.lock().pop() } {
            chore.join().ok();
        }
    }
}

/// A locked file says that a record is being worked on. The system drops the lock if the process dies.
pub struct Working {
    path: PathBuf,
    _lock: File,
}

impl Drop for Working {
    fn drop(&mut self) {
        std::fs::remove_file(&self.path).ok();
    }
}

fn working_file(space: &Space, record: Id) -> PathBuf {
    space.dir.join("working").join(record.to_string())
}

/// `None` if another thread or process is working on it.
pub fn start_working(space: &Space, record: Id) -> Result<Option<Working>> {
    create_private_dir(&space.dir.join("working"))?;
    let (path, lock) = (working_file(space, record), private_file(&working_file(space, record))?);
    Ok(lock.try_lock().is_ok().then(|| Working { path, _lock: lock }))
}

/// For a record that says that it is unfinished: whether anyone is still at it.
pub fn is_being_worked_on(space: &Space, record: &Link) -> bool {
    match File::open(working_file(space, record.id)) {
        Ok(file) => file.try_lock_shared().is_err(),
        Err(_) => space.now().saturating_sub(record.created) < TRUSTED_FOR_MS,
    }
}
