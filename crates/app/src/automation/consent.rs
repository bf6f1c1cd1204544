//! Whether an agent or a routine, as it now stands, may spend this person's key.

use coterie_content::view::View;
use coterie_content::view::settings::{self, CONSENT};
use coterie_error::Result;
use coterie_keys::Hash;
use coterie_model::{Id, Unit, field};
use coterie_store::Item;
use serde::{Deserialize, Serialize};

use crate::account::preferences;
use crate::runtime::space::Space;

pub const ENABLED: &str = "enabled";

#[derive(Serialize, Deserialize)]
pub struct Consent {
    digest: Hash,
    heads: Vec<Hash>,
    /// Of a person's devices, the one that agreed runs a routine on time. The others stand in for it.
    pub device: Id,
}

fn decides_conduct(name: &str) -> bool {
    !name.starts_with('_') && ![field::TITLE, field::TAGS, field::PARENT].contains(&name)
}

/// Names what the item would do, whatever it is called and wherever it is filed.
pub fn digest(item: &Item) -> Hash {
    let conduct: Vec<_> = item.fields.iter().filter(|(name, _)| decides_conduct(name) && *name != ENABLED).collect();
    Hash::of("coterie consent v1", &[serde_json::json!(conduct).to_string().as_bytes()])
}

fn consent_key(view: &View, item: &Item) -> String {
    format!("{} {}", view.entry.id, item.summary.id)
}

pub fn given_to(view: &View, item: &Item) -> Result<Option<Consent>> {
    Ok(preferences::own_settings(view, CONSENT)?
        .into_iter()
        .find(|(key, _)| *key == consent_key(view, item))
        .map(|(_, consent)| consent))
}

pub fn agree(space: &Space, item: &Item) -> Result<()> {
    let consent = Consent { digest: digest(item), heads: item.heads.clone(), device: space.account.device.id()? };
    space.in_personal(|personal| settings::set(personal, CONSENT, &consent_key(space, item), &consent))
}

/// This very version was agreed to, or no one else has changed what it does since one that was.
pub fn is_agreed(view: &View, item: &Item) -> Result<bool> {
    let consent = given_to(view, item)?;
    if consent.as_ref().is_some_and(|consent| consent.digest == digest(item)) {
        return Ok(true);
    }
    // A moved item's authors are on the mover's word, and an imported or copied one is someone else's text.
    let is_second_hand = view.store().home(item.summary.id)?.place.stay != 0;
    let history = view.store().history(Unit::item(item.summary.id))?;
    let seen = history.leading_to(&consent.map(|consent| consent.heads).unwrap_or_default());
    let since =
        history.leading_to(&item.heads).into_iter().filter(|entry| !seen.iter().any(|seen| seen.id == entry.id));
    let mut changes =
        since.filter(|entry| entry.revision.changed().any(|name| decides_conduct(name) && name != ENABLED));
    let is_borrowed = |name: &str| [field::IMPORTED, field::CONFLICT].contains(&name);
    Ok(!is_second_hand
        && changes.all(|entry| entry.author == view.me().id() && !entry.revision.changed().any(is_borrowed)))
}
