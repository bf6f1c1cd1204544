//! Gemini's part of Google Takeout: a log of prompts, newest first, each with its answer in HTML.
//!
//! Newer logs link each prompt to its chat. In older ones a pause is all that shows where a chat ends.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::markdown_of;
use crate::entry::Emit;
use crate::json::Loose;
use crate::thread::{Chat, Node, paragraphs};
use crate::{Entry, Files, Result};

const PAUSE_MS: i64 = 30 * 60 * 1000;
/// With more than this waiting, chats are written as far as they have come, and the rest becomes a branch.
const MOST_HELD_BYTES: usize = 64 << 20;
/// A title is the prompt, after a word in the account's language.
const PROMPTED: [&str; 5] =
    ["Prompted ", "Prompt: ", "Eingegebener Prompt: ", "送信したメッセージ: ", "Sorulan istem: "];

pub(super) fn is_its(entry: &Value) -> bool {
    let mut names = entry["products"].list().iter().chain([&entry["header"]]);
    entry["time"].is_string() && names.any(|name| name.text().contains("Gemini") || name == "Bard")
}

#[derive(Default)]
pub(super) struct Activity {
    /// Each prompt with its answer, by its chat. Those with no link are under the empty name.
    turns: BTreeMap<String, Vec<[Node; 2]>>,
    bytes: usize,
}

fn attachments(entry: &Value) -> Vec<Value> {
    let listed = ["attachedFiles", "imageFile", "audioFiles"].into_iter().flat_map(|key| match &entry[key] {
        Value::Array(files) => &files[..],
        file => std::slice::from_ref(file),
    });
    let mut names: Vec<&str> = listed.filter_map(|file| file.as_str().or(file["name"].as_str())).collect();
    names.sort();
    names.dedup();
    let given = |file: &str| {
        entry["subtitles"]
            .list()
            .iter()
            .find(|it| it["url"] == file)
            .map(|it| it["name"].text().trim_start_matches(['-', ' ']))
    };
    names
        .into_iter()
        .map(|file| json!({"name": given(file).filter(|name| !name.is_empty()).unwrap_or(file), "file": file}))
        .collect()
}

impl Activity {
    pub fn add(&mut self, entry: &Value, files: &Files, emit: Emit) -> Result<()> {
        let (title, time) = (entry["title"].text(), entry["time"].time());
        let prompt = PROMPTED.iter().find_map(|start| title.strip_prefix(start));
        let mut answer = paragraphs(entry["safeHtmlItem"].list().iter().map(|item| markdown_of(item["html"].text())));
        if answer.is_empty() && prompt.is_none() && title.contains("Canvas") {
            answer = paragraphs(entry["subtitles"].list().iter().map(|it| it["name"].text()));
        }
        if answer.is_empty() && prompt.is_none() {
            return emit(Entry::Empty(format!("\"{title}\"")));
        }
        let addresses = entry["details"].list().iter().map(|it| &it["url"]).chain([&entry["titleUrl"]]);
        let chat = addresses.filter_map(|url| Some(url.text().split_once("/app/")?.1)).next().unwrap_or_default();
        let node = |role, text| Node {
            id: Some(format!("{} {role}", entry["time"].text())),
            role,
            text,
            time,
            ..Node::default()
        };
        self.bytes += title.len() + answer.len();
        let asked = Node { attachments: attachments(entry), ..node("user", prompt.unwrap_or(title).into()) };
        self.turns
            .entry(chat.into())
            .or_default()
            .push([asked, Node { model: "Gemini".into(), ..node("assistant", answer) }]);
        if self.bytes > MOST_HELD_BYTES { self.finish(files, emit) } else { Ok(()) }
    }

    pub fn finish(&mut self, files: &Files, emit: Emit) -> Result<()> {
        for (link, mut turns) in std::mem::take(self).turns {
            turns.sort_by_key(|[asked, _]| asked.time);
            let goes_on = |a: &[Node; 2], b: &[Node; 2]| {
                !link.is_empty() || a[0].time.zip(b[0].time).is_some_and(|(a, b)| b - a <= PAUSE_MS)
            };
            for turns in turns.chunk_by_mut(goes_on) {
                let id = Some(link.clone()).filter(|link| !link.is_empty()).or(turns[0][0].id.clone());
                let nodes = turns.iter_mut().flatten().map(std::mem::take).collect();
                let mut chat = Chat { app: "gemini", id, nodes, ..Chat::default() };
                chat.in_a_line();
                emit(super::chat(chat, files))?;
            }
        }
        Ok(())
    }
}
