//! Identity, sealing, signing and key wrapping.
//!
//! Each role that a secret plays has a type of its own. None of them implements `Debug` or `Serialize`, and all are
//! wiped on drop, so a key cannot reach a log or a file by accident. Every derived key has its own label.

mod blob;
mod bytes;
mod identity;
mod link;
mod random;
mod scope;
mod secret;
mod seed;

pub use blob::BlobKey;
pub use bytes::{Hash, Hasher, reexport};
pub use identity::{Identity, PublicKeys, Signature, Signer};
pub use link::LinkSecret;
pub use random::random;
#[cfg(feature = "simulation")]
pub use random::simulation;
pub use scope::{KeyId, ScopeKey};
pub use secret::DatabaseKey;
pub use seed::{PhraseError, Seed, SeedKey};
pub use zeroize::Zeroizing;
