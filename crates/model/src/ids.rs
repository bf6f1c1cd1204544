//! The ids of items and records.

use coterie_keys::{Hash, Signer, byte_id};
use serde::{Deserialize, Serialize};

byte_id!(
    /// The stable id of an item or a record.
    Id,
    16
);

impl Id {
    pub fn random() -> Self {
        Self(uuid::Builder::from_random_bytes(coterie_keys::random()).into_uuid().into_bytes())
    }

    /// An id that every device derives alike from the same name.
    pub fn named(name: &str) -> Self {
        Self(Hash::of("coterie named id v1", &[name.as_bytes()]).prefix())
    }
}

/// What an item's id is the hash of. It proves who made the item and in which scope, so a device can tell from a
/// part's header alone, with no ordering that could be backdated, whose item it is and where it belongs.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Origin {
    pub creator: Signer,
    pub scope: Option<Hash>,
    pub nonce: Id,
}

impl Origin {
    /// Of the folder that is a member's private area. It is born in its scope, so that scope's record cannot name it.
    pub fn of_private_area(maker: Signer, scope: Hash) -> Self {
        Self { creator: maker, scope: Some(scope), nonce: Id::named("private") }
    }

    pub fn id(&self) -> Id {
        let scope = self.scope.unwrap_or_default();
        Id(Hash::of("coterie item id v1", &[&self.creator.0, &scope.0, &self.nonce.0]).prefix())
    }

    pub fn place(&self) -> Place {
        Place { scope: self.scope, stay: 0 }
    }
}

/// Where an item's history is kept. Moving it to another scope starts a new history, with a new random `stay`, so an
/// item that comes back does not meet its old one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Place {
    /// `None` is the workspace itself.
    pub scope: Option<Hash>,
    pub stay: u64,
}

/// What has a history of its own: an item, or one record under it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Unit {
    pub item: Id,
    pub record: Option<Id>,
}

impl Unit {
    pub fn item(item: Id) -> Self {
        Self { item, record: None }
    }

    pub fn record(item: Id, record: Id) -> Self {
        Self { item, record: Some(record) }
    }

    /// The record's id, or else the item's.
    pub fn id(&self) -> Id {
        self.record.unwrap_or(self.item)
    }
}
