//! Writing items out: as JSON that imports back, or as Markdown for people.

mod described;
mod markdown;
mod names;

use std::io::{self, Write};

use coterie_model::{Fields, Id};
pub(crate) use described::SIDECAR;
pub use described::{Described, Sidecar};
pub use markdown::{markdown, with_front_matter, with_links};
pub use names::Names;
use serde::{Deserialize, Serialize};

pub(crate) const FORMAT: &str = "coterie";
pub(crate) const VERSION: i64 = 1;

/// An item, or a record under one.
#[derive(Serialize, Deserialize)]
pub struct Exported {
    pub id: Id,
    /// For people to read. Whoever imports an item becomes its author.
    #[serde(default)]
    pub author: String,
    pub fields: Fields,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub records: Vec<Exported>,
}

/// Writes one item at a time, so that memory does not follow the workspace's size.
pub fn json<E: From<io::Error>>(
    out: &mut dyn Write,
    items: impl Iterator<Item = Result<Exported, E>>,
) -> Result<(), E> {
    write!(out, "{{\"format\": \"{FORMAT}\", \"version\": {VERSION}, \"items\": [")?;
    for (index, item) in items.enumerate() {
        out.write_all(if index == 0 { b"\n" } else { b",\n" })?;
        serde_json::to_writer(&mut *out, &item?).map_err(io::Error::from)?;
    }
    Ok(out.write_all(b"\n]}\n")?)
}
