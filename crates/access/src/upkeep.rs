//! The records that a device signs without being asked.

use std::collections::BTreeSet;

use coterie_keys::{Hash, Identity, Signer};

use crate::changes::Mark;
use crate::{Action, CloseReason, Grant, Handover, Keyring, Keys, Log, Permission, Role, ScopeId, ScopeKind, Target};

/// The scopes that one member may still owe something, as one log grows.
#[derive(Default)]
pub struct Agenda {
    mark: Mark,
    grants: BTreeSet<Hash>,
    keys: BTreeSet<ScopeId>,
}

/// The duty of the first scope that has one. Those before it are struck off.
fn first_duty<T: Copy + Ord>(scopes: &mut BTreeSet<T>, duty: impl Fn(T) -> Option<Action>) -> Option<Action> {
    loop {
        match duty(*scopes.first()?) {
            None => drop(scopes.pop_first()),
            found => return found,
        }
    }
}

pub struct Upkeep<'a> {
    pub log: &'a Log,
    pub keyring: &'a Keyring,
    pub me: &'a Identity,
    pub now: i64,
}

impl Upkeep<'_> {
    /// The next thing to sign. Ask again after signing it, until there is none.
    pub fn next(&self) -> Option<Action> {
        self.next_on(&mut Agenda::default())
    }

    /// The same, looking only at the scopes that have changed since `agenda` was last used.
    pub fn next_on(&self, agenda: &mut Agenda) -> Option<Action> {
        if self.log.state().deleted {
            return None;
        }
        let changed = agenda.mark.advance(self.log, self.now);
        agenda.grants.extend(changed.iter().flatten());
        agenda.keys.extend(changed);
        let is_allowed = |action: &Action| self.log.check(self.me, action.clone()).is_ok();
        let people = self.transfer().into_iter().chain(self.invites()).chain(self.leavers());
        (people.chain(self.log.state().successions_due()).find(is_allowed))
            .or_else(|| first_duty(&mut agenda.grants, |scope| self.grants(scope).find(is_allowed)))
            .or_else(|| first_duty(&mut agenda.keys, |scope| self.reads_own_key(scope).then(|| self.keys(scope))?))
    }

    /// With nothing to sign now, there is nothing until the log grows or the clock passes this time.
    pub fn next_expiry(&self) -> i64 {
        let state = self.log.state();
        let grants = state.scopes.values().flat_map(|scope| scope.grants.values()).map(|grant| grant.expires);
        let invites = state.invites.values().map(|invite| invite.terms.expires);
        grants.chain(invites).flatten().filter(|expires| *expires > self.now).min().unwrap_or(i64::MAX)
    }

    /// Whether this member would close a grant or a link that was still running at that time.
    pub fn closes_what_expired_after(&self, time: i64) -> bool {
        let (state, me) = (self.log.state(), self.id());
        let managed = state.scopes.iter().filter(|(id, _)| state.manages(&me, Some(**id)));
        let grants = managed.flat_map(|(_, scope)| scope.grants.values()).map(|grant| grant.expires);
        let invites = state.invites.values().filter(|invite| invite.is_open() && state.manages(&me, None));
        let mut expiries = grants.chain(invites.map(|invite| invite.terms.expires)).flatten();
        !state.deleted && expiries.any(|expires| time < expires && expires <= self.now)
    }

    fn id(&self) -> Signer {
        self.me.id()
    }

    fn transfer(&self) -> Option<Action> {
        if let Some((offer, _)) = self.log.state().offer.filter(|(_, to)| *to == self.id()) {
            return Some(Action::Accept { offer });
        }
        let mine = |hash: &Hash| self.log.get(hash).is_some_and(|offer| offer.record.author == self.id());
        let mut standing = self.log.standing_general();
        let accepted = standing.rfind(|it| matches!(&it.record.action, Action::Accept { offer } if mine(offer)))?;
        let mut later = self.log.added_since(accepted.index).iter().filter(|entry| entry.claim.is_ok());
        let witnessed = later.any(|entry| entry.record.author == self.id() && entry.follows(accepted));
        (!witnessed).then_some(Action::Witness)
    }

    fn invites(&self) -> impl Iterator<Item = Action> {
        let state = self.log.state();
        state.invites.iter().filter(|(_, invite)| invite.closed.is_none()).filter_map(|(id, invite)| {
            let joins = invite.joins.clone();
            let reason = match () {
                () if invite.is_used_up() => CloseReason::UsedUp,
                () if invite.declined => CloseReason::Declined,
                () if invite.has_expired(self.now) => CloseReason::Expired,
                () if !state.is_at_least(&invite.by, Role::Admin) => CloseReason::Revoked,
                () => {
                    let unconfirmed = joins.iter().any(|who| !state.members[who].confirmed);
                    return unconfirmed.then_some(Action::Confirm { invite: *id, joins });
                }
            };
            Some(Action::Close { invite: *id, reason, joins })
        })
    }

    /// Someone who leaves cannot be trusted to name their own last batches, so an admin's device does.
    fn leavers(&self) -> impl Iterator<Item = Action> {
        let members = self.log.state().members.iter();
        members.filter(|(_, member)| member.left && !member.removed).map(|(id, _)| Action::Remove(*id))
    }

    /// Closes expired grants, passes grants on to heirs, and keeps a private scope's grants to groups in step with the groups.
    fn grants(&self, id: Hash) -> impl Iterator<Item = Action> {
        let state = self.log.state();
        let managed = state.scopes.get(&id).filter(|_| state.manages(&self.id(), Some(id)));
        managed.into_iter().flat_map(move |scope| {
            scope.grants.iter().filter_map(move |(target, grant)| {
                let members: Option<Vec<Signer>> = match target {
                    Target::Group(group) if scope.kind == ScopeKind::Private => state.let_in(group, grant),
                    _ => None,
                };
                let grant = match members {
                    _ if grant.expires.is_some_and(|expires| expires <= self.now) => None,
                    Some(members) if members != grant.members => Some(Grant { members, ..grant.clone() }),
                    _ => return state.grant_due_to_heir(id, scope, target),
                };
                Some(Action::Grant { scope: id, target: *target, grant })
            })
        })
    }

    /// Whether the scope has a key of its own, and this member reads it.
    fn reads_own_key(&self, scope: ScopeId) -> bool {
        let state = self.log.state();
        state.key_scope(scope) == scope && state.permission(&self.id(), scope).is_some()
    }

    /// Those who manage a scope replace its tainted key at once. Other writers wait until they have something to
    /// seal, so that a large team does not all rotate together.
    fn keys(&self, scope: ScopeId) -> Option<Action> {
        let (state, keys) = (self.log.state(), Keys::new(self.log, self.keyring));
        if let Some(current) = keys.current(scope) {
            let handover = keys.missing_wraps(scope, current, state.recipients(scope));
            return (!handover.wraps.is_empty() || !handover.older.is_empty()).then_some(Action::Wrap(handover));
        }
        let latest = keys.latest(scope);
        let writes = state.permission(&self.id(), scope) == Some(Permission::Write);
        if writes && state.manages(&self.id(), scope) && !latest.is_empty() {
            return Some(keys.rotation(scope, false));
        }
        // A tainted key still opens the history, so whoever is entitled and lacks it gets it. No other key goes under
        // it, since someone who is out holds it.
        let mut wraps = latest.into_iter().map(|key| keys.missing_wraps(scope, key, state.recipients(scope)));
        wraps
            .find(|handover| !handover.wraps.is_empty())
            .map(|handover| Action::Wrap(Handover { older: Vec::new(), ..handover }))
    }
}
