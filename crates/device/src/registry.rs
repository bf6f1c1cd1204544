//! The shared workspaces on this device, and which workspace is active.

use coterie_access::Role;
use coterie_error::{Error, ErrorCode, Result};
use coterie_keys::Hash;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::account::Account;
use crate::place::Place;

pub const PERSONAL: &str = "personal";
const REGISTRY: &str = "registry";
const SLUG_CHARS: std::ops::RangeInclusive<usize> = 3..=48;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, TS, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum WorkspaceStatus {
    #[default]
    Active,
    Archived,
    Removed,
    Deleted,
    /// Two transfers of ownership clash, so no one can administer it.
    Frozen,
    /// This account has asked to join, and waits for an admin.
    Requested,
}

/// How the last sync went.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Health {
    pub last_sync: Option<i64>,
    pub failing_since: Option<i64>,
    pub problem: Option<Error>,
    pub warnings: Vec<String>,
}

/// Enough to list a workspace without opening it. The access log is the truth, and each sync copies from it.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    pub id: Hash,
    pub slug: String,
    pub name: String,
    pub description: String,
    pub role: Role,
    pub status: WorkspaceStatus,
    pub members: u32,
    pub place: Option<Place>,
    pub health: Health,
    /// How many records the log had, and who this member was, when its notes were last read.
    #[serde(default)]
    pub notes_read: Option<(usize, coterie_keys::Signer)>,
}

impl Entry {
    pub fn new(id: Hash, slug: String, name: String, role: Role, place: Option<Place>) -> Self {
        Self {
            id,
            slug,
            name,
            description: String::new(),
            role,
            status: WorkspaceStatus::Active,
            members: 1,
            place,
            health: Health::default(),
            notes_read: None,
        }
    }

    pub fn is_personal(&self) -> bool {
        self.slug == PERSONAL
    }
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Registry {
    pub shared: Vec<Entry>,
    /// `None` while the personal workspace is active.
    active: Option<Hash>,
    personal_place: Option<Place>,
    personal_health: Health,
    /// The account's workspaces that this device is to do without.
    #[serde(default)]
    pub forgotten: Vec<Hash>,
    /// Workspaces that have left this device, and whose directories are still to be removed.
    #[serde(default)]
    pub dropped: Vec<Hash>,
}

impl Registry {
    pub fn is_active(&self, entry: &Entry) -> bool {
        self.active.map_or(entry.is_personal(), |active| active == entry.id)
    }

    pub fn activate(&mut self, entry: &Entry) {
        self.active = Some(entry.id).filter(|_| !entry.is_personal());
    }

    pub fn remove(&mut self, id: Hash) {
        self.shared.retain(|entry| entry.id != id);
        self.active.take_if(|active| *active == id);
        self.dropped.extend((!self.dropped.contains(&id)).then_some(id));
    }

    pub fn check_slug(&self, slug: &str) -> Result<()> {
        let is_plain = slug.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit() || byte == b'-');
        ErrorCode::Invalid.unless(
            is_plain && SLUG_CHARS.contains(&slug.len()),
            "A slug has 3 to 48 lower-case letters, digits and hyphens.",
        )?;
        ErrorCode::Invalid.unless(slug != PERSONAL, "The slug \"personal\" is reserved.")?;
        let is_free = self.shared.iter().all(|entry| entry.slug != slug);
        ErrorCode::Conflict
            .unless(is_free, format!("Another workspace on this device has the slug \"{slug}\". Choose another."))
    }

    /// A free slug that resembles the name.
    pub fn slug_for(&self, name: &str) -> String {
        let folded = coterie_store::fold(name);
        let mut stem = folded
            .split(|c: char| !c.is_ascii_alphanumeric())
            .filter(|word| !word.is_empty())
            .collect::<Vec<_>>()
            .join("-");
        stem.truncate(*SLUG_CHARS.end() - 4);
        let stem = match stem.trim_end_matches('-') {
            "" => "workspace".into(),
            short if short.len() < *SLUG_CHARS.start() => format!("{short}-workspace"),
            stem => stem.to_owned(),
        };
        let mut candidates = (1..).map(|number| if number == 1 { stem.clone() } else { format!("{stem}-{number}") });
        candidates.find(|slug| self.check_slug(slug).is_ok()).unwrap_or(stem)
    }
}

impl Account {
    pub fn registry(&self) -> Result<Registry> {
        self.device.get(REGISTRY)
    }

    pub fn change_registry<T>(&self, change: impl FnOnce(&mut Registry) -> Result<T>) -> Result<T> {
        self.device.update(REGISTRY, change)
    }

    /// The personal workspace, then the shared ones.
    pub fn entries(&self, registry: &Registry) -> Vec<Entry> {
        let personal = Entry::new(
            self.personal_id,
            PERSONAL.into(),
            "Personal".into(),
            Role::Owner,
            registry.personal_place.clone(),
        );
        [Entry { health: registry.personal_health.clone(), ..personal }]
            .into_iter()
            .chain(registry.shared.clone())
            .collect()
    }

    /// The workspace with this slug, or the active one.
    pub fn entry(&self, slug: Option<&str>) -> Result<Entry> {
        let registry = self.registry()?;
        let found = self
            .entries(&registry)
            .into_iter()
            .find(|entry| slug.map_or(registry.is_active(entry), |slug| entry.slug == slug));
        found.ok_or_else(|| {
            ErrorCode::NotFound.because(format!(
                "There is no workspace \"{}\" here (`coterie workspace list` shows them).",
                slug.unwrap_or_default()
            ))
        })
    }

    pub fn entry_by_id(&self, id: Hash) -> Result<Option<Entry>> {
        Ok(self.entries(&self.registry()?).into_iter().find(|entry| entry.id == id))
    }

    /// Does nothing if the workspace has been forgotten meanwhile.
    pub fn change_entry(&self, id: Hash, change: impl FnOnce(&mut Entry, &Registry)) -> Result<()> {
        self.change_registry(|registry| {
            let Some(mut entry) = self.entries(registry).into_iter().find(|entry| entry.id == id) else {
                return Ok(());
            };
            change(&mut entry, registry);
            match registry.shared.iter_mut().find(|other| other.id == id) {
                Some(shared) => *shared = entry,
                None => (registry.personal_place, registry.personal_health) = (entry.place, entry.health),
            }
            Ok(())
        })
    }

    /// Adds the workspace, or updates its place. Its slug gives way if it is taken. Gives it as it is registered.
    pub fn register(&self, mut entry: Entry) -> Result<Entry> {
        self.change_registry(|registry| {
            registry.forgotten.retain(|id| *id != entry.id);
            registry.dropped.retain(|id| *id != entry.id);
            if let Some(known) = registry.shared.iter_mut().find(|known| known.id == entry.id) {
                known.place = entry.place;
                return Ok(known.clone());
            }
            if registry.check_slug(&entry.slug).is_err() {
                entry.slug = registry.slug_for(&entry.name);
            }
            registry.shared.push(entry.clone());
            Ok(entry)
        })
    }

    pub fn activate(&self, entry: &Entry) -> Result<()> {
        self.change_registry(|registry| {
            registry.activate(entry);
            Ok(())
        })
    }
}
