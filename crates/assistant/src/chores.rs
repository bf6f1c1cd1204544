//! The prompts that Coterie itself sends, and lenient reading of their answers.

use serde_json::Value;

use crate::{Document, Keep, Prompt, Question, Turn};

const MOST_TITLE_CHARS: usize = 60;
const MOST_FACTS: usize = 12;

/// The JSON in an answer, past any fence or chatter around it.
fn json_in(answer: &str, open: char, close: char) -> Option<Value> {
    serde_json::from_str(answer.get(answer.find(open)?..=answer.rfind(close)?)?).ok()
}

pub fn title(transcript: &str) -> Prompt {
    Prompt::asking(
        "Write a title of at most six words for this conversation, in its language. Answer with the title alone.",
        transcript,
    )
}

/// A title from a model's answer, or from the start of any text.
pub fn as_title(text: &str) -> String {
    let line =
        text.lines().map(|line| line.trim().trim_matches(['"', '#', '*', '“', '”', ' '])).find(|line| !line.is_empty());
    let line = line.unwrap_or_default();
    let Some((end, _)) = line.char_indices().nth(MOST_TITLE_CHARS) else { return line.into() };
    format!("{}…", &line[..line[..end].rfind(' ').filter(|space| *space > end / 2).unwrap_or(end)])
}

#[derive(Debug, PartialEq)]
pub struct Fact {
    pub text: String,
    pub entities: Vec<String>,
}

pub fn facts(transcript: &str) -> Prompt {
    Prompt::asking(
        "Extract the lasting facts that people state in this conversation: about themselves, their team, their projects and \
         their decisions. Leave out questions, general knowledge, passwords and what only the assistant claims. Answer with a \
         JSON array such as [{\"fact\": \"one sentence that stands alone\", \"entities\": [\"a name in it\"]}], or [] if there are none.",
        transcript,
    )
}

pub fn read_facts(answer: &str) -> Vec<Fact> {
    let fact = |entry: &Value| {
        let text = [&entry["fact"], &entry["text"], entry].into_iter().find_map(Value::as_str)?.trim();
        let entities = entry["entities"].as_array().into_iter().flatten().filter_map(Value::as_str).map(String::from);
        (!text.is_empty()).then(|| Fact { text: text.into(), entities: entities.collect() })
    };
    json_in(answer, '[', ']').iter().filter_map(Value::as_array).flatten().filter_map(fact).take(MOST_FACTS).collect()
}

pub fn rating(instructions: &str, transcript: &str) -> Prompt {
    let form = "Rate how much the conversation calls for an alert under those instructions, from 0 (not at all) to 100 \
        (urgently). Answer with JSON alone: {\"rating\": 0, \"message\": \"one or two sentences for the people in it\"}";
    Prompt::asking(format!("{instructions}\n\n{form}"), transcript)
}

pub fn read_rating(answer: &str) -> Option<(u8, String)> {
    let json = json_in(answer, '{', '}')?;
    let rating = json["rating"].as_f64().or_else(|| json["rating"].as_str()?.parse().ok())?;
    Some((rating.clamp(0.0, 100.0) as u8, json["message"].as_str().unwrap_or_default().into()))
}

pub fn revision(instructions: &str, document: &str, transcript: &str) -> Prompt {
    let form = "Update the document from the conversation under those instructions. Keep whatever needs no change exactly as \
        it is. Answer with the whole new document and nothing else.";
    let attachments = vec![
        Document { keep: Keep::Whole, ..Document::new("document", "", document) },
        Document { keep: Keep::End, ..Document::new("conversation", "", transcript) },
    ];
    let turns = vec![Turn::User(Question { attachments, ..Question::default() })];
    Prompt { system: format!("{instructions}\n\n{form}"), turns, ..Prompt::default() }
}

/// A routine's steps: the parts of its text between lines of three hyphens.
pub fn steps(text: &str) -> Vec<String> {
    let lines: Vec<&str> = text.lines().collect();
    lines
        .split(|line| line.trim() == "---")
        .map(|step| step.join("\n").trim().to_owned())
        .filter(|step| !step.is_empty())
        .collect()
}
