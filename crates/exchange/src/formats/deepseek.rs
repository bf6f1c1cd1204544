//! DeepSeek's export. It is a tree like ChatGPT's, whose messages are fragments that each say what they are.

use serde_json::{Value, json};

use super::citations::rewrite;
use crate::json::Loose;
use crate::thread::{Chat, Node, paragraphs};

pub(super) fn is_its(entry: &Value) -> bool {
    entry["mapping"].as_object().is_some_and(|nodes| nodes.values().any(|node| node["message"]["fragments"].is_array()))
}

pub(super) fn read(entry: &Value) -> Chat {
    let mut nodes: Vec<(&String, &Value)> = entry["mapping"].as_object().into_iter().flatten().collect();
    // Ids count up, and the last of several answers is the one that was shown.
    nodes.sort_by_key(|(id, _)| (id.len(), *id));
    let node = |(id, node): (&String, &Value)| Node {
        id: Some(id.clone()),
        parent: node["parent"].key(),
        ..message(&node["message"])
    };
    Chat {
        app: "deepseek",
        id: entry["id"].key(),
        title: entry["title"].text().into(),
        created: entry["inserted_at"].time(),
        updated: entry["updated_at"].time(),
        nodes: nodes.into_iter().map(node).collect(),
        ..Chat::default()
    }
}

fn message(message: &Value) -> Node {
    let fragments = message["fragments"].list();
    let is_asked = fragments.iter().any(|it| it["type"] == "REQUEST" || it["type"] == "FILE");
    let said = |is_thought: bool| {
        paragraphs(fragments.iter().filter(|it| (it["type"] == "THINK") == is_thought).map(|it| it["content"].text()))
    };
    let sources: Vec<&Value> = fragments.iter().flat_map(|it| it["results"].list()).collect();
    let cited = |marker: &str| {
        let number: u64 = marker.trim_matches(|c: char| !c.is_ascii_digit()).parse().ok()?;
        let source = sources.iter().find(|source| source["cite_index"] == number);
        Some(source.map(|source| format!("[{number}](<{}>)", source["url"].text())).unwrap_or_default())
    };
    let files = message["files"].list().iter().chain(fragments.iter().flat_map(|it| it["files"].list()));
    Node {
        role: if is_asked { "user" } else { "assistant" },
        text: if is_asked { said(false) } else { rewrite(&said(false), "[citation:", "]", cited) },
        reasoning: said(true),
        model: if is_asked { "" } else { message["model"].text() }.into(),
        time: message["inserted_at"].time(),
        attachments: files.map(|file| json!({"name": file["file_name"], "text": file["content"]})).collect(),
        ..Node::default()
    }
}
