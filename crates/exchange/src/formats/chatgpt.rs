//! ChatGPT's export.

use coterie_model::{field, fields};
use serde_json::{Value, json};

use super::citations;
use crate::Files;
use crate::bundle::file_name;
use crate::json::Loose;
use crate::thread::{Chat, Node, fenced, paragraphs, role, written_file};

/// Beside the chats: for each upload's file, its name.
const NAMES: &str = "conversation_asset_file_names.json";
const LIBRARY: &str = "library_files.json";

/// The names of an export's uploads, each under the name of its file there.
pub(crate) fn names(files: &Files) -> Value {
    let library = files.json_beside(LIBRARY);
    let listed = library.list().iter().map(|it| (format!("{}.dat", it["file_id"].text()), it["file_name"].clone()));
    listed.chain(files.json_beside(NAMES).as_object().cloned().unwrap_or_default()).collect()
}

pub(crate) fn read(entry: &Value, files: &Files, names: &Value) -> Chat {
    let nodes = entry["mapping"].as_object().into_iter().flatten().map(|(id, node)| Node {
        id: Some(id.clone()),
        parent: node["parent"].key(),
        ..message(&node["message"], entry["default_model_slug"].text(), files, names)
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

/// Deep research keeps its report in the state of a widget, and leaves the reply empty.
fn research_report(metadata: &Value) -> Option<Value> {
    let state = &metadata["chatgpt_sdk"]["widget_state"];
    let mut state = state.as_str().map_or_else(|| Some(state.clone()), |text| serde_json::from_str(text).ok())?;
    state.get_mut("report_message").map(Value::take).filter(Value::is_object)
}

/// What a call to Canvas wrote.
fn canvas(call: &str) -> Option<String> {
    let call: Value = serde_json::from_str(call).ok()?;
    let language = call["type"].text().trim_start_matches("code/");
    let changes = call["updates"].list().iter().map(|update| written_file("Changed", "", update["replacement"].text()));
    Some(paragraphs([written_file(call["name"].text(), language, call["content"].text())].into_iter().chain(changes)))
        .filter(|text| !text.is_empty())
}

fn message(message: &Value, default_model: &str, files: &Files, names: &Value) -> Node {
    let (content, metadata) = (&message["content"], &message["metadata"]);
    if let Some(report) = research_report(metadata) {
        let node = self::message(&report, default_model, files, names);
        return Node { role: "assistant", time: node.time.or(message["create_time"].time()), ..node };
    }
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
    let call = content["text"].as_str().or(parts.first().and_then(Value::as_str)).unwrap_or_default();
    if let Some(written) = message["recipient"].text().starts_with("canmore.").then(|| canvas(call)).flatten() {
        return Node { text: written, ..node };
    }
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
    node.attachments = attachments(parts, metadata, files, names);
    // A tool's picture is what the person saw as the answer.
    if node.role == "tool" && node.text.is_empty() {
        node.role = "assistant";
    } else if is_tool_call {
        node.role = "tool";
    }
    node
}

/// The file is often not in the export. Its name is kept all the same.
fn attachments(parts: &[Value], metadata: &Value, files: &Files, names: &Value) -> Vec<Value> {
    let listed = metadata["attachments"].list();
    let pointers = parts
        .iter()
        .filter_map(|part| part["asset_pointer"].as_str().or(part["audio_asset_pointer"]["asset_pointer"].as_str()));
    let charts = metadata["aggregate_result"]["messages"].list().iter().filter_map(|it| it["image_url"].as_str());
    let mut ids: Vec<&str> =
        pointers.chain(charts).map(|pointer| pointer.rsplit("://").next().unwrap_or(pointer)).collect();
    let others: Vec<&str> = listed.iter().map(|file| file["id"].text()).filter(|id| !ids.contains(id)).collect();
    ids.extend(others);
    let describe = |id: &str| {
        let about = listed.iter().find(|file| file["id"] == id).unwrap_or(&Value::Null);
        let media_type = about["mime_type"].as_str().or(about["mimeType"].as_str());
        let given = files.find(id).and_then(|file| names[file].as_str()).map(file_name);
        json!({"name": about["name"].as_str().or(given).or(files.find(id)).unwrap_or(id), "media_type": media_type, "file": files.find(id)})
    };
    ids.into_iter().map(describe).collect()
}
