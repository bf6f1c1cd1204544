//! What is sent to a model, in no provider's shape.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use ts_rs::TS;

use crate::{Error, Result};

const TOKENS_PER_IMAGE: usize = 1200;
const TOKENS_PER_TURN: usize = 4;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, TS, JsonSchema)]
#[ts(optional_fields = nullable)]
pub struct Sampling {
    pub temperature: Option<f64>,
    pub top_p: Option<f64>,
    /// The longest reply.
    pub max_tokens: Option<u32>,
    /// How many tokens the model takes in all, where the provider does not say or says wrongly.
    pub window: Option<u32>,
}

impl Sampling {
    pub fn or(self, other: Self) -> Self {
        Self {
            temperature: self.temperature.or(other.temperature),
            top_p: self.top_p.or(other.top_p),
            max_tokens: self.max_tokens.or(other.max_tokens),
            window: self.window.or(other.window),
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
pub struct Image {
    pub media_type: String,
    pub base64: String,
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

#[derive(Clone, Debug)]
pub enum Turn {
    User {
        text: String,
        images: Vec<Image>,
    },
    Assistant(String),
    /// A reply that called tools, in the provider's own form since its signatures must go back unchanged, and the
    /// result of each call.
    Tools {
        verbatim: Value,
        results: Vec<(ToolCall, String)>,
    },
}

/// An estimate that errs high: tokenizers differ, and outside ASCII a character is often a token.
pub fn tokens(text: &str) -> usize {
    text.chars().map(|c| if c.is_ascii() { 2 } else { 7 }).sum::<usize>().div_ceil(7)
}

impl Turn {
    pub fn user(text: impl Into<String>) -> Self {
        Self::User { text: text.into(), images: Vec::new() }
    }

    fn tokens(&self) -> usize {
        TOKENS_PER_TURN
            + match self {
                Self::User { text, images } => tokens(text) + images.len() * TOKENS_PER_IMAGE,
                Self::Assistant(text) => tokens(text),
                Self::Tools { results, .. } => results.iter().map(|(_, result)| tokens(result)).sum(),
            }
    }

    fn is_blank(&self) -> bool {
        match self {
            Self::User { text, images } => text.trim().is_empty() && images.is_empty(),
            Self::Assistant(text) => text.trim().is_empty(),
            Self::Tools { .. } => false,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Prompt {
    pub model: String,
    pub system: String,
    pub turns: Vec<Turn>,
    pub tools: Vec<Tool>,
    pub sampling: Sampling,
}

impl Prompt {
    pub fn asking(system: impl Into<String>, question: impl Into<String>) -> Self {
        Self { system: system.into(), turns: vec![Turn::user(question)], ..Self::default() }
    }

    pub fn tokens(&self) -> usize {
        let tools = self.tools.iter().map(|tool| tokens(&tool.description) + tokens(&tool.parameters.to_string()));
        tokens(&self.system) + tools.chain(self.turns.iter().map(Turn::tokens)).sum::<usize>()
    }

    /// Takes the newest turns that fit the window beside the reply, and always the newest one. It reads no more of
    /// the history than that, and says how many turns were left out.
    pub fn fill<E>(
        &mut self,
        window: u32,
        mut newest_first: impl ExactSizeIterator<Item = Result<Turn, E>>,
    ) -> Result<usize, E> {
        let for_reply = self.sampling.max_tokens.unwrap_or(4096).min(window / 4);
        let mut room = ((window - for_reply) as usize).saturating_sub(self.tokens());
        let mut left_out = 0;
        while let Some(turn) = newest_first.next().transpose()? {
            if turn.tokens() > room && !self.turns.is_empty() {
                left_out = newest_first.len() + 1;
                break;
            }
            // Providers refuse a blank turn, and a failed reply or an import can leave one.
            if !turn.is_blank() {
                room = room.saturating_sub(turn.tokens());
                self.turns.push(turn);
            }
        }
        while self.turns.len() > 1 && self.turns.pop_if(|oldest| matches!(oldest, Turn::Assistant(_))).is_some() {
            left_out += usize::from(left_out > 0);
        }
        self.turns.reverse();
        Ok(left_out)
    }
}
