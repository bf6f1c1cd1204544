//! Where a workspace is on Drive: the ids of its files, and making or finding them.

use std::collections::BTreeMap;

use coterie_sync::FIXED_FILES;
use serde::{Deserialize, Serialize};

use crate::files::{APP_DATA_FOLDER, FOLDER_TYPE};
use crate::{Client, Error, Result, Session};

const OPAQUE: &str = "application/octet-stream";

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Location {
    /// Grants belong to one Cloud project, so everyone uses the client that made the files.
    pub client: Client,
    /// `None` in the app data folder, and for someone who has only picked the files.
    pub folder: Option<String>,
    /// From name to id.
    pub files: BTreeMap<String, String>,
    pub resource_keys: BTreeMap<String, String>,
}

/// The ids of a folder and its files, chosen before anything is made so that a second try makes no twins.
#[derive(Clone, Serialize, Deserialize)]
pub struct Plan(pub(crate) Vec<String>);

impl Plan {
    pub fn new(session: &Session) -> Result<Self> {
        session.new_ids(FIXED_FILES.len() + 1, "drive").map(Self)
    }

    /// The folder is not named after the workspace, because Google would then know that name.
    pub fn carry_out(&self, session: &Session, parent: Option<&str>, made: impl Fn(u64, u64)) -> Result<Location> {
        let (folder, files) = (&self.0[0], &self.0[1..]);
        let mut location = Location { folder: Some(folder.clone()), ..Location::empty(session) };
        let tag = hex::encode(coterie_keys::Hash::of("coterie drive folder", &[folder.as_bytes()]).prefix::<3>());
        session.create(folder, &format!("Coterie workspace {tag}"), FOLDER_TYPE, parent)?;
        for (id, name) in files.iter().zip(FIXED_FILES) {
            made(location.files.len() as u64, files.len() as u64);
            location.resource_keys.extend(session.create(id, name, OPAQUE, Some(folder))?.map(|key| (id.clone(), key)));
            location.files.insert(name.into(), id.clone());
        }
        Ok(location)
    }

    /// Removes whatever was made, children before their folder.
    pub fn undo(&self, session: &Session) -> Result<()> {
        self.0.iter().rev().try_for_each(|id| session.delete(id))
    }
}

impl Location {
    fn empty(session: &Session) -> Self {
        Self { client: session.client.clone(), folder: None, files: BTreeMap::new(), resource_keys: BTreeMap::new() }
    }

    /// A location comes in links and records that others wrote, and its ids go into addresses and headers.
    pub fn check(&self) -> Result<()> {
        let is_plain = |id: &String| {
            !id.is_empty() && id.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte))
        };
        let ids =
            self.files.values().chain(&self.folder).chain(self.resource_keys.iter().flat_map(|(id, key)| [id, key]));
        if FIXED_FILES.iter().all(|name| self.files.contains_key(*name))
            && self.files.len() <= 64
            && ids.into_iter().all(is_plain)
        {
            Ok(())
        } else {
            Err(Error::Invalid("The workspace's place on Google Drive is not valid. Ask for a new link.".into()))
        }
    }

    /// The personal workspace's files in the hidden app data folder, made if they are not there.
    ///
    /// Listings lag, so two devices can each make a set. Of several files of one name the lowest id is written, and
    /// the others are read too. `known` keeps this device's own set in play while a listing does not show it yet.
    ///
    /// Another account's set has an `ending` on each name. The first has none.
    pub fn in_app_data(session: &Session, known: Option<&Self>, ending: &str) -> Result<Self> {
        let mut found = set_in_app_data(session, ending)?;
        for (name, id) in known.iter().flat_map(|known| &known.files) {
            let listed = found.iter().any(|(other, _)| other == id);
            if !listed && session.is_granted(id)?.is_some() {
                found.push((id.clone(), name.split('~').next().unwrap_or_default().into()));
            }
        }
        found.sort();
        let mut location = Self::empty(session);
        for (id, name) in found {
            location.files.insert(if location.files.contains_key(&name) { format!("{name}~{id}") } else { name }, id);
        }
        let missing: Vec<&str> = FIXED_FILES.into_iter().filter(|name| !location.files.contains_key(*name)).collect();
        if !missing.is_empty() {
            for (id, name) in session.new_ids(missing.len(), APP_DATA_FOLDER)?.into_iter().zip(missing) {
                session.create(&id, &format!("{name}{ending}"), OPAQUE, Some(APP_DATA_FOLDER))?;
                location.files.insert(name.into(), id);
            }
        }
        Ok(location)
    }

    /// Whether another device has put the personal workspace in the app data folder.
    pub fn is_in_app_data(session: &Session, ending: &str) -> Result<bool> {
        Ok(!set_in_app_data(session, ending)?.is_empty())
    }

    /// From files that someone has picked with no link to say which is which.
    pub fn of_picked(session: &Session, ids: &[String]) -> Result<Self> {
        let mut location = Self::empty(session);
        for id in ids {
            let name = session.metadata(id)?.name;
            location.files.extend(FIXED_FILES.contains(&name.as_str()).then(|| (name, id.clone())));
        }
        Ok(location)
    }

    /// The names of the workspace's files that this account cannot open, or that are not named here. Those that
    /// have just been `picked` need only be readable.
    pub fn unseen(&self, session: &Session, picked: &[String]) -> Result<Vec<&'static str>> {
        session.use_resource_keys(self);
        let mut unseen = Vec::new();
        for name in FIXED_FILES {
            if !self.files.get(name).map_or(Ok(false), |id| {
                session.is_granted(id).map(|granted| granted.is_some_and(|granted| granted || picked.contains(id)))
            })? {
                unseen.push(name);
            }
        }
        Ok(unseen)
    }
}

/// Each file's id, and its name without the ending.
fn set_in_app_data(session: &Session, ending: &str) -> Result<Vec<(String, String)>> {
    let plain = |name: &str| name.strip_suffix(ending).filter(|name| FIXED_FILES.contains(name)).map(String::from);
    Ok(session.app_data()?.into_iter().filter_map(|(id, name)| Some((id, plain(&name)?))).collect())
}

impl Session {
    pub(crate) fn use_resource_keys(&self, location: &Location) {
        *self.resource_keys.lock() =
            location.resource_keys.iter().map(|(id, key)| format!("{id}/{key}")).collect::<Vec<_>>().join(",");
    }
}
