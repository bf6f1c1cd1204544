//! LibreChat's export: one conversation, flat or nested.

use serde_json::{Value, json};

use crate::json::Loose;
use crate::thread::{Chat, Node, paragraphs, with_content};

pub(crate) fn read(entry: &Value) -> Chat {
    let mut nodes = Vec::new();
    let mut next: Vec<(&Value, Option<String>)> =
        entry["messages"].list().iter().chain(entry["messagesTree"].list()).rev().map(|it| (it, None)).collect();
    while let Some((it, nested_in)) = next.pop() {
        let node = message(it, entry["options"]["model"].text());
        let id = node.id.clone().unwrap_or_else(|| format!("#{}", nodes.len()));
        next.extend(it["children"].list().iter().rev().map(|child| (child, Some(id.clone()))));
        nodes.push(Node { id: Some(id), parent: nested_in.or(node.parent.clone()), ..node });
    }
    let mut chat = Chat {
        app: "librechat",
        id: entry["conversationId"].key(),
        title: entry["title"].text().into(),
        nodes,
        ..Chat::default()
    };
    if chat.nodes.iter().all(|node| node.parent.is_none()) {
        chat.in_a_line();
    }
    if let Some(prompt) = entry["options"]["promptPrefix"].key() {
        let ids: std::collections::HashSet<String> = chat.nodes.iter().filter_map(|node| node.id.clone()).collect();
        let roots =
            chat.nodes.iter_mut().filter(|node| node.parent.as_ref().is_none_or(|parent| !ids.contains(parent)));
        roots.for_each(|root| root.parent = Some("system".into()));
        chat.nodes.extend((!ids.is_empty()).then(|| Node {
            id: Some("system".into()),
            role: "system",
            text: prompt,
            ..Node::default()
        }));
    }
    chat
}

fn message(message: &Value, default_model: &str) -> Node {
    let parts = |kind: &str| {
        paragraphs(
            message["content"].list().iter().map(|part| part[kind].as_str().unwrap_or(part[kind]["value"].text())),
        )
    };
    let is_user = message["isCreatedByUser"] == true;
    Node {
        id: message["messageId"].key(),
        parent: message["parentMessageId"].key(),
        role: if is_user { "user" } else { "assistant" },
        text: Some(parts("text")).filter(|text| !text.is_empty()).unwrap_or(message["text"].text().into()),
        reasoning: parts("think"),
        model: if is_user { "" } else { message["model"].as_str().unwrap_or(default_model) }.into(),
        time: message["createdAt"].time(),
        attachments: message["files"]
            .list()
            .iter()
            .map(|file| {
                let mut attached =
                    with_content(json!({"name": file["filename"], "media_type": file["type"]}), &file["filepath"]);
                file["text"].key().into_iter().for_each(|text| attached["text"] = text.into());
                attached
            })
            .collect(),
    }
}
