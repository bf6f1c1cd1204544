//! Bringing a replaced member's private area over to their heir.
//!
//! A private scope is its maker's for good, and only the maker can move things out of it. So the heir makes each scope
//! and each item anew, with the same grants, folders and references. An item is born empty and moved at once, because
//! only the snapshot of a move can say who wrote what.
//!
//! Whichever of the person's devices first sees the approval does this. The records and the ids follow from the log alone,
//! so two that do it at once make one area.

use std::collections::{BTreeMap, HashMap};

use coterie_access::{Action, Grant, Record, Role, ScopeKind, Target};
use coterie_keys::{Hash, Identity, Signer};
use coterie_model::{Fields, Id, Origin, Place, kind};
use serde_json::Value;

use super::access_records;
use super::erase_and_move::{Snapshots, snapshot};
use crate::Result;
use crate::batch::{Authority, Operation, Part};
use crate::replica::member::Member;
use crate::replica::{Replica, ledger, succession};
use crate::safekeeping::dropping::{self, Dropping};
use crate::safekeeping::rescue;

/// Call it as the heir, while the area is still shown. It goes to the personal workspace instead if the heir may not write,
/// or this device has not seen all of it.
pub fn inherit_private_area(replica: Replica, old: &Identity) -> Result<()> {
    let Replica { store, member, .. } = replica;
    let (scopes, mut items) = (succession::private_scopes(member, &old.id()), Vec::new());
    for scope in &scopes {
        for item in store.items_in_scope(Some(*scope))? {
            items.extend(store.summary(item)?.filter(|it| !kind::is_setting(&it.kind)).map(|_| (item, *scope)));
        }
    }
    let (claim, approval) = (member.access().log.claim_by(&member.id()), approval_to_write(member));
    let plan = approval.map(|approval| Plan::new(member, &approval, &scopes, &items));
    let is_begun =
        |plan: &Plan| plan.records.first().is_some_and(|first| member.access().log.get(&first.hash()).is_some());
    match plan.zip(claim) {
        _ if items.is_empty() => return Ok(()),
        Some((plan, _)) if is_begun(&plan) => return Ok(()),
        Some((plan, claim))
            if member.access().state().may_write(&member.id(), None)
                && ledger::rows_up_to_known(store, &claim.last)?.1 =>
        {
            member.add_records(plan.records)?;
            grant_again(replica, &plan.made, &claim.grants)?;
            make_items(replica, old.id(), &items, &plan.origins, &plan.made)?;
        }
        _ => drop(rescue::rescue_private_area(member, old)?),
    }
    items.iter().try_for_each(|(item, _)| dropping::give_up(replica, Dropping::Replaced(*item)))
}

fn approval_to_write(member: Member) -> Option<Record> {
    let lets_write = |record: &&Record| matches!(&record.action, Action::Approve { joiner, role, .. } if joiner.keys.signer == member.id() && *role >= Role::Member);
    member.access().log.standing_general().map(|entry| &entry.record).find(lets_write).cloned()
}

type Origins = HashMap<Id, Origin>;
/// From each old scope to its new one.
type Made = BTreeMap<Hash, Hash>;

#[derive(Default)]
struct Plan {
    records: Vec<Record>,
    origins: Origins,
    made: Made,
}

impl Plan {
    /// The scopes of the area's own folder come first, since the items are born in one, and the other scopes name items.
    fn new(member: Member, approval: &Record, scopes: &[Hash], items: &[(Id, Hash)]) -> Self {
        let (mut plan, mut last, heir) = (Self::default(), approval.hash(), member.id());
        for id in scopes {
            let scope = member.access().state().scopes[id].clone();
            let item = plan.origins.get(&Id(scope.item)).map_or(Id(scope.item), Origin::id);
            let parent = scope.parent.and_then(|parent| plan.made.get(&parent).copied());
            let action = Action::MakeScope { item: item.0, kind: ScopeKind::Private, parent };
            let record = Record::sign(member.identity, member.workspace, vec![last], approval.at, None, action);
            last = record.hash();
            if plan.made.is_empty() {
                plan.origins
                    .extend(items.iter().map(|(item, _)| (*item, succession::inherited_origin(heir, last, *item))));
            }
            if item == Id::default() {
                plan.origins
                    .insert(Origin::of_private_area(scope.maker, *id).id(), Origin::of_private_area(heir, last));
            }
            plan.made.insert(*id, last);
            plan.records.push(record);
        }
        plan
    }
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
        let (origin, to) = (origins[item], Place { scope: Some(made[scope]), stay: 1 });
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
