//! Reading again the files that an earlier release stored, which could read fewer kinds of them, and read some wrongly.

use coterie_error::Result;
use coterie_exchange::{MAX_EXTRACTED_FROM, Reading, extract_text};
use coterie_keys::Hash;
use coterie_model::{Fields, Id, Read, Unit, field, kind};
use coterie_store::Item;
use coterie_sync::Blob;

use crate::attachments::{READ_AS, attachments, blob_of, is_image, name_of, reading_mark};
use crate::view::View;

/// `None` where what is stored will do.
fn read(view: &View, holder: &Fields, blob: &Blob) -> Option<Reading> {
    if holder.get(READ_AS) == Some(&reading_mark(blob)) || is_image(holder) || blob.size > MAX_EXTRACTED_FROM {
        return None;
    }
    let mut bytes = Vec::new();
    view.workspace.read_blob(blob, &mut bytes).ok()?;
    let reading = extract_text(name_of(holder), &bytes[..]).ok()?;
    let is_no_better = reading.text == holder.text(field::TEXT)
        && reading.problem.as_deref().unwrap_or_default() == holder.text(field::UNREAD);
    let is_worse = reading.text.is_empty() && !holder.text(field::TEXT).is_empty() && !holder.contains_key(READ_AS);
    (!is_no_better && !is_worse).then_some(reading)
}

/// Adds to `done` those of the item's `blobs` that need no more. One that has not reached this device waits.
fn read_in(
    view: &View,
    item: Id,
    blobs: &[Hash],
    done: &mut Vec<(Id, Hash)>,
    goes_on: &dyn Fn() -> bool,
) -> Result<usize> {
    let (store, mut count, mut waiting) = (view.store(), 0, Vec::new());
    let own = store.state(Unit::item(item))?.map(|(_, fields)| (Unit::item(item), fields));
    let messages =
        store.records(item, Some(kind::MESSAGE))?.into_iter().map(|it| (Unit::record(item, it.link.id), it.fields));
    for (unit, fields) in own.into_iter().chain(messages) {
        for holder in [&fields].into_iter().chain(attachments(&fields)) {
            let Some(blob) = blob_of(holder).filter(|blob| blobs.contains(&blob.id)) else { continue };
            if !view.workspace.has_blob(&blob) || !goes_on() {
                waiting.push(blob.id);
            } else if let Some(Reading { text, problem }) = read(view, holder, &blob) {
                store.transaction(|| store.keep_reading(unit, &blob.id, &text, problem.as_deref()))?;
                count += 1;
            }
        }
    }
    done.extend(blobs.iter().filter(|blob| !waiting.contains(blob)).map(|blob| (item, *blob)));
    Ok(count)
}

/// Newest first, in one item or in all, for as long as it `goes_on`. Says how many now read otherwise.
pub fn catch_up(view: &View, only: Option<Id>, goes_on: &dyn Fn() -> bool) -> Result<usize> {
    let (store, mut done, mut count) = (view.store(), Vec::new(), 0);
    // A blob's use can be known before the message that names it is shown.
    if store.in_transaction() || store.has_stale()? {
        return Ok(0);
    }
    let mut unread = store.unread_blobs()?;
    unread.retain(|(item, _)| only.is_none_or(|only| only == *item));
    for uses in unread.chunk_by(|a, b| a.0 == b.0).take_while(|_| goes_on()) {
        count += read_in(view, uses[0].0, &uses.iter().map(|(_, blob)| *blob).collect::<Vec<_>>(), &mut done, goes_on)?;
    }
    if !done.is_empty() {
        store.transaction(|| done.iter().try_for_each(|(item, blob)| store.mark_blob_read(*item, blob)))?;
    }
    Ok(count)
}

/// A file's fields with its text as this release reads it, for showing and never for saving.
pub fn file_as_read(view: &View, file: &Item) -> Result<Fields> {
    // With a full disk, what is stored will do.
    catch_up(view, Some(file.summary.id), &|| true).ok();
    Ok(view.store().as_read(Unit::item(file.summary.id), file.fields.clone())?)
}
