//! ChatGPT's export.

use coterie_model::{field, fields};
use serde_json::{Value, json};

use super::citations;
use crate::Files;
use crate::json::Loose;
use crate::thread::{Chat, Node, fenced, paragraphs, role};

pub(crate) fn read(entry: &Value, files: &Files) -> Chat {
    let nodes = entry["mapping"].as_object().into_iter().flatten().map(|(id, node)| Node {
        id: Some(id.clone()),
        parent: node["parent"].key(),
        ..message(&node["message"], entry["default_model_slug"].text(), files)
    });
    Chat {
        app: "chatgpt",
        id: entry["conversation_id"].key().or(entry["id"].key()),
        title: entry["title"].text().into(),
        created: entry["create_time"].time(),
        updated: entry["update_time"].time(),
        leaf: entry["current_node"].key(),
        nodes: nodes.collect(),
        fields: fields! {field::ARCHIVED => entry["is_archived"] == true, field::FAVOURITE => entry["is_starred"] == true},
    }
}

fn message(message: &Value, default_model: &str, files: &Files) -> Node {
    let (content, metadata) = (&message["content"], &message["metadata"]);
    let mut node =
        Node { role: role(message["author"]["role"].text()), time: message["create_time"].time(), ..Node::default() };
    if metadata["is_visually_hidden_from_conversation"] == true {
        return node;
    }
    if node.role == "assistant" {
        node.model = metadata["model_slug"].as_str().unwrap_or(default_model).into();
    }
    let is_tool_call = message["recipient"].as_str().is_some_and(|recipient| recipient != "all");
    let parts = content["parts"].list();
    node.text = match content["content_type"].text() {
        "user_editable_context" | "model_editable_context" | "reasoning_recap" => return node,
        "thoughts" => {
            node.reasoning = paragraphs(
                content["thoughts"]
                    .list()
                    .iter()
                    .flat_map(|thought| [thought["summary"].text(), thought["content"].text()]),
            );
            return node;
        }
        "code" => fenced(&content["language"].text().replace("unknown", ""), content["text"].text()),
        "execution_output" | "system_error" => fenced("", content["text"].text()),
        _ => {
            let words = parts.iter().map(|part| part.as_str().unwrap_or(part["text"].text()));
            citations::clean(
                &paragraphs(
                    ["title", "url", "text", "result"].map(|name| content[name].text()).into_iter().chain(words),
                ),
                metadata,
            )
        }
    };
    node.attachments = attachments(parts, metadata, files);
    // A tool's picture is what the person saw as the answer.
    if node.role == "tool" && node.text.is_empty() {
        node.role = "assistant";
    } else if is_tool_call {
        node.role = "tool";
    }
    node
}

/// The file is often not in the export. Its name is kept all the same.
fn attachments(parts: &[Value], metadata: &Value, files: &Files) -> Vec<Value> {
    let listed = metadata["attachments"].list();
    let pointers = parts
        .iter()
        .filter_map(|part| part["asset_pointer"].as_str().or(part["audio_asset_pointer"]["asset_pointer"].as_str()));
    let mut ids: Vec<&str> = pointers.map(|pointer| pointer.rsplit("://").next().unwrap_or(pointer)).collect();
    let others: Vec<&str> = listed.iter().map(|file| file["id"].text()).filter(|id| !ids.contains(id)).collect();
    ids.extend(others);
    let describe = |id: &str| {
        let about = listed.iter().find(|file| file["id"] == id).unwrap_or(&Value::Null);
        let media_type = about["mime_type"].as_str().or(about["mimeType"].as_str());
        json!({"name": about["name"].as_str().or(files.find(id)).unwrap_or(id), "media_type": media_type, "file": files.find(id)})
    };
    ids.into_iter().map(describe).collect()
}
