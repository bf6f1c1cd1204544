//! What follows the person from device to device: preferences, profiles, providers, the list of shared workspaces.
//! Each is an item of a hidden kind in the personal workspace, so it syncs as content does, and only there.

use coterie_error::Result;
use coterie_model::{Fields, Id, Unit, field, fields};
use coterie_store::{Filter, Summary};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::View;

pub const ACCOUNT: &str = "_account";
pub const PREFERENCE: &str = "_preference";
pub const PROFILE: &str = "_profile";
pub const WORKSPACE: &str = "_workspace";
pub const INVITATION: &str = "_invitation";
pub const PROVIDER: &str = "_provider";
pub const MCP_SERVER: &str = "_mcp_server";
/// A login for a WebDAV or S3 server. It shares a kind that the first release keeps out of backups. Neither value reads
/// as the other.
pub const STORAGE: &str = MCP_SERVER;
pub const CONSENT: &str = "_consent";
/// A former member of this account whose private area has been saved.
pub const SAVED_AREA: &str = "_saved_area";
/// Whose a device id in some workspace's batches is.
pub const DEVICE: &str = "_device";
const VALUE: &str = "_value";

/// Newest first. Two devices may each have made one for a key.
pub fn items(view: &View, kind: &str) -> Result<Vec<Summary>> {
    assert!(view.entry.is_personal(), "settings never enter a shared workspace");
    Ok(view.store().list(&Filter { kind: Some(kind.into()), ..Filter::default() })?)
}

/// Oldest first.
pub fn all<T: DeserializeOwned>(view: &View, kind: &str) -> Result<Vec<(String, T)>> {
    Ok(all_with_fields(view, kind)?.into_iter().map(|(key, value, _)| (key, value)).collect())
}

/// Each with the fields that [`replace`] put beside it.
pub fn all_with_fields<T: DeserializeOwned>(view: &View, kind: &str) -> Result<Vec<(String, T, Fields)>> {
    let mut found: Vec<(i64, String, T, Fields)> = Vec::new();
    for item in items(view, kind)? {
        let mut fields = view.load(&item)?.fields;
        let value = fields.remove(VALUE).and_then(|value| serde_json::from_value(value).ok());
        if !found.iter().any(|(_, key, ..)| *key == item.title) {
            found.extend(value.map(|value| (item.created, item.title, value, fields)));
        }
    }
    found.sort_by_key(|(created, ..)| *created);
    Ok(found.into_iter().map(|(_, key, value, fields)| (key, value, fields)).collect())
}

/// For a setting with a secret: the `old` one is erased, and the new one takes its place in the order. What is `beside`
/// the value outlasts an earlier release's rewriting of it.
pub fn replace(
    view: &View,
    kind: &str,
    old: &str,
    key: &str,
    value: &impl Serialize,
    mut beside: Fields,
) -> Result<()> {
    view.transaction(|| {
        let created = items(view, kind)?.iter().find(|item| item.title == old).map(|item| item.created);
        erase(view, kind, old)?;
        beside.extend(fields! {field::KIND => kind, field::TITLE => key, VALUE => value, field::CREATED => created});
        Ok(view.workspace.writer().create(None, Id::random(), beside).map(drop)?)
    })
}

pub fn get<T: DeserializeOwned>(view: &View, kind: &str, key: &str) -> Result<Option<T>> {
    Ok(all(view, kind)?.into_iter().find(|(other, _)| other == key).map(|(_, value)| value))
}

pub fn set(view: &View, kind: &str, key: &str, value: &impl Serialize) -> Result<()> {
    let value = serde_json::to_value(value)?;
    if get::<Value>(view, kind, key)?.as_ref() == Some(&value) {
        return Ok(());
    }
    view.transaction(|| {
        let existing: Vec<Summary> = items(view, kind)?.into_iter().filter(|item| item.title == key).collect();
        let fields = fields! {field::KIND => kind, field::TITLE => key, VALUE => value};
        if existing.is_empty() {
            view.workspace.writer().create(None, Id::random(), fields.clone())?;
        }
        existing
            .iter()
            .try_for_each(|item| view.workspace.writer().save(Unit::item(item.id), None, fields.clone()).map(drop))?;
        Result::<()>::Ok(())
    })?;
    view.has_new_settings.set(true);
    Ok(())
}

/// Erased, not just cleared, so that an API key or a link is not left in the history.
pub fn erase(view: &View, kind: &str, key: &str) -> Result<()> {
    view.workspace
        .erase(&items(view, kind)?.iter().filter(|item| item.title == key).map(|item| item.id).collect::<Vec<_>>())?;
    view.has_new_settings.set(true);
    Ok(())
}

pub fn account_name(view: &View) -> Result<String> {
    Ok(get(view, ACCOUNT, "name")?.unwrap_or_else(|| "Me".into()))
}

pub fn profiles(view: &View) -> Result<Profiles> {
    let mut all: Vec<(String, Profile)> = all(view, PROFILE)?;
    // The first profile's id is empty, and it has no setting until it is renamed or deleted.
    let first = all.iter().position(|(id, _)| id.is_empty()).map(|at| all.remove(at));
    all.insert(0, first.unwrap_or((String::new(), Profile { name: "Default".into(), deleted: false })));
    if all.iter().any(|(_, profile)| !profile.deleted) {
        all.retain(|(_, profile)| !profile.deleted);
    }
    let chosen: String = view.account.device.get(PROFILE)?;
    Ok(Profiles { active: if all.iter().any(|(id, _)| *id == chosen) { chosen } else { all[0].0.clone() }, all })
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Profile {
    pub name: String,
    pub deleted: bool,
}

pub struct Profiles {
    pub all: Vec<(String, Profile)>,
    pub active: String,
}

impl Profiles {
    /// An item whose profile was deleted while another device wrote it is hidden from none.
    pub fn hidden(&self) -> Vec<String> {
        self.all.iter().map(|(id, _)| id.clone()).filter(|id| *id != self.active).collect()
    }
}
