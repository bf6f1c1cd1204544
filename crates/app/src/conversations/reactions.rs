//! Reactions on messages.

use coterie_content::view::threads;
use coterie_content::writing;
use coterie_model::{Id, Unit, field, fields, kind};

use super::showing::EMOJI;
use crate::runtime::prelude::*;

const MOST_EMOJI_CHARS: usize = 16;

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct React {
    pub conversation: String,
    pub message: String,
    pub emoji: String,
    pub remove: Option<bool>,
}

pub fn react(call: &Call, args: React) -> Result<Empty> {
    let (space, emoji) = (call.space()?, args.emoji.trim());
    ErrorCode::Invalid.unless(
        (1..=MOST_EMOJI_CHARS).contains(&emoji.chars().count()) && !emoji.contains(char::is_control),
        "A reaction is one emoji.",
    )?;
    let tree = threads::tree(space, &space.find_kind(&args.conversation, kind::CONVERSATION)?)?;
    let message = tree.find(&args.message)?;
    let ids: Vec<Id> = space.selves().iter().map(|me| Id::named(&format!("{me} {message} {emoji}"))).collect();
    let is_given = |id: &&Id| space.store().state(Unit::record(tree.item, **id)).is_ok_and(|it| it.is_some());
    let id = *ids.iter().find(is_given).unwrap_or(&ids[0]);
    let reaction = fields! {field::KIND => kind::REACTION, field::PARENT => message, EMOJI => emoji, field::TRASHED => (args.remove == Some(true)).then_some(id)};
    writing::save(space, Unit::record(tree.item, id), None, reaction).map(|_| Empty {})
}
