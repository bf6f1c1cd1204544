//! The account's seed, from which its database keys and member identities derive.

use bip39::Mnemonic;
use zeroize::Zeroizing;

use crate::secret::Secret;
use crate::{DatabaseKey, Identity};

const SEALED_SEED: &[u8] = b"coterie sealed seed v1";
const SEALED_FORMER: &str = "coterie former seeds v1";

#[derive(Clone)]
pub struct Seed {
    secret: Secret,
    /// The seeds that this one has replaced, the latest first.
    former: Vec<Secret>,
}

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum PhraseError {
    #[error("A recovery phrase has 24 words, and this one has {0}.")]
    Length(usize),
    #[error("Word {0} of the recovery phrase is misspelt.")]
    Word(usize),
    #[error("These words are not a recovery phrase: one of them is wrong or out of order.")]
    Checksum,
}

impl Seed {
    fn first(secret: Secret) -> Self {
        Self { secret, former: Vec::new() }
    }

    pub fn generate() -> Self {
        Self::first(Secret::generate())
    }

    /// This seed as the one that replaces `old`, and all that `old` had replaced.
    pub fn replacing(mut self, old: &Self) -> Self {
        for secret in [&old.secret].into_iter().chain(&old.former) {
            if [&self.secret].into_iter().chain(&self.former).all(|known| known.bytes() != secret.bytes()) {
                self.former.push(secret.clone());
            }
        }
        self
    }

    /// The seeds that this one has replaced, the latest first. They open what is old, and never seal anything.
    pub fn former(&self) -> impl ExactSizeIterator<Item = Self> {
        self.former.iter().cloned().map(Self::first)
    }

    /// The former seeds, under this one. Empty if there are none.
    pub fn seal_former(&self) -> Vec<u8> {
        let plain = Zeroizing::new(self.former.iter().map(|it| &it.bytes()[..]).collect::<Vec<_>>().concat());
        if plain.is_empty() { Vec::new() } else { self.secret.derive(SEALED_FORMER, &[]).seal(&[], &plain) }
    }

    /// With the former seeds that [`Self::seal_former`] gave. `None` if another seed sealed them.
    pub fn with_former(&self, sealed: &[u8]) -> Option<Self> {
        let plain = Zeroizing::new(self.secret.derive(SEALED_FORMER, &[]).open(&[], sealed)?);
        let former = plain.chunks(32).filter_map(Secret::from_slice).map(Self::first);
        Some(former.fold(self.clone(), |seed, old| seed.replacing(&old)))
    }

    /// The seed as 24 BIP-39 words.
    pub fn phrase(&self) -> Zeroizing<String> {
        Zeroizing::new(Mnemonic::from_entropy(self.secret.bytes()).expect("256 bits make a phrase").to_string())
    }

    /// Reads a phrase as people copy one: in any case, and with any numbering or punctuation between the words.
    pub fn from_phrase(text: &str) -> Result<Self, PhraseError> {
        let lower = Zeroizing::new(text.to_lowercase());
        let words: Vec<&str> = lower.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).collect();
        if words.len() != 24 {
            return Err(PhraseError::Length(words.len()));
        }
        let mnemonic = Mnemonic::parse(Zeroizing::new(words.join(" ")).as_str()).map_err(|error| match error {
            bip39::Error::UnknownWord(index) => PhraseError::Word(index + 1),
            _ => PhraseError::Checksum,
        })?;
        Secret::from_slice(&Zeroizing::new(mnemonic.to_entropy())).map(Self::first).ok_or(PhraseError::Checksum)
    }

    /// The key of the local database with this name.
    pub fn database_key(&self, name: &str) -> DatabaseKey {
        DatabaseKey { secret: self.secret.derive("coterie local database v1", name.as_bytes()), salt: None }
    }

    /// This account's identity in one workspace. Without the seed, two identities cannot be linked.
    pub fn identity(&self, salt: &[u8; 16]) -> Identity {
        Identity::from_secret(&self.secret.derive("coterie member identity v1", salt))
    }

    pub fn seal(&self, key: &SeedKey) -> Vec<u8> {
        key.0.seal(SEALED_SEED, self.secret.bytes())
    }

    pub fn open(key: &SeedKey, sealed: &[u8]) -> Option<Self> {
        key.0.open_secret(SEALED_SEED, sealed).map(Self::first)
    }
}

/// The key that seals the seed on disk.
pub struct SeedKey(Secret);

impl SeedKey {
    pub fn from_passphrase(passphrase: &str, salt: &[u8; 16]) -> Self {
        Self(Secret::stretch(passphrase, salt))
    }

    /// From the random contents of a key file or a keyring entry.
    pub fn from_material(material: &[u8], salt: &[u8; 16]) -> Self {
        Self(Secret::extract(material, "coterie seed key v1", salt))
    }
}
