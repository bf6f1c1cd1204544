//! Reading the files that a draft names, before it is written, so that no transaction waits for a parser.

use std::io::{self, Read as _};

use coterie_model::{Draft, Fields, Read, field};
use serde_json::Value;

use crate::{Entry, Error, Files, Reading, Result, extract_text, media_type};

/// What one message's attachments may add to it, well within what it can hold.
const MOST_TEXT_IN_A_MESSAGE: usize = 6 << 20;

/// To its end, so that a damaged file is found now. Also gives how it begins.
fn read(files: &Files, file: &str, name: &str) -> Result<(Reading, Vec<u8>)> {
    files.read(file, |content| {
        let mut start = Vec::new();
        content.take(16).read_to_end(&mut start)?;
        let reading = extract_text(name, start.chain(&mut *content))?;
        io::copy(content, &mut io::sink()).map(|_| (reading, start)).map_err(Error::from)
    })?
}

/// `room` is for its text. Gives what there is to tell.
fn read_one(holder: &mut Fields, files: &mut Files, within: Option<&str>, room: &mut usize) -> Option<Entry> {
    let name = holder.text(if within.is_some() { field::NAME } else { field::TITLE }).to_owned();
    let called = within.map_or_else(|| format!("\"{name}\""), |title| format!("\"{name}\" in \"{title}\""));
    if let Some((file, media_type)) = files.take_in(holder.text(field::FILE)) {
        holder.insert(field::FILE.into(), file.into());
        holder.insert(field::MEDIA_TYPE.into(), media_type.into());
    }
    let (file, has_text) = (holder.text(field::FILE).to_owned(), !holder.text(field::TEXT).is_empty());
    if file.is_empty() {
        return (within.is_some() && !has_text).then(|| Entry::left_out(called, "The export has only its name."));
    }
    files.settle(&file);
    let (mut reading, start) = match read(files, &file, &name) {
        Ok(read) => read,
        Err(error) => {
            holder.remove(field::FILE);
            return Some(Entry::left_out(called, &error.to_string()));
        }
    };
    // An export's word for a file's type can be wrong, or as vague as "image".
    let found = media_type("", &start);
    if holder.text(field::MEDIA_TYPE) != found
        && (found.starts_with("image/") || !holder.text(field::MEDIA_TYPE).contains('/'))
    {
        holder.remove(field::MEDIA_TYPE);
    }
    if reading.text.len() > *room {
        reading.text.truncate(reading.text.floor_char_boundary(*room));
        reading.problem = Some("Not all of its text is read, since its message has so much.".into());
    }
    *room -= reading.text.len();
    // The app that exported it may have read a scan.
    if has_text && reading.text.is_empty() {
        return None;
    }
    holder.extend((!reading.text.is_empty()).then(|| (field::TEXT.into(), reading.text.into())));
    holder.remove(field::UNREAD);
    holder.insert(field::UNREAD.into(), reading.problem.clone()?.into());
    Some(Entry::Warning(format!("{called}: {}", reading.problem?)))
}

pub(super) fn read_files(draft: &mut Draft, files: &mut Files) -> Vec<Entry> {
    let title = draft.fields.text(field::TITLE).to_owned();
    let mut told = Vec::from_iter(read_one(&mut draft.fields, files, None, &mut { usize::MAX }));
    for (_, message) in &mut draft.records {
        let mut room = MOST_TEXT_IN_A_MESSAGE;
        let holders = message.get_mut(field::ATTACHMENTS).and_then(Value::as_array_mut).into_iter().flatten();
        told.extend(holders.filter_map(|it| read_one(it.as_object_mut()?, files, Some(&title), &mut room)));
    }
    told
}
