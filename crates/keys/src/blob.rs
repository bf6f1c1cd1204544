//! The key of one attachment or file.

use zeroize::Zeroizing;

use crate::secret::Secret;

/// It travels in the fields of the item that uses the file, so it is as readable as that item, and a new workspace key
/// moves no file.
pub struct BlobKey(Secret);

/// A chunk opens only at its own position, and only the last one says that it is the last.
fn position(index: u64, is_last: bool) -> Vec<u8> {
    [b"coterie blob chunk v1", &index.to_le_bytes()[..], &[is_last.into()]].concat()
}

impl BlobKey {
    /// What sealing adds to each chunk.
    pub const OVERHEAD: usize = 28;

    pub fn generate() -> Self {
        Self(Secret::generate())
    }

    pub fn from_field(text: &str) -> Option<Self> {
        Secret::from_slice(&Zeroizing::new(hex::decode(text).ok()?)).map(Self)
    }

    pub fn to_field(&self) -> String {
        hex::encode(self.0.bytes())
    }

    pub fn seal(&self, index: u64, is_last: bool, chunk: &[u8]) -> Vec<u8> {
        self.0.seal(&position(index, is_last), chunk)
    }

    pub fn open(&self, index: u64, is_last: bool, sealed: &[u8]) -> Option<Vec<u8>> {
        self.0.open(&position(index, is_last), sealed)
    }
}
