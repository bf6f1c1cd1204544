//! Removing a workspace's directory, or setting its database aside, once all in it has been saved.
//!
//! Windows does neither while a file is open, here or in another process. So a mark asks every Coterie to close its idle
//! connections, and this waits a moment. A directory that still cannot go is removed the next time.

use std::path::{Path, PathBuf};
use std::time::Duration;

use coterie_device::account::Account;
use coterie_error::{ErrorCode, Result};
use coterie_sync::Workspace;

const CLOSING: &str = "closing";
const MOST_TRIES: u32 = 80;
const BETWEEN_TRIES: Duration = Duration::from_millis(25);
/// An older mark was left by a crash.
const MARK_LASTS: Duration = Duration::from_secs(30);

/// Whether a connection to the workspace in this directory is not to be kept.
pub fn is_closing(directory: &Path) -> bool {
    let marked = directory.join(CLOSING).metadata().and_then(|it| it.modified());
    marked.is_ok_and(|at| at.elapsed().is_ok_and(|age| age < MARK_LASTS))
}

fn once_closed<T, E>(directory: &Path, work: impl Fn() -> Result<T, E>) -> Result<T, E> {
    let mut result = work();
    for _ in (1..MOST_TRIES).take_while(|_| directory.exists()) {
        if result.is_ok() {
            break;
        }
        std::fs::write(directory.join(CLOSING), "").ok();
        std::thread::sleep(BETWEEN_TRIES);
        result = work();
    }
    std::fs::remove_file(directory.join(CLOSING)).ok();
    result
}

#[expect(clippy::disallowed_methods, reason = "this is the one home of dropping")]
pub(super) fn set_aside(directory: &Path) -> Result<PathBuf> {
    once_closed(directory, || Workspace::set_aside(directory)).map_err(|error| match cfg!(windows) {
        true => ErrorCode::Storage.because(format!("{error} Close every other Coterie program, and try again.")),
        false => error.into(),
    })
}

/// All of it goes, or none. False if it is still there.
#[expect(clippy::disallowed_methods, reason = "this is the one home of dropping")]
fn try_removing(directory: &Path) -> bool {
    let (database, doomed) = (directory.join("workspace.db"), directory.with_extension("dropped"));
    // Moving a file onto its own name fails where it is open, and tells that before anything has gone.
    let is_closed = !cfg!(windows) || !database.exists() || std::fs::rename(&database, &database).is_ok();
    let remove = || !doomed.exists() || std::fs::remove_dir_all(&doomed).is_ok();
    is_closed && remove() && (!directory.exists() || std::fs::rename(directory, &doomed).is_ok()) && remove()
}

/// False if it is still in use.
pub(super) fn remove(directory: &Path) -> bool {
    once_closed(directory, || try_removing(directory).then_some(()).ok_or(())).is_ok()
}

/// Removes the directories of workspaces that have left this device, as far as nothing has them open.
pub fn remove_dropped(account: &Account) -> Result<()> {
    let mut gone = account.registry()?.dropped;
    gone.retain(|id| try_removing(&account.directory(*id)));
    if gone.is_empty() {
        return Ok(());
    }
    account.change_registry(|registry| {
        registry.dropped.retain(|id| !gone.contains(id));
        Ok(())
    })
}
