//! Dropping what this member may no longer read, and opening what they now may.

use std::collections::BTreeSet;

use coterie_access::ScopeId;

use crate::error::Result;
use crate::replica::Replica;
use crate::safekeeping::dropping::{self, Dropping};

const UNREADABLE: &str = "unreadable_scopes";

/// Purges the scopes that this member has lost, and reopens those that they have gained.
pub fn follow_readable_scopes(replica: Replica) -> Result<()> {
    let Replica { store, member, .. } = replica;
    let before: BTreeSet<ScopeId> = store.meta(UNREADABLE)?.unwrap_or_default();
    let now: BTreeSet<ScopeId> = match member.may_read(None) {
        true => member.unreadable_scopes().into_iter().map(Some).collect(),
        false => store.inhabited_scopes()?.into_iter().map(Some).chain([None]).collect(),
    };
    for scope in before.difference(&now) {
        for item in store.items_in_scope(*scope)? {
            store.parts().reopen_shut(item)?;
        }
    }
    dropping::give_up(replica, Dropping::Scopes(&(&now - &before)))?;
    Ok(store.set_meta(UNREADABLE, &now)?)
}
