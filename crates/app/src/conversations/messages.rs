//! Adding messages to a conversation.

use coterie_content::view::threads;
use coterie_content::writing;
use coterie_model::{Fields, Id, Read, Unit, field, fields, kind};
use coterie_store::ThreadEnd;

use crate::runtime::prelude::*;

const ROLES: [&str; 4] = ["user", "assistant", "system", "tool"];

/// Also makes the message the end of the active branch. That is an edit of the conversation, so a message beats a
/// concurrent deletion as any edit does.
pub fn append_message(view: &View, conversation: Id, parent: Option<Id>, message: Fields) -> Result<Id> {
    append_message_as(view, Id::random(), conversation, parent, message)
}

pub fn append_message_as(view: &View, id: Id, conversation: Id, parent: Option<Id>, mut message: Fields) -> Result<Id> {
    view.transaction(|| {
        message.extend(fields! {field::KIND => kind::MESSAGE, field::PARENT => parent});
        writing::save(view, Unit::record(conversation, id), None, message)?;
        view.store().note_thread_end(conversation)?;
        writing::save(view, Unit::item(conversation), None, fields! {field::LEAF => id, field::TRASHED => ()})?;
        Ok(id)
    })
}

/// The message to answer: the one named, none for an empty name, or else the end of the active branch.
pub fn reply_point(view: &View, conversation: &coterie_store::Item, parent: Option<&str>) -> Result<Option<Id>> {
    ErrorCode::Conflict.unless(
        conversation.summary.conflict.is_none(),
        "This is a copy made by a conflict. Review it before adding to it.",
    )?;
    let (id, leaf) = (conversation.summary.id, conversation.fields.id(field::LEAF));
    let known = match parent {
        Some("") => return Ok(None),
        Some(parent) => {
            let named = parent.parse().ok().map(|message| view.store().find_record(id, message)).transpose()?.flatten();
            named.filter(|it| it.fields.text(field::KIND) == kind::MESSAGE).map(|it| it.link.id)
        }
        None => {
            let is_one_line = conversation.summary.is_discussion;
            let is_shown_last = |end: &ThreadEnd| if is_one_line { end.is_deepest } else { leaf == Some(end.message) };
            view.store().thread_end(id)?.filter(is_shown_last).map(|end| end.message)
        }
    };
    match (known, parent) {
        (Some(_), _) => Ok(known),
        (None, Some(parent)) => threads::tree(view, &conversation.summary)?.find(parent).map(Some),
        (None, None) => Ok(threads::tree(view, &conversation.summary)?.thread.branch(leaf).pop()),
    }
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct AddMessage {
    pub conversation: String,
    pub text: String,
    pub role: Option<String>,
    /// The message that this one follows. An empty one starts a new branch at the top.
    pub parent: Option<String>,
}

pub fn add(call: &Call, args: AddMessage) -> Result<ById> {
    let (space, role) = (call.space()?, args.role.as_deref().unwrap_or("user"));
    ErrorCode::Invalid.unless(ROLES.contains(&role), format!("A message's role is one of: {}.", ROLES.join(", ")))?;
    ErrorCode::Invalid.unless(!args.text.trim().is_empty(), "The message is empty.")?;
    space.transaction(|| {
        let conversation = space.load(&space.find_kind(&args.conversation, kind::CONVERSATION)?)?;
        let parent = reply_point(space, &conversation, args.parent.as_deref())?;
        let id = append_message(
            space,
            conversation.summary.id,
            parent,
            fields! {field::ROLE => role, field::BODY => args.text},
        )?;
        Ok(ById { id: id.to_string() })
    })
}
