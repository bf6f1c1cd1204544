//! Following a workspace whose files have moved.

use coterie_access::Action;
use coterie_drive::Location;
use coterie_keys::Hash;
use coterie_sync::Report;

use super::remotes::Place;
use crate::error::{ErrorCode, Result};
use crate::people::open_note;
use crate::runtime::space::Space;

const FOLLOWED: &str = "followed_relocation";
const APP_DATA_LISTED: &str = "app_data_listed";
const DAY_MS: i64 = 86_400_000;

impl Space {
    /// Uses this place from now on, whatever moves the log has told of so far.
    pub fn move_to(&self, place: Place) -> Result<()> {
        self.set_place(place)?;
        Ok(self.store.set_meta(FOLLOWED, &self.last_relocation().map(|(record, _)| record))?)
    }

    /// Where the workspace has moved, if this device has yet to follow.
    pub fn unfollowed_move(&self) -> Result<Option<Place>> {
        let followed: Option<Hash> = self.store.meta(FOLLOWED)?;
        Ok(self
            .last_relocation()
            .filter(|(record, _)| self.role().is_some() && followed != Some(*record))
            .map(|(_, place)| place))
    }

    /// Drive's listings lag, so another device's set of app data files may show only later. They are looked for after
    /// a minute, then at doubling intervals, and in the end daily.
    pub fn with_twins(&self, place: Place) -> Result<Place> {
        let Place::AppData(known) = &place else { return Ok(place) };
        let (first, last): (i64, i64) = self.store.meta(APP_DATA_LISTED)?.unwrap_or((self.now(), self.now()));
        let failing = self
            .account
            .entry_by_id(self.id)?
            .and_then(|entry| entry.health.problem)
            .is_some_and(|problem| problem.code == ErrorCode::AccessLost);
        if !failing && (self.now() - last).abs() < (last - first).clamp(60_000, DAY_MS) {
            return Ok(self.store.set_meta(APP_DATA_LISTED, &(first, last)).map(|()| place)?);
        }
        let found = Place::AppData(Location::in_app_data(&self.app.google(&known.client)?.0, Some(known))?);
        self.set_place(found.clone())?;
        self.store.set_meta(APP_DATA_LISTED, &(first, self.now()))?;
        Ok(found)
    }

    fn last_relocation(&self) -> Option<(Hash, Place)> {
        let access = self.access();
        access.log.general().rev().filter(|entry| access.log.stands(entry)).find_map(|entry| {
            match &entry.record.action {
                Action::Relocate(note) => Some((entry.record.hash(), open_note(&access, entry, note)?)),
                _ => None,
            }
        })
    }

    /// A folder has another path on each device, so it is looked for under the admin's path and beside the old one.
    /// Until the new remote can be read, the old one stays in use.
    pub fn follow_relocation(&self, present: &Place, report: &mut Report) -> Result<Option<Place>> {
        let Some(new) = self.unfollowed_move()? else { return Ok(None) };
        let beside = match (present, &new) {
            (Place::Folder(old), Place::Folder(new)) => {
                new.file_name().map(|name| Place::Folder(old.with_file_name(name)))
            }
            _ => None,
        };
        let found =
            [new.clone()].into_iter().chain(beside).find(|place| place.holds(&self.app, self.id).unwrap_or(false));
        match (&found, new) {
            (Some(place), _) => self.move_to(place.clone())?,
            (None, Place::Folder(path)) => report.warnings.push(format!(
                "This workspace has moved to a folder called \"{}\". Show Coterie where that is on this device (`coterie workspace connect --folder DIR`).",
                path.file_name().unwrap_or_default().to_string_lossy()
            )),
            (None, _) => report.warnings.push("This workspace has moved to new files on Google Drive. Pick them to follow it (`coterie drive pick`).".into()),
        }
        Ok(found.filter(|place| place != present))
    }
}
