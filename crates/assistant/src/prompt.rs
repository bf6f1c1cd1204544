//! What a model is to read, in no provider's shape and whatever its length.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use ts_rs::TS;

use crate::{Error, Image, Result};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, TS, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Thinking {
    Off,
    Low,
    Medium,
    High,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, TS, JsonSchema)]
#[ts(optional_fields = nullable)]
pub struct Sampling {
    pub temperature: Option<f64>,
    pub top_p: Option<f64>,
    /// The longest reply.
    pub max_tokens: Option<u32>,
    /// How many tokens the model takes in all, where the provider does not say or says wrongly.
    pub window: Option<u32>,
    /// Without it, the model thinks as it does by default.
    pub thinking: Option<Thinking>,
}

impl Sampling {
    pub fn or(self, other: Self) -> Self {
        Self {
            temperature: self.temperature.or(other.temperature),
            top_p: self.top_p.or(other.top_p),
            max_tokens: self.max_tokens.or(other.max_tokens),
            window: self.window.or(other.window),
            thinking: self.thinking.or(other.thinking),
        }
    }

    pub fn checked(self) -> Result<Self> {
        let problem = match () {
            () if self.temperature.is_some_and(|it| !(0.0..=2.0).contains(&it)) => {
                "The temperature is between 0 and 2."
            }
            () if self.top_p.is_some_and(|it| !(0.0..=1.0).contains(&it)) => "Top P is between 0 and 1.",
            () if self.max_tokens == Some(0) || self.window == Some(0) => "A number of tokens is at least 1.",
            () => return Ok(self),
        };
        Err(Error::Invalid(problem.into()))
    }
}

#[derive(Clone, Debug)]
pub struct Tool {
    pub name: String,
    pub description: String,
    /// A JSON Schema.
    pub parameters: Value,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ToolCall {
    pub id: String,
    pub name: String,
    pub arguments: Value,
}

#[derive(Clone, Debug, Default)]
pub struct ToolResult {
    pub call: ToolCall,
    pub text: String,
    pub images: Vec<Image>,
}

/// The part of a text that is sent when not all of it can be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Keep {
    Start,
    End,
    BothEnds,
    /// All of it, or the model is not asked.
    Whole,
}

/// A text that is sent between tags.
#[derive(Clone, Debug, PartialEq)]
pub struct Document {
    pub tag: String,
    pub title: String,
    pub text: String,
    pub keep: Keep,
}

impl Document {
    pub fn new(tag: &str, title: &str, text: impl Into<String>) -> Self {
        Self { tag: tag.into(), title: title.into(), text: text.into(), keep: Keep::Start }
    }

    pub fn tagged(&self) -> String {
        let Self { tag, title, text, .. } = self;
        let title = if title.is_empty() { String::new() } else { format!(" title={}", Value::from(&**title)) };
        format!("<{tag}{title}>\n{text}\n</{tag}>")
    }
}

#[derive(Clone, Debug, Default)]
pub struct Question {
    pub text: String,
    pub attachments: Vec<Document>,
    pub images: Vec<Image>,
    /// What was recalled for it, best first. It stays with its question, so that the start of a prompt does not change.
    pub notes: Vec<Document>,
}

#[derive(Clone, Debug)]
pub enum Turn {
    User(Question),
    Assistant(String),
    /// A reply that called tools, in the provider's own form since its signatures must go back unchanged, and the
    /// result of each call.
    Tools {
        verbatim: Value,
        results: Vec<ToolResult>,
    },
}

impl Turn {
    pub fn user(text: impl Into<String>) -> Self {
        Self::User(Question { text: text.into(), ..Question::default() })
    }
}

#[derive(Clone, Debug, Default)]
pub struct Prompt {
    pub system: String,
    /// They follow the system prompt.
    pub contexts: Vec<Document>,
    pub turns: Vec<Turn>,
    /// How many turns come before `turns`, and were not read since they could never fit.
    pub earlier: usize,
    pub tools: Vec<Tool>,
    pub sampling: Sampling,
}

impl Prompt {
    pub fn asking(system: impl Into<String>, question: impl Into<String>) -> Self {
        Self { system: system.into(), turns: vec![Turn::user(question)], ..Self::default() }
    }

    /// Reads no more of a history than a window of this size could hold.
    pub fn take_history<E>(
        &mut self,
        window: u32,
        mut newest_first: impl ExactSizeIterator<Item = Result<Turn, E>>,
    ) -> Result<(), E> {
        let (mut taken, mut questions) = (0, 0);
        // The exchange before the question is always read, since a part of it may fit.
        while (taken <= window as usize || questions < 2 || !matches!(self.turns.last(), Some(Turn::User(_))))
            && let Some(turn) = newest_first.next().transpose()?
        {
            taken += turn.tokens();
            questions += usize::from(matches!(turn, Turn::User(_)));
            self.turns.push(turn);
        }
        self.earlier = newest_first.len();
        self.turns.reverse();
        Ok(())
    }

    /// Tells the model the date and the zone. The time of day would change the start of every prompt.
    pub fn dated(mut self, now: i64) -> Self {
        let today = crate::schedule::local_time(now).format("Today is %A, %Y-%m-%d.");
        let zone = crate::schedule::local_zone().name();
        self.system = paragraphs([self.system, format!("{today} The user's time zone is {zone}.")]);
        self
    }
}

pub(crate) fn paragraphs(parts: impl IntoIterator<Item = String>) -> String {
    parts.into_iter().filter(|part| !part.trim().is_empty()).collect::<Vec<_>>().join("\n\n")
}
