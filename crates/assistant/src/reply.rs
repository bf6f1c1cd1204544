//! A reply as it builds up.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use ts_rs::TS;

use crate::events::Halves;
use crate::{Image, ToolCall};

const THINK: (&str, &str) = ("<think>", "</think>");

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, TS, JsonSchema)]
pub struct Usage {
    pub input: u64,
    pub output: u64,
}

impl std::ops::AddAssign for Usage {
    fn add_assign(&mut self, other: Self) {
        *self =
            Self { input: self.input.saturating_add(other.input), output: self.output.saturating_add(other.output) };
    }
}

/// Some models put their reasoning in tags at the start of the text. Later in it, such a tag is only text.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Stage {
    #[default]
    Start,
    Thinking,
    Thought,
    Answering,
}

/// How a reply that did not fail came to its end.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Ending {
    /// The provider gave a reason that is known to be good.
    Whole,
    /// It reached the longest length allowed, or the end of the window.
    AtLimit,
    #[default]
    Unstated,
}

#[derive(Clone, Debug, Default)]
pub struct Reply {
    pub text: String,
    pub reasoning: String,
    pub usage: Usage,
    pub calls: Vec<ToolCall>,
    /// The reply in the provider's own form, for [`crate::Turn::Tools`].
    pub verbatim: Value,
    pub images: Vec<Image>,
    pub ending: Ending,
    /// What was adapted or left out of its prompt.
    pub notices: Vec<String>,
    pub(crate) saw_less: bool,
    stage: Stage,
    /// What may be the start of a tag.
    held: String,
    halves: [Halves; 2],
}

impl Reply {
    pub(crate) fn has_begun(&self) -> bool {
        !(self.text.is_empty() && self.reasoning.is_empty() && self.held.is_empty() && self.images.is_empty())
    }

    pub(crate) fn reason(&mut self, piece: &str) {
        self.reasoning += &self.halves[0].join(piece);
    }

    pub(crate) fn say(&mut self, piece: &str) {
        self.held += &self.halves[1].join(piece);
        loop {
            let (held, trimmed) = (&self.held, self.held.trim_start());
            (self.stage, self.held) = match self.stage {
                Stage::Start if trimmed.starts_with(THINK.0) => (Stage::Thinking, trimmed[THINK.0.len()..].into()),
                Stage::Start if THINK.0.starts_with(trimmed) => return,
                Stage::Start => (Stage::Answering, held.clone()),
                Stage::Thinking => match held.split_once(THINK.1) {
                    Some((thought, rest)) => {
                        self.reasoning += thought;
                        (Stage::Thought, rest.into())
                    }
                    None => {
                        let open = held.rfind('<').filter(|at| THINK.1.starts_with(&held[*at..]));
                        return self.reasoning.extend(self.held.drain(..open.unwrap_or(self.held.len())));
                    }
                },
                Stage::Thought if trimmed.is_empty() => return,
                Stage::Thought => (Stage::Answering, trimmed.into()),
                Stage::Answering => return self.text.push_str(&std::mem::take(&mut self.held)),
            };
        }
    }

    /// No more is coming, so what was held back is no tag.
    pub(crate) fn flush(&mut self) {
        let held = std::mem::take(&mut self.held);
        if self.stage == Stage::Thinking { &mut self.reasoning } else { &mut self.text }.push_str(held.trim());
    }
}
