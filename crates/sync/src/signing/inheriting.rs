//! Bringing a replaced member's private area over to their heir.
//!
//! A private scope is its maker's for good, and only the maker can move things out of it. So the heir makes each scope
//! and each item anew, with the same grants, folders and references. An item is born empty and moved at once, because
//! only the snapshot of a move can say who wrote what.

use std::collections::{BTreeMap, HashMap};

use coterie_access::{Action, Grant, ScopeKind, Target};
use coterie_keys::{Hash, Identity, Signer};
use coterie_model::{Fields, Id, Origin, kind};
use serde_json::Value;

use super::access_records;
use super::erase_and_move::{Snapshots, new_place, snapshot};
use crate::Result;
use crate::batch::{Authority, Operation, Part};
use crate::replica::{Replica, succession};
use crate::safekeeping::dropping::{self, Dropping};
use crate::safekeeping::rescue;

/// Call it as the heir, while the area is still shown. One who may not write gets it in their personal workspace.
pub fn inherit_private_area(replica: Replica, old: &Identity, grants: &[(Hash, Target, Grant)]) -> Result<()> {
    let Replica { store, member, .. } = replica;
    let (scopes, mut items) = (succession::private_scopes(member, &old.id()), Vec::new());
    for scope in &scopes {
        for item in store.items_in_scope(Some(*scope))? {
            items.extend(store.summary(item)?.filter(|it| !kind::is_setting(&it.kind)).map(|_| (item, *scope)));
        }
    }
    if !member.access().state().may_write(&member.id(), None) {
        rescue::rescue_private_area(member, old)?;
    } else if !items.is_empty() {
        let (origins, made) = make_scopes(replica, &scopes, &items)?;
        grant_again(replica, &made, grants)?;
        make_items(replica, old.id(), &items, &origins, &made)?;
    }
    items.iter().try_for_each(|(item, _)| dropping::give_up(replica, Dropping::Replaced(*item)))
}

type Origins = HashMap<Id, Origin>;
/// From each old scope to its new one.
type Made = BTreeMap<Hash, Hash>;

/// The scopes of the area's own folder come first, since the items are born in one, and the other scopes name items.
fn make_scopes(replica: Replica, scopes: &[Hash], items: &[(Id, Hash)]) -> Result<(Origins, Made)> {
    let (member, mut origins, mut made) = (replica.member, Origins::new(), Made::new());
    let make = |item: Id, parent| {
        let record = Action::MakeScope { item: item.0, kind: ScopeKind::Private, parent };
        access_records::sign_as(replica, member.identity, record)
    };
    for id in scopes {
        let scope = member.access().state().scopes[id].clone();
        let item = origins.get(&Id(scope.item)).map_or(Id(scope.item), Origin::id);
        let new = make(item, scope.parent.and_then(|parent| made.get(&parent).copied()))?;
        if made.is_empty() {
            origins
                .extend(items.iter().map(|(item, _)| (*item, succession::inherited_origin(member.id(), new, *item))));
        }
        if item == Id::default() {
            origins.insert(Origin::of_private_area(scope.maker, *id).id(), Origin::of_private_area(member.id(), new));
        }
        made.insert(*id, new);
    }
    Ok((origins, made))
}

fn grant_again(replica: Replica, made: &Made, grants: &[(Hash, Target, Grant)]) -> Result<()> {
    let member = replica.member;
    for (scope, target, grant) in grants {
        let Some(scope) = made.get(scope).copied() else { continue };
        let target = match target {
            Target::Member(who) => Target::Member(member.access().state().present_self(who)),
            group => *group,
        };
        let record = Action::Grant { scope, target, grant: Some(grant.clone()) };
        // Whoever has gone since gets nothing.
        if member.access().log.check(member.identity, record.clone()).is_ok() {
            access_records::sign_as(replica, member.identity, record)?;
        }
    }
    Ok(())
}

fn make_items(replica: Replica, old: Signer, items: &[(Id, Hash)], origins: &Origins, made: &Made) -> Result<()> {
    let (Replica { store, member, .. }, mut snapshots) = (replica, Snapshots::default());
    let ids: HashMap<String, String> =
        origins.iter().map(|(old, new)| (old.to_string(), new.id().to_string())).collect();
    let adapt = |by: &mut Signer, fields: &mut Fields| {
        if *by == old || member.former.iter().any(|former| former.id() == *by) {
            *by = member.id();
        }
        fields.values_mut().for_each(|value| follow_ids(value, &ids));
    };
    for (item, scope) in items {
        let (origin, to) = (origins[item], new_place(Some(made[scope])));
        store.settle(origin.id(), Some(origin))?;
        for (blob, size) in store.blobs().of_item(*item)? {
            store.blobs().add(origin.id(), &blob, size)?;
        }
        let operation = Operation::Move { to, authority: Authority::Manager };
        let step = Part { item: origin.id(), place: origin.place(), origin: Some(origin), operation };
        snapshots.add(replica, step, to, snapshot(member, *item, &adapt)?)?;
    }
    snapshots.sign(replica)
}

fn follow_ids(value: &mut Value, ids: &HashMap<String, String>) {
    match value {
        Value::String(text) => ids.get(text).into_iter().for_each(|new| text.clone_from(new)),
        Value::Array(all) => all.iter_mut().for_each(|value| follow_ids(value, ids)),
        Value::Object(all) => all.values_mut().for_each(|value| follow_ids(value, ids)),
        _ => {}
    }
}
