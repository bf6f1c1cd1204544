//! Jan's folder of threads. Each is a folder with `thread.json`, and a line of JSON for each message.

use std::io::{BufRead, BufReader, Read};
use std::sync::Arc;

use coterie_model::{field, fields};
use serde_json::{Value, json};

use super::citations::rewrite;
use super::claude::inner;
use crate::bundle::{Bundle, folder_of};
use crate::decode::decode;
use crate::entry::Emit;
use crate::json::{Loose, MAX_ENTRY_BYTES, entries};
use crate::thread::{Chat, Node, paragraphs, role, tool_call, with_content};
use crate::{Entry, Error, Files, Result};

pub(crate) const MESSAGES: &str = "messages.jsonl";
const THREAD: &str = "thread.json";

/// Gives the folder that is Jan's, unless this is no thread of its. Beside `threads` lie its models and settings.
pub(crate) fn read(bundle: &Arc<Bundle>, path: &str, emit: Emit) -> Result<Option<String>> {
    let (files, folder) = (Files::around(bundle, path), folder_of(path));
    let (thread, Some(at)) = (files.json_beside(THREAD), bundle.at(path)) else { return Ok(None) };
    if bundle.at(&format!("{folder}{THREAD}")).is_none() {
        return Ok(None);
    }
    if bundle.members[at].size > MAX_ENTRY_BYTES {
        return Err(Error::TooLarge(format!("One chat is larger than {} MB.", MAX_ENTRY_BYTES >> 20)));
    }
    let (mut nodes, model) =
        (Vec::new(), thread["model"]["id"].as_str().unwrap_or(thread["assistants"][0]["model"]["id"].text()));
    bundle.read(at, |content: &mut dyn Read| {
        for (number, line) in BufReader::new(decode(content, None)?.text).lines().enumerate() {
            let line = line?;
            let read = entries(line.as_bytes(), &mut |_, entry| entry.map(|entry| nodes.push(message(&entry, model))));
            if let Some(error) = read.err().filter(|_| !line.trim().is_empty()) {
                emit(Entry::left_out(format!("line {} of {path}", number + 1), &error.to_string()))?;
            }
        }
        Ok(())
    })?;
    let mut chat = Chat {
        app: "jan",
        id: thread["id"].key(),
        title: thread["title"].text().into(),
        created: thread["created"].time(),
        updated: thread["updated"].time(),
        nodes,
        fields: fields! {field::FAVOURITE => thread["isFavorite"] == true || thread["metadata"]["is_favorite"] == true},
        ..Chat::default()
    };
    chat.in_a_line();
    [MESSAGES, THREAD].iter().for_each(|name| files.settle(&format!("/{folder}{name}")));
    emit(super::chat(chat, &files))?;
    let threads = folder_of(folder.trim_end_matches('/'));
    Ok(Some(threads.strip_suffix("threads/").filter(|rest| *rest == folder_of(rest)).unwrap_or(folder).into()))
}

fn message(message: &Value, model: &str) -> Node {
    let of = |kind: &'static str| message["content"].list().iter().filter(move |part| part["type"] == kind);
    let words = |kind| paragraphs(of(kind).map(|part| part["text"].as_str().unwrap_or(part["text"]["value"].text())));
    let (role, mut thoughts) = (role(message["role"].text()), vec![words("reasoning")]);
    let text = rewrite(&paragraphs([&words("text"), message["content"].text()]), "<think>", "</think>", |tag| {
        (role == "assistant").then(|| thoughts.push(inner(tag).into())).map(|()| String::new())
    });
    thoughts.extend(of("tool_call").map(|part| tool_call(part["tool_name"].text(), &part["input"], &part["output"])));
    let inlined = message["metadata"]["inline_file_contents"]
        .list()
        .iter()
        .map(|it| json!({"name": it["name"], "text": it["content"]}));
    Node {
        id: message["id"].key(),
        role,
        text: text.trim().into(),
        reasoning: paragraphs(thoughts),
        model: if role == "assistant" { model } else { "" }.into(),
        time: message["created_at"].time().or(message["created"].time()),
        attachments: of("image_url")
            .map(|part| with_content(json!({"name": "image"}), &part["image_url"]["url"]))
            .chain(inlined)
            .collect(),
        ..Node::default()
    }
}
