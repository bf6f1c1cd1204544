//! Who can read a scope, and whether text may go from one to another.

use std::collections::BTreeSet;

use coterie_access::{ScopeId, ScopeKind, State};
use coterie_keys::Signer;

use super::View;

/// A scope, by one state of access and at one time.
#[derive(Clone, Copy)]
pub struct Reach<'a> {
    pub state: &'a State,
    pub scope: ScopeId,
    pub now: i64,
}

impl Reach<'_> {
    pub fn readers(self) -> BTreeSet<Signer> {
        let reads = |id: &&Signer| self.state.permission_at(id, self.scope, self.now).is_some();
        self.state.members.keys().filter(reads).copied().collect()
    }

    pub fn is_private(self) -> bool {
        self.state.lineage(self.scope).next().is_some_and(|(_, scope)| scope.kind == ScopeKind::Private)
    }

    /// Whether everyone who can read `there` can read this.
    pub fn covers(self, there: Self) -> bool {
        match (self.state.key_scope(self.scope), there.state.key_scope(there.scope)) {
            (None, _) => true,
            // Anyone who joins later reads the workspace, and any later admin reads what is restricted.
            (Some(_), None) => false,
            _ => (there.is_private() || !self.is_private()) && there.readers().is_subset(&self.readers()),
        }
    }
}

pub fn of(view: &View, scope: ScopeId) -> BTreeSet<Signer> {
    Reach { state: view.access().state(), scope, now: view.now() }.readers()
}

pub fn is_private(view: &View, scope: ScopeId) -> bool {
    view.workspace.private_to(scope).is_some()
}

/// Text may go where everyone who can read it there can already read it here.
pub fn may_flow(view: &View, from: ScopeId, to: ScopeId) -> bool {
    let access = view.access();
    let from = Reach { state: access.state(), scope: from, now: view.now() };
    from.covers(Reach { scope: to, ..from })
}
