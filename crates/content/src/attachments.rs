//! Where blobs appear in fields: a file's own content, and a message's attachments.

use std::io::Read as _;

use coterie_device::place::Place;
use coterie_error::{ErrorCode, Result};
use coterie_model::{Draft, Fields, Id, Read, field};
use coterie_sync::{Blob, MAX_FIXED_BLOB_BYTES};
use serde::Deserialize;
use serde_json::Value;

use crate::view::View;

pub const BLOB: &str = field::BLOB;
pub const NAME: &str = field::NAME;
pub const MEDIA_TYPE: &str = field::MEDIA_TYPE;
/// In an export: the file beside it that holds the content.
pub const FILE: &str = field::FILE;

/// Says which reader took the text, and from which blob, since an earlier release replaces a file and leaves this.
pub const READ_AS: &str = "_read_as";
const READER: u32 = 2;

pub fn reading_mark(blob: &Blob) -> Value {
    format!("{READER} {}", &blob.id.to_string()[..16]).into()
}

/// An attachment has a name, and a file a title.
pub fn name_of(holder: &Fields) -> &str {
    Some(holder.text(field::TITLE)).filter(|title| !title.is_empty()).unwrap_or(holder.text(NAME))
}

pub fn blob_of(holder: &Fields) -> Option<Blob> {
    Blob::deserialize(holder.get(BLOB)?).ok()
}

pub fn attachments(fields: &Fields) -> impl Iterator<Item = &Fields> {
    fields.get(field::ATTACHMENTS).and_then(Value::as_array).into_iter().flatten().filter_map(Value::as_object)
}

pub fn blobs_of(draft: &Draft) -> impl Iterator<Item = Blob> {
    let all = [&draft.fields].into_iter().chain(draft.records.iter().map(|(_, fields)| fields));
    all.flat_map(|fields| [fields].into_iter().chain(attachments(fields))).filter_map(blob_of)
}

/// Visits the fields themselves, then each attachment.
pub fn each_holder(fields: &mut Fields, mut visit: impl FnMut(&mut Fields) -> Result<()>) -> Result<()> {
    visit(fields)?;
    fields
        .get_mut(field::ATTACHMENTS)
        .and_then(Value::as_array_mut)
        .into_iter()
        .flatten()
        .filter_map(Value::as_object_mut)
        .try_for_each(visit)
}

/// Seals the content, and puts the reference and the media type in `holder`. Its text is the caller's to put there.
pub fn seal_into(view: &View, holder: &mut Fields, content: &mut dyn std::io::Read) -> Result<()> {
    let mut start = Vec::new();
    content.take(16).read_to_end(&mut start)?;
    if holder.text(MEDIA_TYPE).is_empty() {
        holder.insert(MEDIA_TYPE.into(), coterie_exchange::media_type(name_of(holder), &start).into());
    }
    let blob = view.workspace.store_blob(&mut start.chain(content))?;
    holder.extend([(READ_AS.into(), reading_mark(&blob)), (BLOB.into(), serde_json::to_value(blob)?)]);
    Ok(())
}

pub fn require_room_for(view: &View, bytes: u64) -> Result<()> {
    if bytes > coterie_sync::MAX_BLOB_BYTES {
        return Err(coterie_sync::Error::BlobTooLarge.into());
    }
    let is_capped = matches!(view.entry.place, Some(Place::Drive(_) | Place::AppData(_)));
    let message = format!(
        "A workspace on Google Drive holds {} MB of files in all. Erase some, or use a synced folder.",
        MAX_FIXED_BLOB_BYTES >> 20
    );
    ErrorCode::TooLarge.unless(!is_capped || view.workspace.blob_bytes()? + bytes <= MAX_FIXED_BLOB_BYTES, message)
}

/// Makes the blobs that these fields name travel with the item.
pub fn use_blobs(view: &View, item: Id, fields: &Fields) -> Result<()> {
    Ok([fields]
        .into_iter()
        .chain(attachments(fields))
        .filter_map(blob_of)
        .try_for_each(|blob| view.workspace.use_blob(item, &blob))?)
}

pub const MAX_IMAGE_BYTES: u64 = 20 << 20;
pub const IMAGE_TYPES: [&str; 4] = ["image/png", "image/jpeg", "image/gif", "image/webp"];

/// Whether it is a picture that a window and a model can be given.
pub fn is_image(holder: &Fields) -> bool {
    IMAGE_TYPES.contains(&holder.text(MEDIA_TYPE)) && blob_of(holder).is_some_and(|blob| blob.size <= MAX_IMAGE_BYTES)
}

/// The bytes of such a picture, once they have reached this device.
pub fn image_in(view: &View, holder: &Fields) -> Result<Option<Vec<u8>>> {
    let (blob, mut bytes) =
        (blob_of(holder).filter(|blob| is_image(holder) && view.workspace.has_blob(blob)), Vec::new());
    Ok(blob.map(|blob| view.workspace.read_blob(&blob, &mut bytes).map(|()| bytes)).transpose()?)
}
