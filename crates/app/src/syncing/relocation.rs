//! Following a workspace whose files have moved.

use std::collections::BTreeSet;

use coterie_access::Action;
use coterie_content::view::View;
use coterie_content::view::people::open_note;
use coterie_device::place::Place;
use coterie_device::sign_ins::APP_DATA_ENDING;
use coterie_drive::Location;
use coterie_error::{ErrorCode, Result};
use coterie_keys::Hash;
use coterie_sync::{Progress, Report};

use super::{google_sign_in, remotes, rounds};
use crate::runtime::space::Space;

const FOLLOWED: &str = "followed_relocation";
const APP_DATA_LISTED: &str = "app_data_listed";
const DAY_MS: i64 = 86_400_000;

/// Uses this place from now on, whatever moves the log has told of so far.
pub fn move_to(view: &View, place: Place) -> Result<()> {
    rounds::set_place(view, place)?;
    Ok(view.store().set_meta(FOLLOWED, &last_relocation(view).map(|(record, _)| record))?)
}

/// Where the workspace has moved, if this device has yet to follow.
pub fn unfollowed_move(view: &View) -> Result<Option<Place>> {
    let followed: Option<Hash> = view.store().meta(FOLLOWED)?;
    Ok(last_relocation(view)
        .filter(|(record, _)| view.role().is_some() && followed != Some(*record))
        .map(|(_, place)| place))
}

/// Tells the members. The first release passes over a place that it cannot read, and would go on at the old one without
/// a word, so it is first told of a folder that it cannot find, and whose name it shows.
pub fn announce(view: &View, place: &Place) -> Result<()> {
    let notice = Place::Folder("/WebDAV or S3: update Coterie to follow it".into());
    let places = matches!(place, Place::Storage(_)).then_some(&notice).into_iter().chain([place]);
    view.transaction(|| {
        for place in places {
            view.workspace.sign(Action::Relocate(view.workspace.note(place)?))?;
        }
        Ok(())
    })
}

/// Gives whether the old place has got the log, and with it the move.
pub fn leave_word_at(space: &Space, old: &Place) -> bool {
    remotes::connect(old, &space.app).is_ok_and(|old| space.workspace.sync_access(old.remote()).is_ok())
}

/// After the personal workspace has left `old`. Gives a warning where its other devices cannot follow by themselves.
pub fn tell_own_devices(space: &Space, old: &Place, progress: &dyn Progress) -> Result<Option<String>> {
    let is_told = match rounds::place(space)? {
        Some(new) if new == *old => true,
        Some(Place::AppData(_)) | None => matches!(old, Place::AppData(_)),
        Some(new) => {
            announce(space, &new)?;
            move_to(space, new)?;
            rounds::sync_fully(space, progress)?;
            leave_word_at(space, old)
        }
    };
    Ok((!is_told).then(|| "If you have other devices, connect them too. They have not been told of the move.".into()))
}

/// Whether a place that holds the workspace is an earlier home of it, and not its present one by another path or name.
/// Going back there is a move, of which the others have to be told.
pub fn was_left(space: &Space, place: &Place) -> Result<bool> {
    let has_followed_a_move = last_relocation(space).is_some() && unfollowed_move(space)?.is_none();
    let Some(present) = rounds::place(space)?.filter(|present| present != place && has_followed_a_move) else {
        return Ok(false);
    };
    let names = |place: &Place| -> Result<BTreeSet<String>> {
        let files = remotes::connect(place, &space.app)?.remote().list().map_err(coterie_sync::Error::from)?;
        Ok(files.into_iter().map(|file| file.name).collect())
    };
    let is_there = remotes::holds(&present, &space.app, space.entry.id).unwrap_or(false);
    Ok(is_there && names(&present)? != names(place)?)
}

/// Drive's listings lag, so another device's set of app data files may show only later. They are looked for after
/// a minute, then at doubling intervals, and in the end daily.
pub fn with_twins(space: &Space, place: Place) -> Result<Place> {
    let Place::AppData(known) = &place else { return Ok(place) };
    let (first, last): (i64, i64) = space.store().meta(APP_DATA_LISTED)?.unwrap_or((space.now(), space.now()));
    let failing = space
        .account
        .entry_by_id(space.entry.id)?
        .and_then(|entry| entry.health.problem)
        .is_some_and(|problem| problem.code == ErrorCode::AccessLost);
    if !failing && !known.files.is_empty() && (space.now() - last).abs() < (last - first).clamp(60_000, DAY_MS) {
        return Ok(space.store().set_meta(APP_DATA_LISTED, &(first, last)).map(|()| place)?);
    }
    let (session, ending) =
        (google_sign_in::session(&space.app, &known.client)?.0, space.account.device.get::<String>(APP_DATA_ENDING)?);
    let found = Place::AppData(Location::in_app_data(&session, Some(known), &ending)?);
    rounds::set_place(space, found.clone())?;
    space.store().set_meta(APP_DATA_LISTED, &(first, space.now()))?;
    Ok(found)
}

fn last_relocation(view: &View) -> Option<(Hash, Place)> {
    let access = view.access();
    access.log.standing_general().rev().find_map(|entry| match &entry.record.action {
        Action::Relocate(note) => Some((entry.record.hash(), open_note(&access, entry, note)?)),
        _ => None,
    })
}

/// The path may be another system's.
fn last_name(path: &std::path::Path) -> String {
    path.to_string_lossy().split(['/', '\\']).rfind(|name| !name.is_empty()).unwrap_or_default().into()
}

/// A folder has another path on each device, so it is looked for under the admin's path and beside the old one.
/// Until the new remote can be read, the old one stays in use.
pub fn follow_relocation(space: &Space, present: &Place, report: &mut Report) -> Result<Option<Place>> {
    let Some(new) = unfollowed_move(space)? else { return Ok(None) };
    let beside = match (present, &new) {
        (Place::Folder(old), Place::Folder(new)) => Some(Place::Folder(old.with_file_name(last_name(new)))),
        _ => None,
    };
    let found = [new.clone()]
        .into_iter()
        .chain(beside)
        .find(|place| remotes::holds(place, &space.app, space.entry.id).unwrap_or(false));
    match (&found, new) {
        (Some(place), _) => move_to(space, place.clone())?,
        (None, Place::Folder(path)) => report.warnings.push(format!(
            "This workspace has moved to a folder called \"{}\". Show Coterie where that is on this device (`coterie workspace connect --folder DIR`).",
            last_name(&path)
        )),
        (None, Place::Storage(address)) => report.warnings.push(format!(
            "This workspace has moved to {0}. If you know that server, sign in to follow (`coterie storage login {0} --user USER --secret-stdin`).",
            address.host()
        )),
        (None, _) => report.warnings.push("This workspace has moved to new files on Google Drive. Pick them to follow it (`coterie drive pick`).".into()),
    }
    Ok(found.filter(|place| place != present))
}
