//! What the access log's notes say of the workspace itself.

use coterie_access::Action;
use coterie_keys::Signer;
use coterie_model::{Fields, set_all};
use serde::{Deserialize, Serialize};

use super::View;
use super::people::open_note;
use crate::input::tidy_name;

/// Each note changes only what it names, so two admins' concurrent edits both apply.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Description {
    pub name: Option<String>,
    pub description: Option<String>,
    pub settings: Fields,
    /// Addresses with which the Drive files are shared from the start.
    pub shared_with: Vec<String>,
    /// Addresses with which they are shared for as long as that member or invitation lasts.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub shared_for: Vec<(Signer, String)>,
    /// Google clients' ids, each with a secret that has replaced the first.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub google_secrets: Vec<(String, String)>,
}

pub fn of(view: &View) -> Description {
    let (access, mut all) = (view.access(), Description::default());
    for entry in access.log.standing_general() {
        let Action::Describe(note) = &entry.record.action else { continue };
        let change: Description = open_note(&access, entry, note).unwrap_or_default();
        (all.name, all.description) =
            (change.name.map(|name| tidy_name(&name)).or(all.name), change.description.or(all.description));
        set_all(&mut all.settings, change.settings);
        all.shared_with.extend(change.shared_with);
        all.shared_for.extend(change.shared_for);
        all.google_secrets.extend(change.google_secrets);
    }
    all
}
