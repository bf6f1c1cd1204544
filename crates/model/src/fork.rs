//! The copy that the losing side of a conflict becomes.

use coterie_keys::{Hash, Signer};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::{Entry, Fields, Id, Origin, Read, Revision, Unit, field};

/// What a copy records about where it came from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Conflict {
    pub from: Id,
    pub title: String,
    pub by: Signer,
    pub at: i64,
}

impl Conflict {
    pub fn of(fields: &Fields) -> Option<Self> {
        Self::deserialize(fields.get(field::CONFLICT)?).ok()
    }
}

/// A copy, as the first revision of a new item or record. It derives from the losing revision alone, so every device
/// makes the same one.
#[derive(Clone, Debug, PartialEq)]
pub struct Fork {
    pub unit: Unit,
    pub root: Revision,
    pub origin: Origin,
    pub at: i64,
}

impl Fork {
    /// What the copy of this revision would be known as.
    pub(crate) fn identity(original: Unit, scope: Option<Hash>, loser: &Entry) -> (Unit, Origin) {
        let nonce = Id(Hash::of("coterie copy v1", &[&loser.id.0]).prefix());
        let origin = Origin { creator: loser.author, scope, nonce };
        (original.record.map_or(Unit::item(origin.id()), |_| Unit::record(original.item, origin.id())), origin)
    }

    pub(crate) fn new(original: Unit, scope: Option<Hash>, loser: &Entry, mut fields: Fields) -> Self {
        let (unit, origin) = Self::identity(original, scope, loser);
        let title = fields.text(field::TITLE).to_owned();
        let conflict = Conflict { from: original.id(), title, by: loser.author, at: loser.at };
        fields.insert(field::CONFLICT.into(), json!(conflict));
        fields.remove(field::SOURCE);
        Self { unit, root: Revision::root(fields), origin, at: loser.at }
    }
}
