//! The 256-bit secret inside every key type, and the primitives on it.

use aes_gcm::aead::{Aead, KeyInit, Payload};
use aes_gcm::{Aes256Gcm, Nonce};
use argon2::{Algorithm, Argon2, Params, Version};
use hkdf::Hkdf;
use sha2::Sha256;
use zeroize::Zeroizing;

use crate::random;

const NONCE_SIZE: usize = 12;

/// Boxed, so that moving a key leaves no copy behind on the stack.
#[derive(Clone)]
pub(crate) struct Secret(Box<Zeroizing<[u8; 32]>>);

impl Secret {
    fn filled(fill: impl FnOnce(&mut [u8; 32])) -> Self {
        let mut bytes = Box::new(Zeroizing::new([0; 32]));
        fill(&mut bytes);
        Self(bytes)
    }

    pub fn generate() -> Self {
        Self::filled(|bytes| crate::random::fill(bytes))
    }

    pub fn from_slice(source: &[u8]) -> Option<Self> {
        (source.len() == 32).then(|| Self::filled(|bytes| bytes.copy_from_slice(source)))
    }

    /// HKDF-SHA256 over material that is already unguessable.
    pub fn extract(material: &[u8], label: &str, salt: &[u8]) -> Self {
        Self::filled(|bytes| {
            Hkdf::<Sha256>::new(Some(salt), material).expand(label.as_bytes(), bytes).expect("32 bytes fit HKDF");
        })
    }

    /// Argon2id with RFC 9106's memory-constrained cost: 64 MiB and three passes.
    pub fn stretch(password: &str, salt: &[u8; 16]) -> Self {
        let params = Params::new(64 * 1024, 3, 1, Some(32)).expect("the parameters are in range");
        Self::filled(|bytes| {
            Argon2::new(Algorithm::Argon2id, Version::V0x13, params)
                .hash_password_into(password.as_bytes(), salt, bytes)
                .expect("the salt and output sizes are in range");
        })
    }

    pub fn derive(&self, label: &str, salt: &[u8]) -> Self {
        Self::extract(self.bytes(), label, salt)
    }

    pub fn bytes(&self) -> &[u8; 32] {
        &self.0
    }

    fn cipher(&self) -> Aes256Gcm {
        Aes256Gcm::new(self.bytes().into())
    }

    /// AES-256-GCM under a random nonce, which comes first in the result.
    pub fn seal(&self, context: &[u8], plain: &[u8]) -> Vec<u8> {
        let nonce = random::<NONCE_SIZE>();
        let sealed = self.cipher().encrypt(&Nonce::from(nonce), Payload { msg: plain, aad: context });
        [&nonce[..], &sealed.expect("the text is far below GCM's limit")].concat()
    }

    pub fn open(&self, context: &[u8], sealed: &[u8]) -> Option<Vec<u8>> {
        let (nonce, msg) = sealed.split_first_chunk::<NONCE_SIZE>()?;
        self.cipher().decrypt(&Nonce::from(*nonce), Payload { msg, aad: context }).ok()
    }

    pub fn open_secret(&self, context: &[u8], sealed: &[u8]) -> Option<Self> {
        Self::from_slice(&Zeroizing::new(self.open(context, sealed)?))
    }
}

/// The raw key of one SQLCipher file.
#[derive(Clone)]
pub struct DatabaseKey {
    pub(crate) secret: Secret,
    /// The file's first 16 bytes, where the caller chooses them.
    pub(crate) salt: Option<[u8; 16]>,
}

impl DatabaseKey {
    /// The statement that keys a connection.
    pub fn pragma(&self) -> Zeroizing<String> {
        self.statement("key")
    }

    /// The statement that puts an open database under this key.
    pub fn rekeying_pragma(&self) -> Zeroizing<String> {
        self.statement("rekey")
    }

    fn statement(&self, pragma: &str) -> Zeroizing<String> {
        let key = Zeroizing::new(hex::encode(self.secret.bytes()));
        let salt = self.salt.map(hex::encode).unwrap_or_default();
        Zeroizing::new(["PRAGMA ", pragma, " = \"x'", &key, &salt, "'\";"].concat())
    }
}
