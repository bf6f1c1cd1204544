//! Replies that are running now, and the tool calls that wait for an answer.

use std::collections::{BTreeMap, HashMap};

use coterie_model::Id;
use parking_lot::Mutex;

use crate::runtime::events::Approval;
use crate::runtime::prelude::*;

#[derive(Default)]
pub struct Live {
    /// How many times each conversation has been told to stop.
    stops: Mutex<HashMap<Id, u64>>,
    pub approvals: Mutex<BTreeMap<String, (Approval, Option<bool>)>>,
}

impl Live {
    pub fn stop(&self, conversation: Id) {
        *self.stops.lock().entry(conversation).or_default() += 1;
    }

    fn stops(&self, conversation: Id) -> u64 {
        self.stops.lock().get(&conversation).copied().unwrap_or_default()
    }
}

/// Says, each time, that neither the conversation nor the command has been told to stop since now.
pub fn until_stopped<'a>(call: &'a Call<'a>, conversation: Id) -> impl Fn() -> bool + 'a {
    let live = call.app.state::<Live>();
    let before = live.stops(conversation);
    move || live.stops(conversation) == before && !call.is_cancelled()
}

pub fn approvals(call: &Call, _: Empty) -> Result<Vec<Approval>> {
    let (slug, live) = (call.entry()?.slug, call.app.state::<Live>());
    let all = live.approvals.lock();
    Ok(all.values().filter(|(it, answer)| it.workspace == slug && answer.is_none()).map(|(it, _)| it.clone()).collect())
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct Approving {
    pub id: String,
    pub allow: bool,
}

pub fn approve(call: &Call, args: Approving) -> Result<Empty> {
    let (slug, live) = (call.entry()?.slug, call.app.state::<Live>());
    let mut all = live.approvals.lock();
    let waiting = all.get_mut(&args.id).filter(|(approval, _)| approval.workspace == slug);
    waiting.ok_or_else(|| ErrorCode::NotFound.because("The reply is no longer waiting for that."))?.1 =
        Some(args.allow);
    Ok(Empty {})
}
