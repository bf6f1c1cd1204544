//! Claude's export: conversations, and projects.

use coterie_model::{Draft, Id, field, fields, kind};
use serde_json::{Value, json};

use super::citations::rewrite;
use crate::bundle::{extension, file_name};
use crate::entry::Emit;
use crate::json::Loose;
use crate::thread::{Chat, Node, fenced, paragraphs, present, role, written_file};
use crate::{Entry, Files, Result};

pub(crate) fn read(entry: &Value) -> Chat {
    let messages = entry["chat_messages"].list();
    let mut chat = Chat {
        app: "claude",
        id: entry["uuid"].key(),
        title: entry["name"].text().into(),
        created: entry["created_at"].time(),
        updated: entry["updated_at"].time(),
        leaf: entry["current_leaf_message_uuid"].key(),
        nodes: messages.iter().map(|it| message(it, entry["model"].text())).collect(),
        fields: fields! {field::FAVOURITE => entry["is_starred"] == true},
    };
    if chat.nodes.iter().all(|node| node.parent.is_none()) {
        chat.in_a_line();
    }
    // Exports are full of chats that hold no words, only the name of a file that is not included.
    if chat.nodes.iter().all(|node| {
        node.text.is_empty() && node.attachments.iter().all(|file| file["text"].is_null() && file["file"].is_null())
    }) {
        chat.nodes.clear();
    }
    chat
}

fn message(message: &Value, model: &str) -> Node {
    let (mut texts, mut thoughts, mut tools, mut images) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for block in message["content"].list() {
        let input = &block["input"];
        match block["type"].text() {
            "thinking" => thoughts.push(block["thinking"].text().to_owned()),
            "tool_use" if block["name"] == "artifacts" => {
                texts.push(written_file(
                    input["title"].text(),
                    input["language"].text(),
                    input["content"].as_str().unwrap_or(input["new_str"].text()),
                ));
            }
            "tool_use" if input["file_text"].is_string() => {
                let path = input["path"].text();
                texts.push(written_file(file_name(path), &extension(path), input["file_text"].text()));
            }
            "tool_use" if input["new_str"].is_string() && input["path"].is_string() => {
                let path = input["path"].text();
                texts.push(written_file(
                    &format!("Changed in {}", file_name(path)),
                    &extension(path),
                    input["new_str"].text(),
                ));
            }
            "tool_use" => tools.push(paragraphs([block["name"].text(), &fenced("json", &input.to_string())])),
            "tool_result" => tools.push(paragraphs(
                block["content"].list().iter().map(|part| part["text"].text()).chain([block["content"].text()]),
            )),
            "image" if block["source"]["data"].is_string() => {
                let address =
                    format!("data:{};base64,{}", block["source"]["media_type"].text(), block["source"]["data"].text());
                images.push(json!({"name": "image", "file": address}));
            }
            "injected_prompt_block" => {}
            _ => texts.push(block["text"].text().to_owned()),
        }
    }
    if message["content"].list().is_empty() {
        texts.push(message["text"].text().into());
    }
    let text = rewrite(&paragraphs(texts), "<antThinking>", "</antThinking>", |tag| {
        thoughts.push(inner(tag).into());
        Some(String::new())
    });
    let text = rewrite(&text, "<antArtifact", "</antArtifact>", |tag| {
        Some(written_file(attribute(tag, "title"), attribute(tag, "language"), inner(tag)))
    });

    let mut node = Node {
        id: message["uuid"].key(),
        parent: message["parent_message_uuid"].key(),
        time: message["created_at"].time(),
        ..Node::default()
    };
    (node.role, node.text) = (role(message["sender"].text()), text.trim().into());
    if node.role == "assistant" {
        node.model = model.into();
    }
    if node.text.is_empty() && !tools.is_empty() {
        (node.role, node.text) = ("tool", paragraphs(std::mem::take(&mut tools)));
    }
    node.reasoning = paragraphs(thoughts.into_iter().chain(tools));
    let named = if message["files"].list().is_empty() { "files_v2" } else { "files" };
    let files = message["attachments"].list().iter().chain(message[named].list());
    let describe =
        |file: &Value| present(fields! {"name" => file["file_name"], "text" => file["extracted_content"].text()});
    node.attachments =
        files.map(describe).filter(|file| !file.is_empty()).map(|file| json!(file)).chain(images).collect();
    node
}

pub(super) fn inner(tag: &str) -> &str {
    tag.split_once('>').and_then(|(_, rest)| rest.rsplit_once("</")).map_or("", |(inner, _)| inner.trim_matches('\n'))
}

pub(super) fn attribute<'a>(tag: &'a str, name: &str) -> &'a str {
    let opening = tag.split('>').next().unwrap_or_default();
    opening.split_once(&format!(" {name}=\"")).and_then(|(_, rest)| rest.split('"').next()).unwrap_or_default()
}

/// A project becomes a folder with its instructions as a prompt and its documents as contexts.
pub(crate) fn read_project(project: &Value, emit: Emit) -> Result<()> {
    let key = format!("claude project:{}", project["uuid"].key().unwrap_or(project["name"].text().into()));
    let (folder, name) =
        (Id::named(&key), project["name"].as_str().filter(|name| !name.is_empty()).unwrap_or("Project"));
    let fields =
        fields! {field::KIND => kind::FOLDER, field::TITLE => name, field::BODY => project["description"].text()};
    emit(Entry::Item(Draft { id: folder, fields: present(fields), records: Vec::new() }, Files::default()))?;

    let instructions =
        (kind::PROMPT, "instructions".into(), format!("{name} instructions"), project["prompt_template"].text());
    let documents = project["docs"].list().iter().map(|doc| {
        (
            kind::CONTEXT,
            doc["uuid"].key().unwrap_or(doc["filename"].text().into()),
            doc["filename"].text().to_owned(),
            doc["content"].text(),
        )
    });
    for (kind, id, title, body) in documents.chain([instructions]).filter(|(.., body)| !body.is_empty()) {
        let fields = fields! {field::KIND => kind, field::TITLE => title, field::BODY => body, field::PARENT => folder};
        emit(Entry::Item(
            Draft { id: Id::named(&format!("{key}:{id}")), fields, records: Vec::new() },
            Files::default(),
        ))?;
    }
    Ok(())
}
