//! What each person could read with a modified client and every file that the folder has ever held.

use coterie_access::{Keyring, Log, bundle};
use coterie_keys::{Hash, Seed};
use coterie_sync::pack::{Label, Reader};

use super::stage::Stage;
use super::words::{Words, words_in};
use super::{Person, Space};
use crate::forging::opened;

/// The keys of every membership that the account has had.
fn keyring(log: &Log, phrases: &[String]) -> Keyring {
    let mut keyring = Keyring::default();
    let seeds: Vec<Seed> = phrases.iter().map(|phrase| Seed::from_phrase(phrase).unwrap()).collect();
    for (seed, member) in seeds.iter().flat_map(|seed| log.state().members.values().map(move |member| (seed, member))) {
        let identity = seed.identity(&member.joiner.salt);
        if identity.public() == member.joiner.keys {
            keyring.gather(log, &identity);
        }
    }
    keyring
}

impl Stage {
    pub fn decryptable(&self, space: Space) -> Vec<(Person, Words)> {
        let phrases = |person: Person| {
            let stolen = self.thefts.iter().filter(|theft| theft.person == person).map(|theft| theft.phrase.clone());
            stolen.chain(self.accounts[person].phrase.clone()).collect()
        };
        let holders: Vec<Vec<String>> = (0..self.accounts.len()).map(phrases).collect();
        self.opened_by(space, 0, &holders).into_iter().enumerate().collect()
    }

    /// What each holder of some phrases opens. `whose` says whose personal workspace is meant.
    pub fn opened_by(&self, space: Space, whose: Person, holders: &[Vec<String>]) -> Vec<Words> {
        let mut found = vec![Words::new(); holders.len()];
        let Some(cloud) = self.clouds.get(&(space, if space == super::PERSONAL { whose } else { 0 })) else {
            return found;
        };
        let ids: std::collections::BTreeSet<Hash> =
            cloud.files.values().flat_map(|bytes| bundle::decode(bytes)).map(|(id, _)| id).collect();
        ids.into_iter().for_each(|id| self.open_packs(cloud, id, holders, &mut found));
        found
    }

    fn open_packs(&self, cloud: &super::folders::Cloud, id: Hash, holders: &[Vec<String>], found: &mut [Words]) {
        let path = self.path("pack");
        let mut log = Log::new(id);
        log.extend(cloud.files.values().flat_map(|bytes| bundle::decode(bytes)).flat_map(|(_, records)| records));
        let keyrings: Vec<Keyring> = holders.iter().map(|phrases| keyring(&log, phrases)).collect();
        for (label, bytes) in cloud.files.values().filter_map(|bytes| Some((Label::read(bytes, &id).ok()?, bytes))) {
            std::fs::write(&path, bytes).unwrap();
            let mut keys = keyrings.iter().flat_map(Keyring::all);
            let Some((key, mut reader)) = keys.find_map(|(_, key)| Some((key.id(), Reader::open(&path, key, label)?)))
            else {
                continue;
            };
            let parcels: Vec<_> =
                std::iter::from_fn(|| reader.more().ok().filter(|it| !it.is_empty())).flatten().collect();
            for (keyring, found) in keyrings.iter().zip(&mut *found).filter(|(keyring, _)| keyring.get(&key).is_some())
            {
                found.extend(words_in(&opened(&parcels, keyring)));
            }
        }
    }
}
