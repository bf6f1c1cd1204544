//! Editing, deleting and comparing the messages that a conversation already has.

use coterie_assistant::chores;
use coterie_content::view::presenter::Presenter;
use coterie_content::view::threads;
use coterie_content::writing;
use coterie_model::{Fields, Read, Unit, field, fields, kind};
use coterie_store::{Record, Summary};

use super::showing::{self, EDITED, ERROR, Message, STREAMING, UNFINISHED};
use crate::runtime::prelude::*;
use crate::runtime::working;

#[derive(Deserialize, TS, JsonSchema)]
pub struct OneMessage {
    pub conversation: String,
    pub message: String,
}

fn settled(view: &View, conversation: &Summary, message: &str, is_deleted: bool) -> Result<Record> {
    let found = message.parse().ok().map(|id| view.store().find_record(conversation.id, id)).transpose()?.flatten();
    let found = found.filter(|it| {
        it.fields.text(field::KIND) == kind::MESSAGE && it.fields.contains_key(field::TRASHED) == is_deleted
    });
    let found = found.ok_or_else(|| ErrorCode::NotFound.because("There is no such message in this conversation."))?;
    let is_coming = found.fields.text(field::STATUS) == STREAMING && working::is_being_worked_on(view, &found.link);
    ErrorCode::Conflict.unless(!is_coming, "That reply is still coming. Stop it first.").map(|()| found)
}

/// It stays under the name of whoever asked for it, so no one else may change its words.
pub fn own_reply(view: &View, conversation: &Summary, message: &str) -> Result<Record> {
    let reply = settled(view, conversation, message, false)?;
    ErrorCode::Invalid.unless(reply.fields.text(field::ROLE) == "assistant", "That message is not a model's reply.")?;
    ErrorCode::Forbidden.unless(view.is_me(&reply.link.author), "Only whoever asked for a reply can change it.")?;
    Ok(reply)
}

#[derive(Deserialize, TS, JsonSchema)]
pub struct EditMessage {
    pub conversation: String,
    pub message: String,
    pub text: String,
}

pub fn edit(call: &Call, args: EditMessage) -> Result<Empty> {
    let space = call.space()?;
    ErrorCode::Invalid.unless(!args.text.trim().is_empty(), "The message is empty. Delete it instead.")?;
    space.transaction(|| {
        let conversation = space.find_kind(&args.conversation, kind::CONVERSATION)?;
        let unit = Unit::record(conversation.id, own_reply(space, &conversation, &args.message)?.link.id);
        let changes =
            fields! {field::BODY => args.text, EDITED => true, field::STATUS => (), ERROR => (), UNFINISHED => ()};
        writing::save(space, unit, None, changes)?;
        writing::touch(space, conversation.id).map(|()| Empty {})
    })
}

fn removable(view: &View, args: &OneMessage, is_deleted: bool) -> Result<(Summary, Record)> {
    let conversation = view.find_kind(&args.conversation, kind::CONVERSATION)?;
    let record = settled(view, &conversation, &args.message, is_deleted)?;
    let may = showing::may_remove(view, conversation.scope, &record.link);
    ErrorCode::Forbidden.unless(may, "Only its author or an admin can delete or restore a message.")?;
    Ok((conversation, record))
}

/// Its answers are then shown under its parent. A title that was taken from it goes with it.
pub fn delete(call: &Call, args: OneMessage) -> Result<Empty> {
    let space = call.space()?;
    space.transaction(|| {
        let (conversation, Record { link, fields, .. }) = removable(space, &args, false)?;
        let leaf = space.load(&conversation)?.fields.id(field::LEAF);
        let mut rest = threads::tree(space, &conversation)?.thread.branch(leaf);
        rest.retain(|id| *id != link.id);
        let mut changes = fields! {field::LEAF => rest.last()};
        if conversation.title == chores::as_title(fields.text(field::BODY)) {
            let next = rest.first().map(|id| space.store().find_record(conversation.id, *id)).transpose()?.flatten();
            changes.extend(fields! {field::TITLE => next.map(|it| chores::as_title(it.fields.text(field::BODY))).unwrap_or_default()});
        }
        writing::save(space, Unit::record(conversation.id, link.id), None, fields! {field::TRASHED => link.id})?;
        writing::save(space, Unit::item(conversation.id), None, changes)?;
        writing::touch(space, conversation.id).map(|()| Empty {})
    })
}

pub fn restore(call: &Call, args: OneMessage) -> Result<Empty> {
    let space = call.space()?;
    space.transaction(|| {
        let (conversation, Record { link, fields, .. }) = removable(space, &args, true)?;
        writing::save(space, Unit::record(conversation.id, link.id), None, fields! {field::TRASHED => ()})?;
        let (tree, leaf) = (threads::tree(space, &conversation)?, space.load(&conversation)?.fields.id(field::LEAF));
        let mut changes = if tree.thread.branch(leaf).contains(&link.id) {
            Fields::new()
        } else {
            fields! {field::LEAF => link.id}
        };
        let second =
            tree.thread.branch(Some(link.id)).get(1).map(|id| space.store().record(tree.links[id])).transpose()?;
        let stand_in = second.map(|it| chores::as_title(it.fields.text(field::BODY))).unwrap_or_default();
        if tree.thread.parent(&link.id).is_none() && conversation.title == stand_in {
            changes.extend(fields! {field::TITLE => chores::as_title(fields.text(field::BODY))});
        }
        writing::save(space, Unit::item(conversation.id), None, changes)?;
        writing::touch(space, conversation.id).map(|()| Empty {})
    })
}

pub fn alternatives(call: &Call, args: OneMessage) -> Result<Vec<Message>> {
    let space = call.space()?;
    let tree = threads::tree(space, &space.find_kind(&args.conversation, kind::CONVERSATION)?)?;
    showing::messages(&Presenter::new(space)?, &tree, tree.thread.alternatives(&tree.find(&args.message)?))
}
