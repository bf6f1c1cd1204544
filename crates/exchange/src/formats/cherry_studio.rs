//! Cherry Studio's backup: a dump of its browser storage in `data.json`, with the files beside it.

use std::collections::HashMap;

use coterie_model::{Draft, Id, field, fields, kind};
use serde_json::{Value, json};

use super::Keeping;
use crate::entry::Emit;
use crate::json::Loose;
use crate::thread::{Chat, Node, fenced, paragraphs, role, tool_call, with_content};
use crate::{Entry, Files, Result};

const KEEPING: Keeping = Keeping::Only { within: "Data/", kept: &["Data/Files/", "Data/Notes/"] };

/// The newer kind of backup is a copy of the browser's own databases.
pub(super) fn refuse_direct(files: &Files, emit: Emit) -> Result<Keeping> {
    let reason = "This kind of Cherry Studio backup holds its chats in a form that only Cherry Studio reads. Import a backup that has data.json in it.";
    emit(Entry::Failed { entry: files.path().into(), reason: reason.into() }).map(|()| KEEPING)
}

/// The assistants' prompts, the quick phrases and the knowledge bases' notes.
fn texts(assistants: &[Value], stored: &Value, emit: Emit) -> Result<()> {
    let lists = [
        (kind::PROMPT, assistants, "name", "prompt"),
        (kind::PROMPT, stored["quick_phrases"].list(), "title", "content"),
        (kind::CONTEXT, stored["knowledge_notes"].list(), "title", "content"),
    ];
    for (kind, all, title, body) in lists {
        for it in all.iter().filter(|it| !it[body].text().trim().is_empty()) {
            let (body, id) = (it[body].text(), it["id"].key());
            let title = it[title].as_str().map_or_else(
                || body.trim().lines().next().unwrap_or_default().chars().take(60).collect(),
                String::from,
            );
            let id = Id::named(&format!("cherry-studio {kind}:{}", id.as_deref().unwrap_or(body)));
            let fields = fields! {field::KIND => kind, field::TITLE => title, field::BODY => body};
            emit(Entry::Item(Draft { id, fields, records: Vec::new() }, Files::default()))?;
        }
    }
    Ok(())
}

fn unwrapped(json: &Value) -> Value {
    json.as_str().map_or_else(|| json.clone(), |text| serde_json::from_str(text).unwrap_or_default())
}

pub(super) fn read(backup: &Value, files: &Files, emit: Emit) -> Result<Keeping> {
    // The topics' names are JSON within JSON within JSON.
    let state = unwrapped(&unwrapped(&backup["localStorage"]["persist:cherry-studio"])["assistants"]);
    let assistants = state["assistants"].list().iter().chain([&state["defaultAssistant"]]);
    let about: HashMap<&str, &Value> =
        assistants.flat_map(|it| it["topics"].list()).map(|it| (it["id"].text(), it)).collect();
    let blocks = backup["indexedDB"]["message_blocks"].list().iter().map(|block| (block["id"].text(), block)).collect();
    for topic in backup["indexedDB"]["topics"].list() {
        let (about, messages) =
            (about.get(topic["id"].text()).copied().unwrap_or(&Value::Null), topic["messages"].list());
        let mut chat = Chat {
            app: "cherry-studio",
            id: topic["id"].key(),
            title: about["name"].text().into(),
            created: about["createdAt"].time(),
            nodes: messages.iter().map(|it| message(it, &blocks)).collect(),
            fields: fields! {field::FAVOURITE => about["pinned"] == true},
            ..Chat::default()
        };
        chat.in_a_line();
        // Several models may answer one question.
        for (node, message) in chat.nodes.iter_mut().zip(messages).filter(|(node, _)| node.role == "assistant") {
            let asked = message["askId"].key().filter(|id| messages.iter().any(|it| it["id"] == **id));
            node.parent = asked.or(node.parent.take());
        }
        emit(super::chat(chat, files))?;
    }
    texts(state["assistants"].list(), &backup["indexedDB"], emit).map(|()| KEEPING)
}

fn stored(file: &Value) -> Value {
    let name = file["origin_name"].as_str().unwrap_or(file["name"].text());
    json!({"name": name, "file": format!("{}{}", file["id"].text(), file["ext"].text())})
}

fn message(message: &Value, blocks: &HashMap<&str, &Value>) -> Node {
    // Before blocks, a message held all of itself.
    let (mut said, mut thought) =
        (vec![message["content"].text().to_owned()], vec![message["reasoning_content"].text().to_owned()]);
    let mut attachments: Vec<Value> = message["files"].list().iter().map(stored).collect();
    for block in message["blocks"].list().iter().map(|id| blocks.get(id.text()).copied().unwrap_or(id)) {
        let content = &block["content"];
        match block["type"].text() {
            "thinking" => thought.push(content.text().into()),
            "tool" => thought.push(tool_call(block["toolName"].text(), &block["arguments"], content)),
            "code" => said.push(fenced(block["language"].text(), content.text())),
            "file" | "image" if block["file"].is_object() => attachments.push(stored(&block["file"])),
            "image" => {
                let made = block["metadata"]["generateImageResponse"]["images"].list();
                let addresses = if made.is_empty() { std::slice::from_ref(&block["url"]) } else { made };
                attachments.extend(addresses.iter().map(|address| with_content(json!({"name": "image"}), address)));
            }
            _ => said.push(content.text().into()),
        }
    }
    let role = role(message["role"].text());
    Node {
        id: message["id"].key(),
        role,
        text: paragraphs(said),
        reasoning: paragraphs(thought),
        model: if role == "assistant" {
            message["model"]["id"].as_str().unwrap_or(message["modelId"].text())
        } else {
            ""
        }
        .into(),
        time: message["createdAt"].time(),
        attachments,
        ..Node::default()
    }
}
