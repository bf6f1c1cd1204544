//! Which key is current, which are tainted, and the records that put that right.

use std::collections::{BTreeMap, BTreeSet};

use coterie_keys::{KeyId, PublicKeys, ScopeKey, Signer};

use crate::keyring::domain;
use crate::{Action, Entry, Handover, Keyring, Log, ScopeId};

pub struct Keys<'a> {
    log: &'a Log,
    keyring: &'a Keyring,
    /// Every allowed record that hands on each key. One that no longer stands has handed it on all the same.
    handovers: BTreeMap<KeyId, Vec<(&'a Entry, &'a Handover)>>,
    /// For each key, those that it is wrapped under.
    above: BTreeMap<KeyId, Vec<KeyId>>,
}

impl<'a> Keys<'a> {
    pub fn new(log: &'a Log, keyring: &'a Keyring) -> Self {
        let mut keys = Self { log, keyring, handovers: BTreeMap::new(), above: BTreeMap::new() };
        for entry in log.allowed() {
            let Some(handover) = entry.record.action.handover() else { continue };
            keys.handovers.entry(handover.key).or_default().push((entry, handover));
            handover.older.iter().for_each(|(_, older, _)| keys.above.entry(*older).or_default().push(handover.key));
        }
        keys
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

    /// Everyone who made or was given this key, or one that it is wrapped under.
    pub fn holders(&self, key: KeyId) -> BTreeSet<Signer> {
        let (mut seen, mut next, mut holders) = (BTreeSet::from([key]), vec![key], BTreeSet::new());
        while let Some(key) = next.pop() {
            for (entry, handover) in self.handovers.get(&key).into_iter().flatten() {
                holders.insert(entry.record.author);
                holders.extend(handover.wraps.iter().map(|(to, _)| *to));
            }
            next.extend(self.above.get(&key).into_iter().flatten().filter(|key| seen.insert(**key)));
        }
        holders
    }

    /// The key to seal with: the lowest of the newest keys that is untainted and that this member holds.
    pub fn current(&self, scope: ScopeId) -> Option<&'a ScopeKey> {
        let entitled: BTreeSet<Signer> = self.log.state().recipients(scope).iter().map(|keys| keys.signer).collect();
        // Whoever holds a key that was made in ignorance of a removal may yet hand it to the person removed.
        let removals: Vec<&Entry> =
            self.log.standing().filter(|entry| matches!(entry.record.action, Action::Remove(_))).collect();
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
        let given = self.handovers.get(&key.id()).into_iter().flatten().flat_map(|(_, handover)| &handover.wraps);
        let given: BTreeSet<Signer> = given.map(|(to, _)| *to).collect();
        to.retain(|keys| !given.contains(&keys.signer));
        self.handover(scope, key, to)
    }

    /// Also wraps under `key` the scope's other keys that cannot yet be reached from it, so newcomers read everything.
    fn handover(&self, scope: ScopeId, key: &ScopeKey, to: Vec<PublicKeys>) -> Handover {
        let (state, context) = (self.log.state(), domain(self.log, scope));
        // A member whose public key accepts no wrap has shut only themselves out.
        let wraps = to.iter().map(|keys| (keys.signer, key.wrap_for(&context, keys).unwrap_or_default())).collect();

        let belongs = |of: ScopeId| of.is_none_or(|id| state.scopes.contains_key(&id)) && state.key_scope(of) == scope;
        let mut reached = self.keyring.under(key.id());
        let mut older = Vec::new();
        for Handover { scope: of, key: id, .. } in
            self.log.allowed().rev().filter_map(|entry| entry.record.action.handover())
        {
            if !reached.contains(id)
                && belongs(*of)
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
    fn rotations(&self, scope: ScopeId) -> impl DoubleEndedIterator<Item = (&Entry, KeyId, bool)> {
        self.standing().filter_map(move |entry| match &entry.record.action {
            Action::Rotate { handover, rewrite } if handover.scope == scope => Some((entry, handover.key, *rewrite)),
            _ => None,
        })
    }

    /// The workspace keys from before the last removal or requested rotation. Packs under them are to be replaced.
    pub fn retired_keys(&self) -> Vec<KeyId> {
        let Some((last, ..)) = self.rotations(None).rfind(|(.., rewrite)| *rewrite) else { return Vec::new() };
        self.rotations(None).filter(|(entry, ..)| last.follows(entry)).map(|(_, key, _)| key).collect()
    }
}
