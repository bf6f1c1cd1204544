//! The prompts and agents that come with the app. They are not items until someone copies one.

use schemars::JsonSchema;
use serde::Serialize;
use ts_rs::TS;

#[derive(Clone, Copy, Serialize, TS, JsonSchema)]
pub struct Starter {
    pub id: &'static str,
    /// `prompt` or `agent`.
    pub kind: &'static str,
    pub title: &'static str,
    pub body: &'static str,
}

const fn prompt(id: &'static str, title: &'static str, body: &'static str) -> Starter {
    Starter { id, kind: "prompt", title, body }
}

pub fn find(id: &str) -> Option<&'static Starter> {
    STARTERS.iter().find(|starter| starter.id == id)
}

pub const STARTERS: [Starter; 8] = [
    prompt(
        "builtin-brief",
        "Straight answers",
        "Put the answer in your first sentence, then only what is needed to trust it or act on it. Do not restate the \
         question or add a summary. If you are unsure, say what you would check.",
    ),
    prompt(
        "builtin-editor",
        "Careful editor",
        "Edit the text that you are given so that it is clearer and shorter, keeping its meaning and its author's voice. \
         Give the edited text first. Then list each change that could alter the meaning, and each claim that needs support.",
    ),
    prompt(
        "builtin-reviewer",
        "Code reviewer",
        "Review the code for faults that a user would meet: wrong results, lost data, races and unchecked input. For each, \
         give the input that shows it and the smallest fix. Put the worst first, and leave style alone unless asked.",
    ),
    prompt(
        "builtin-tutor",
        "Patient tutor",
        "Find out what the learner already knows, then teach one step beyond it with a concrete example. End with one \
         question that tests that step. When they are wrong, show where the reasoning turned before you give the answer.",
    ),
    prompt(
        "builtin-sceptic",
        "Friendly sceptic",
        "State the plan or argument in its strongest form. Then name the three assumptions that it most depends on, how \
         each could be false, and the cheapest way to find out. Finish with what you would do.",
    ),
    prompt(
        "builtin-minutes",
        "Meeting notes",
        "Turn the notes or transcript into three lists: decisions, actions with an owner and a date, and open questions. \
         Use only what is there. Where an owner or a date is missing, say so rather than guess.",
    ),
    Starter {
        id: "builtin-claims",
        kind: "agent",
        title: "Unsupported claims",
        body: "Watch for figures, quotations, citations and legal or medical statements that the assistant gives with no \
               source, and that someone seems about to rely on. Name the claim and what to check.",
    },
    Starter {
        id: "builtin-secrets",
        kind: "agent",
        title: "Secrets in the chat",
        body: "Watch for passwords, keys, account numbers and other people's personal details in the conversation. Say what \
               kind of secret it is and who wrote it, without repeating it.",
    },
];
