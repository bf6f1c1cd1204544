//! Renaming and archiving a workspace, and replacing its key.

use coterie_access::Action;
use coterie_content::view::description::Description;

use super::creating;
use crate::runtime::prelude::*;
use crate::syncing::rounds;

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct EditWorkspace {
    pub name: Option<String>,
    pub description: Option<String>,
}

pub fn edit(call: &Call, args: EditWorkspace) -> Result<Outcome> {
    let (space, name) = (call.space()?, args.name.map(|name| input::name(&name)).transpose()?);
    let change = Description { name, description: creating::description(args.description)?, ..Description::default() };
    rounds::enact(space, call, Action::Describe(space.workspace.note(&change)?))
}

pub fn archive(call: &Call, _: Empty) -> Result<Outcome> {
    rounds::enact(call.space()?, call, Action::Archive)
}

pub fn unarchive(call: &Call, _: Empty) -> Result<Outcome> {
    rounds::enact(call.space()?, call, Action::Unarchive)
}

pub fn rotate_key(call: &Call, _: Empty) -> Result<Outcome> {
    let space = call.space()?;
    space.workspace.rotate(None, true)?;
    rounds::publish(space, call)
}
