//! What each person could read with a modified client and every file that the folder has ever held.

use coterie_access::{Keyring, Log, bundle};
use coterie_keys::{Hash, Seed};
use coterie_sync::pack::{Label, Reader};

use super::stage::Stage;
use super::words::{Words, words_in};
use super::{Person, Space};
use crate::forging::opened;

/// The keys of every membership that the account has had.
fn keyring(log: &Log, phrase: &str) -> Keyring {
    let (seed, mut keyring) = (Seed::from_phrase(phrase).unwrap(), Keyring::default());
    for member in log.state().members.values() {
        let identity = seed.identity(&member.joiner.salt);
        if identity.public() == member.joiner.keys {
            keyring.gather(log, &identity);
        }
    }
    keyring
}

impl Stage {
    pub fn decryptable(&self, space: Space) -> Vec<(Person, Words)> {
        let (Some(id), Some(cloud)) = (&self.ids[space], self.clouds.get(&(space, 0))) else { return Vec::new() };
        let (id, path): (Hash, _) = (id.parse().unwrap(), self.path("pack"));
        let mut log = Log::new(id);
        log.extend(cloud.files.values().flat_map(|bytes| bundle::decode(bytes)).flat_map(|(_, records)| records));
        let keyrings: Vec<Keyring> =
            self.accounts.iter().map(|it| it.phrase.as_ref().map(|it| keyring(&log, it)).unwrap_or_default()).collect();
        let mut found = vec![Words::new(); keyrings.len()];
        for (label, bytes) in cloud.files.values().filter_map(|bytes| Some((Label::read(bytes, &id).ok()?, bytes))) {
            std::fs::write(&path, bytes).unwrap();
            let mut keys = keyrings.iter().flat_map(Keyring::all);
            let Some((key, mut reader)) = keys.find_map(|(_, key)| Some((key.id(), Reader::open(&path, key, label)?)))
            else {
                continue;
            };
            let parcels: Vec<_> =
                std::iter::from_fn(|| reader.more().ok().filter(|it| !it.is_empty())).flatten().collect();
            for (keyring, found) in keyrings.iter().zip(&mut found).filter(|(keyring, _)| keyring.get(&key).is_some()) {
                found.extend(words_in(&opened(&parcels, keyring)));
            }
        }
        found.into_iter().enumerate().collect()
    }
}
