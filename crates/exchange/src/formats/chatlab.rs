//! FIDU ChatLab's resource file.

use coterie_model::{Draft, Fields, Id, field, fields, kind};
use serde_json::{Value, json};

use crate::entry::Emit;
use crate::json::Loose;
use crate::thread::{Chat, Node, present, role, with_content};
use crate::{Entry, Files, Result};

const LISTS: [(&str, &str); 4] = [
    ("systemPrompts", kind::PROMPT),
    ("contexts", kind::CONTEXT),
    ("documents", kind::DOCUMENT),
    ("backgroundAgents", kind::AGENT),
];

fn id_in(list: &str, key: &str) -> Id {
    Id::named(&format!("chatlab {list}:{key}"))
}

/// Ids may name items that are not in the file, such as built-in ones. Those references are dropped.
fn reference(resources: &Value, list: &str, id: &Value) -> Option<Id> {
    id.key().filter(|_| resources[list].list().iter().any(|item| item["id"] == *id)).map(|key| id_in(list, &key))
}

fn texts(list: &Value) -> Vec<&str> {
    list.list().iter().filter_map(Value::as_str).collect()
}

pub(crate) fn read(resources: &Value, files: &Files, emit: Emit) -> Result<()> {
    for (list, kind) in LISTS {
        for (index, item) in resources[list].list().iter().enumerate() {
            let title = item["title"].as_str().unwrap_or(item["name"].text());
            let body = ["content", "body", "promptTemplate"]
                .into_iter()
                .find_map(|name| item[name].as_str())
                .unwrap_or_default();
            let mut fields = fields! {
                field::KIND => kind, field::TITLE => title, field::BODY => body, "description" => item["description"].text(),
                field::TAGS => [texts(&item["tags"]), texts(&item["categories"])].concat(),
            };
            fields.extend(if kind == kind::AGENT { agent(item, resources) } else { Fields::new() });
            let draft = Draft {
                id: id_in(list, &item["id"].key().unwrap_or(title.into())),
                fields: present(fields),
                records: Vec::new(),
            };
            emit(match () {
                () if !item.is_object() => Entry::Failed {
                    entry: format!("entry {} of {list}", index + 1),
                    reason: "It is not an object.".into(),
                },
                () if title.is_empty() && body.is_empty() => Entry::Empty(format!("entry {} of {list}", index + 1)),
                () => Entry::Item(draft, Files::default()),
            })?;
        }
    }
    resources["conversations"].list().iter().try_for_each(|it| emit(super::chat(conversation(it, resources), files)))
}

/// It arrives switched off, since it would spend the importer's key.
fn agent(agent: &Value, resources: &Value) -> Fields {
    let document = [&agent["outputDocument"]["id"], &agent["outputDocument"], &agent["outputDocumentId"]];
    fields! {
        "action" => if agent["actionType"] == "update_document" { "document" } else { "alert" },
        "every" => agent["runEveryNTurns"].as_u64(),
        "window" => agent["contextParams"]["lastN"].as_u64(),
        "threshold" => agent["verbosityThreshold"].as_u64(),
        field::TARGET => document.into_iter().find_map(|id| reference(resources, "documents", id)),
    }
}

fn conversation(entry: &Value, resources: &Value) -> Chat {
    let message = |it: &Value| Node {
        id: it["id"].key(),
        role: role(it["role"].text()),
        text: it["content"].text().into(),
        model: if it["role"] == "assistant" { it["platform"].text() } else { "" }.into(),
        time: it["timestamp"].time(),
        attachments: it["attachments"]
            .list()
            .iter()
            .map(|file| with_content(json!({"name": file["name"], "media_type": file["type"]}), &file["url"]))
            .collect(),
        ..Node::default()
    };
    let original = &entry["originalPrompt"];
    let prompts = original["systemPromptIds"].list().iter().chain([&original["systemPromptId"]]);
    let mut prompts: Vec<Id> = prompts.filter_map(|id| reference(resources, "systemPrompts", id)).collect();
    prompts.dedup();
    let mut chat = Chat {
        app: "chatlab",
        id: entry["id"].key(),
        title: entry["title"].text().into(),
        nodes: entry["messages"].list().iter().map(message).collect(),
        fields: fields! {
            field::TAGS => texts(&entry["tags"]),
            field::FAVOURITE => entry["isFavorite"] == true,
            field::ARCHIVED => entry["isArchived"] == true || ["archived", "deleted"].contains(&entry["status"].text()),
            field::CONTEXTS => Vec::from_iter(reference(resources, "contexts", &original["contextId"])),
            field::PROMPTS => prompts,
        },
        ..Chat::default()
    };
    chat.in_a_line();
    chat
}
