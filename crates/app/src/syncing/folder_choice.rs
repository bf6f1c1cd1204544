//! The folder that a person means. They often choose the one that holds it, such as all of their Dropbox.

use std::path::{Path, PathBuf};

use coterie_device::place::Place;
use coterie_error::{ErrorCode, Result};
use coterie_exchange::export::Names;
use coterie_keys::Hash;
use coterie_sync::Folder;

const MOST_LOOKED_INTO: usize = 500;

/// Without those that systems and sync programs put in every folder.
fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> {
    let is_clutter = |name: &str| name.starts_with('.') || ["desktop.ini", "thumbs.db", "icon\r"].contains(&name);
    let all = std::fs::read_dir(folder).into_iter().flatten().flatten();
    all.filter(move |entry| !is_clutter(&entry.file_name().to_string_lossy().to_lowercase())).map(|entry| entry.path())
}

pub fn holds_anything(folder: &Path) -> bool {
    entries(folder).next().is_some()
}

/// The folder itself if it holds such a workspace, or else those directly in it that do.
pub fn holding(place: &Place, is_sought: impl Fn(&Hash) -> bool) -> Vec<Place> {
    let Place::Folder(path) = place else { return Vec::new() };
    let holds =
        |path: &PathBuf| coterie_sync::workspaces_at(&Folder(path.clone())).is_ok_and(|all| all.iter().any(&is_sought));
    if holds(path) {
        return vec![place.clone()];
    }
    let mut found: Vec<_> = entries(path).filter(|path| path.is_dir()).take(MOST_LOOKED_INTO).filter(holds).collect();
    found.sort();
    found.into_iter().map(Place::Folder).collect()
}

/// Where the workspace is, at this place or one level down.
pub fn find(place: &Place, workspace: Hash) -> Result<Option<Place>> {
    let mut found = holding(place, |id| *id == workspace);
    ErrorCode::Invalid
        .unless(found.len() < 2, "Several folders in that one hold the workspace. Choose the one that is synced.")?;
    Ok(found.pop())
}

/// Runs `fill` on the folder or, if that holds anything and a name is given, on a new one of that name in it.
pub fn fill_apart<T>(place: Place, name: Option<&str>, fill: impl FnOnce(Place) -> Result<T>) -> Result<T> {
    let name = name.map(|name| Names::default().take(name, ""));
    let (Place::Folder(parent), Some(name)) = (&place, name) else { return fill(place) };
    if !holds_anything(parent) {
        return fill(place);
    }
    let mut inner = parent.join(&name);
    for number in 2.. {
        match std::fs::create_dir(&inner) {
            Err(error) if error.kind() == std::io::ErrorKind::AlreadyExists => {
                inner = parent.join(format!("{name} {number}"))
            }
            Err(error) => {
                return Err(
                    ErrorCode::Invalid.because(format!("No folder could be made in {}: {error}.", parent.display()))
                );
            }
            Ok(()) => break,
        }
    }
    // It goes only if nothing was put in it.
    fill(Place::Folder(inner.clone())).inspect_err(|_| drop(std::fs::remove_dir(&inner)))
}
