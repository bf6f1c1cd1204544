//! Editing, deleting and comparing the messages that a conversation already has.

use coterie_content::view::presenter::Presenter;
use coterie_content::view::threads;
use coterie_content::writing;
use coterie_model::{Id, Read, Unit, field, fields, kind};
use coterie_store::{Record, Summary};

use super::showing::{self, EDITED, ERROR, Message, STREAMING, UNFINISHED};
use crate::runtime::prelude::*;
use crate::runtime::working;

/// On a deleted message: those that answered it.
const ANSWERS: &str = "_answers";

#[derive(Deserialize, TS, JsonSchema)]
pub struct OneMessage {
    pub conversation: String,
    pub message: String,
}

fn settled(view: &View, conversation: &Summary, message: &str, kind: &str) -> Result<Record> {
    let found = message.parse().ok().map(|id| view.store().find_record(conversation.id, id)).transpose()?.flatten();
    let found = found.filter(|it| it.fields.text(field::KIND) == kind);
    let found = found.ok_or_else(|| ErrorCode::NotFound.because("There is no such message in this conversation."))?;
    let is_coming = found.fields.text(field::STATUS) == STREAMING && working::is_being_worked_on(view, &found.link);
    ErrorCode::Conflict.unless(!is_coming, "That reply is still coming. Stop it first.").map(|()| found)
}

/// It stays under the name of whoever asked for it, so no one else may change its words.
pub fn own_reply(view: &View, conversation: &Summary, message: &str) -> Result<Record> {
    let reply = settled(view, conversation, message, kind::MESSAGE)?;
    ErrorCode::Invalid.unless(reply.fields.text(field::ROLE) == "assistant", "That message is not a model's reply.")?;
    ErrorCode::Forbidden
        .unless(reply.link.author == view.me().id(), "Only whoever asked for a reply can change it.")?;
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

fn removable(view: &View, args: &OneMessage, kind: &str) -> Result<(Summary, Record)> {
    let conversation = view.find_kind(&args.conversation, kind::CONVERSATION)?;
    let record = settled(view, &conversation, &args.message, kind)?;
    let may = showing::may_remove(view, conversation.scope, &record.link);
    ErrorCode::Forbidden.unless(may, "Only its author or an admin can delete or restore a message.")?;
    Ok((conversation, record))
}

fn hang(view: &View, conversation: Id, messages: &[Id], under: Option<Id>) -> Result<()> {
    let save = |id: &Id| writing::save(view, Unit::record(conversation, *id), None, fields! {field::PARENT => under});
    messages.iter().try_for_each(|id| save(id).map(drop))
}

/// Its answers are hung under its parent, so that the thread stays whole wherever the message is left behind.
pub fn delete(call: &Call, args: OneMessage) -> Result<Empty> {
    let space = call.space()?;
    space.transaction(|| {
        let (conversation, Record { link, .. }) = removable(space, &args, kind::MESSAGE)?;
        let (tree, id) = (threads::tree(space, &conversation)?, conversation.id);
        let answers: Vec<Id> = tree.links.values().filter(|it| it.parent == Some(link.id)).map(|it| it.id).collect();
        hang(space, id, &answers, tree.thread.parent(&link.id))?;
        let changes = fields! {field::KIND => kind::DELETED_MESSAGE, field::TRASHED => link.id, ANSWERS => answers};
        writing::save(space, Unit::record(id, link.id), None, changes)?;
        if space.load(&conversation)?.fields.id(field::LEAF) == Some(link.id) {
            let end = tree.thread.branch(Some(link.id)).into_iter().rfind(|other| *other != link.id);
            writing::save(space, Unit::item(id), None, fields! {field::LEAF => end})?;
        }
        writing::touch(space, id).map(|()| Empty {})
    })
}

pub fn restore(call: &Call, args: OneMessage) -> Result<Empty> {
    let space = call.space()?;
    space.transaction(|| {
        let (conversation, Record { link, fields, .. }) = removable(space, &args, kind::DELETED_MESSAGE)?;
        let id = conversation.id;
        let changes = fields! {field::KIND => kind::MESSAGE, field::TRASHED => (), ANSWERS => ()};
        writing::save(space, Unit::record(id, link.id), None, changes)?;
        let tree = threads::tree(space, &conversation)?;
        let is_back = |answer: &Id| *answer != link.id && tree.thread.alternatives(&link.id).contains(answer);
        let answers: Vec<Id> = fields.texts(ANSWERS).iter().filter_map(|id| id.parse().ok()).filter(is_back).collect();
        hang(space, id, &answers, Some(link.id))?;
        writing::save(space, Unit::item(id), None, fields! {field::LEAF => link.id}).map(|_| Empty {})
    })
}

pub fn alternatives(call: &Call, args: OneMessage) -> Result<Vec<Message>> {
    let space = call.space()?;
    let tree = threads::tree(space, &space.find_kind(&args.conversation, kind::CONVERSATION)?)?;
    showing::messages(&Presenter::new(space)?, &tree, tree.thread.alternatives(&tree.find(&args.message)?))
}
