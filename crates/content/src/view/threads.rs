//! The tree of a conversation's messages, and whose records an item shows.

use std::collections::HashMap;

use coterie_error::{ErrorCode, Result};
use coterie_model::tree::{Thread, standing};
use coterie_model::{Id, Read, field, kind};
use coterie_store::{Link, Summary};

use super::{View, readers};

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
    if conversation.is_discussion {
        let depths = thread.depths();
        links.sort_by_key(|link| depths[&link.id]);
        let before = [None].into_iter().chain(links.iter().map(|link| Some(link.id)));
        thread = Thread::new(&links.iter().map(|link| link.id).zip(before).collect::<Vec<_>>());
    }
    Ok(Tree { item, thread, links: links.into_iter().map(|link| (link.id, link)).collect() })
}

/// The start of the message that the conversation last went on with.
pub fn last_words(view: &View, conversation: &Summary) -> Result<String> {
    let (item, leaf) = (records_of(view, conversation)?, view.load(conversation)?.fields.id(field::LEAF));
    let record = |id: Option<Id>| id.map(|id| view.store().find_record(item, id)).transpose().map(Option::flatten);
    let mut last = record(leaf)?;
    // A reply that has yet to begin, or has failed, says nothing.
    if let Some(silent) =
        last.take_if(|it| it.fields.text(field::BODY).is_empty() || it.fields.contains_key(field::TRASHED))
    {
        last = record(silent.link.parent)?.filter(|it| !it.fields.contains_key(field::TRASHED));
    }
    Ok(last.map(|it| coterie_store::preview_of(it.fields.text(field::BODY))).unwrap_or_default())
}
