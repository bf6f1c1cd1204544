//! What a sync of the personal workspace does for the accounts that this one has replaced.

use coterie_content::custody::former_personal;
use coterie_device::account::personal_founding;
use coterie_device::place::Place;
use coterie_keys::{Hash, Seed};

use super::remotes;
use crate::runtime::prelude::*;

/// For this long after the replacement, what other devices had set in the old workspace is taken over. Later, it is as
/// likely the thief's.
const TRUSTED_FOR_MS: i64 = 10 * 60_000;

/// Call it after the sync. True if the workspace has gained anything, and needs another.
pub fn close_all(space: &Space, present: &Place) -> Result<bool> {
    let (account, mut gained) = (&space.account, false);
    former_personal::learn_former_seeds(space, &space.app.config)?;
    if account.replacement()?.is_none() {
        return Ok(false);
    }
    let _lock = space.workspace.exclusively("former")?;
    let replacement = account.replacement()?.unwrap_or_default();
    let trusts_others = replacement.leads && !replacement.told && space.now() - replacement.at < TRUSTED_FOR_MS;
    for seed in account.seed.former() {
        let id = personal_founding(&seed).hash();
        if !replacement.finished.contains(&id) {
            gained |= close(space, (&seed, id), &replacement.former_places, present, trusts_others)?;
        }
    }
    former_personal::drop_finished(space).map(|()| gained)
}

/// The next sync reads the former personal workspaces again, for what came too late.
pub fn read_again(view: &View) -> Result<()> {
    match view.account.replacement()? {
        Some(replacement) if view.entry.is_personal() && replacement.leads => {
            view.account.change_replacement(|it| it.finished.clear())
        }
        _ => Ok(()),
    }
}

fn close(space: &Space, (seed, id): (&Seed, Hash), former: &[Place], present: &Place, trusts: bool) -> Result<bool> {
    let mut found = None;
    for place in former.iter().chain([present]) {
        match remotes::holds(place, &space.app, id) {
            Ok(true) => found = found.or(Some(place)),
            // A folder that has been given up for another may be gone for good.
            Err(error) if place == present || matches!(place, Place::AppData(_)) => return Err(error),
            _ => {}
        }
    }
    // A folder that has lost the old files may still be watched by the other devices.
    let was_here = space.account.directory(id).exists() && !matches!(present, Place::AppData(_));
    let Some(place) = found.or(was_here.then_some(present)) else {
        return space
            .account
            .change_replacement(|it| [&mut it.closed, &mut it.finished].into_iter().for_each(|ids| ids.push(id)))
            .map(|()| false);
    };
    former_personal::close(
        space,
        seed,
        remotes::connect(place, &space.app)?.remote(),
        trusts,
        matches!(place, Place::Folder(_)),
    )
}
