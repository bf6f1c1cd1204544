//! Who may read and write each scope, in a given state. Who may move or erase one item is `item_permissions` in `sync`.

use coterie_keys::{Hash, PublicKeys, Signer};

use crate::{Grant, Permission, Role, Scope, ScopeId, ScopeKind, State, Target};

impl State {
    pub fn role(&self, who: &Signer) -> Option<Role> {
        self.members.get(who)?.role
    }

    pub fn is_at_least(&self, who: &Signer, role: Role) -> bool {
        self.role(who) >= Some(role)
    }

    /// Who in the group a private scope's grant to it is to name. Admins decide who is in a group, so one gets in
    /// only by being there when the owner grants. `None` if the group is gone.
    pub fn let_in(&self, group: &Hash, grant: &Grant) -> Option<Vec<Signer>> {
        let was_let_in = |id: &Signer| grant.members.iter().any(|member| self.present_self(member) == *id);
        let is_let_in =
            |id: &Signer| grant.members.contains(id) || !self.is_at_least(id, Role::Admin) || was_let_in(id);
        self.groups.get(group).map(|members| members.iter().copied().filter(is_let_in).collect())
    }

    /// The scope and those around it, innermost first, without the workspace.
    pub fn lineage(&self, scope: ScopeId) -> impl Iterator<Item = (Hash, &Scope)> {
        let find = |id: ScopeId| id.and_then(|id| Some((id, self.scopes.get(&id)?)));
        std::iter::successors(find(scope), move |(_, scope)| find(scope.parent))
    }

    /// The scope whose key seals this one's content. One that hides nothing needs no key of its own.
    pub fn key_scope(&self, scope: ScopeId) -> ScopeId {
        let hides = |scope: &Scope| matches!(scope.kind, ScopeKind::Restricted | ScopeKind::Private);
        self.lineage(scope).find(|(_, scope)| hides(scope)).map(|(id, _)| id)
    }

    /// Whether this member decides who else gets into the scope.
    pub fn manages(&self, who: &Signer, scope: ScopeId) -> bool {
        match scope.map(|id| self.scopes.get(&id)) {
            Some(None) => false,
            Some(Some(scope)) if scope.kind == ScopeKind::Private => {
                scope.maker == *who && self.is_at_least(who, Role::Member)
            }
            _ => self.is_at_least(who, Role::Admin),
        }
    }

    /// What the log allows. Replay reads no clock, so this counts a grant until its closing record.
    pub fn permission(&self, who: &Signer, scope: ScopeId) -> Option<Permission> {
        self.permission_at(who, scope, i64::MIN)
    }

    /// What an honest device allows at this time: it also leaves out the grants that have expired.
    pub fn permission_at(&self, who: &Signer, scope: ScopeId, now: i64) -> Option<Permission> {
        let role = self.role(who)?;
        if scope.is_some_and(|id| !self.scopes.contains_key(&id)) {
            return None;
        }
        let (mut by_role, mut granted) = (Some(Permission::Write), None);
        for (_, scope) in self.lineage(scope) {
            by_role = by_role.min(match scope.kind {
                ScopeKind::Private => (scope.maker == *who).then_some(Permission::Write),
                _ if role >= Role::Admin => Some(Permission::Write),
                ScopeKind::Open => Some(Permission::Write),
                ScopeKind::ReadOnly => Some(Permission::Read),
                ScopeKind::Restricted => None,
            });
            let live = scope.grants.iter().filter(|(_, grant)| grant.expires.is_none_or(|expires| now < expires));
            let mine = live.filter(|(target, grant)| self.covers(scope, target, grant, who));
            granted = granted.max(mine.map(|(_, grant)| grant.permission).max());
        }
        // A grant on a scope with no key of its own cannot open the hidden scope around it.
        let keyed = self.key_scope(scope);
        if keyed != scope {
            self.permission_at(who, keyed, now)?;
        }
        let ceiling = if role == Role::Viewer { Permission::Read } else { Permission::Write };
        by_role.max(granted).min(Some(ceiling))
    }

    fn covers(&self, scope: &Scope, target: &Target, grant: &Grant, who: &Signer) -> bool {
        match target {
            Target::Member(member) => member == who,
            Target::Group(group) => {
                self.groups.get(group).is_some_and(|members| members.contains(who))
                    && (scope.kind != ScopeKind::Private || grant.members.contains(who))
            }
        }
    }

    /// Whether content that this member writes to the scope counts.
    pub fn may_write(&self, who: &Signer, scope: ScopeId) -> bool {
        !self.is_archived() && !self.deleted && self.permission(who, scope) == Some(Permission::Write)
    }

    /// Exactly those who are to hold the scope's key: its readers and, for the workspace, the open invitations.
    pub fn recipients(&self, scope: ScopeId) -> Vec<PublicKeys> {
        let members = self.members.iter().filter(|(id, _)| self.permission(id, scope).is_some());
        let invites = self.invites.values().filter(|invite| scope.is_none() && invite.is_open());
        members.map(|(_, member)| member.joiner.keys).chain(invites.map(|invite| invite.terms.keys)).collect()
    }
}
