//! What the person keeps from models, or from hosted ones, and how that follows what is made of it.

use std::collections::HashSet;

use coterie_content::view::View;
use coterie_error::Result;
use coterie_model::{Fields, Id, Read, field, kind};
use coterie_store::{Item, Summary};

use crate::models::pinning;

/// On an item, and so on all that is under it.
pub const NEVER_RECALLED: &str = field::KEPT_BACK[0];
/// On what was made from a chat with a local model, where that chat can no longer speak for it.
pub const ONLY_LOCAL: &str = field::KEPT_BACK[1];

fn find(view: &View, id: Option<Id>) -> Result<Option<Summary>> {
    Ok(id.map(|id| view.store().summary(id)).transpose()?.flatten())
}

/// The item itself or the nearest folder around it, whichever is marked. A folder counts while it is in the trash too.
pub fn excluded_through(view: &View, item: &Summary) -> Result<Option<Summary>> {
    let (mut next, mut seen) = (Some(item.clone()), HashSet::new());
    while let Some(item) = next.take().filter(|item| seen.insert(item.id)) {
        let fields = view.load(&item)?.fields;
        if fields.flag(NEVER_RECALLED) {
            return Ok(Some(item));
        }
        next = find(view, fields.id(field::PARENT))?.or(find(view, item.parent)?);
    }
    Ok(None)
}

fn is_only_local(view: &View, item: &Item) -> Result<bool> {
    let is_chat = item.summary.kind == kind::CONVERSATION;
    Ok(item.fields.flag(ONLY_LOCAL) || (is_chat && pinning::held_locally_with(view, item)?.is_some()))
}

/// Whether the person has kept it from models, or from hosted ones. A fact is kept back as its conversation is.
pub fn is_kept_back(view: &View, item: &Summary, is_hosted: bool) -> Result<bool> {
    let from = if item.kind == kind::FACT { view.load(item)?.fields.id(field::FROM) } else { None };
    for item in [item].into_iter().chain(&find(view, from)?.filter(|it| it.kind == kind::CONVERSATION)) {
        if excluded_through(view, item)?.is_some() || (is_hosted && is_only_local(view, &view.load(item)?)?) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The mark for something that is made from the item. `unseen` says that no hosted model has had a part in that.
pub fn passed_on(view: &View, item: &Summary, unseen: bool) -> Result<Fields> {
    let mark = match () {
        () if is_kept_back(view, item, false)? => Some(NEVER_RECALLED),
        () => (unseen && is_kept_back(view, item, true)?).then_some(ONLY_LOCAL),
    };
    Ok(mark.map(|name| (name.into(), true.into())).into_iter().collect())
}

/// The mark that the item needs of its own when it goes on with only the items that `stay` with it. A conversation's
/// messages say for themselves which model they were held with.
pub fn when_parted(view: &View, item: &Item, stays: impl Fn(Id) -> bool) -> Result<Fields> {
    let from = item.fields.id(field::FROM).filter(|_| item.summary.kind == kind::FACT);
    if item.fields.id(field::PARENT).into_iter().chain(from).all(stays) {
        return Ok(Fields::new());
    }
    passed_on(view, &item.summary, item.summary.kind != kind::CONVERSATION)
}
