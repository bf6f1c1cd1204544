//! Bringing back the private area of a member that this account once was, where no device saved it at the time.

use std::collections::BTreeSet;

use coterie_access::ScopeKind;
use coterie_error::Result;
use coterie_keys::{Identity, Signer};
use coterie_sync::{Remote, Workspace};

use super::handing_over::hand_over_from;
use super::{Dial, hand_over};
use crate::view::settings::{self, SAVED_AREA};
use crate::view::{NOTICE, View};

/// Each former member that has been looked for, with the member who looked. Joining again brings more keys.
const LOOKED_FOR: &str = "areas_looked_for";

/// The device that claimed the place brings the area over. Should it be lost too, another saves it after this long.
const HEIR_EXPECTED_MS: i64 = 7 * 86_400_000;

fn awaits_heir(view: &View, old: &Signer) -> bool {
    let access = view.access();
    let heir = access.state().members.get(old).and_then(|it| access.state().members.get(&it.heir?));
    heir.is_some_and(|heir| heir.role.is_some() && view.now().saturating_sub(heir.joined_at) < HEIR_EXPECTED_MS)
}

/// This account's members who are out and had a private area, each with the salt that gives it.
fn former_owners(view: &View) -> Vec<([u8; 16], Identity)> {
    let access = view.access();
    let state = access.state();
    let private = state.scopes.values().filter(|scope| scope.kind == ScopeKind::Private);
    let out: BTreeSet<Signer> =
        private.map(|scope| scope.maker).filter(|id| state.deleted || state.role(id).is_none()).collect();
    let own = |id: Signer| {
        let salt = state.members.get(&id)?.joiner.salt;
        let replaced =
            view.workspace.former_selves().filter(|_| view.may_read(None) && !awaits_heir(view, &id)).cloned();
        let identity = [view.account.seed.identity(&salt)].into_iter().chain(replaced).find(|it| it.id() == id)?;
        Some((salt, identity))
    };
    out.into_iter().filter_map(own).collect()
}

fn note_saved(view: &View, owner: Signer) -> Result<()> {
    settings::set(&View::personal(&view.account)?, SAVED_AREA, &owner.to_string(), &true)
}

/// Tells the account, which outlasts this device's copy of the workspace. Call it with nothing left to hand over.
pub(super) fn note_saved_areas(view: &View) -> Result<()> {
    view.workspace.areas_saved()?.into_iter().try_for_each(|owner| note_saved(view, owner))
}

/// Call after a sync. `is_whole` says that nothing is known to be still on its way. Says what was saved, and what
/// could not be.
pub fn reclaim_private_areas(view: &View, remote: &dyn Remote, is_whole: bool, dial: Dial) -> Result<Vec<String>> {
    let mut told = Vec::new();
    if !is_whole {
        return Ok(told);
    }
    for (salt, owner) in former_owners(view) {
        let mut looked: BTreeSet<(Signer, Signer)> = view.store().meta(LOOKED_FOR)?.unwrap_or_default();
        if !looked.insert((owner.id(), view.me().id())) {
            continue;
        }
        told.extend(hand_over(view, dial)?.told());
        note_saved_areas(view)?;
        if settings::get::<bool>(&View::personal(&view.account)?, SAVED_AREA, &owner.id().to_string())?.is_none() {
            let is_complete = if view.may_read(None) {
                let found = view.workspace.transaction(|| view.workspace.rescue_private_area(&owner))?;
                told.extend(hand_over(view, dial)?.told());
                !found.is_empty()
            } else {
                let directory = tempfile::tempdir_in(&view.workspace.dir)?;
                let earlier = Workspace::open(directory.path(), view.entry.id, &view.account.seed, salt)?;
                let opened_all = earlier.replay_departure(&view.workspace, remote)?;
                told.extend(hand_over_from(view, &earlier, dial)?.told());
                opened_all && !earlier.areas_saved()?.is_empty()
            };
            if is_complete {
                note_saved(view, owner.id())?;
            } else {
                told.push(format!(
                    "You had a private area in {}, and it could not all be brought back: the shared files no longer hold it under a key that you have. Restore a backup from that time or, if the workspace goes on, ask to be invited again.",
                    view.entry.name
                ));
                view.store().set_meta(NOTICE, &told.join(" "))?;
            }
        }
        view.store().set_meta(LOOKED_FOR, &looked)?;
    }
    Ok(told)
}
