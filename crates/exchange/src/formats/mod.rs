//! One module for each format, and telling the JSON ones apart.

mod chatgpt;
mod chatlab;
mod citations;
mod claude;
mod librechat;
pub(crate) mod notes;
mod open_webui;
mod own;
pub(crate) mod prompts;

use std::io::Read;

use serde_json::Value;

use crate::entry::Emit;
use crate::files::Named;
use crate::json::{Loose, entries};
use crate::thread::Chat;
use crate::{Entry, Error, Files, Result};

fn chat(chat: Chat, files: &Files) -> Entry {
    chat.into_draft().map_or(Entry::Empty, |draft| Entry::Item(draft, files.clone()))
}

/// A file in which no entry is recognised, such as an export's `user.json`, gives nothing, not even failures.
pub(crate) fn json(text: impl Read, named: Named, emit: Emit) -> Result<()> {
    let (mut number, mut recognised, mut failures) = (0, false, Vec::new());
    entries(text, &mut |envelope, entry| {
        number += 1;
        let mut failed = |title: &str, reason: String| {
            let entry = if title.is_empty() { format!("entry {number}") } else { format!("\"{title}\"") };
            failures.push(Entry::Failed { entry: format!("{entry} in {}", named.path), reason });
        };
        match entry {
            Ok(entry) if envelope.get("format").is_some_and(|format| format == crate::export::FORMAT) => {
                recognised = true;
                match own::read(envelope, entry)? {
                    Some(draft) => emit(Entry::Item(draft, named.files.clone()))?,
                    None => failed("", "It is not an item as Coterie writes them.".into()),
                }
            }
            Ok(entry) if read(&entry, named.files, emit)? => recognised = true,
            Ok(entry) => failed(
                &[entry["title"].text(), entry["name"].text()].concat(),
                "It holds no messages in a form that Coterie knows.".into(),
            ),
            Err(error) => {
                recognised |= matches!(error, Error::TooLarge(_));
                failed("", error.to_string());
            }
        }
        if recognised { failures.drain(..).try_for_each(&mut *emit) } else { Ok(()) }
    })
}

/// False if the entry is in no known format.
fn read(entry: &Value, files: &Files, emit: Emit) -> Result<bool> {
    let conversation = match () {
        () if entry["mapping"].is_object() => chatgpt::read(entry, files),
        () if entry["chat_messages"].is_array() => claude::read(entry),
        () if entry["chat"].is_object() || entry["history"]["messages"].is_object() => open_webui::read(entry),
        () if entry.get("conversationId").is_some()
            && (entry["messages"].is_array() || entry["messagesTree"].is_array()) =>
        {
            librechat::read(entry)
        }
        () if entry.get("version").is_some() && entry["resources"].is_object() => {
            return chatlab::read(&entry["resources"], files, emit).map(|()| true);
        }
        () if entry["docs"].is_array() && entry.get("prompt_template").is_some() => {
            return claude::read_project(entry, emit).map(|()| true);
        }
        () if entry["data_files"].list().iter().any(|file| file.get("export_url").is_some()) => {
            return Err(Error::Invalid(
                "This is Claude's list of downloads, and holds no chats. Download the conversations zip that it links to, \
                 and the projects zip if you want projects, then import those."
                    .into(),
            ));
        }
        () => return Ok(false),
    };
    emit(chat(conversation, files)).map(|()| true)
}
