//! One module for each format, and telling the JSON ones apart.

mod chatbox;
pub(crate) mod chatgpt;
mod chatlab;
mod cherry_studio;
mod citations;
mod claude;
mod deepseek;
mod gemini;
pub(crate) mod jan;
pub(crate) mod keeping;
mod librechat;
mod open_webui;
mod own;
pub(crate) mod prompts;

use std::cell::LazyCell;
use std::io::Read;

use coterie_documents::Format;
use serde_json::Value;

use self::keeping::Keeping;
use crate::bundle::folder_of;
use crate::entry::Emit;
use crate::json::{Loose, entries};
use crate::thread::Chat;
use crate::{Entry, Error, Files, Result};

/// HTML with more tags than this is read as a document is, within that reader's limits.
const MOST_TAGS_READ_AT_ONCE: usize = 4000;

fn chat(chat: Chat, files: &Files) -> Entry {
    let name = format!("\"{}\"", if chat.title.trim().is_empty() { "Untitled" } else { &chat.title });
    chat.into_draft().map_or(Entry::Empty(name), |draft| Entry::Item(draft, files.clone()))
}

pub(crate) fn markdown_of(html: &str) -> String {
    if html.matches('<').count() <= MOST_TAGS_READ_AT_ONCE {
        return coterie_documents::html_to_markdown(html);
    }
    let reading = coterie_documents::text(Format::Html, html.into());
    if reading.problem.is_none() { reading.text } else { html.into() }
}

/// Gives the folder of a chat export, if this is one. A file in which no entry is recognised, such as an export's
/// `user.json`, gives nothing, not even failures.
pub(crate) fn json(text: impl Read, files: &Files, emit: Emit) -> Result<Option<(String, Keeping)>> {
    let (mut number, mut recognised, mut failures) = (0, false, Vec::new());
    let (mut keeping, mut activity, names) =
        (None, gemini::Activity::default(), LazyCell::new(|| chatgpt::names(files)));
    let read_all = entries(text, &mut |envelope, entry| {
        number += 1;
        let mut failed = |title: &str, reason: String| {
            let entry = if title.is_empty() { format!("entry {number}") } else { format!("\"{title}\"") };
            failures.push(Entry::Failed { entry: format!("{entry} in {}", files.path()), reason });
        };
        let found = match entry {
            Ok(entry) if envelope.get("format").is_some_and(|format| format == crate::export::FORMAT) => {
                recognised = true;
                match own::read(envelope, entry)? {
                    Some(draft) => emit(Entry::Item(draft, files.clone()))?,
                    None => failed("", "It is not an item as Coterie writes them.".into()),
                }
                None
            }
            Ok(entry) if gemini::is_its(&entry) => {
                activity.add(&entry, files, emit).map(|()| Some(Keeping::AllButRecords))?
            }
            Ok(entry) if envelope.contains_key(crate::json::IN_SESSIONS) || chatbox::is_its(&entry) => {
                chatbox::read(&entry, &Default::default(), files, emit).map(|()| Some(Keeping::AllButRecords))?
            }
            Ok(entry) => read(&entry, files, &|| &names, emit)?.or_else(|| {
                let title = [entry["title"].text(), entry["name"].text()].concat();
                failed(&title, "It holds no messages in a form that Coterie knows.".into());
                None
            }),
            Err(error) => {
                recognised |= matches!(error, Error::TooLarge(_));
                failed("", error.to_string());
                None
            }
        };
        (keeping, recognised) = (found.or(keeping), recognised || found.is_some());
        if recognised { failures.drain(..).try_for_each(&mut *emit) } else { Ok(()) }
    });
    activity.finish(files, emit)?;
    match read_all {
        // What came before the fault has been taken, so the files beside it are still that export's.
        Err(error @ (Error::Invalid(_) | Error::TooLarge(_))) if keeping.is_some() => {
            emit(Entry::Failed { entry: format!("the rest of {}", files.path()), reason: error.to_string() })?
        }
        ended => ended?,
    }
    Ok(keeping.map(|keeping| (folder_of(files.path()).into(), keeping)))
}

/// `None` if the entry is in no known format.
fn read<'a>(entry: &Value, files: &Files, names: &dyn Fn() -> &'a Value, emit: Emit) -> Result<Option<Keeping>> {
    let conversation = match () {
        () if deepseek::is_its(entry) => deepseek::read(entry),
        () if entry["mapping"].is_object() => chatgpt::read(entry, files, names()),
        () if entry["chat_messages"].is_array() => claude::read(entry),
        () if entry["chat"].is_object() || entry["history"]["messages"].is_object() => open_webui::read(entry),
        () if entry.get("conversationId").is_some()
            && (entry["messages"].is_array() || entry["messagesTree"].is_array()) =>
        {
            librechat::read(entry)
        }
        () if entry["format"] == "chatbox-backup" => return chatbox::read_backup(entry, files, emit).map(Some),
        () if entry["indexedDB"]["topics"].is_array() => return cherry_studio::read(entry, files, emit).map(Some),
        () if entry["appName"] == "Cherry Studio" => return cherry_studio::refuse_direct(files, emit).map(Some),
        () if entry.get("version").is_some() && entry["resources"].is_object() => {
            return chatlab::read(&entry["resources"], files, emit).map(|()| Some(Keeping::AllButRecords));
        }
        () if entry["docs"].is_array() && entry.get("prompt_template").is_some() => {
            return claude::read_project(entry, emit).map(|()| Some(Keeping::AllButRecords));
        }
        () if entry["data_files"].list().iter().any(|file| file.get("export_url").is_some()) => {
            return Err(Error::Invalid(
                "This is Claude's list of downloads, and holds no chats. Download the conversations zip that it links to, \
                 and the projects zip if you want projects, then import those."
                    .into(),
            ));
        }
        () => return Ok(None),
    };
    emit(chat(conversation, files)).map(|()| Some(Keeping::AllButRecords))
}
