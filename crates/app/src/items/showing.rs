//! Saying so when an item has changes that only a newer Coterie can show.

use super::editing::{self, Item, ShowItem};
use crate::runtime::prelude::*;

#[derive(Serialize, TS, JsonSchema)]
#[serde(rename = "Item")]
pub struct ShownItem {
    #[serde(flatten)]
    pub item: Item,
    pub warnings: Vec<String>,
}

pub fn show(call: &Call, args: ShowItem) -> Result<ShownItem> {
    let item = editing::show(call, args)?;
    let is_behind = call.space()?.store.newer_items()?.iter().any(|id| id.to_string() == item.summary.id);
    let warning =
        "This is an earlier version: later changes were made with a newer Coterie. Update Coterie to see them.";
    Ok(ShownItem { item, warnings: Vec::from_iter(is_behind.then(|| warning.into())) })
}
