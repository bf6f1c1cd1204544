//! Open WebUI's export: whole records, or the inner chat alone.

use coterie_model::{field, fields};
use html_escape::decode_html_entities;
use serde_json::{Value, json};

use super::citations::rewrite;
use super::claude::{attribute, inner};
use crate::json::Loose;
use crate::thread::{Chat, Node, fenced, paragraphs, role, with_content};

pub(crate) fn read(record: &Value) -> Chat {
    let inner = if record["chat"].is_object() { &record["chat"] } else { record };
    let tree = inner["history"]["messages"].as_object().filter(|tree| !tree.is_empty());
    let tags: Vec<&str> = record["meta"]["tags"].list().iter().filter_map(Value::as_str).collect();
    let mut chat = Chat {
        app: "open-webui",
        id: record["id"].key().or(inner["id"].key()),
        title: record["title"].as_str().unwrap_or(inner["title"].text()).into(),
        created: record["created_at"].time().or(inner["timestamp"].time()),
        updated: record["updated_at"].time(),
        leaf: inner["history"]["currentId"].key(),
        nodes: tree.into_iter().flatten().map(|(id, node)| Node { id: Some(id.clone()), ..message(node) }).collect(),
        fields: fields! {field::ARCHIVED => record["archived"] == true, field::FAVOURITE => record["pinned"] == true, field::TAGS => tags},
    };
    if tree.is_none() {
        chat.nodes = inner["messages"].list().iter().map(message).collect();
        chat.in_a_line();
    }
    chat
}

fn output_text(message: &Value, kind: &str) -> String {
    let items = message["output"].list().iter().filter(|item| item["type"] == kind);
    paragraphs(items.flat_map(|item| item["content"].list()).map(|part| part["text"].text()))
}

fn message(message: &Value) -> Node {
    let mut folded = Vec::new();
    let text = rewrite(message["content"].text(), "<details type=", "</details>", |tag| {
        let body = inner(tag).rsplit("</summary>").next().unwrap_or_default();
        let unquoted: Vec<&str> = body
            .lines()
            .map(|line| line.strip_prefix("&gt;").or(line.strip_prefix('>')).map_or(line, str::trim_start))
            .collect();
        let call =
            [attribute(tag, "arguments"), attribute(tag, "result")].map(|text| fenced("", &decode_html_entities(text)));
        folded.push(paragraphs([
            attribute(tag, "name"),
            &call[0],
            &call[1],
            &decode_html_entities(&unquoted.join("\n")),
        ]));
        Some(String::new())
    });
    let or_output =
        |text: String, kind| if text.trim().is_empty() { output_text(message, kind) } else { text.trim().into() };
    let attached = |file: &Value| {
        with_content(
            json!({"name": file["name"].as_str().unwrap_or("image"), "text": file["file"]["data"]["content"]}),
            &file["url"],
        )
    };
    Node {
        id: message["id"].key(),
        parent: message["parentId"].key(),
        role: role(message["role"].text()),
        text: or_output(text, "message"),
        reasoning: or_output(paragraphs(folded), "reasoning"),
        model: message["model"].text().into(),
        time: message["timestamp"].time(),
        attachments: message["files"].list().iter().map(attached).collect(),
    }
}
