//! Settings: personal ones, and a workspace's overrides.

use coterie_access::{Action, Role};
use coterie_model::{Fields, fields};
use serde_json::Value;

use crate::people::{self, Description};
use crate::runtime::prelude::*;
use crate::settings::{self, PREFERENCE};
use crate::syncing::rounds;
use crate::table::Need;

const MOST_VALUE_BYTES: usize = 64 << 10;
/// These guard the device, or spend the person's key, so no workspace's admin may decide them.
const PERSONAL_ONLY: [&str; 7] =
    ["lock_after_minutes", "embedding_model", "provider", "model", "model_titles", "memory", "read_receipts"];

pub fn in_force(space: &Space) -> Result<Fields> {
    let mut all: Fields = settings::own_settings(space, PREFERENCE)?.into_iter().collect();
    all.extend(overrides(space));
    Ok(all)
}

fn overrides(space: &Space) -> Fields {
    people::description(space).settings.into_iter().filter(|(key, _)| !PERSONAL_ONLY.contains(&key.as_str())).collect()
}

pub fn get(call: &Call, _: Empty) -> Result<Fields> {
    let space = call.space()?;
    if call.confined_to().is_some() && !space.entry.is_personal() { Ok(overrides(space)) } else { in_force(space) }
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
        return settings::set(&call.personal()?, PREFERENCE, &key, &args.value).map(|()| Outcome::default());
    }
    ErrorCode::Invalid
        .unless(!PERSONAL_ONLY.contains(&key.as_str()), format!("Each person sets {key} for themselves."))?;
    Need::Latest(Role::Admin).check(call)?;
    rounds::enact(
        space,
        call,
        Action::Describe(space.note(&Description { settings: fields! {key => args.value}, ..Description::default() })?),
    )
}
