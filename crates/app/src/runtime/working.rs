//! Marking a reply or a job as being worked on, in a way that a crash undoes.

use std::fs::File;
use std::path::PathBuf;

use coterie_content::view::View;
use coterie_error::Result;
use coterie_model::Id;
use coterie_store::{Link, create_private_dir, private_file};

/// Another device cannot be asked whether it is still at work, so after this long it is taken to have stopped.
const TRUSTED_FOR_MS: i64 = 15 * 60_000;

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

fn working_file(view: &View, record: Id) -> PathBuf {
    view.workspace.dir.join("working").join(record.to_string())
}

/// `None` if another thread or process is working on it.
pub fn start_working(view: &View, record: Id) -> Result<Option<Working>> {
    create_private_dir(&view.workspace.dir.join("working"))?;
    let (path, lock) = (working_file(view, record), private_file(&working_file(view, record))?);
    Ok(lock.try_lock().is_ok().then(|| Working { path, _lock: lock }))
}

/// For a record that says that it is unfinished: whether anyone is still at it.
pub fn is_being_worked_on(view: &View, record: &Link) -> bool {
    match File::open(working_file(view, record.id)) {
        Ok(file) => file.try_lock_shared().is_err(),
        Err(_) => view.now().saturating_sub(record.created) < TRUSTED_FOR_MS,
    }
}
