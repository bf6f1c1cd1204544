//! Which scopes the latest records bear on, so that what is worked out for every scope is not worked out again for
//! each record.

use std::collections::BTreeSet;

use coterie_keys::{Hash, Signer};

use crate::index::reachable;
use crate::{Action, Log, ScopeId};

/// How far one log has been followed, and until when the clock changes nothing. The default is at its start.
#[derive(Clone, Copy, Default)]
pub(crate) struct Mark {
    records: usize,
    replays: u64,
    /// No grant expires after the first of these times and before the second.
    quiet: (i64, i64),
}

impl Mark {
    /// Moves on to the end of the log and to `now`. Gives the scopes whose readers, grants or keys may have changed.
    pub fn advance(&mut self, log: &Log, now: i64) -> BTreeSet<ScopeId> {
        let is_calm = self.replays == log.replays && (self.quiet.0..self.quiet.1).contains(&now);
        let changed = is_calm.then(|| touched_since(log, self.records)).flatten().unwrap_or_else(|| {
            self.quiet = (i64::MIN, i64::MAX);
            log.scopes_ever_made().map(Some).chain([None]).collect()
        });
        (self.records, self.replays) = (log.len(), log.replays);
        let scopes = changed.iter().flatten().filter_map(|id| log.state().scopes.get(id));
        for expires in scopes.flat_map(|scope| scope.grants.values()).filter_map(|grant| grant.expires) {
            let (from, until) = self.quiet;
            self.quiet = if expires <= now { (from.max(expires), until) } else { (from, until.min(expires)) };
        }
        changed
    }
}

/// `None` if it may be any scope.
fn touched_since(log: &Log, count: usize) -> Option<BTreeSet<ScopeId>> {
    let (state, mut scopes, mut keys, mut touched) = (log.state(), Vec::new(), Vec::new(), BTreeSet::new());
    for entry in log.added_since(count).iter().filter(|entry| entry.claim.is_ok()) {
        match &entry.record.action {
            Action::Rotate { handover, .. } | Action::Wrap(handover) => keys.push(handover.key),
            // One that no longer hides anything hands its keys over to the scope around it.
            Action::SetScope { scope, .. } => {
                scopes.push(*scope);
                touched.insert(state.key_scope(Some(*scope)));
            }
            Action::Profile(_) | Action::Witness | Action::Describe(_) | Action::Relocate(_) => {}
            _ => scopes.push(entry.scope()?),
        }
    }
    touched.extend(log.scopes_within(scopes).into_iter().map(Some));
    // Whoever is given a key is given those under it.
    let under = |key| log.handovers_of(key).flat_map(|(_, handover)| &handover.older).map(|(_, older, _)| *older);
    for (_, handover) in reachable(keys, under).into_iter().flat_map(|key| log.handovers_of(key)) {
        touched.extend([handover.scope, state.key_scope(handover.scope)]);
    }
    Some(touched)
}

/// The scopes that one member may not read, kept up as one log grows and the clock runs.
#[derive(Default)]
pub struct Unreadable {
    mark: Mark,
    scopes: BTreeSet<Hash>,
}

impl Unreadable {
    pub fn at(&mut self, log: &Log, who: &Signer, now: i64) -> &BTreeSet<Hash> {
        for scope in self.mark.advance(log, now).into_iter().flatten() {
            if log.state().deleted || log.state().permission_at(who, Some(scope), now).is_none() {
                self.scopes.insert(scope);
            } else {
                self.scopes.remove(&scope);
            }
        }
        &self.scopes
    }
}
