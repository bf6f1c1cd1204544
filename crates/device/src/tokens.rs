//! The local API's tokens, as this device keeps them.

use coterie_keys::{Hash, random};
use serde::{Deserialize, Serialize};

pub const TOKENS: &str = "api_tokens";

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Limits {
    pub workspace: Option<Hash>,
    pub read_only: bool,
}

/// The token itself is not kept.
#[derive(Serialize, Deserialize)]
pub struct Kept {
    pub hash: Hash,
    pub name: String,
    pub limits: Limits,
    pub created: i64,
}

pub fn hash_of(token: &str) -> Hash {
    Hash::of("coterie api token v1", &[token.as_bytes()])
}

pub fn generate() -> (String, Hash) {
    let token = format!("cot_{}", hex::encode(random::<32>()));
    let hash = hash_of(&token);
    (token, hash)
}
