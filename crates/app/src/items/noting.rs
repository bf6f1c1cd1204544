//! Making a note of a message.

use coterie_content::view::{readers, threads};
use coterie_content::{private_area, writing};
use coterie_model::{Read, field, fields, kind};

use crate::conversations::revising::OneMessage;
use crate::memory::keeping_back;
use crate::runtime::prelude::*;
use crate::runtime::shapes::Saved;

const KEPT_PRIVATE: &str = "The note is in your private area, because it could not be kept to the same people beside its conversation. Move it to share it.";

/// It goes beside the conversation, unless that would give it more readers.
pub fn save_as_note(call: &Call, args: OneMessage) -> Result<Saved> {
    let space = call.space()?;
    space.transaction(|| {
        let chat = space.find_kind(&args.conversation, kind::CONVERSATION)?;
        let tree = threads::tree(space, &chat)?;
        let message = space.store().record(tree.links[&tree.find(&args.message)?])?.fields;
        let text = message.text(field::BODY);
        ErrorCode::Invalid.unless(!text.trim().is_empty(), "That message has no text.")?;
        let beside = chat.parent.map(|id| space.visible(id)).transpose()?.flatten();
        let scope = beside.as_ref().and_then(|folder| folder.scope);
        let fits = readers::may_flow(space, chat.scope, scope) && space.may_write(scope);
        let folder = if fits { beside } else { Some(private_area::folder_of_mine(space)?) };
        let mut note = keeping_back::passed_on(space, &chat, true)?;
        note.extend(fields! {field::KIND => kind::DOCUMENT, field::TITLE => chat.title, field::BODY => text});
        let (id, version) = writing::create(space, folder.as_ref(), note)?;
        Ok(Saved { warnings: Vec::from_iter((!fits).then(|| KEPT_PRIVATE.into())), ..Saved::new(id, &version) })
    })
}
