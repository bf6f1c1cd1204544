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

fn digest_of(encoded_body: &[u8]) -> Hash {
    Hash::of("coterie access record v1", &[encoded_body])
}

fn digest(body: &Body) -> Hash {
    digest_of(&postcard::to_stdvec(body).expect("records encode"))
}

/// What can be told of a record that this version cannot read in full.
#[derive(Clone, Debug)]
pub struct Envelope {
    pub parents: Vec<Hash>,
    pub author: Signer,
}

impl Envelope {
    /// Whatever its kind, a record begins with its workspace, parents and author, and ends with its signature. `None`
    /// unless these bytes do, and the signature holds.
    pub(crate) fn of(bytes: &[u8]) -> Option<Self> {
        let (body, signature) = bytes.split_at(bytes.len().checked_sub(size_of::<Signature>())?);
        let (_workspace, parents, author): (Hash, _, Signer) = postcard::from_bytes(body).ok()?;
        author.signed(&digest_of(body), &postcard::from_bytes(signature).ok()?).then_some(Self { parents, author })
    }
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
        Self::decode_start(bytes).map(|(record, _)| record)
    }

    /// Also gives the bytes after the record.
    pub(crate) fn decode_start(bytes: &[u8]) -> Option<(Self, &[u8])> {
        if bytes.len() > MAX_RECORD_BYTES {
            return None;
        }
        let ((body, signature), rest) = postcard::take_from_bytes(bytes).ok()?;
        Some((Self { hash: digest(&body), body, signature }, rest))
    }

    pub fn is_signed(&self) -> bool {
        self.author.signed(&self.hash, &self.signature)
    }

    pub fn workspace_id(&self) -> Hash {
        if self.parents.is_empty() { self.hash } else { self.workspace }
    }
}
