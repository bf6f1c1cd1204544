//! What the window needs in order to go on where it was, after a switch or a restart.

use coterie_content::custody::drafts::{self, Draft};
use coterie_content::writing;
use serde_json::Value;

use crate::runtime::prelude::*;

const LOOK: &str = "window look";

fn place_key(view: &View) -> Result<String> {
    Ok(format!("window place {} {}", view.entry.id, writing::active_profile(view)?))
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Resumed {
    pub place: Value,
    pub look: Value,
    pub drafts: Vec<Draft>,
    pub warnings: Vec<String>,
}

pub fn resume(call: &Call, _: Empty) -> Result<Resumed> {
    let space = call.space()?;
    let saved = "A draft had no place here any more. It is now a note in your personal workspace.";
    let (device, warnings) =
        (&space.account.device, Vec::from_iter((drafts::settle(space)? > 0).then(|| saved.into())));
    Ok(Resumed {
        place: device.get(&place_key(space)?)?,
        look: device.get(LOOK)?,
        drafts: drafts::all(space)?,
        warnings,
    })
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct KeepWindow {
    /// What is open in this workspace, in the window's own terms.
    pub place: Option<Value>,
    /// The same for what holds in every workspace, such as the zoom.
    pub look: Option<Value>,
    /// Those that have changed.
    pub drafts: Option<Vec<Draft>>,
}

pub fn keep(call: &Call, args: KeepWindow) -> Result<Empty> {
    let space = call.space()?;
    args.drafts.into_iter().flatten().try_for_each(|draft| drafts::keep(space, draft))?;
    for (key, value) in [(place_key(space)?, args.place), (LOOK.into(), args.look)] {
        value.map_or(Ok(()), |value| space.account.device.set(&key, &value))?;
    }
    Ok(Empty {})
}
