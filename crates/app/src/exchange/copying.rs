//! Copying and moving items between workspaces.

use std::collections::HashMap;

use coterie_content::attachments::{self, blobs_of};
use coterie_content::audience;
use coterie_content::folders::visible_subtree;
use coterie_content::intake::Intake;
use coterie_content::view::presenter::Presenter;
use coterie_model::{Id, field};
use coterie_store::Summary;

use super::portable::portable;
use crate::items::trash;
use crate::runtime::prelude::*;

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct CopyItem {
    pub id: String,
    /// The other workspace's slug.
    pub to: String,
    /// The original then goes to the trash.
    pub remove: Option<bool>,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Copied {
    pub id: String,
    pub count: usize,
    /// Who can read the copy, and what was kept from them.
    pub warnings: Vec<String>,
}

pub fn copy(call: &Call, args: CopyItem) -> Result<Copied> {
    call.require_unconfined()?;
    let (from, remove) = (call.space()?, args.remove == Some(true));
    let (root, to) = (from.find(&args.id)?, Space::open(call.app, from.account.entry(Some(&args.to))?)?);
    if remove {
        from.require_writable(root.scope)?;
    }
    let (mut items, presenter, salt) = (visible_subtree(from, root.clone())?, Presenter::new(from)?, Id::random());
    // A chat's facts go to the trash with it, so a move takes them along.
    let survey = audience::Survey::of(from);
    let facts = items.iter().filter(|_| remove).map(|item| survey.facts_of(item)).collect::<Result<Vec<_>>>()?.concat();
    let is_left =
        |fact: &Summary| fact.trashed.is_none() && from.may_read(fact.scope) && items.iter().all(|it| it.id != fact.id);
    items.extend(facts.into_iter().filter(is_left).collect::<Vec<_>>());
    if from.store().newer_items()?.iter().any(|id| items.iter().any(|item| item.id == *id)) {
        return Err(coterie_store::Error::NewerItem.into());
    }
    let renamed: HashMap<Id, Id> =
        items.iter().map(|item| (item.id, Id::named(&format!("{salt} {}", item.id)))).collect();
    let along = renamed.keys().copied().collect();
    let (copies, warnings) = to.transaction(|| {
        let intake = Intake::new(&to, None)?;
        let copy = |item: &Summary| {
            let mut draft = portable(from, &presenter, item, &along)?.0;
            draft
                .fields
                .retain(|name, _| item.id != root.id || ![field::PARENT, field::TRASHED].contains(&name.as_str()));
            for blob in blobs_of(&draft) {
                attachments::require_room_for(&to, blob.size)?;
                from.workspace.has_blob(&blob).then_some(()).ok_or(coterie_sync::Error::BlobMissing)?;
            }
            Ok(intake.copy(&from.workspace, draft, renamed[&item.id], &|id| renamed.get(&id).copied())?.0)
        };
        let copies = items.iter().map(copy).collect::<Result<Vec<Id>>>()?;
        audience::keep_as_narrow(from, &items, &to, &copies).map(|told| (copies, told))
    })?;
    to.announce();
    if remove {
        from.transaction(|| trash::put_in_trash(from, root))?;
    }
    Ok(Copied { id: copies[0].to_string(), count: copies.len(), warnings })
}
