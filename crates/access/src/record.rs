//! One signed record of the access log.

use coterie_keys::{Hash, Identity, Signature, Signer};
use serde::{Deserialize, Serialize};

use crate::Action;

const MAX_RECORD_BYTES: usize = 1 << 20;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Body {
    /// All zeros in the first record.
    pub workspace: Hash,
    pub parents: Vec<Hash>,
    pub author: Signer,
    /// Unix milliseconds, for display only.
    pub at: i64,
    /// On a record that takes a right away: the last batches in which that right still counts.
    pub cutoff: Option<Vec<Hash>>,
    pub action: Action,
}

#[derive(Clone, Debug)]
pub struct Record {
    hash: Hash,
    body: Body,
    signature: Signature,
}

impl std::ops::Deref for Record {
    type Target = Body;

    fn deref(&self) -> &Body {
        &self.body
    }
}

fn digest(body: &Body) -> Hash {
    Hash::of("coterie access record v1", &[&postcard::to_stdvec(body).expect("records encode")])
}

impl Record {
    pub fn sign(
        author: &Identity,
        workspace: Hash,
        parents: Vec<Hash>,
        at: i64,
        cutoff: Option<Vec<Hash>>,
        action: Action,
    ) -> Self {
        let body = Body { workspace, parents, author: author.id(), at, cutoff, action };
        let hash = digest(&body);
        Self { hash, signature: author.sign(&hash), body }
    }

    pub fn hash(&self) -> Hash {
        self.hash
    }

    pub fn encode(&self) -> Vec<u8> {
        postcard::to_stdvec(&(&self.body, &self.signature)).expect("records encode")
    }

    /// Does not check the signature: see [`Self::is_signed`].
    pub fn decode(bytes: &[u8]) -> Option<Self> {
        if bytes.len() > MAX_RECORD_BYTES {
            return None;
        }
        let (body, signature) = postcard::from_bytes(bytes).ok()?;
        Some(Self { hash: digest(&body), body, signature })
    }

    pub fn is_signed(&self) -> bool {
        self.author.signed(&self.hash, &self.signature)
    }

    pub fn workspace_id(&self) -> Hash {
        if self.parents.is_empty() { self.hash } else { self.workspace }
    }
}
