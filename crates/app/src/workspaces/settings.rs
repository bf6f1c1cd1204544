//! Reading and changing settings.

use coterie_access::{Action, Role};
use coterie_content::view::description::Description;
use coterie_content::view::settings::{self, PREFERENCE};
use coterie_model::{Fields, fields};
use serde_json::Value;

use crate::account::preferences::{PERSONAL_ONLY, in_force, of_the_workspace};
use crate::runtime::command::Need;
use crate::runtime::prelude::*;
use crate::syncing::rounds;

const MOST_VALUE_BYTES: usize = 64 << 10;

pub fn get(call: &Call, _: Empty) -> Result<Fields> {
    let space = call.space()?;
    if call.confined_to().is_some() && !space.entry.is_personal() {
        Ok(of_the_workspace(space))
    } else {
        in_force(space)
    }
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct SetSetting {
    pub key: String,
    pub value: Value,
    pub shared: Option<bool>,
}

pub fn set(call: &Call, args: SetSetting) -> Result<Outcome> {
    let (space, key) = (call.space()?, input::name(&args.key)?);
    ErrorCode::TooLarge.unless(
        args.value.to_string().len() <= MOST_VALUE_BYTES,
        format!("A setting can be at most {} KB.", MOST_VALUE_BYTES >> 10),
    )?;
    if args.shared != Some(true) {
        call.require_unconfined()?;
        return settings::set(&*call.personal()?, PREFERENCE, &key, &args.value).map(|()| Outcome::default());
    }
    ErrorCode::Invalid
        .unless(!PERSONAL_ONLY.contains(&key.as_str()), format!("Each person sets {key} for themselves."))?;
    Need::Latest(Role::Admin).check(call)?;
    rounds::enact(
        space,
        call,
        Action::Describe(
            space.workspace.note(&Description { settings: fields! {key => args.value}, ..Description::default() })?,
        ),
    )
}
