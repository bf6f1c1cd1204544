//! One step in the history of an item or a record.

use std::collections::BTreeMap;

use coterie_keys::Hash;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::{Fields, Unit, field, set_all};

/// Texts shorter than this are sent whole: a splice would save nothing.
const SPLICE_FROM: usize = 256;

/// The difference from the first parent's fields, so that a small edit of a long text is a small revision.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Revision {
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub parents: Vec<Hash>,
    /// New values. A null removes the field.
    #[serde(default, skip_serializing_if = "Fields::is_empty")]
    pub set: Fields,
    /// For a text: the byte offset, the number of bytes to remove there, and what to insert.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub splice: BTreeMap<String, (usize, usize, String)>,
}

/// The id covers neither author nor time, so the same change made twice is one revision.
pub fn revision_id(unit: Unit, encoded: &[u8]) -> Hash {
    Hash::of("coterie revision v1", &[&unit.item.0, unit.record.as_ref().map_or(&[], |id| &id.0), encoded])
}

impl Revision {
    pub fn root(fields: Fields) -> Self {
        Self { set: fields.into_iter().filter(|(_, value)| !value.is_null()).collect(), ..Self::default() }
    }

    /// The revision that turns `before`, the fields of the first parent, into `after`.
    pub fn between(parents: Vec<Hash>, before: &Fields, after: &Fields) -> Self {
        let mut revision = Self { parents, ..Self::default() };
        for name in before.keys().filter(|name| !after.contains_key(*name)) {
            revision.set.insert(name.clone(), Value::Null);
        }
        for (name, value) in after {
            match (before.get(name), value) {
                (Some(old), new) if old == new => {}
                (Some(Value::String(old)), Value::String(new)) if new.len() >= SPLICE_FROM => {
                    revision.splice.insert(name.clone(), splice_between(old, new));
                }
                _ => drop(revision.set.insert(name.clone(), value.clone())),
            }
        }
        revision
    }

    /// A splice that does not fit its text is skipped, on every device alike.
    pub fn apply(&self, fields: &mut Fields) {
        set_all(fields, self.set.clone());
        for (name, (at, remove, insert)) in &self.splice {
            let range = *at..at.saturating_add(*remove);
            if let Some(Value::String(text)) = fields.get_mut(name)
                && text.get(range.clone()).is_some()
            {
                text.replace_range(range, insert);
            }
        }
    }

    pub fn changed(&self) -> impl Iterator<Item = &str> {
        self.set.keys().chain(self.splice.keys()).map(String::as_str)
    }

    /// Whether it does more than file, mark or delete, which leave nothing behind that would be missed.
    pub fn says_something(&self) -> bool {
        self.changed().any(|name| !name.starts_with('_') && name != field::PARENT)
    }

    pub fn encode(&self) -> Vec<u8> {
        serde_json::to_vec(self).expect("fields are JSON")
    }

    /// Passes over keys that it does not know. What is shown or built on comes from [`Self::decode_whole`].
    pub fn decode(bytes: &[u8]) -> Option<Self> {
        serde_json::from_slice(bytes).ok()
    }

    /// `None` also for a revision with an unknown key, which may change the fields in a way that this version cannot.
    pub fn decode_whole(bytes: &[u8]) -> Option<Self> {
        #[derive(Default, Deserialize)]
        #[serde(default, deny_unknown_fields)]
        struct Whole {
            parents: Vec<Hash>,
            set: Fields,
            splice: BTreeMap<String, (usize, usize, String)>,
        }
        serde_json::from_slice(bytes).ok().map(|Whole { parents, set, splice }| Self { parents, set, splice })
    }
}

fn splice_between(old: &str, new: &str) -> (usize, usize, String) {
    fn shared(pairs: impl Iterator<Item = (char, char)>) -> usize {
        pairs.take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum()
    }
    let start = shared(old.chars().zip(new.chars()));
    let end = shared(old[start..].chars().rev().zip(new[start..].chars().rev()));
    (start, old.len() - start - end, new[start..new.len() - end].to_owned())
}
