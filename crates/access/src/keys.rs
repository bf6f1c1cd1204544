//! Which key is current, which are tainted, and the records that put that right.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use coterie_keys::{Hash, KeyId, PublicKeys, ScopeKey, Signer};

use crate::keyring::domain;
use crate::{Action, Entry, Handover, Keyring, Log, ScopeId};

pub struct Keys<'a> {
    log: &'a Log,
    keyring: &'a Keyring,
}

impl<'a> Keys<'a> {
    pub fn new(log: &'a Log, keyring: &'a Keyring) -> Self {
        Self { log, keyring }
    }

    /// The scope's keys that no later one replaces, lowest id first.
    fn newest(&self, scope: ScopeId) -> BTreeSet<KeyId> {
        let mut newest: Vec<(&Entry, KeyId)> = Vec::new();
        for (entry, key, _) in self.log.rotations(scope) {
            newest.retain(|(older, _)| !entry.follows(older));
            newest.push((entry, key));
        }
        newest.into_iter().map(|(_, key)| key).collect()
    }

    /// Everyone who made or was given this key, or one that it is wrapped under. A record that no longer stands has
    /// handed it on all the same.
    pub fn holders(&self, key: KeyId) -> BTreeSet<Signer> {
        let mut holders = BTreeSet::new();
        for (entry, handover) in self.log.keys_above(key).into_iter().flat_map(|key| self.log.handovers_of(key)) {
            holders.insert(entry.record.author);
            holders.extend(handover.wraps.iter().map(|(to, _)| *to));
        }
        holders
    }

    /// The key to seal with: the lowest of the newest keys that is untainted and that this member holds.
    pub fn current(&self, scope: ScopeId) -> Option<&'a ScopeKey> {
        let entitled: BTreeSet<Signer> = self.log.state().recipients(scope).iter().map(|keys| keys.signer).collect();
        // Whoever holds a key that was made in ignorance of a removal may yet hand it to the person removed.
        let removals: Vec<&Entry> = self.log.removals().filter(|entry| self.log.stands(entry)).collect();
        let is_informed = |key: &KeyId| {
            self.log
                .rotations(scope)
                .any(|(made, id, _)| id == *key && removals.iter().all(|removal| made.follows(removal)))
        };
        let mut untainted =
            self.newest(scope).into_iter().filter(|key| is_informed(key) && self.holders(*key).is_subset(&entitled));
        untainted.find_map(|key| self.keyring.in_scope(scope, &key))
    }

    /// The newest keys that this member holds, tainted or not.
    pub fn latest(&self, scope: ScopeId) -> Vec<&'a ScopeKey> {
        self.newest(scope).iter().filter_map(|key| self.keyring.in_scope(scope, key)).collect()
    }

    pub fn rotation(&self, scope: ScopeId, rewrite: bool) -> Action {
        Action::Rotate {
            handover: self.handover(scope, &ScopeKey::generate(), self.log.state().recipients(scope)),
            rewrite,
        }
    }

    /// Gives `key` to those of `to` who lack it.
    pub(crate) fn missing_wraps(&self, scope: ScopeId, key: &ScopeKey, mut to: Vec<PublicKeys>) -> Handover {
        let given = self.log.handovers_of(key.id()).flat_map(|(_, handover)| &handover.wraps);
        let given: BTreeSet<Signer> = given.map(|(to, _)| *to).collect();
        to.retain(|keys| !given.contains(&keys.signer));
        self.handover(scope, key, to)
    }

    /// Also wraps under `key` the scope's other keys that cannot yet be reached from it, so newcomers read everything.
    fn handover(&self, scope: ScopeId, key: &ScopeKey, to: Vec<PublicKeys>) -> Handover {
        let context = domain(self.log, scope);
        // A member whose public key accepts no wrap has shut only themselves out.
        let wraps = to.iter().map(|keys| (keys.signer, key.wrap_for(&context, keys).unwrap_or_default())).collect();

        let mut reached = self.keyring.under(key.id());
        let mut older = Vec::new();
        for (_, Handover { scope: of, key: id, .. }) in self.log.handovers_sealing(scope) {
            if !reached.contains(id)
                && let Some(held) = self.keyring.in_scope(*of, id)
            {
                reached.extend(self.keyring.under(*id));
                older.push((*of, *id, key.wrap_older(&domain(self.log, *of), held)));
            }
        }
        Handover { scope, key: key.id(), wraps, older }
    }
}

impl Log {
    /// The handovers in all the scopes whose content this scope's key now seals, newest first.
    fn handovers_sealing(&self, scope: ScopeId) -> Vec<(&Entry, &Handover)> {
        let state = self.state();
        let inside: Vec<Hash> = match scope {
            Some(id) => self.scopes_within([id]).into_iter().filter(|id| state.scopes.contains_key(id)).collect(),
            None => state.scopes.keys().copied().collect(),
        };
        let sealed = inside.into_iter().map(Some).chain([None]).filter(|of| state.key_scope(*of) == scope);
        let mut handovers: Vec<_> = sealed.flat_map(|of| self.handovers_in(of)).collect();
        handovers.sort_by_key(|(entry, _)| Reverse(entry.rank()));
        handovers
    }

    fn rotations(&self, scope: ScopeId) -> impl DoubleEndedIterator<Item = (&Entry, KeyId, bool)> {
        self.handovers_in(scope).filter_map(|(entry, handover)| match &entry.record.action {
            Action::Rotate { rewrite, .. } if self.stands(entry) => Some((entry, handover.key, *rewrite)),
            _ => None,
        })
    }

    /// The workspace keys from before the last removal or requested rotation. Packs under them are to be replaced.
    pub fn retired_keys(&self) -> Vec<KeyId> {
        let Some((last, ..)) = self.rotations(None).rfind(|(.., rewrite)| *rewrite) else { return Vec::new() };
        self.rotations(None).filter(|(entry, ..)| last.follows(entry)).map(|(_, key, _)| key).collect()
    }
}
