//! The state at an earlier point of the log, with only the scopes that are asked about.
//!
//! Every batch names a point of its own, and a whole replay for each would take time in the square of the log. But a
//! scope depends only on its own records and those of the scopes around it, and the members on no scope's.

use std::collections::HashSet;

use coterie_keys::Hash;

use crate::bits::Bits;
use crate::index::reachable;
use crate::{Action, Entry, Log, ScopeId, State};

#[derive(Default)]
pub(crate) struct Excerpt {
    within: Bits,
    /// Every scope that stands has been made, even past `within`.
    has_all_scopes: bool,
    /// The general records that `state` has had.
    applied: Vec<usize>,
    scopes: HashSet<Hash>,
    state: State,
}

impl Excerpt {
    pub fn move_to(&mut self, log: &Log, within: Bits, has_all_scopes: bool) {
        let general = log.standing_general().filter(|entry| within.has(entry.index));
        let general: Vec<usize> = general.map(|entry| entry.index).collect();
        if general != self.applied {
            self.state = State::default();
            general.iter().for_each(|index| self.state.apply(&log.entries, &log.entries[*index]));
        }
        self.state.scopes.clear();
        self.scopes.clear();
        (self.within, self.has_all_scopes, self.applied) = (within, has_all_scopes, general);
    }

    /// A state that is whole as far as these scopes go.
    pub fn about(&mut self, log: &Log, scopes: &[ScopeId]) -> &State {
        for scope in scopes.iter().flatten() {
            if !self.scopes.contains(scope) {
                self.replay(log, *scope);
            }
        }
        &self.state
    }

    fn replay(&mut self, log: &Log, scope: Hash) {
        let around = reachable([scope], |scope| log.about_scope(scope).filter_map(Entry::outer_scope));
        let counts = |entry: &&Entry| {
            let is_made = self.has_all_scopes && matches!(entry.record.action, Action::MakeScope { .. });
            log.stands(entry) && (self.within.has(entry.index) || is_made)
        };
        let mut entries: Vec<&Entry> = around.iter().flat_map(|scope| log.about_scope(*scope)).filter(counts).collect();
        entries.sort_by_key(|entry| entry.rank());
        let mut apart = State::default();
        entries.into_iter().for_each(|entry| apart.apply(&log.entries, entry));
        self.state.scopes.extend(apart.scopes);
        self.scopes.extend(around);
    }
}
