//! The built-in prompts and agents.

use coterie_assistant::starters::{self, STARTERS, Starter};
use coterie_content::writing;
use coterie_model::{field, fields};

use crate::runtime::prelude::*;
use crate::runtime::shapes::Saved;

pub fn list_starters(_: &Call, _: Empty) -> Result<Vec<Starter>> {
    Ok(STARTERS.to_vec())
}

pub fn copy_starter(call: &Call, args: ById) -> Result<Saved> {
    let starter = starters::find(&args.id)
        .ok_or_else(|| ErrorCode::NotFound.because("There is no such built-in (`coterie builtin list` shows them)."))?;
    let (id, version) = writing::create(
        call.space()?,
        None,
        fields! {field::KIND => starter.kind, field::TITLE => starter.title, field::BODY => starter.body},
    )?;
    Ok(Saved::new(id, &version))
}
