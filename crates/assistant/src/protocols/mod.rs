//! The three protocols: how each writes a prompt, and how its stream is read.

mod anthropic;
mod gemini;
mod openai;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use ts_rs::TS;

use crate::events::{Event, Events};
use crate::{Error, Prompt, Reply, Result};

pub const MAX_REPLY_BYTES: usize = 4 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, TS, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Api {
    Openai,
    Anthropic,
    Gemini,
}

impl Api {
    /// The request's body, exactly as it is sent.
    pub fn body(self, prompt: &Prompt, url: &str) -> Value {
        match self {
            Self::Openai => openai::body(prompt, url),
            Self::Anthropic => anthropic::body(prompt),
            Self::Gemini => gemini::body(prompt),
        }
    }
}

/// Reads one reply's stream, however its bytes are split.
pub struct Decoder {
    api: Api,
    events: Events,
    pub reply: Reply,
    /// The provider's own blocks or calls, as far as they have come.
    parts: Vec<Value>,
    is_finished: bool,
    /// Nothing more will come, so there is no need to wait for the connection to close.
    pub is_closed: bool,
}

impl Decoder {
    pub fn new(api: Api) -> Self {
        Self {
            api,
            events: Events::default(),
            reply: Reply::default(),
            parts: Vec::new(),
            is_finished: false,
            is_closed: false,
        }
    }

    pub fn feed(&mut self, bytes: &[u8]) -> Result<()> {
        self.events.feed(bytes)?.into_iter().try_for_each(|event| self.take(event))
    }

    fn take(&mut self, event: Event) -> Result<()> {
        let Event::Data(data) = event else {
            (self.is_finished, self.is_closed) = (true, true);
            return Ok(());
        };
        let read = match self.api {
            Api::Openai => openai::read(self, &data),
            Api::Anthropic => anthropic::read(self, &data),
            Api::Gemini => gemini::read(self, &data),
        };
        if !data["error"].is_null() || data["object"] == "error" {
            return Err(Error::reported(200, &data));
        }
        if self.reply.text.len() + self.reply.reasoning.len() > MAX_REPLY_BYTES {
            return Err(Error::Reported(format!("a reply of more than {} MB", MAX_REPLY_BYTES >> 20)));
        }
        read
    }

    /// Call when the stream has closed. Status 200 proves nothing: only a finish signal makes a reply whole.
    pub fn finish(&mut self) -> Result<()> {
        let rest = std::mem::take(&mut self.events).finish().into_iter().try_for_each(|event| self.take(event));
        self.reply.flush();
        rest?;
        if !self.is_finished {
            return Err(Error::Cut);
        }
        match self.api {
            Api::Openai => openai::finish(self),
            Api::Anthropic => anthropic::finish(self),
            Api::Gemini => gemini::finish(self),
        }
        let Reply { text, calls, hit_limit, .. } = &self.reply;
        if text.trim().is_empty() && calls.is_empty() && !hit_limit { Err(Error::Empty) } else { Ok(()) }
    }
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn append(to: &mut Value, piece: &Value) {
    match to {
        Value::String(whole) => whole.push_str(text(piece)),
        _ => *to = text(piece).into(),
    }
}

/// A tool with no arguments streams nothing. Broken JSON stays text, for the tool to refuse.
fn arguments(json: &str) -> Value {
    if json.trim().is_empty() { json!({}) } else { serde_json::from_str(json).unwrap_or_else(|_| json.into()) }
}

fn without_blanks(mut object: Value) -> Value {
    let is_blank = |value: &Value| value.is_null() || *value == json!([]) || *value == json!({}) || value == "";
    object.as_object_mut().into_iter().for_each(|object| object.retain(|_, value| !is_blank(value)));
    object
}

/// Joins neighbouring turns of one role, as when two members write before the model answers.
fn alternating(turns: impl Iterator<Item = (&'static str, Vec<Value>)>, content: &str) -> Vec<Value> {
    let mut joined: Vec<(&str, Vec<Value>)> = Vec::new();
    for (role, parts) in turns {
        match joined.last_mut().filter(|(last, _)| *last == role) {
            Some((_, earlier)) => earlier.extend(parts),
            None => joined.push((role, parts)),
        }
    }
    joined.into_iter().map(|(role, parts)| json!({"role": role, content: parts})).collect()
}
