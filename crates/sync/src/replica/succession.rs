//! Where a member stands while their account is being replaced.
//!
//! A device that acts as an identity from a replaced seed signs nothing, since a thief could read it. Once the place of
//! its identity is claimed, it also merges nothing: it would take the removal of that identity for its owner's, and drop
//! what the new one is to take over.

use std::collections::BTreeMap;

use coterie_access::{Grants, ScopeKind};
use coterie_keys::{Hash, Signer};
use coterie_model::{Id, Origin};

use super::member::Member;
use crate::{Error, Result};

pub const SALT: &str = "salt";
/// The identity that this device acts as, while that is from a replaced seed.
pub const ACTING_AS: &str = "acting_as";
pub const ASKED: &str = "asked_to_succeed";

/// Whether the new account has claimed the place. It holds the grants that this device has revoked for that.
pub fn asked(member: Member) -> Result<Option<Grants>> {
    Ok(member.store.meta(ASKED)?)
}

/// Whether someone with this member's key has claimed their place, and may yet get it or has.
pub fn is_claimed(member: Member) -> bool {
    let (access, me) = (member.access(), member.id());
    let state = access.state();
    let counts = |heir| state.role(&me).is_some() || state.awaits_answer(&heir) || state.members.contains_key(&heir);
    !state.deleted && state.claims_on(&me).any(counts)
}

/// Whether this is a new identity that waits to be approved, or whose approval has been overruled.
pub fn is_unapproved(member: Member) -> bool {
    let access = member.access();
    !access.state().deleted
        && access.state().claims.contains_key(&member.id())
        && access.state().awaits_answer(&member.id())
}

fn is_former_member(member: Member) -> bool {
    member.is_former() && !member.access().state().deleted && member.access().state().role(&member.id()).is_some()
}

/// Whether this device merges nothing. One that is about to make a claim of its own catches up first.
pub fn is_stopped(member: Member) -> Result<bool> {
    Ok(is_unapproved(member) || (is_claimed(member) && (!is_former_member(member) || asked(member)?.is_some())))
}

pub fn require_may_sign(member: Member) -> Result<()> {
    match is_claimed(member) {
        true if !member.is_former() => Err(Error::Replaced),
        is_claimed if is_claimed || is_former_member(member) || is_unapproved(member) => Err(Error::AwaitsTakeover),
        _ => Ok(()),
    }
}

/// The scopes of this member's private area, each after those around it.
pub fn private_scopes(member: Member, maker: &Signer) -> Vec<Hash> {
    let access = member.access();
    let own = access.state().scopes.iter().filter(|(_, it)| it.kind == ScopeKind::Private && it.maker == *maker);
    let by_depth: BTreeMap<_, _> =
        own.map(|(id, it)| ((it.item != [0; 16], access.state().lineage(Some(*id)).count(), *id), *id)).collect();
    by_depth.into_values().collect()
}

/// A private item cannot move to a scope of another maker's, so an heir makes it anew. The new id follows from the old.
pub fn inherited_origin(heir: Signer, area: Hash, item: Id) -> Origin {
    Origin { creator: heir, scope: Some(area), nonce: item }
}

/// What this item of a replaced member's private area has become.
pub fn successor(member: Member, item: Id) -> Result<Option<Id>> {
    let (access, Some(maker)) = (member.access(), member.private_to(member.store.home(item)?.place.scope)) else {
        return Ok(None);
    };
    for heir in access.state().line_of(&maker).skip(1) {
        let areas = access.state().scopes.iter().filter(|(_, it)| it.maker == heir && it.item == [0; 16]);
        for id in areas.map(|(area, _)| inherited_origin(heir, *area, item).id()) {
            if member.store.home(id)?.row != 0 {
                return Ok(successor(member, id)?.or(Some(id)));
            }
        }
    }
    Ok(None)
}
