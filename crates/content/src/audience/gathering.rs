//! Mending what changes made at the same time have left out of step: something put in a folder, or taken from a
//! conversation, while someone else was narrowing who may read that.

use std::collections::{HashMap, HashSet};

use coterie_access::ScopeId;
use coterie_error::{ErrorCode, Result};
use coterie_model::{Id, Read, field, kind};
use coterie_store::{Filter, Summary};

use super::applying::regroup;
use super::{Change, Plan, Survey};
use crate::view::{View, own_scopes, readers};

const GATHERED_TO: &str = "stragglers_gathered_to";

/// Call it after each merge, before anything is sealed or signed.
pub fn keep_in_step(view: &View) -> Result<()> {
    if view.access().state().scopes.is_empty() {
        return Ok(());
    }
    match regroup(view).and_then(|()| gather_if_changed(view)) {
        // Another device will do it, or this one once it has been updated.
        Err(error) if matches!(error.code, ErrorCode::Forbidden | ErrorCode::Invalid | ErrorCode::NewerFormat) => {
            Ok(())
        }
        result => result,
    }
}

/// The item's folder or, for a fact that is in none, its conversation.
fn leader_of(view: &View, item: &Summary) -> Result<Option<Id>> {
    match view.store().filed_under(item.id)? {
        None if item.kind == kind::FACT => Ok(view.load(item)?.fields.id(field::FROM)),
        folder => Ok(folder),
    }
}

fn gathered_to(view: &View) -> Result<i64> {
    Ok(view.store().meta(GATHERED_TO)?.unwrap_or_default())
}

/// A sync that brought nothing does not wait for the lock on writing.
fn gather_if_changed(view: &View) -> Result<()> {
    if view.store().last_change()? == gathered_to(view)? { Ok(()) } else { view.transaction(|| gather(view)) }
}

fn gather(view: &View) -> Result<()> {
    let (store, survey) = (&view.store(), Survey::of(view));
    let (last, since) = (store.last_change()?, gathered_to(view)?);
    // Another connection may have done it while this one waited.
    if last == since {
        return Ok(());
    }
    let changes = store.changes_after(since)?;
    let changed: Vec<Summary> = match changes.first() {
        Some((first, _)) if *first == since + 1 => {
            let mut seen = HashSet::new();
            let ids = changes.iter().filter(|(_, id)| seen.insert(*id));
            ids.filter_map(|(_, id)| store.summary(*id).transpose()).collect::<Result<_, _>>()?
        }
        _ => store.list_with_trash(&Filter::default())?,
    };
    let mut stragglers: Vec<(Summary, ScopeId)> = Vec::new();
    for item in changed {
        // What goes with an item is looked through once for each place that the item comes to.
        let (stay, key) = (store.home(item.id)?.place.stay, format!("gathered {}", item.id));
        let leads = [kind::FOLDER, kind::CONVERSATION].contains(&item.kind.as_str()) && item.scope.is_some();
        if leads && stay != 0 && store.meta(&key)? != Some(stay) {
            let unfiled = survey.facts_of(&item)?.into_iter().filter(|fact| fact.parent.is_none());
            stragglers.extend(store.filed_in(item.id)?.into_iter().chain(unfiled).map(|it| (it, item.scope)));
            store.set_meta(&key, &stay)?;
        }
        let leader = leader_of(view, &item)?.map(|leader| store.home(leader)).transpose()?;
        stragglers.extend(leader.filter(|it| !it.erased && it.place.scope.is_some()).map(|it| (item, it.place.scope)));
    }
    stragglers.retain(|(item, scope)| own_scopes::outer_scope(view, item) != *scope);
    if !stragglers.is_empty() {
        Plan::of(view, &Change::Gather(&stragglers))?.apply(view)?;
    }
    withdraw_the_shut_out(view)?;
    Ok(store.set_meta(GATHERED_TO, &last)?)
}

/// New work for a folder that has been closed to this member is not sent to readers whom the folder no longer has.
fn withdraw_the_shut_out(view: &View) -> Result<()> {
    let (mut followers, mut next) = (HashMap::<Id, Vec<Id>>::new(), Vec::new());
    for id in view.store().unsent_items()? {
        let Some(item) = view.store().summary(id)? else { continue };
        let Some(leader) = leader_of(view, &item)?.filter(|_| view.store().has_sealed(id).is_ok_and(|sealed| !sealed))
        else {
            continue;
        };
        followers.entry(leader).or_default().push(id);
        let home = view.store().home(leader)?;
        let (narrow, wide) = (home.place.scope, item.scope);
        if !home.erased
            && narrow != wide
            && !view.may_write(narrow)
            && readers::may_flow(view, wide, narrow)
            && !readers::may_flow(view, narrow, wide)
        {
            next.push(id);
        }
    }
    while let Some(id) = next.pop() {
        next.extend(followers.remove(&id).unwrap_or_default());
        view.workspace.withdraw_unsent(id)?;
    }
    Ok(())
}
