//! Keeping the registry true to each log, and the same on all of this account's devices.

use coterie_sync::{Progress, Report};
use serde::{Deserialize, Serialize};

use super::remotes::Place;
use super::rounds::Synced;
use crate::error::{ErrorCode, Result};
use crate::registry::{Entry, WorkspaceStatus};
use crate::runtime::events::Event;
use crate::runtime::space::Space;
use crate::settings::WORKSPACE;

/// Begins the slug of a workspace whose name is not known yet.
pub const PLACEHOLDER_SLUG: &str = "asked-to-join";

/// A shared workspace as the personal one remembers it, for this account's other devices.
#[derive(Serialize, Deserialize)]
struct Membership {
    slug: String,
    name: String,
    role: coterie_access::Role,
    place: Option<Place>,
}

impl Space {
    /// Copies the log's facts into the registry, and the registry's into the personal workspace.
    pub fn update_registry(&self, sync: Option<&Result<Synced>>) -> Result<()> {
        let seen = Some((self.access().log.len(), self.me.id()));
        let is_stale = self.account.entry_by_id(self.id)?.is_some_and(|entry| entry.notes_read != seen);
        let (mut before, mut after) = (None, None);
        // Another connection has taken a new identity, and has the true picture.
        let notes = (is_stale && self.is_current()? && !self.entry.is_personal())
            .then(|| self.people().map(|people| (self.description(), people)))
            .transpose()?;
        self.account.change_entry(self.id, |entry, registry| {
            before = Some((
                entry.slug.clone(),
                entry.name.clone(),
                entry.role,
                entry.place.clone(),
                entry.health.last_sync.is_some(),
            ));
            if let Some((description, people)) = notes {
                entry.notes_read = seen;
                if let Some(name) = description.name.filter(|name| *name != entry.name) {
                    // Someone who asked to join learns the name only now.
                    if entry.slug.starts_with(PLACEHOLDER_SLUG) {
                        entry.slug = registry.slug_for(&name);
                    }
                    entry.name = name;
                }
                entry.description = description.description.unwrap_or_default();
                (entry.role, entry.status, entry.members) =
                    (self.role().unwrap_or(entry.role), self.status(), people.present.len() as u32);
            }
            let health = &mut entry.health;
            match sync {
                Some(Ok(synced)) => {
                    (health.last_sync, health.failing_since, health.problem, health.warnings) =
                        (Some(self.now()), None, None, synced.report.warnings.clone())
                }
                Some(Err(error)) if error.code != ErrorCode::Cancelled => {
                    (health.failing_since, health.problem) =
                        (health.failing_since.or(Some(self.now())), Some(error.clone()));
                }
                _ => {}
            }
            after = Some(entry.clone());
        })?;
        let Some(entry) = after.filter(|entry| !entry.is_personal()) else { return Ok(()) };
        let unchanged = before
            == Some((entry.slug.clone(), entry.name.clone(), entry.role, self.entry.place.clone(), true))
            && entry.place == self.entry.place;
        if unchanged
            || entry.place.is_none()
            || matches!(entry.status, WorkspaceStatus::Removed | WorkspaceStatus::Deleted | WorkspaceStatus::Requested)
        {
            return Ok(());
        }
        let membership = Membership { slug: entry.slug, name: entry.name, role: entry.role, place: entry.place };
        Self::personal(&self.app)?.set_setting(WORKSPACE, &self.id.to_string(), &membership)
    }

    /// A workspace that came from a backup takes the remote that the account knows for it.
    pub fn adopt_place(&self) -> Result<()> {
        if self.entry.is_personal() || self.place()?.is_some() {
            return Ok(());
        }
        let known: Option<Membership> = Self::personal(&self.app)?.setting(WORKSPACE, &self.id.to_string())?;
        known.and_then(|known| known.place).map_or(Ok(()), |place| self.set_place(place))
    }

    /// Registers and downloads the shared workspaces that this account has joined on other devices.
    pub fn adopt_workspaces(&self, progress: &dyn Progress, report: &mut Report) -> Result<()> {
        for (id, Membership { slug, name, role, place }) in self.settings(WORKSPACE)? {
            let Ok(id) = id.parse() else { continue };
            let is_new = match self.account.entry_by_id(id)? {
                Some(known) => known.place.is_none() && place.is_some(),
                None => !self.account.registry()?.forgotten.contains(&id),
            };
            if is_new {
                let entry = self.account.register(Entry::new(id, slug, name.clone(), role, place))?;
                if let Err(error) = Self::open(&self.app, entry)?.sync_fully(progress) {
                    report.warnings.push(format!("{name} could not be downloaded yet. {error}"));
                }
                self.app.events.emit(Event::Workspaces);
            }
        }
        Ok(())
    }
}
