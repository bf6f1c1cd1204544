//! The settings in force: this person's, with a workspace's laid over them.

use coterie_content::view::description;
use coterie_content::view::settings::{self, PREFERENCE};
use coterie_model::Fields;
use serde::de::DeserializeOwned;

use crate::runtime::prelude::*;

/// These guard the device, or spend the person's key, so no workspace's admin may decide them.
pub const PERSONAL_ONLY: [&str; 11] = [
    "phrase_written_down",
    "lock_after_minutes",
    "embedding_model",
    "provider",
    "model",
    "model_titles",
    "memory",
    "read_receipts",
    "recall_conversations",
    "recall_chars",
    "recall_agreed",
];

pub fn in_force(view: &View) -> Result<Fields> {
    let mut all: Fields = own_settings(view, PREFERENCE)?.into_iter().collect();
    all.extend(of_the_workspace(view));
    Ok(all)
}

pub fn of_the_workspace(view: &View) -> Fields {
    description::of(view).settings.into_iter().filter(|(key, _)| !PERSONAL_ONLY.contains(&key.as_str())).collect()
}

/// This person's settings, from any workspace.
pub fn own_settings<T: DeserializeOwned>(view: &View, kind: &str) -> Result<Vec<(String, T)>> {
    from_personal(view, |personal| settings::all(personal, kind))
}

pub fn from_personal<T>(view: &View, read: impl FnOnce(&View) -> Result<T>) -> Result<T> {
    if view.entry.is_personal() { read(view) } else { read(&View::personal(&view.account)?) }
}
