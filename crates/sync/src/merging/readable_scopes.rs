//! Following which scopes this member may read.

use std::collections::BTreeSet;

use coterie_access::ScopeId;

use crate::error::Result;
use crate::safekeeping::custody::Dropping;
use crate::workspace::Workspace;

const UNREADABLE: &str = "unreadable_scopes";

impl Workspace {
    /// By the log, and by this device's clock for grants that expire.
    pub fn may_read(&self, scope: ScopeId) -> bool {
        let access = self.access();
        !access.state().deleted && access.state().permission_at(&self.me.id(), scope, self.now()).is_some()
    }

    /// Purges the scopes that this member has lost, and reopens those that they have gained.
    pub(crate) fn follow_readable_scopes(&self) -> Result<()> {
        let before: BTreeSet<ScopeId> = self.store.meta(UNREADABLE)?.unwrap_or_default();
        let now: BTreeSet<ScopeId> = match self.may_read(None) {
            true => self.unreadable_scopes().into_iter().map(Some).collect(),
            false => self.store.inhabited_scopes()?.into_iter().map(Some).chain([None]).collect(),
        };
        for scope in before.difference(&now) {
            for item in self.store.items_in_scope(*scope)? {
                self.store.parts().reopen_shut(item)?;
            }
        }
        self.give_up(Dropping::Scopes(&(&now - &before)))?;
        Ok(self.store.set_meta(UNREADABLE, &now)?)
    }
}
