//! The AES-256-GCM key of a workspace, and how it is handed on.

use crate::secret::Secret;
use crate::{DatabaseKey, Hash, Identity, PublicKeys, byte_id};

byte_id!(
    /// The hash of a key. A signed record that names it commits to the key, so no one can swap in another.
    KeyId,
    32
);

#[derive(Clone)]
pub struct ScopeKey {
    secret: Secret,
    id: KeyId,
}

fn wrap_context(workspace: &Hash, key: &KeyId) -> [u8; 32] {
    Hash::of("coterie key wrap v1", &[&workspace.0, &key.0]).0
}

impl ScopeKey {
    fn new(secret: Secret) -> Self {
        Self { id: KeyId(Hash::of("coterie key id v1", &[secret.bytes()]).0), secret }
    }

    pub fn generate() -> Self {
        Self::new(Secret::generate())
    }

    pub fn id(&self) -> KeyId {
        self.id
    }

    /// `context` says where the text belongs; it opens nowhere else.
    pub fn seal(&self, context: &Hash, plain: &[u8]) -> Vec<u8> {
        self.secret.seal(&context.0, plain)
    }

    pub fn open(&self, context: &Hash, sealed: &[u8]) -> Option<Vec<u8>> {
        self.secret.open(&context.0, sealed)
    }

    pub fn wrap_for(&self, workspace: &Hash, recipient: &PublicKeys) -> Option<Vec<u8>> {
        recipient.seal(&wrap_context(workspace, &self.id), self.secret.bytes())
    }

    /// Gives the key only if it is the one that `id` commits to.
    pub fn unwrap(workspace: &Hash, id: &KeyId, wrap: &[u8], recipient: &Identity) -> Option<Self> {
        let bytes = recipient.open(&wrap_context(workspace, id), wrap)?;
        Secret::from_slice(&bytes).map(Self::new).filter(|key| key.id == *id)
    }

    /// Wraps an older key under this one, so that whoever gets this one reads the history.
    pub fn wrap_older(&self, workspace: &Hash, older: &Self) -> Vec<u8> {
        self.secret.seal(&wrap_context(workspace, &older.id), older.secret.bytes())
    }

    pub fn unwrap_older(&self, workspace: &Hash, id: &KeyId, wrap: &[u8]) -> Option<Self> {
        self.secret.open_secret(&wrap_context(workspace, id), wrap).map(Self::new).filter(|key| key.id == *id)
    }

    /// The key of the pack that begins with these 16 bytes.
    pub fn pack_key(&self, label: [u8; 16]) -> DatabaseKey {
        DatabaseKey { secret: self.secret.derive("coterie pack key v1", &label), salt: Some(label) }
    }
}
