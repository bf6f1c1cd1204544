//! The trash, and emptying it.

use std::collections::HashSet;

use coterie_content::attachments::BLOB;
use coterie_content::audience::Survey;
use coterie_content::view::own_scopes;
use coterie_content::writing;
use coterie_model::{Id, Unit, field, fields};
use coterie_store::{Filter, Summary};

use crate::memory::keeping_back;
use crate::runtime::prelude::*;
use crate::syncing::saving_to_personal;

/// The facts that were taken from it go too. Each item under it is marked, so that one which is edited or moved in concurrently stays alive.
pub fn put_in_trash(view: &View, item: Summary) -> Result<usize> {
    view.require_writable(item.scope)?;
    let (root, mut all) = (item.id, view.store().subtree(item)?);
    let survey = Survey::of(view);
    all.extend(all.iter().map(|it| survey.facts_of(it)).collect::<Result<Vec<_>>>()?.concat());
    let mut seen = HashSet::new();
    all.retain(|it| {
        seen.insert(it.id) && it.trashed.is_none() && view.may_write(it.scope) && !own_scopes::is_private_area(view, it)
    });
    all.iter()
        .try_for_each(|it| writing::save(view, Unit::item(it.id), None, fields! {field::TRASHED => root}).map(drop))?;
    Ok(all.len())
}

pub fn trash(call: &Call, args: ById) -> Result<Count> {
    let space = call.space()?;
    space.transaction(|| Ok(Count { count: put_in_trash(space, space.find(&args.id)?)? }))
}

pub fn untrash(call: &Call, args: ById) -> Result<Count> {
    let space = call.space()?;
    space.transaction(|| {
        let item = space.find(&args.id)?;
        space.require_writable(item.scope)?;
        let mut all = space.store().trashed_with(item.id)?;
        all.extend(Some(item).filter(|item| item.trashed.is_some_and(|with| with != item.id)));
        all.retain(|it| space.may_write(it.scope));
        let restored: HashSet<Id> = all.iter().map(|it| it.id).collect();
        let stays = |id| {
            restored.contains(&id)
                || space.store().summary(id).is_ok_and(|it| it.is_some_and(|it| it.trashed.is_none()))
        };
        for it in &all {
            let mut changes = keeping_back::when_parted(space, &space.load(it)?, stays)?;
            changes.extend(fields! {field::TRASHED => ()});
            writing::save(space, Unit::item(it.id), None, changes)?;
        }
        Ok(Count { count: all.len() })
    })
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Emptied {
    pub erased: usize,
    /// Other people's items, which only an admin may erase.
    pub kept: usize,
}

pub fn empty(call: &Call, _: Empty) -> Result<Emptied> {
    let space = call.space()?;
    let emptied = space.transaction(|| {
        // An edit that is still being merged takes its item out of the trash.
        space.workspace.open_judged(&coterie_sync::Silent)?;
        let items: Vec<_> =
            space.store().list(&Filter { trashed: true, ..space.filter()? })?.iter().map(|item| item.id).collect();
        // A conflict's copy outlives its original, so it has to claim the file and the records that it shares with it.
        for copy in space.store().list(&Filter { copies_only: true, ..space.filter()? })? {
            let from = copy.conflict.as_ref().map(|conflict| conflict.from).filter(|from| items.contains(from));
            if let Some(original) =
                from.map(|id| space.visible(id)).transpose()?.flatten().filter(|_| space.may_write(copy.scope))
            {
                writing::take_records(space, &original, &copy, None)?;
                if let Some(blob) = space.load(&copy)?.fields.remove(BLOB) {
                    writing::save(space, Unit::item(copy.id), None, fields! {BLOB => blob, "_outlives" => true})?;
                }
            }
        }
        let erased = space.workspace.erase(&items)?;
        Result::<_>::Ok(Emptied { erased, kept: items.len() - erased })
    })?;
    space.workspace.settle(&coterie_sync::Silent)?;
    saving_to_personal::hand_over(space)?;
    Ok(emptied)
}
