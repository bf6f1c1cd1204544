//! The records that a device signs without being asked.

use coterie_keys::{Hash, Identity, Signer};

use crate::{Action, CloseReason, Grant, Handover, Keyring, Keys, Log, Permission, Role, ScopeId, ScopeKind, Target};

pub struct Upkeep<'a> {
    pub log: &'a Log,
    pub keyring: &'a Keyring,
    pub me: &'a Identity,
    pub now: i64,
}

impl Upkeep<'_> {
    /// The next thing to sign. Ask again after signing it, until there is none.
    pub fn next(&self) -> Option<Action> {
        if self.log.state().deleted {
            return None;
        }
        let duties = self.transfer().into_iter().chain(self.invites()).chain(self.leavers()).chain(self.grants());
        let mut allowed = duties.filter(|action| self.log.check(self.me, action.clone()).is_ok());
        allowed.next().or_else(|| self.scopes().find_map(|scope| self.keys(scope)))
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
        let accepted =
            self.log.standing().rfind(|it| matches!(&it.record.action, Action::Accept { offer } if mine(offer)))?;
        let witnessed = self.log.allowed().any(|entry| entry.record.author == self.id() && entry.follows(accepted));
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

    /// Closes expired grants, and keeps a private scope's grants to groups in step with the groups.
    fn grants(&self) -> impl Iterator<Item = Action> {
        let state = self.log.state();
        let managed = state.scopes.iter().filter(|(id, _)| state.manages(&self.id(), Some(**id)));
        managed.flat_map(move |(id, scope)| {
            scope.grants.iter().filter_map(move |(target, grant)| {
                let members: Option<Vec<Signer>> = match target {
                    Target::Group(group) if scope.kind == ScopeKind::Private => {
                        // Admins decide who is in a group, so one gets in only by being there when the owner grants.
                        let is_let_in = |id: &Signer| grant.members.contains(id) || !state.is_at_least(id, Role::Admin);
                        state.groups.get(group).map(|members| members.iter().copied().filter(is_let_in).collect())
                    }
                    _ => None,
                };
                let grant = match members {
                    _ if grant.expires.is_some_and(|expires| expires <= self.now) => None,
                    Some(members) if members != grant.members => Some(Grant { members, ..grant.clone() }),
                    _ => return None,
                };
                Some(Action::Grant { scope: *id, target: *target, grant })
            })
        })
    }

    /// The scopes with a key of their own that this member reads.
    fn scopes(&self) -> impl Iterator<Item = ScopeId> {
        let state = self.log.state();
        let all = std::iter::once(None).chain(state.scopes.keys().map(|id| Some(*id)));
        all.filter(move |scope| state.key_scope(*scope) == *scope && state.permission(&self.id(), *scope).is_some())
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
