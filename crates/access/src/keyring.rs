//! The keys that one member can open.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use coterie_keys::{Hash, Identity, KeyId, ScopeKey};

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
        let handovers: Vec<&Handover> =
            log.allowed().rev().filter_map(|entry| entry.record.action.handover()).collect();
        loop {
            let before = self.scopes.len();
            handovers.iter().for_each(|handover| self.take(log, identity, handover));
            if self.scopes.len() == before {
                return;
            }
        }
    }

    fn take(&mut self, log: &Log, identity: &Identity, Handover { scope, key: id, wraps, older }: &Handover) {
        let unwrap = || {
            let mine = wraps.iter().find(|(to, _)| *to == identity.id())?;
            ScopeKey::unwrap(&domain(log, *scope), id, &mine.1, identity)
        };
        let Some(key) = self.in_scope(*scope, id).cloned().or_else(unwrap) else { return };
        for (scope, older, wrap) in older {
            let known = self.opens.get(id).is_some_and(|opened| opened.contains(&(*scope, *older)));
            if !known && let Some(found) = key.unwrap_older(&domain(log, *scope), older, wrap) {
                self.opens.entry(*id).or_default().insert((*scope, *older));
                self.add(*scope, found);
            }
        }
        self.add(*scope, key);
    }

    fn add(&mut self, scope: ScopeId, key: ScopeKey) {
        self.scopes.insert((scope, key.id()));
        self.keys.insert(key.id(), key);
    }

    /// The keys that whoever holds this one can open, itself included.
    pub(crate) fn under(&self, id: KeyId) -> BTreeSet<KeyId> {
        let (mut found, mut next) = (BTreeSet::from([id]), vec![id]);
        while let Some(id) = next.pop() {
            next.extend(
                self.opens.get(&id).into_iter().flatten().map(|(_, older)| *older).filter(|older| found.insert(*older)),
            );
        }
        found
    }
}
