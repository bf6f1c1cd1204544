//! Keeping what is made from an item no more readable than the item: a copy, an import's update, a chat that quotes it.

use std::collections::HashMap;

use coterie_access::{Role, ScopeId, ScopeKind};
use coterie_error::Result;
use coterie_model::Id;
use coterie_store::Summary;

use super::{Change, change, moving};
use crate::private_area;
use crate::view::{View, readers};

/// Narrows the `copies` of those `originals` that not every member reads. Call it in the transaction that made the
/// copies, so that they are never sealed any wider. Folders come before their contents.
///
/// No one can tell whether two workspaces' members are the same people, so as narrow means this person alone.
pub fn keep_as_narrow(from: &View, originals: &[Summary], to: &View, copies: &[Id]) -> Result<Vec<String>> {
    if to.entry.is_personal() {
        return Ok(Vec::new());
    }
    let has_other_admins = {
        let access = to.access();
        access.state().members.iter().any(|(id, member)| *id != to.me().id() && member.role >= Some(Role::Admin))
    };
    let (mut told, mut is_private) = (Vec::new(), HashMap::new());
    for (original, copy) in originals.iter().zip(copies) {
        let needs = (!readers::may_flow(from, original.scope, None))
            .then(|| readers::is_private(from, original.scope) || has_other_admins);
        let has = original.parent.and_then(|folder| is_private.get(&folder).copied()).flatten();
        is_private.insert(original.id, needs.max(has));
        let Some(private) = needs.filter(|_| needs > has) else { continue };
        let copy = to.find(&copy.to_string())?;
        if private {
            moving::move_into(to, &copy, Some(&private_area::folder_of_mine(to)?))?;
        } else {
            change(to, &Change::Limit(&copy, ScopeKind::Restricted))?;
        }
        let now = if private { "in your private area" } else { "restricted" };
        told.push(format!("Not everyone could read \"{}\", so its copy is {now}.", copy.title));
    }
    if is_private.values().any(Option::is_none) {
        told.insert(0, format!("Every member of {} can read the copy.", to.entry.name));
    }
    Ok(told)
}

/// Whether what is being imported into `sent_to` may update this item, which an earlier import made.
pub fn may_update(view: &View, item: &Summary, sent_to: ScopeId) -> Result<bool> {
    let Some(origin) = view.store().home(item.id)?.origin else { return Ok(view.entry.is_personal()) };
    let is_within = match sent_to {
        None => !readers::is_private(view, item.scope),
        Some(scope) => view.access().state().lineage(item.scope).any(|(id, _)| id == scope),
    };
    Ok(view.is_me(&origin.creator)
        && (is_within || origin.scope == sent_to)
        && readers::may_flow(view, sent_to, item.scope))
}

/// Those of the attached items that not every reader of a chat in this scope may read.
pub fn quoted_too_widely(view: &View, attached: &[String], scope: ScopeId) -> Vec<Summary> {
    attached
        .iter()
        .filter_map(|id| view.find(id).ok())
        .filter(|item| !readers::may_flow(view, item.scope, scope))
        .collect()
}
