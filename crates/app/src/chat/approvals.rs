//! Replies that are running now, and the tool calls that wait for an answer.

use std::collections::{BTreeMap, HashMap};
use std::thread::JoinHandle;

use coterie_model::Id;
use parking_lot::Mutex;

use crate::runtime::app::App;
use crate::runtime::events::Approval;
use crate::runtime::prelude::*;

#[derive(Default)]
pub struct Live {
    /// How many times each conversation has been told to stop.
    pub stops: Mutex<HashMap<Id, u64>>,
    pub approvals: Mutex<BTreeMap<String, (Approval, Option<bool>)>>,
    chores: Mutex<Vec<JoinHandle<()>>>,
}

impl App {
    /// Runs work that no one is waiting for.
    pub(crate) fn start_chore(&self, name: &'static str, work: impl FnOnce(&Self) -> Result<()> + Send + 'static) {
        let (app, mut chores) = (self.clone(), self.live.chores.lock());
        chores.retain(|chore| !chore.is_finished());
        chores.push(std::thread::spawn(move || work(&app).unwrap_or_else(|error| app.log(name, &error))));
    }

    /// Waits for the titles, facts and agents that follow a reply. A process that is about to exit calls this.
    pub fn finish_chores(&self) {
        while let Some(chore) = { self.live.chores.lock().pop() } {
            chore.join().ok();
        }
    }
}

pub fn approvals(call: &Call, _: Empty) -> Result<Vec<Approval>> {
    let (slug, all) = (call.entry()?.slug, call.app.live.approvals.lock());
    Ok(all.values().filter(|(it, answer)| it.workspace == slug && answer.is_none()).map(|(it, _)| it.clone()).collect())
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct Approving {
    pub id: String,
    pub allow: bool,
}

pub fn approve(call: &Call, args: Approving) -> Result<Empty> {
    let (slug, mut all) = (call.entry()?.slug, call.app.live.approvals.lock());
    let waiting = all.get_mut(&args.id).filter(|(approval, _)| approval.workspace == slug);
    waiting.ok_or_else(|| ErrorCode::NotFound.because("The reply is no longer waiting for that."))?.1 =
        Some(args.allow);
    Ok(Empty {})
}
