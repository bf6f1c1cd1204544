//! The secret inside an invitation or a share link.

use zeroize::Zeroizing;

use crate::secret::Secret;
use crate::{Hash, Identity};

#[derive(Clone)]
pub struct LinkSecret(Secret);

impl LinkSecret {
    pub fn generate() -> Self {
        Self(Secret::generate())
    }

    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        Secret::from_slice(bytes).map(Self)
    }

    /// For writing the link, which is the one place where the secret is meant to leave the process.
    pub fn expose(&self) -> &[u8; 32] {
        self.0.bytes()
    }

    /// The key pair that the access log knows the link by. With a password, the link alone is not enough.
    pub fn identity(&self, password: Option<&str>) -> Identity {
        let stretched = password.map(|password| {
            let plain = Zeroizing::new(password.trim().to_lowercase());
            Secret::stretch(&plain, &Hash::of("coterie link salt v1", &[self.0.bytes()]).prefix())
        });
        let salt = stretched.as_ref().map_or(&[][..], |secret| secret.bytes());
        Identity::from_secret(&self.0.derive("coterie link identity v1", salt))
    }
}
