//! Checking this device's copy of a workspace, and rebuilding it.

use coterie_model::{Draft, Id};
use coterie_sync::Workspace;

use super::prelude::*;
use crate::registry::Entry;

#[derive(Serialize, TS, JsonSchema)]
pub struct Verification {
    pub ok: bool,
    /// Equal on two devices exactly when their readable items are.
    pub digest: String,
    pub problems: Vec<String>,
    /// What is merely incomplete, or wrong elsewhere.
    pub notes: Vec<String>,
}

pub fn verify(call: &Call, _: Empty) -> Result<Verification> {
    match call.space().and_then(|space| Ok(space.verify()?)) {
        Ok(found) => Ok(Verification {
            ok: found.problems.is_empty(),
            digest: found.digest.to_string(),
            problems: found.problems,
            notes: found.notes,
        }),
        Err(error) if error.code == ErrorCode::Damaged => {
            Ok(Verification { ok: false, digest: String::new(), problems: vec![error.message], notes: Vec::new() })
        }
        Err(error) => Err(error),
    }
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Repaired {
    /// Where the old database is kept.
    pub set_aside: String,
    /// Items with unsent work that could be read. They are in the personal workspace.
    pub saved: usize,
    pub warnings: Vec<String>,
}

/// Whatever can still be read of the work that the remote does not have.
fn salvage(call: &Call, entry: &Entry) -> Vec<Draft> {
    let Ok(old) = Space::open(call.app, entry.clone()) else { return Vec::new() };
    let unsent: Vec<Id> = old.unsent_items().or_else(|_| old.store.ids("SELECT id FROM items", [])).unwrap_or_default();
    unsent
        .into_iter()
        .filter_map(|item| {
            old.store.draft(item).ok().flatten().or_else(|| old.store.as_last_written(item, &old.me.id()).ok()?.pop())
        })
        .collect()
}

pub fn repair(call: &Call, _: Empty) -> Result<Repaired> {
    let (account, entry) = (call.account()?, call.entry()?);
    let drafts = salvage(call, &entry);
    account.idle.lock().clear();
    let set_aside = Workspace::set_aside(&account.directory(entry.id))?;

    let space = Space::open(call.app, entry.clone())?;
    let warnings = match space.sync_fully(call) {
        Ok(synced) => synced.report.warnings,
        Err(error) => vec![format!("The rest will be downloaded at the next sync. {error}")],
    };
    let space = Space::open(call.app, entry)?;
    let saved = space.keep_salvaged(drafts)?;
    space.announce();
    Ok(Repaired { set_aside: set_aside.display().to_string(), saved, warnings })
}
