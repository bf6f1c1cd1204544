//! Where an installation keeps its data.
//!
//! On Windows the usual name is that of the installer's folder, and whoever deleted the program would delete the account.
//! So it has another there, and data at the old place is moved.

use std::fs;
use std::path::{Path, PathBuf};

use coterie_store::{create_private_dir, private_file};

const ACCOUNT: &str = "account.json";
/// All that is ours, in a folder that also holds the program. The account goes last, so a move that was cut goes on.
const DATA: [&str; 8] =
    ["workspaces", "device.db", "device.db-wal", "device.db-shm", "models", "logs", "window.json", ACCOUNT];

pub fn usual() -> Option<PathBuf> {
    let local = dirs::data_local_dir()?;
    let old = local.join("coterie");
    Some(if cfg!(windows) { moved(old, local.join("Coterie Data")) } else { old })
}

fn move_data(from: &Path, to: &Path) -> std::io::Result<()> {
    DATA.iter().filter(|name| from.join(name).exists()).try_for_each(|name| fs::rename(from.join(name), to.join(name)))
}

/// Gives the place to use. That is the old one while its data cannot all be moved, as when an earlier Coterie has it open.
fn moved(old: PathBuf, new: PathBuf) -> PathBuf {
    let is_due = || old.join(ACCOUNT).exists() && !new.join(ACCOUNT).exists();
    if !is_due() {
        return new;
    }
    let lock = create_private_dir(&new).and_then(|()| private_file(&new.join("moving.lock")));
    let Ok(_lock) = lock.and_then(|lock| lock.lock().map(|()| lock)) else { return old };
    if !is_due() || move_data(&old, &new).is_ok() {
        return new;
    }
    DATA.iter()
        .filter(|name| !old.join(name).exists())
        .for_each(|name| drop(fs::rename(new.join(name), old.join(name))));
    old
}

#[cfg(test)]
mod tests {
    use super::*;

    fn installed(root: &Path) -> (PathBuf, PathBuf) {
        let (old, new) = (root.join("coterie"), root.join("Coterie Data"));
        fs::create_dir_all(old.join("workspaces/a")).unwrap();
        fs::create_dir_all(old.join("logs/old")).unwrap();
        [ACCOUNT, "device.db", "coterie-desktop.exe"].iter().for_each(|name| fs::write(old.join(name), name).unwrap());
        (old, new)
    }

    #[test]
    fn data_leaves_the_programs_folder_even_after_a_move_that_was_cut() {
        let root = tempfile::tempdir().unwrap();
        let (old, new) = installed(root.path());
        fs::create_dir(&new).unwrap();
        fs::rename(old.join("workspaces"), new.join("workspaces")).unwrap();
        assert_eq!([moved(old.clone(), new.clone()), moved(old.clone(), new.clone())], [new.clone(), new.clone()]);
        assert!(["workspaces/a", "device.db", ACCOUNT].iter().all(|name| new.join(name).exists()));
        assert_eq!(fs::read_dir(old).unwrap().count(), 1);
    }

    #[test]
    fn data_that_cannot_all_be_moved_stays_whole_where_it_is() {
        let root = tempfile::tempdir().unwrap();
        let (old, new) = installed(root.path());
        fs::create_dir_all(new.join("logs/in the way")).unwrap();
        assert_eq!(moved(old.clone(), new), old);
        assert!(["workspaces/a", "device.db", ACCOUNT].iter().all(|name| old.join(name).exists()));
    }
}
