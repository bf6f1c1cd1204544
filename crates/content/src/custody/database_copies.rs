//! Taking back what is in another copy of a workspace's database: one that a repair set aside, or one that a program
//! which syncs the data directory left beside it.

use coterie_error::Result;
use coterie_model::{Draft, Id, Read, Unit, field, kind};
use coterie_sync::{UnmergedCopy, Workspace, unmerged_copies};

use super::{Dial, Saved, hand_over};
use crate::view::View;
use crate::writing;

pub fn warn_of_copies(directory: &std::path::Path) -> Vec<String> {
    let warning = |copy: &UnmergedCopy| {
        let advice = match copy {
            UnmergedCopy::Twin(_) => {
                " Then move Coterie's data directory out of the folder that another program syncs."
            }
            UnmergedCopy::SetAside(_) => "",
        };
        format!(
            "{} is another copy of this workspace's database, and may hold work that is not shown. Merge it from Health in the settings (`coterie repair`).{advice}",
            copy.path().display()
        )
    };
    unmerged_copies(directory).iter().map(warning).collect()
}

pub fn merge_copies(view: &mut View, dial: Dial) -> Result<Saved> {
    let (account, mut restored) = (view.account.clone(), 0);
    let mut copies = unmerged_copies(&view.workspace.dir);
    // The database that was in use says best who this member is.
    copies.sort_by_key(|copy| matches!(copy, UnmergedCopy::Twin(_)));
    for copy in copies {
        // What a damaged database had not sent is not passed on to others unseen.
        let is_trusted = matches!(copy, UnmergedCopy::Twin(_)) || view.entry.is_personal();
        restored += copy.merge(view.entry.id, &account.seed, |old| {
            view.workspace.take_records_of(old)?;
            if !view.access().state().members.contains_key(&view.me().id()) {
                view.workspace.become_member(&account.seed, old.joiner().salt)?;
            }
            view.workspace.take_batches_of(old)?;
            take_unsent(view, old, is_trusted)
        })?;
    }
    let mut saved = hand_over(view, dial)?;
    saved.items += restored;
    Ok(saved)
}

/// Says how many items went back into the personal workspace as they were.
fn take_unsent(view: &View, old: &Workspace, is_trusted: bool) -> Result<usize> {
    let unsent = old.store.unsent_items().or_else(|_| old.store.all_item_ids()).unwrap_or_default();
    view.transaction(|| {
        let mut restored = 0;
        for item in unsent {
            if is_trusted && view.workspace.take_unsent_of(old, item)? {
                restored += usize::from(view.entry.is_personal() && view.visible(item)?.is_some());
            } else {
                for draft in unsent_versions(view, old, item) {
                    restored += keep(view, draft)?;
                }
            }
        }
        Ok(restored)
    })
}

/// What can be read of this member's work on the item. An edit that lost a conflict is not in what was shown.
fn unsent_versions(view: &View, old: &Workspace, item: Id) -> Vec<Draft> {
    let written = || old.store.as_last_written(item, &old.me.id()).ok().filter(|drafts| !drafts.is_empty());
    let unsent =
        || if view.entry.is_personal() { written() } else { old.store.own_unsent_work(item, &old.me.id()).ok() };
    let own = old.store.has_unsent(item).unwrap_or_default().then(unsent).flatten();
    own.unwrap_or_else(|| match old.store.draft(item) {
        Ok(Some(shown)) if view.store().draft(item).ok().flatten().as_ref() == Some(&shown) => Vec::new(),
        Ok(Some(shown)) => vec![shown],
        _ => written().unwrap_or_default(),
    })
}

fn keep(view: &View, draft: Draft) -> Result<usize> {
    let is_setting = kind::is_setting(draft.fields.text(field::KIND));
    let is_free = !view.store().home(draft.id)?.erased && (is_setting || view.store().summary(draft.id)?.is_none());
    if !(view.entry.is_personal() && is_free) {
        return Ok(view.store().keep_rescued(&draft).map(|()| 0)?);
    }
    // It goes back under its own id, so that folders and references hold.
    writing::save(view, Unit::item(draft.id), None, draft.fields)?;
    for (id, fields) in draft.records {
        writing::save(view, Unit::record(draft.id, id), None, fields)?;
    }
    Ok(usize::from(!is_setting))
}
