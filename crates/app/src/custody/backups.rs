//! Keeping what a backup holds and its workspace can no longer take.

use coterie_model::{Read, field, kind};
use coterie_store::Filter;
use coterie_sync::{Folder, Report, Silent, Workspace};

use super::handing_over::hand_over_from;
use crate::error::Result;
use crate::runtime::space::Space;

/// Call once the backup has been merged. What has been erased since, or was in a workspace that has been deleted, goes
/// to the personal workspace. Of what this person has lost the right to read, only their own does. Says what happened.
pub fn restore_the_rest(space: &Space, backup: &Folder) -> Result<Vec<String>> {
    if space.may_read(None) && space.filter()?.hidden_scopes.is_empty() && !space.store.has_erased()? {
        return Ok(Vec::new());
    }
    let directory = tempfile::tempdir_in(&space.dir)?;
    let mut then = Workspace::open(directory.path(), space.id, &space.account.seed, space.joiner().salt)?;
    then.pull_access(backup)?;
    let Some(salt) = then.own_membership(&space.account.seed) else { return Ok(Vec::new()) };
    then.become_member(&space.account.seed, salt)?;
    then.pull(backup, &Silent)?;

    let (me, mut withheld) = (then.me.id(), 0);
    let mut drafts = 0;
    for item in [then.store.list(&Filter::default())?, then.store.list(&Filter { trashed: true, ..Filter::default() })?]
        .concat()
    {
        if space.store.summary(item.id)?.is_some_and(|it| space.may_read(it.scope)) {
            continue;
        }
        let is_own = item.author == me || then.private_to(item.scope) == Some(me);
        let home = space.store.home(item.id)?;
        if !(is_own || space.access().state().deleted || (home.erased && space.may_read(home.place.scope))) {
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
    let mut told = hand_over_from(space, &then)?.told();
    told.extend(
        (withheld > 0)
            .then(|| format!("Other people's items that you may no longer read were not restored: {withheld}.")),
    );
    Ok(told)
}
