//! What has been typed in the window and not sent. It is kept in this device's own database and never syncs.
//!
//! When its place in a shared workspace has gone, it becomes a note in the personal one.

use std::collections::BTreeMap;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use coterie_error::Result;
use coterie_model::{Id, field, fields, kind};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::view::{View, settings};
use crate::{attachments, writing};

/// Exactly one of `path` and `data`.
#[derive(Clone, Deserialize, Serialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct DraftFile {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub path: Option<String>,
    /// The content, in base64.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub data: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
}

#[derive(Deserialize, Serialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct Draft {
    /// The window's name for the place where it was typed.
    pub key: String,
    /// The item that it is meant for.
    pub item: Option<String>,
    /// With neither this nor files, the draft is dropped.
    pub text: Option<String>,
    /// Without them, it keeps those that it has.
    pub files: Option<Vec<DraftFile>>,
}

#[derive(Deserialize, Serialize)]
struct Kept {
    item: Option<Id>,
    text: Option<String>,
    has_files: bool,
}

/// By profile, and then by key.
type Shelves = BTreeMap<String, BTreeMap<String, Kept>>;

fn texts_key(view: &View) -> String {
    format!("drafts {}", view.entry.id)
}

/// Files are kept apart, so that typing does not write them again.
fn files_key(view: &View, profile: &str, key: &str) -> String {
    format!("draft files {} {profile} {key}", view.entry.id)
}

pub fn keep(view: &View, Draft { key, item, text, files }: Draft) -> Result<()> {
    let (device, profile) = (&view.account.device, writing::active_profile(view)?);
    if let Some(files) = &files {
        device.set(&files_key(view, &profile, &key), files)?;
    }
    device.update(&texts_key(view), |all: &mut Shelves| {
        let shelf = all.entry(profile).or_default();
        let had_files = shelf.remove(&key).is_some_and(|kept| kept.has_files);
        let has_files = files.map_or(had_files, |files| !files.is_empty());
        if text.is_some() || has_files {
            shelf.insert(key, Kept { item: item.and_then(|id| id.parse().ok()), text, has_files });
        }
        Ok(())
    })
}

fn save_to_personal(view: &View, text: Option<&str>, files: Vec<DraftFile>) -> Result<()> {
    let personal = View::personal(&view.account)?;
    if let Some(text) = text.filter(|text| !text.trim().is_empty()) {
        let title = format!("Not sent in {}", view.entry.name);
        writing::create(
            &personal,
            None,
            fields! {field::KIND => kind::DOCUMENT, field::TITLE => title, field::BODY => text},
        )?;
    }
    // A file that was given by its path is still there.
    for (name, bytes) in files.into_iter().filter_map(|it| Some((it.name, BASE64_STANDARD.decode(it.data?).ok()?))) {
        let mut file = fields! {field::KIND => kind::FILE, field::TITLE => name.unwrap_or("Attachment".into())};
        attachments::seal_into(&personal, &mut file, &mut &bytes[..])?;
        writing::create(&personal, None, file)?;
    }
    Ok(())
}

/// Drops the drafts that `stays` refuses, and says how many were saved first. In the personal workspace none is, since
/// only their writer can have erased their place.
fn part_with(view: &View, stays: impl Fn(&str, &Kept) -> Result<bool>) -> Result<usize> {
    let (device, mut saved) = (&view.account.device, 0);
    for (profile, shelf) in device.get::<Shelves>(&texts_key(view))? {
        for (key, kept) in shelf {
            if stays(&profile, &kept)? {
                continue;
            }
            let files = files_key(view, &profile, &key);
            if !view.entry.is_personal() {
                save_to_personal(view, kept.text.as_deref(), device.get(&files)?)?;
                saved += 1;
            }
            device.set(&files, &[(); 0])?;
            device.update(&texts_key(view), |all: &mut Shelves| Ok(all.get_mut(&profile).map(|it| it.remove(&key))))?;
        }
    }
    Ok(saved)
}

pub(super) fn save_all(view: &View) -> Result<usize> {
    part_with(view, |_, _| Ok(false))
}

/// Deals with the drafts whose item or profile has gone, and says how many were saved to the personal workspace.
pub fn settle(view: &View) -> Result<usize> {
    let (active, hidden) =
        (writing::active_profile(view)?, view.entry.is_personal().then(|| settings::profiles(view)).transpose()?);
    let hidden = hidden.map(|profiles| profiles.hidden()).unwrap_or_default();
    part_with(view, |profile, kept| match kept.item {
        _ if profile != active => Ok(hidden.iter().any(|other| other == profile)),
        Some(item) => Ok(view.visible(item)?.is_some()),
        None => Ok(true),
    })
}

/// Those of the active profile.
pub fn all(view: &View) -> Result<Vec<Draft>> {
    let (device, profile) = (&view.account.device, writing::active_profile(view)?);
    let whole = |(key, kept): (String, Kept)| {
        let files = Some(device.get(&files_key(view, &profile, &key))?);
        Ok(Draft { key, item: kept.item.map(|id| id.to_string()), text: kept.text, files })
    };
    device.get::<Shelves>(&texts_key(view))?.remove(&profile).into_iter().flatten().map(whole).collect()
}
