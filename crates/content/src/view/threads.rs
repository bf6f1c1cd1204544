//! The tree of a conversation's messages, and whose records an item shows.

use std::collections::HashMap;

use coterie_error::{ErrorCode, Result};
use coterie_model::tree::{Thread, standing};
use coterie_model::{Id, Read, kind};
use coterie_store::{Link, Summary};

use super::{View, readers};

/// On a conversation between people, with no model.
pub const PEOPLE: &str = "_people";

/// A conversation's messages, without their text.
pub struct Tree {
    pub item: Id,
    pub thread: Thread,
    pub links: HashMap<Id, Link>,
}

impl Tree {
    pub fn find(&self, message: &str) -> Result<Id> {
        let found = message.parse().ok().filter(|id| self.links.contains_key(id));
        found.ok_or_else(|| ErrorCode::NotFound.because("There is no such message in this conversation."))
    }
}

/// The item whose records this one shows. A copy shows its original's until it is kept, unless it has more
/// readers.
pub fn records_of(view: &View, item: &Summary) -> Result<Id> {
    let original = item.conflict.as_ref().map(|conflict| view.visible(conflict.from)).transpose()?.flatten();
    Ok(original
        .filter(|original| readers::may_flow(view, original.scope, item.scope))
        .map_or(item.id, |original| original.id))
}

/// People who write at once have not made alternatives, so their conversation is shown as one line, with each
/// message after the one that it followed.
pub fn tree(view: &View, conversation: &Summary) -> Result<Tree> {
    let item = records_of(view, conversation)?;
    let mut links = view.store().links(item, Some(kind::MESSAGE))?;
    let deleted = view.store().links(item, Some(kind::DELETED_MESSAGE))?;
    let deleted: HashMap<Id, Option<Id>> = deleted.into_iter().map(|link| (link.id, link.parent)).collect();
    let mut thread =
        Thread::new(&links.iter().map(|link| (link.id, standing(link.parent, &deleted))).collect::<Vec<_>>());
    if view.load(conversation)?.fields.flag(PEOPLE) {
        let depths = thread.depths();
        links.sort_by_key(|link| depths[&link.id]);
        let before = [None].into_iter().chain(links.iter().map(|link| Some(link.id)));
        thread = Thread::new(&links.iter().map(|link| link.id).zip(before).collect::<Vec<_>>());
    }
    Ok(Tree { item, thread, links: links.into_iter().map(|link| (link.id, link)).collect() })
}
