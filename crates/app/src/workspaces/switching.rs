//! Making a workspace the active one.

use std::time::Duration;

use super::listing::Workspace;
use crate::runtime::prelude::*;

/// How long a switch waits for the last sync when no background sync will finish it.
const SWITCH_PATIENCE: Duration = Duration::from_millis(1500);

/// Makes the workspace the active one, and closes the last. A script does not change what the person is looking at.
pub fn enter(call: &Call, view: &View) -> Result<Workspace> {
    if call.is_served() {
        call.app.schedule.within(view.entry.id, Duration::ZERO);
        return Workspace::of(view);
    }
    let last = view.account.entry(None)?;
    if last.id != view.entry.id && last.place.is_some() {
        call.app
            .sync_briefly(Some(&last.slug), if call.app.schedule.is_on() { Duration::ZERO } else { SWITCH_PATIENCE });
    }
    view.account.activate(&view.entry)?;
    call.app.close_idle(|id| id != view.entry.id);
    call.app.schedule.within(view.entry.id, Duration::ZERO);
    Workspace::of(view)
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct BySlug {
    pub slug: String,
}

pub fn switch(call: &Call, args: BySlug) -> Result<Workspace> {
    enter(call, &*Space::open(call.app, call.account()?.entry(Some(&args.slug))?)?)
}
