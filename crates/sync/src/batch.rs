//! A batch: the signed, immutable unit of change. The order of fields and variants here is the wire format.
//!
//! The signature covers the headers, which name each body by its hash. So any member can check and relay a part that
//! they cannot read, and an erased body can be dropped without breaking anything.

use std::cell::RefCell;

use coterie_keys::{Hash, Identity, KeyId, ScopeKey, Signature, Signer};
use coterie_model::{Id, Origin, Place};
use coterie_store::Sealable;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use zstd::bulk::{Compressor, Decompressor};

pub const MAX_PARENTS: usize = 1024;
pub const MAX_PARTS: usize = 65_536;
const MAX_BODY_TEXT: usize = 64 << 20;
/// A body expands to at most this many times its size, plus [`FREE_EXPANSION`]. One that compresses better is padded.
const MAX_EXPANSION: usize = 100;
const FREE_EXPANSION: usize = 16 << 10;

thread_local! {
    /// At zstd's usual level. Setting these up takes longer than a small body does.
    static ZSTD: RefCell<(Compressor<'static>, Decompressor<'static>)> = RefCell::default();
}

/// The right by which an item is erased or moved. Where two such parts clash, the earlier variant wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Authority {
    Manager,
    Creator,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Operation {
    Write { key: KeyId, body: Hash, blobs: Vec<(Hash, u64)> },
    Move { to: Place, authority: Authority },
    Erase { authority: Authority },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Part {
    pub item: Id,
    pub place: Place,
    pub origin: Option<Origin>,
    pub operation: Operation,
}

impl Part {
    pub fn is_write(&self) -> bool {
        matches!(self.operation, Operation::Write { .. })
    }

    pub fn proven_origin(&self) -> Option<Origin> {
        // A scope of zeros hashes as the workspace does, and is none.
        self.origin.filter(|origin| origin.id() == self.item && origin.scope != Some(Hash::default()))
    }

    pub(crate) fn names_body(&self, sealed: &[u8]) -> bool {
        matches!(&self.operation, Operation::Write { body, .. } if *body == body_hash(sealed))
    }
}

/// What the author's device had seen.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Links {
    pub batches: Vec<Hash>,
    pub access: Vec<Hash>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Header {
    pub workspace: Hash,
    pub author: Signer,
    pub device: [u8; 8],
    pub at: i64,
    pub links: Links,
    pub parts: Vec<Part>,
}

/// A batch as it travels: its header, the signature, and each part's body unless it has none or has been erased.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Parcel {
    /// The encoded header and signature.
    pub signed: ByteBuf,
    pub bodies: Vec<Option<ByteBuf>>,
}

pub fn body_hash(sealed: &[u8]) -> Hash {
    Hash::of("coterie part body v1", &[sealed])
}

impl Header {
    pub fn hash(&self) -> Hash {
        Hash::of("coterie batch v1", &[&postcard::to_stdvec(self).expect("headers encode")])
    }

    pub fn sign(&self, author: &Identity) -> ByteBuf {
        postcard::to_stdvec(&(self, author.sign(&self.hash()))).expect("headers encode").into()
    }

    /// The signature is still to be checked.
    pub fn decode(signed: &[u8]) -> Option<(Self, Signature)> {
        let ((header, signature), rest): ((Self, Signature), _) = postcard::take_from_bytes(signed).ok()?;
        let links = header.links.batches.len().max(header.links.access.len());
        (rest.is_empty() && header.parts.len() <= MAX_PARTS && links <= MAX_PARENTS).then_some((header, signature))
    }
}

/// What a body is bound to, so that it opens in no other workspace, batch, position, item or place.
pub fn position(workspace: &Hash, author: &Signer, links: &Links, index: usize, item: Id, place: Place) -> Hash {
    let position = postcard::to_stdvec(&(workspace, author, links, index as u64, item, place)).expect("ids encode");
    Hash::of("coterie part position v1", &[&position])
}

pub fn seal_body(key: &ScopeKey, position: &Hash, revisions: &[Sealable]) -> Vec<u8> {
    let text = postcard::to_stdvec(revisions).expect("revisions encode");
    let compressed = ByteBuf::from(
        ZSTD.with_borrow_mut(|(compressor, _)| compressor.compress(&text)).expect("zstd compresses any bytes"),
    );
    let mut body = postcard::to_stdvec(&(text.len() as u64, compressed)).expect("bytes encode");
    body.resize(body.len().max(text.len().saturating_sub(FREE_EXPANSION).div_ceil(MAX_EXPANSION)), 0);
    key.seal(position, &body)
}

/// `None` for a body that is malformed or past a limit, which voids that part only.
pub fn open_body(key: &ScopeKey, position: &Hash, sealed: &[u8]) -> Option<Vec<Sealable>> {
    let body = key.open(position, sealed)?;
    let (size, compressed): (u64, &[u8]) = postcard::from_bytes(&body).ok()?;
    let size = usize::try_from(size)
        .ok()
        .filter(|size| *size <= MAX_BODY_TEXT.min(FREE_EXPANSION + body.len() * MAX_EXPANSION))?;
    postcard::from_bytes(&ZSTD.with_borrow_mut(|(_, decompressor)| decompressor.decompress(compressed, size)).ok()?)
        .ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_header_has_its_scope_where_the_store_indexes_it() {
        let (place, key) = (Place { scope: Some(Hash([7; 32])), stay: 300 }, KeyId::default());
        let operation = Operation::Write { key, body: Hash::default(), blobs: Vec::new() };
        let header = postcard::to_stdvec(&Part { item: Id::random(), place, origin: None, operation }).unwrap();
        assert_eq!(header[16..49], [&[1][..], &[7; 32]].concat());
    }
}
