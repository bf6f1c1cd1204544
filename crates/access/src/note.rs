//! The private part of a record: names, addresses and settings, as JSON under the workspace key.

use coterie_keys::{Hash, KeyId, ScopeKey, Signer};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::Keyring;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Note {
    key: KeyId,
    sealed: Vec<u8>,
}

fn context(author: &Signer) -> Hash {
    Hash::of("coterie note v1", &[&author.0])
}

impl Note {
    pub fn seal(key: &ScopeKey, author: &Signer, content: &impl Serialize) -> Self {
        let json = serde_json::to_vec(content).expect("notes are JSON");
        Self { key: key.id(), sealed: key.seal(&context(author), &json) }
    }

    pub fn open<T: DeserializeOwned>(&self, keyring: &Keyring, author: &Signer) -> Option<T> {
        serde_json::from_slice(&keyring.get(&self.key)?.open(&context(author), &self.sealed)?).ok()
    }
}
