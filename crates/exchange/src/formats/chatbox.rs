//! Chatbox's export: one JSON file of sessions or, from newer versions, a zip with a manifest and the files.

use std::collections::HashMap;

use coterie_model::{field, fields};
use serde_json::{Value, json};

use super::Keeping;
use crate::bundle::folder_of;
use crate::entry::Emit;
use crate::json::{Loose, entries};
use crate::thread::{Chat, Node, paragraphs, role, tool_call, with_content};
use crate::{Entry, Files, Result};

/// What each storage key stands for: a file of the backup, or the text that Chatbox took from one.
#[derive(Default)]
pub(super) struct Stored(HashMap<String, (String, bool)>);

pub(super) fn is_its(entry: &Value) -> bool {
    entry["messages"].list().iter().any(|message| message["contentParts"].is_array())
}

pub(super) fn read_backup(manifest: &Value, files: &Files, emit: Emit) -> Result<Keeping> {
    let path = |it: &Value| format!("/{}{}", folder_of(files.path()), it["path"].text());
    let mut stored = Stored::default();
    for resource in manifest["resources"].list() {
        let keys = resource["originalStorageKeys"].list().iter().filter_map(Loose::key);
        stored.0.extend(keys.map(|key| (key, (path(resource), resource["kind"].text().starts_with("parsed")))));
    }
    for session in manifest["sessions"].list() {
        files.settle(&path(session));
        let read =
            files.read(&path(session), |text| entries(text, &mut |_, entry| read(&entry?, &stored, files, emit)));
        match read.flatten() {
            Err(crate::Error::Stopped) => return Err(crate::Error::Stopped),
            Err(error) => emit(Entry::Failed { entry: session["path"].text().into(), reason: error.to_string() })?,
            Ok(()) => {}
        }
    }
    Ok(Keeping::Only { within: "", kept: &["sessions/", "resources/"] })
}

/// A session's earlier threads are chats of their own.
pub(super) fn read(session: &Value, stored: &Stored, files: &Files, emit: Emit) -> Result<()> {
    for thread in session["threads"].list().iter().chain([session]) {
        let mut chat = Chat {
            app: "chatbox",
            id: thread["id"].key(),
            title: thread["name"].text().into(),
            nodes: thread["messages"].list().iter().map(|it| message(it, stored, files)).collect(),
            fields: fields! {field::FAVOURITE => session["starred"] == true},
            ..Chat::default()
        };
        chat.in_a_line();
        add_forks(&mut chat.nodes, &session["messageForksHash"], &|it| message(it, stored, files));
        // Each new session has a system prompt, and nothing else.
        if chat.nodes.iter().all(|node| node.role == "system") {
            chat.nodes.clear();
        }
        emit(super::chat(chat, files))?;
    }
    Ok(())
}

/// Under a message's id are the other runs of messages that have followed it.
fn add_forks(nodes: &mut Vec<Node>, forks: &Value, message: &dyn Fn(&Value) -> Node) {
    let (mut at, mut seen) = (0, nodes.iter().map(|node| node.id.clone()).collect::<std::collections::HashSet<_>>());
    while let Some(from) = nodes.get(at).map(|node| node.id.clone()) {
        for list in forks[from.as_deref().unwrap_or_default()]["lists"].list() {
            let mut parent = from.clone();
            for node in list["messages"].list().iter().map(message) {
                let before = std::mem::replace(&mut parent, node.id.clone());
                nodes.extend(seen.insert(node.id.clone()).then_some(Node { parent: before, ..node }));
            }
        }
        at += 1;
    }
}

fn attachment(about: &Value, stored: &Stored, files: &Files) -> Value {
    let name = about["name"].as_str().or(about["title"].as_str()).unwrap_or("image");
    let mut attached = with_content(json!({"name": name, "text": about["ocrResult"]}), &about["url"]);
    for (path, is_text) in ["storageKey", "rawStorageKey"].iter().filter_map(|key| stored.0.get(about[key].text())) {
        if !is_text {
            attached[field::FILE] = path.clone().into();
        } else if let Ok(Ok(reading)) = files.read(path, |content| crate::extract_text("parsed.txt", content)) {
            files.settle(path);
            attached[field::TEXT] = reading.text.into();
        }
    }
    attached
}

fn message(message: &Value, stored: &Stored, files: &Files) -> Node {
    let of = |kind: &'static str| message["contentParts"].list().iter().filter(move |part| part["type"] == kind);
    let spoken =
        message["contentParts"].list().iter().filter(|part| part["type"] != "reasoning" && part["type"] != "info");
    let said = paragraphs(spoken.map(|part| part["text"].text()));
    let thoughts =
        of("reasoning").map(|part| &part["text"]).chain([&message["reasoningContent"]]).map(|it| it.text().to_owned());
    let calls = of("tool-call").map(|part| tool_call(part["toolName"].text(), &part["args"], &part["result"]));
    let attached = of("image").chain(["pictures", "files", "links"].into_iter().flat_map(|key| message[key].list()));
    Node {
        id: message["id"].key(),
        role: role(message["role"].text()),
        text: if said.is_empty() { message["content"].text().into() } else { said },
        reasoning: paragraphs(thoughts.chain(calls)),
        model: message["model"].text().into(),
        time: message["timestamp"].time(),
        attachments: attached.map(|about| attachment(about, stored, files)).collect(),
        ..Node::default()
    }
}
