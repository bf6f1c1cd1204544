//! Custody as commands use it: with a way to the remote for files, and telling the window what has been saved.

use coterie_content::custody::{self, Dial, GivenUp, GivingUp, Saved};
use coterie_content::view::View;
use coterie_device::registry::{Entry, PERSONAL};
use coterie_error::Result;
use coterie_sync::{Folder, Remote};

use super::remotes;
use crate::runtime::app::App;
use crate::runtime::space::Space;

/// Runs `work` with a way to the workspace's remote. `has_saved` says whether the personal workspace has changed.
fn keeping<T>(app: &App, entry: &Entry, work: impl FnOnce(Dial) -> Result<T>, has_saved: fn(&T) -> bool) -> Result<T> {
    let account = app.account()?;
    let dial = || -> Option<Box<dyn Remote>> {
        let place = account.entry_by_id(entry.id).ok()?.unwrap_or(entry.clone()).place?;
        Some(remotes::connect(&place, app).ok()?.into_remote())
    };
    let result = work(&dial)?;
    if has_saved(&result) {
        app.announce(&account.entry(Some(PERSONAL))?);
    }
    Ok(result)
}

pub fn hand_over(space: &Space) -> Result<Saved> {
    if space.store().next_rescued()?.is_none() {
        return Ok(Saved::default());
    }
    keeping(&space.app, &space.entry, |dial| custody::hand_over(space, dial), |saved| saved.items > 0)
}

pub fn become_member(space: &mut Space, salt: [u8; 16]) -> Result<()> {
    let (app, entry) = (space.app.clone(), space.entry.clone());
    keeping(&app, &entry, |dial| custody::become_member(space, salt, dial), |saved| saved.items > 0).map(drop)
}

/// Drops the workspace that is open here from this device. Only its entry is of use afterwards.
pub fn give_up_open(app: &App, view: &View) -> Result<GivenUp> {
    view.store().let_go();
    give_up(app, &view.entry, GivingUp::Workspace)
}

pub fn give_up(app: &App, entry: &Entry, what: GivingUp) -> Result<GivenUp> {
    app.close_idle(|id| id == entry.id);
    keeping(app, entry, |dial| custody::give_up(&app.account()?, entry, what, dial), |given| given.saved.items > 0)
}

pub fn reclaim_private_areas(space: &Space, remote: &dyn Remote, is_whole: bool) -> Result<Vec<String>> {
    let reclaim = |dial: Dial| custody::reclaim_private_areas(space, remote, is_whole, dial);
    keeping(&space.app, &space.entry, reclaim, |told| !told.is_empty())
}

pub fn restore_the_rest(space: &Space, backup: &Folder) -> Result<Vec<String>> {
    keeping(&space.app, &space.entry, |dial| custody::restore_the_rest(space, backup, dial), |told| !told.is_empty())
}
