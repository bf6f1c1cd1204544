//! Dropping what this member may no longer read.

use std::collections::BTreeSet;

use coterie_access::ScopeId;

use crate::homing::NEEDS_SCRUB;
use crate::{Result, Workspace};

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
        let scopes = self.store.inhabited_scopes()?.into_iter().map(Some).chain([None]);
        let now: BTreeSet<ScopeId> = scopes.filter(|scope| !self.may_read(*scope)).collect();
        for scope in before.symmetric_difference(&now) {
            for item in self.store.items_in_scope(*scope)? {
                if now.contains(scope) && self.store.summary(item)?.is_some() {
                    if self.store.has_unsent(item)? {
                        self.store.rescue(item, &self.me.id())?;
                    }
                    self.store.set_meta(NEEDS_SCRUB, &true)?;
                }
                if now.contains(scope) {
                    self.store.purge(item)?;
                }
                self.store.execute(
                    "UPDATE parts SET state = 0 WHERE item = ? AND (state = 2 OR ?)",
                    (item.0, now.contains(scope)),
                )?;
            }
        }
        if now.contains(&None) && !before.contains(&None) {
            self.drop_batches()?;
        }
        Ok(self.store.set_meta(UNREADABLE, &now)?)
    }

    /// The access log stays, so that a device whose removal is itself overturned finds its way back.
    fn drop_batches(&self) -> Result<()> {
        self.forget_files(|file| file.shelf != crate::inventory::Shelf::Access)?;
        self.store.execute("DELETE FROM unplaced WHERE cargo IN (SELECT n FROM batches)", [])?;
        self.store.execute("DELETE FROM cargo WHERE is_batch", [])?;
        for table in ["bodies", "parts", "batches", "blobs", "homes"] {
            self.store.execute(&format!("DELETE FROM {table}"), [])?;
        }
        Ok(())
    }
}
