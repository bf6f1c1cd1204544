//! Leaving, deleting or forgetting a workspace, and saving its unsent work. [`coterie_content::custody`] says what is
//! saved first.

use coterie_access::Action;
use coterie_content::custody::Saved;
use coterie_content::view::NOTICE;
use coterie_content::view::settings::{self, WORKSPACE};
use coterie_device::registry::WorkspaceStatus;
use coterie_sync::Silent;

use crate::runtime::events::Event;
use crate::runtime::prelude::*;
use crate::syncing::{drive_permissions, rounds, saving_to_personal};

const REQUEST_STANDS: &str =
    "Your request to join still stands. If it is approved, ask again with the same files, and you are in at once.";

/// Once the record is signed this device drops the content, so the last changes go out first, or else are saved.
pub fn leave(call: &Call, _: Empty) -> Result<Outcome> {
    let space = call.space()?;
    space.access().log.check(space.me(), Action::Leave)?;
    drive_permissions::require_not_drive_owner(space, &space.me().id())?;
    rounds::sync_with(space, call, true, false).ok();
    depart(call, space, Action::Leave)
}

pub fn delete(call: &Call, _: Empty) -> Result<Outcome> {
    depart(call, call.space()?, Action::Delete)
}

/// The workspace stays listed until the record has been sent.
fn depart(call: &Call, space: &Space, action: Action) -> Result<Outcome> {
    space.workspace.sign(action)?;
    space.workspace.settle(&Silent)?;
    let mut saved = saving_to_personal::hand_over(space)?;
    let outcome = rounds::publish(space, call)?;
    if !outcome.pending {
        saved += drop_from_device(call, space)?;
    }
    Ok(outcome.after(saved.told()))
}

/// The account's other devices keep a workspace that it is still in.
fn drop_from_device(call: &Call, view: &View) -> Result<Saved> {
    let (status, account) = (view.status(), &view.account);
    let is_out = matches!(status, WorkspaceStatus::Removed | WorkspaceStatus::Deleted);
    if is_out && view.workspace.own_membership(&account.seed).is_none_or(|_| status == WorkspaceStatus::Deleted) {
        settings::erase(&*call.personal()?, WORKSPACE, &view.entry.id.to_string())?;
    }
    // A device whose member was removed never comes back by itself.
    let has_left = view.access().state().members.get(&view.me().id()).is_some_and(|member| member.left);
    if !is_out || (status == WorkspaceStatus::Removed && !has_left) {
        account.change_registry(|registry| {
            registry.forgotten.push(view.entry.id);
            Ok(())
        })?;
    }
    let saved = saving_to_personal::give_up_open(call.app, view)?.saved;
    call.app.events.emit(Event::Workspaces);
    Ok(saved)
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Forgotten {
    /// What was saved to the personal workspace, and anything that is left to do.
    pub warnings: Vec<String>,
}

pub fn forget(call: &Call, _: Empty) -> Result<Forgotten> {
    let space = call.space()?;
    space.require_shared()?;
    let holds_limits = || {
        Result::<_>::Ok(space.may_read(None) && rounds::place(space)?.is_some() && space.workspace.unsent_limits()? > 0)
    };
    if holds_limits()? {
        rounds::sync_with(space, call, false, false).ok();
        let message = "Changes to who has access have not been sent, and would be lost. Sync first or, if the files are gone for good, give the workspace new ones (`coterie workspace connect`).";
        ErrorCode::Conflict.unless(!holds_limits()?, message)?;
    }
    let is_waiting = space.status() == WorkspaceStatus::Requested && !space.workspace.is_former();
    let is_exposed = space.workspace.is_former() && space.role().is_some();
    let mut warnings = drop_from_device(call, space)?.told();
    warnings.extend(is_exposed.then(|| format!("{} had not moved to your new account, so the lost device can still read it. Ask an admin to remove you, or replace the account again to bring it back here.", space.entry.name)));
    warnings.extend(is_waiting.then(|| REQUEST_STANDS.into()));
    Ok(Forgotten { warnings })
}

pub fn save_unsent(call: &Call, _: Empty) -> Result<Count> {
    let space = call.space()?;
    space.require_shared()?;
    space.workspace.rescue_unsent()?;
    Ok(Count { count: saving_to_personal::hand_over(space)?.items })
}

pub fn dismiss_notice(call: &Call, _: Empty) -> Result<Empty> {
    Ok(call.space()?.store().set_meta(NOTICE, &()).map(|()| Empty {})?)
}
