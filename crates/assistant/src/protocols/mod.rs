//! The protocols: how each writes a request, and how its stream is read.

mod anthropic;
mod gemini;
mod ollama;
mod openai;
mod responses;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use ts_rs::TS;

use crate::abilities::{BOTH_SAMPLINGS, Part};
use crate::events::{Event, Events};
use crate::request::Message;
use crate::{Abilities, Ending, Error, Reply, Request, Result, Thinking};

pub const MAX_REPLY_BYTES: usize = 4 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, TS, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Api {
    Openai,
    Anthropic,
    Gemini,
}

/// A provider that is added as OpenAI-compatible may be spoken to in any of the first three.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Dialect {
    Chat,
    Responses,
    Ollama,
    Anthropic,
    Gemini,
}

impl From<Api> for Dialect {
    fn from(api: Api) -> Self {
        match api {
            Api::Openai => Self::Chat,
            Api::Anthropic => Self::Anthropic,
            Api::Gemini => Self::Gemini,
        }
    }
}

struct Protocol {
    body: fn(&Request, &Abilities) -> Value,
    /// The ways of asking for this much thinking, or for the model's default, as additions to the body. The first that
    /// has not been refused is used.
    thinking: fn(Option<Thinking>, &Request, &Abilities) -> Vec<Value>,
    read: fn(&mut Decoder, &Value) -> Result<()>,
    finish: fn(&mut Decoder),
}

impl Dialect {
    fn protocol(self) -> Protocol {
        match self {
            Self::Chat => openai::PROTOCOL,
            Self::Responses => responses::PROTOCOL,
            Self::Ollama => ollama::PROTOCOL,
            Self::Anthropic => anthropic::PROTOCOL,
            Self::Gemini => gemini::PROTOCOL,
        }
    }

    /// The limit on a reply's length, where one has to be sent.
    pub(crate) fn required_limit(self, allowed: Option<u32>) -> Option<u32> {
        (self == Self::Anthropic).then(|| allowed.unwrap_or(anthropic::USUAL_MAX_TOKENS))
    }
}

impl Request {
    pub(crate) fn has_called_tools(&self) -> bool {
        self.messages.iter().any(|message| matches!(message, Message::Tools { .. }))
    }

    fn leave_out_sampling(&mut self, why: &str, which: impl Fn(&str) -> bool) {
        for (name, value) in [("temperature", &mut self.sampling.temperature), ("top_p", &mut self.sampling.top_p)] {
            if value.take_if(|_| which(name)).is_some() {
                self.notices.push(format!("The setting {name} was left out, because this model {why}."));
            }
        }
    }

    pub(crate) fn write_body(&mut self, abilities: &Abilities) {
        let (protocol, wanted) = (self.dialect.protocol(), self.sampling.thinking);
        self.leave_out_sampling("refused it", |name| abilities.refuses_parameter(name));
        let is_one_too_many = self.sampling.temperature.is_some() && abilities.refuses_parameter(BOTH_SAMPLINGS);
        self.leave_out_sampling("does not take it beside temperature", |name| is_one_too_many && name == "top_p");
        let form = |thinking| {
            let mut forms = (protocol.thinking)(thinking, self, abilities).into_iter();
            forms.find(|form| !abilities.refuses(&Part::Thinking(form.to_string())))
        };
        let can_think = abilities.reported.thinks != Some(false);
        let (chosen, usual) =
            (wanted.filter(|_| can_think).and_then(|_| form(wanted)), form(None).filter(|_| can_think));
        match (wanted, &chosen) {
            (Some(Thinking::Off), None) if can_think => {
                self.notices.push("This model does not let thinking be turned off.".into())
            }
            (None | Some(Thinking::Off), _) => {}
            (_, None) => {
                self.notices.push("The effort of thinking was left out, because this model does not take it.".into())
            }
            (_, Some(_)) => {
                let is_strict = self.dialect == Dialect::Anthropic;
                self.leave_out_sampling("does not take it while it thinks", |_| is_strict);
            }
        }
        let mut body = (protocol.body)(self, abilities);
        let limits = [
            "/max_tokens",
            "/max_completion_tokens",
            "/max_output_tokens",
            "/options/num_predict",
            "/generationConfig/maxOutputTokens",
        ];
        if self.sampling.max_tokens.is_some() && limits.iter().all(|path| body.pointer(path).is_none()) {
            self.notices.push("The setting max_tokens was left out, because this model refused it.".into());
        }
        if let Some(form) = chosen.or(usual) {
            self.thinking = Some(Part::Thinking(form.to_string()));
            merge(&mut body, form);
        }
        self.body = body;
    }
}

fn merge(into: &mut Value, addition: Value) {
    match addition {
        Value::Object(all) => all.into_iter().for_each(|(name, value)| merge(&mut into[name], value)),
        value => *into = value,
    }
}

/// Reads one reply's stream, however its bytes are split.
pub struct Decoder {
    dialect: Dialect,
    events: Events,
    pub reply: Reply,
    /// The provider's own blocks or calls, as far as they have come.
    parts: Vec<Value>,
    /// What else has to go back with the calls.
    beside: serde_json::Map<String, Value>,
    is_finished: bool,
    /// Nothing more will come, so there is no need to wait for the connection to close.
    pub is_closed: bool,
}

impl Decoder {
    pub fn new(dialect: impl Into<Dialect>) -> Self {
        let dialect = dialect.into();
        Self {
            dialect,
            events: if dialect == Dialect::Ollama { Events::of_json_lines() } else { Events::default() },
            beside: serde_json::Map::new(),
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
        let read = (self.dialect.protocol().read)(self, &data);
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
        (self.dialect.protocol().finish)(self);
        let Reply { text, calls, images, ending, .. } = &self.reply;
        let is_empty = text.trim().is_empty() && calls.is_empty() && images.is_empty();
        if is_empty && *ending != Ending::AtLimit { Err(Error::Empty) } else { Ok(()) }
    }

    /// Any protocol's reason for stopping. One that is not known to be good is a failure.
    fn stop(&mut self, reason: &str) -> Result<()> {
        self.reply.ending = match reason.to_lowercase().as_str() {
            "" => return Ok(()),
            "stop" | "end_turn" | "stop_sequence" | "eos" | "eos_token" | "completed" | "tool_calls" | "tool_use"
            | "function_call" => Ending::Whole,
            "length" | "max_tokens" | "max_output_tokens" | "model_length" => Ending::AtLimit,
            "refusal" | "content_filter" | "safety" | "recitation" | "blocklist" | "prohibited_content" | "spii"
            | "image_safety" | "sensitive" => {
                return Err(Error::Declined(reason.into()));
            }
            _ => return Err(Error::EndedEarly(reason.into())),
        };
        self.is_finished = true;
        Ok(())
    }
}

pub(crate) fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

pub(crate) fn list(value: &Value) -> &[Value] {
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

/// A function as OpenAI's chat completions and Ollama take one.
fn function(tool: &crate::Tool) -> Value {
    json!({"type": "function", "function": {"name": tool.name, "description": tool.description, "parameters": tool.parameters}})
}

fn without_blanks(mut object: Value) -> Value {
    let is_blank = |value: &Value| value.is_null() || *value == json!([]) || *value == json!({}) || value == "";
    object.as_object_mut().into_iter().for_each(|object| object.retain(|_, value| !is_blank(value)));
    object
}

/// Joins neighbouring turns of one role, as when images follow the results of tools.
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
