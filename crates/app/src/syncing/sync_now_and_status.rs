//! Syncing on demand, and how sync stands.

use coterie_access::Role;
use coterie_content::custody;
use coterie_device::registry::WorkspaceStatus;
use coterie_error::Error;
use coterie_store::Filter;
use coterie_sync::Report;

use super::{drive_permissions, rounds};
use crate::runtime::prelude::*;

/// After this long, being offline needs attention.
const LONG_FAILURE_MS: i64 = 86_400_000;

#[derive(Serialize, TS, JsonSchema)]
pub struct SyncReport {
    pub sent: u64,
    pub received: u64,
    pub bytes_up: u64,
    pub bytes_down: u64,
    /// Copies that this sync brought about.
    pub conflicts: u64,
    pub warnings: Vec<String>,
}

fn finish(
    call: &Call,
    Report { sent, received, bytes_up, bytes_down, conflicts, warnings }: Report,
) -> Result<SyncReport> {
    // The sync may have given this device another identity.
    let space = Space::open(call.app, call.space()?.entry.clone())?;
    if matches!(space.status(), WorkspaceStatus::Removed | WorkspaceStatus::Deleted) {
        space.require_member()?;
    }
    Ok(SyncReport { sent, received, bytes_up, bytes_down, conflicts, warnings })
}

pub fn now(call: &Call, _: Empty) -> Result<SyncReport> {
    drive_permissions::try_again(call.space()?, false)?;
    finish(call, rounds::sync_fully(call.space()?, call)?.report)
}

pub fn repair(call: &Call, _: Empty) -> Result<SyncReport> {
    let space = call.space()?;
    space.workspace.forget_remote()?;
    super::former_account::read_again(space)?;
    finish(call, rounds::sync_with(space, call, true, space.role() >= Some(Role::Admin))?.report)
}

pub fn soon(call: &Call, _: Empty) -> Result<Empty> {
    call.app.schedule.within(call.entry()?.id, std::time::Duration::ZERO);
    Ok(Empty {})
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, TS, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum SyncState {
    Local,
    Synced,
    Syncing,
    Unsent,
    Offline,
    Attention,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct SyncStatus {
    pub state: SyncState,
    /// Items, files included, and changes to access, that no remote is known to hold.
    pub unsent: usize,
    pub last_sync: Option<String>,
    pub failing_since: Option<String>,
    pub problem: Option<Error>,
    pub warnings: Vec<String>,
    /// Copies that wait for review.
    pub conflicts: u32,
}

pub fn status(call: &Call, _: Empty) -> Result<SyncStatus> {
    let space = call.space()?;
    let mut health = space.entry.health.clone();
    let mut standing = [custody::warn_of_copies(&space.workspace.dir), space.workspace.newer_data()?].concat();
    let unsent = if space.entry.place.is_some() || !space.entry.is_personal() {
        space.workspace.unsent_items()?.len() + space.workspace.unsent_records()? as usize
    } else {
        0
    };
    let is_brief = health.failing_since.is_some_and(|since| space.now() - since < LONG_FAILURE_MS);
    let state = match &health.problem {
        _ if !standing.is_empty() => SyncState::Attention,
        _ if space.entry.place.is_none() => SyncState::Local,
        Some(problem) if problem.code == ErrorCode::RemoteUnavailable && is_brief && !problem.needs_action => {
            SyncState::Offline
        }
        Some(_) => SyncState::Attention,
        None if call.app.schedule.is_syncing(space.entry.id) => SyncState::Syncing,
        None if !health.warnings.is_empty() => SyncState::Attention,
        None if unsent > 0 => SyncState::Unsent,
        None => SyncState::Synced,
    };
    standing.retain(|warning| !health.warnings.contains(warning));
    health.warnings.extend(standing);
    Ok(SyncStatus {
        state,
        unsent,
        last_sync: health.last_sync.map(input::time),
        failing_since: health.failing_since.map(input::time),
        problem: health.problem,
        warnings: health.warnings,
        conflicts: space.store().count(&Filter { copies_only: true, ..space.filter()? })?,
    })
}
