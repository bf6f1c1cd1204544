//! Keeping what a backup holds and its workspace can no longer take.

use coterie_error::Result;
use coterie_model::{Read, field, kind};
use coterie_store::Filter;
use coterie_sync::{Folder, Report, Silent, Workspace};

use super::Dial;
use super::handing_over::hand_over_from;
use crate::view::View;

/// Call once the backup has been merged. What has been erased since, or was in a workspace that has been deleted, goes
/// to the personal workspace. Of what this person has lost the right to read, only their own does. Says what happened.
pub fn restore_the_rest(view: &View, backup: &Folder, dial: Dial) -> Result<Vec<String>> {
    if view.may_read(None) && view.workspace.unreadable_scopes().is_empty() && !view.store().has_erased()? {
        return Ok(Vec::new());
    }
    let directory = tempfile::tempdir_in(&view.workspace.dir)?;
    let mut then = Workspace::open(directory.path(), view.entry.id, &view.account.seed, view.workspace.joiner().salt)?;
    then.pull_access(backup)?;
    let Some(salt) = then.own_membership(&view.account.seed) else { return Ok(Vec::new()) };
    then.become_member(&view.account.seed, salt)?;
    then.pull(backup, &Silent)?;

    let (me, mut withheld) = (then.me.id(), 0);
    let mut drafts = 0;
    for item in then.store.list_with_trash(&Filter::default())? {
        if view.store().summary(item.id)?.is_some_and(|it| view.may_read(it.scope)) {
            continue;
        }
        let is_own = item.author == me || then.private_to(item.scope) == Some(me);
        let home = view.store().home(item.id)?;
        if !(is_own || view.access().state().deleted || (home.erased && view.may_read(home.place.scope))) {
            withheld += 1;
        } else if let Some(draft) =
            then.store.draft(item.id)?.filter(|it| !kind::is_setting(it.fields.text(field::KIND)))
        {
            then.store.keep_rescued(&draft)?;
            drafts += 1;
        }
    }
    if drafts > 0 {
        then.sync_blobs(backup, &mut Report::default())?;
    }
    let mut told = hand_over_from(view, &then, dial)?.told();
    told.extend(
        (withheld > 0)
            .then(|| format!("Other people's items that you may no longer read were not restored: {withheld}.")),
    );
    Ok(told)
}
