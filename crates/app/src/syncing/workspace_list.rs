//! Keeping the registry true to each log, and the same on all of this account's devices.

use coterie_content::view::View;
use coterie_content::view::settings::{self, WORKSPACE};
use coterie_content::view::{description, people};
use coterie_device::place::Place;
use coterie_device::registry::{Entry, WorkspaceStatus};
use coterie_error::{ErrorCode, Result};
use coterie_sync::{Progress, Report};
use serde::{Deserialize, Serialize};

use super::rounds::{self, Synced};
use crate::runtime::events::Event;
use crate::runtime::space::Space;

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

/// Copies the log's facts into the registry, and the registry's into the personal workspace.
pub fn update_registry(space: &Space, sync: Option<&Result<Synced>>) -> Result<()> {
    let seen = Some((space.access().log.len(), space.me().id()));
    let is_stale = space.account.entry_by_id(space.entry.id)?.is_some_and(|entry| entry.notes_read != seen);
    let (mut before, mut after) = (None, None);
    // Another connection has taken a new identity, and has the true picture.
    let notes = (is_stale && space.workspace.is_current()? && !space.entry.is_personal())
        .then(|| people::of(space).map(|people| (description::of(space), people)))
        .transpose()?;
    space.account.change_entry(space.entry.id, |entry, registry| {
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
                (space.role().unwrap_or(entry.role), space.status(), people.present.len() as u32);
        }
        let health = &mut entry.health;
        match sync {
            Some(Ok(synced)) => {
                (health.last_sync, health.failing_since, health.problem, health.warnings) =
                    (Some(space.now()), None, None, synced.report.warnings.clone())
            }
            Some(Err(error)) if error.code != ErrorCode::Cancelled => {
                (health.failing_since, health.problem) =
                    (health.failing_since.or(Some(space.now())), Some(error.clone()));
            }
            _ => {}
        }
        after = Some(entry.clone());
    })?;
    let Some(entry) = after.filter(|entry| !entry.is_personal()) else { return Ok(()) };
    let unchanged = before
        == Some((entry.slug.clone(), entry.name.clone(), entry.role, space.entry.place.clone(), true))
        && entry.place == space.entry.place;
    if unchanged
        || entry.place.is_none()
        || matches!(entry.status, WorkspaceStatus::Removed | WorkspaceStatus::Deleted | WorkspaceStatus::Requested)
    {
        return Ok(());
    }
    let membership = Membership { slug: entry.slug, name: entry.name, role: entry.role, place: entry.place };
    settings::set(&*Space::personal(&space.app)?, WORKSPACE, &space.entry.id.to_string(), &membership)
}

/// A workspace that came from a backup takes the remote that the account knows for it.
pub fn adopt_place(space: &Space) -> Result<()> {
    if space.entry.is_personal() || rounds::place(space)?.is_some() {
        return Ok(());
    }
    let known: Option<Membership> =
        settings::get(&*Space::personal(&space.app)?, WORKSPACE, &space.entry.id.to_string())?;
    known.and_then(|known| known.place).map_or(Ok(()), |place| rounds::set_place(space, place))
}

/// Registers the shared workspaces that this account has joined on other devices, and gives those that are new here.
pub fn register_known(personal: &View) -> Result<Vec<Entry>> {
    let (account, mut new) = (&personal.account, Vec::new());
    for (id, Membership { slug, name, role, place }) in settings::all(personal, WORKSPACE)? {
        let Ok(id) = id.parse() else { continue };
        let is_new = match account.entry_by_id(id)? {
            Some(known) => known.place.is_none() && place.is_some(),
            None => !account.registry()?.forgotten.contains(&id),
        };
        if is_new {
            new.push(account.register(Entry::new(id, slug, name, role, place))?);
        }
    }
    Ok(new)
}

/// Registers those, and downloads them.
pub fn adopt_workspaces(space: &Space, progress: &dyn Progress, report: &mut Report) -> Result<()> {
    for entry in register_known(space)? {
        let name = entry.name.clone();
        if let Err(error) = rounds::sync_fully(&Space::open(&space.app, entry)?, progress) {
            report.warnings.push(format!("{name} could not be downloaded yet. {error}"));
        }
        space.app.events.emit(Event::Workspaces);
    }
    Ok(())
}
