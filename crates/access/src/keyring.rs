//! The keys that one member can open.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use coterie_keys::{Hash, Identity, KeyId, ScopeKey};

use crate::index::reachable;
use crate::{Handover, Log, ScopeId};

/// What a wrap is bound to. With the scope in it, no one can pass off another scope's key as one of their own and
/// have its holders hand it on.
pub(crate) fn domain(log: &Log, scope: ScopeId) -> Hash {
    Hash::of("coterie scope v1", &[&log.workspace().0, &scope.unwrap_or_default().0])
}

#[derive(Clone, Default)]
pub struct Keyring {
    keys: HashMap<KeyId, ScopeKey>,
    scopes: BTreeSet<(ScopeId, KeyId)>,
    /// For each key, the older keys that really do open under it.
    opens: BTreeMap<KeyId, BTreeSet<(ScopeId, KeyId)>>,
}

impl Keyring {
    pub fn get(&self, id: &KeyId) -> Option<&ScopeKey> {
        self.keys.get(id)
    }

    pub fn in_scope(&self, scope: ScopeId, id: &KeyId) -> Option<&ScopeKey> {
        self.keys.get(id).filter(|_| self.scopes.contains(&(scope, *id)))
    }

    pub fn all(&self) -> impl Iterator<Item = (ScopeId, &ScopeKey)> {
        self.scopes.iter().map(|(scope, id)| (*scope, &self.keys[id]))
    }

    /// Adds every key that was wrapped for this identity, and the older ones under them.
    pub fn gather(&mut self, log: &Log, identity: &Identity) {
        self.gather_since(log, 0, identity);
    }

    /// The same, where this keyring has already gathered from the first `count` records of this very log.
    pub fn gather_since(&mut self, log: &Log, count: usize, identity: &Identity) {
        let allowed = log.added_since(count).iter().filter(|entry| entry.claim.is_ok());
        // The newest first, since opening a key under another is far quicker than opening a wrap.
        let mut next: Vec<&Handover> = allowed.filter_map(|entry| entry.record.action.handover()).collect();
        while let Some(handover) = next.pop() {
            let gained = self.take(log, identity, handover);
            next.extend(gained.into_iter().flat_map(|key| log.handovers_of(key)).map(|(_, handover)| handover));
        }
    }

    /// Gives the keys that are new.
    fn take(
        &mut self,
        log: &Log,
        identity: &Identity,
        Handover { scope, key: id, wraps, older }: &Handover,
    ) -> Vec<KeyId> {
        let unwrap = || {
            let mine = wraps.iter().find(|(to, _)| *to == identity.id())?;
            ScopeKey::unwrap(&domain(log, *scope), id, &mine.1, identity)
        };
        let Some(key) = self.in_scope(*scope, id).cloned().or_else(unwrap) else { return Vec::new() };
        let mut gained = Vec::new();
        for (scope, older, wrap) in older {
            let known = self.opens.get(id).is_some_and(|opened| opened.contains(&(*scope, *older)));
            if !known && let Some(found) = key.unwrap_older(&domain(log, *scope), older, wrap) {
                self.opens.entry(*id).or_default().insert((*scope, *older));
                gained.extend(self.add(*scope, found));
            }
        }
        gained.extend(self.add(*scope, key));
        gained
    }

    fn add(&mut self, scope: ScopeId, key: ScopeKey) -> Option<KeyId> {
        let id = key.id();
        self.keys.insert(id, key);
        self.scopes.insert((scope, id)).then_some(id)
    }

    /// The keys that whoever holds this one can open, itself included.
    pub(crate) fn under(&self, id: KeyId) -> BTreeSet<KeyId> {
        reachable([id], |id| self.opens.get(&id).into_iter().flatten().map(|(_, older)| *older))
    }
}
