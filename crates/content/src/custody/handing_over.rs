//! Writing rescued work to the personal workspace.

use std::collections::HashMap;

use coterie_error::Result;
use coterie_model::{Draft, Id, Read, Unit, field, fields, kind};
use coterie_sync::{Blob, Workspace};

use super::Dial;
use crate::attachments::blobs_of;
use crate::intake::{Intake, Taken};
use crate::view::{NOTICE, View};

/// What has gone to the personal workspace.
#[derive(Clone, Default)]
pub struct Saved {
    pub items: usize,
    /// Files whose content was neither on this device nor within reach.
    pub lacking: usize,
    folder: String,
}

impl std::ops::AddAssign for Saved {
    fn add_assign(&mut self, more: Self) {
        (self.items, self.lacking) = (self.items + more.items, self.lacking + more.lacking);
        self.folder = std::mem::take(&mut self.folder).max(more.folder);
    }
}

impl Saved {
    /// In words. Nothing, if nothing was saved.
    pub fn told(&self) -> Vec<String> {
        let Self { items, lacking, folder } = self;
        let count = if *items == 1 { "1 item is".into() } else { format!("{items} items are") };
        let saved = format!(
            "Some of your work could not stay where it was. {count} in your personal workspace, in the folder \"{folder}\"."
        );
        let files = format!(
            "Files whose content has not reached this device: {lacking}. Another of your devices that has them adds them when it syncs."
        );
        [(*items, saved), (*lacking, files)].into_iter().filter(|(count, _)| *count > 0).map(|(_, text)| text).collect()
    }
}

fn each_queued(from: &Workspace, last: i64, mut visit: impl FnMut(i64, Draft) -> Result<()>) -> Result<()> {
    let mut after = 0;
    while let Some((row, draft)) = from.store.rescued_after(after)?.filter(|(row, _)| *row <= last) {
        visit(row, draft)?;
        after = row;
    }
    Ok(())
}

/// The same work, rescued twice or on two devices, makes one item.
fn id_by_content(draft: &Draft) -> Result<Id> {
    let mut content = draft.clone();
    content.fields.retain(|name, _| ![field::TRASHED, field::PARENT, field::PROFILE].contains(&name.as_str()));
    Ok(Id::named(&serde_json::to_string(&content)?))
}

/// Writes rescued work to the personal workspace, and only then forgets it here.
pub fn hand_over(view: &View, dial: Dial) -> Result<Saved> {
    hand_over_from(view, &view.workspace, dial)
}

/// `from` is the workspace itself, or another copy of it.
#[expect(clippy::disallowed_methods, reason = "the work is in the personal workspace by then")]
pub(super) fn hand_over_from(view: &View, from: &Workspace, dial: Dial) -> Result<Saved> {
    let (mut rows, mut ids, mut blobs) = (Vec::new(), HashMap::new(), Vec::new());
    each_queued(from, i64::MAX, |row, draft| {
        rows.push(row);
        ids.insert(draft.id, id_by_content(&draft)?);
        blobs.extend(blobs_of(&draft));
        Ok(())
    })?;
    let Some(last) = rows.last().copied() else { return Ok(Saved::default()) };
    let (personal, folder) = (View::personal(&view.account)?, format!("Saved from {}", view.entry.name));
    blobs.retain(|blob| !personal.workspace.has_blob(blob));
    let lacking = fetch(view, from, blobs, dial)?;
    let items = personal.transaction(|| write_queue(&personal, &folder, (from, last), &ids))?;
    let saved = Saved { items, lacking, folder };
    if items > 0 {
        view.store().set_meta(NOTICE, &saved.told().join(" "))?;
    }
    from.store.transaction(|| rows.iter().try_for_each(|row| from.store.forget_rescued(*row)))?;
    from.sweep()?;

    Ok(saved)
}

/// Brings the blobs to `from` from wherever they can still be had. Says how many could not.
fn fetch(view: &View, from: &Workspace, mut blobs: Vec<Blob>, dial: Dial) -> Result<usize> {
    blobs
        .iter()
        .filter(|blob| view.workspace.has_blob(blob))
        .try_for_each(|blob| view.workspace.copy_blob_to(blob, from))?;
    blobs.retain(|blob| !from.has_blob(blob));
    if let Some(remote) = (!blobs.is_empty()).then(dial).flatten() {
        // The text is saved whatever becomes of this, and keeps the key to each file.
        from.fetch_blobs(&blobs, &*remote).ok();
    }
    Ok(blobs.iter().filter(|blob| !from.has_blob(blob)).count())
}

/// Items that were saved together keep their folders and their references to each other. Says how many there are.
fn write_queue(personal: &View, title: &str, (from, last): (&Workspace, i64), ids: &HashMap<Id, Id>) -> Result<usize> {
    let set_trashed = |item: Id, with: Option<Id>| {
        personal.workspace.writer().save(Unit::item(item), None, fields! {field::TRASHED => with})
    };
    let (mut intake, mut copies, mut trashed) = (None, HashMap::new(), Vec::new());
    each_queued(from, last, |_, mut draft| {
        if kind::is_setting(draft.fields.text(field::KIND)) {
            return Ok(());
        }
        let intake = match &intake {
            Some(intake) => intake,
            None => {
                let fields = fields! {field::KIND => kind::FOLDER, field::TITLE => title};
                let folder = Intake::new(personal, None)?
                    .take(Draft { id: Id::named(title), fields, records: Vec::new() }, None)?
                    .0;
                set_trashed(folder, None)?;
                intake.insert(Intake::new(personal, personal.store().summary(folder)?.as_ref())?)
            }
        };
        let (source, id, was_trashed) = (draft.id, id_by_content(&draft)?, draft.fields.id(field::TRASHED));
        draft.fields.retain(|name, _| ![field::TRASHED, field::PRIVATE_AREA].contains(&name.as_str()));
        draft.fields.entry(field::KIND).or_insert(kind::CONVERSATION.into());
        let (copy, taken) = intake.copy(from, draft, id, &|other| ids.get(&other).copied())?;
        copies.insert(source, copy);
        match was_trashed {
            Some(with) => trashed.extend((taken == Taken::Imported).then_some((copy, with))),
            // An earlier copy may have been thrown away, in the belief that the original was safe.
            None => drop(set_trashed(copy, None)?),
        }
        Ok(())
    })?;
    for (copy, with) in trashed {
        set_trashed(copy, Some(copies.get(&with).copied().unwrap_or(copy)))?;
    }
    Ok(copies.len())
}
