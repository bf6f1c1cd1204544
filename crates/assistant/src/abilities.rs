//! What one model can do: as its server reports, and as its refusals have shown.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::protocols::Dialect;

const HOUR_MS: i64 = 3_600_000;
/// A model gets new abilities, and a local one new settings, so what was learnt is tried again.
const LEARNT_FOR_MS: i64 = 24 * HOUR_MS;
pub(crate) const MOST_DENSITY: f64 = 4.0;
/// As a refused parameter: either is taken alone.
pub(crate) const BOTH_SAMPLINGS: &str = "top_p beside temperature";

/// The programs that speak OpenAI's protocol and have more to offer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) enum Server {
    #[default]
    Other,
    Ollama,
    LlamaCpp,
    OpenRouter,
}

/// `None` is where the server does not say.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Reported {
    pub server: Server,
    pub window: Option<u32>,
    pub longest_reply: Option<u32>,
    pub sees: Option<bool>,
    pub takes_tools: Option<bool>,
    pub thinks: Option<bool>,
    /// Anthropic's newer way of thinking.
    pub is_adaptive: Option<bool>,
    /// A local server passes it on to a hosted one.
    pub is_relayed: bool,
}

/// Something in a request that a model may refuse.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Part {
    Parameter(String),
    /// One way of asking for thinking, as its JSON.
    Thinking(String),
    /// The model's own signed thoughts, sent back.
    Thoughts,
    System,
    Images,
    Image(u64),
    Tools,
    Tool(String),
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Learnt {
    pub dialect: Option<Dialect>,
    pub window: Option<u32>,
    pub longest_reply: Option<u32>,
    /// The model's tokens for each one that is estimated.
    pub density: Option<f64>,
    pub refused: BTreeSet<Part>,
    /// Refused in this request, for a reason that may not hold in the next.
    #[serde(skip)]
    pub refused_now: BTreeSet<Part>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Abilities {
    pub(crate) reported: Reported,
    pub(crate) learnt: Learnt,
    /// The window that Ollama has the model loaded with.
    #[serde(skip)]
    pub(crate) loaded: Option<u32>,
    reported_at: i64,
    learning_since: i64,
}

impl Abilities {
    pub(crate) fn refuses(&self, part: &Part) -> bool {
        let reported = match part {
            Part::Images => self.reported.sees,
            Part::Tools => self.reported.takes_tools,
            _ => None,
        };
        reported == Some(false) || self.learnt.refused.contains(part) || self.learnt.refused_now.contains(part)
    }

    pub(crate) fn refuses_parameter(&self, name: &str) -> bool {
        self.refuses(&Part::Parameter(name.into()))
    }

    pub(crate) fn density(&self) -> f64 {
        self.learnt.density.unwrap_or(1.0).clamp(1.0, MOST_DENSITY)
    }

    pub fn is_reported(&self) -> bool {
        self.reported_at != 0
    }

    pub fn is_relayed(&self) -> bool {
        self.reported.is_relayed
    }

    pub(crate) fn is_stale(&self, now: i64) -> bool {
        self.reported.server == Server::Ollama || (now - self.reported_at).abs() > HOUR_MS
    }

    /// A report that has changed is of another model, or of other settings.
    pub(crate) fn renew(&mut self, reported: Option<Reported>, now: i64) {
        let has_changed = reported.as_ref().is_some_and(|reported| *reported != self.reported);
        if has_changed || (now - self.learning_since).abs() > LEARNT_FOR_MS {
            (self.learnt, self.learning_since) = (Learnt::default(), now);
        }
        if let Some(reported) = reported {
            (self.reported, self.reported_at) = (reported, now);
        }
    }
}
