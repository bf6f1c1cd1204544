//! Estimating tokens. It errs high, and [`crate::Abilities`] corrects it where a model's own count is higher still.

use crate::{Document, Tool, Turn};

const PER_IMAGE: usize = 1200;
const PER_TURN: usize = 5;
const PER_TAG: usize = 12;
/// Weights are in these parts of a token.
const PARTS: usize = 20;

/// Many tokenizers give each digit a token, and outside the alphabets a character is often one or more.
fn weight(c: char) -> usize {
    match c {
        'a'..='z' | ' ' => 5,
        'A'..='Z' => 9,
        '0'..='9' => 20,
        _ if c.is_ascii() => 17,
        _ if c.len_utf8() == 2 => 12,
        _ if c.len_utf8() == 3 => 22,
        _ => 50,
    }
}

pub fn tokens(text: &str) -> usize {
    text.chars().map(weight).sum::<usize>().div_ceil(PARTS)
}

/// How many bytes of these characters come within that many tokens.
pub fn bytes_within(chars: impl Iterator<Item = char>, tokens: usize) -> usize {
    let mut left = tokens * PARTS;
    chars.map_while(|c| left.checked_sub(weight(c)).map(|rest| (left = rest, c.len_utf8()).1)).sum()
}

impl Document {
    pub(crate) fn tokens(&self) -> usize {
        PER_TAG + tokens(&self.title) + tokens(&self.text)
    }
}

impl Tool {
    pub(crate) fn tokens(&self) -> usize {
        // A schema's punctuation comes in runs, which tokenizers join.
        PER_TAG + tokens(&self.name) + tokens(&self.description) + self.parameters.to_string().len() / 3
    }
}

impl Turn {
    /// Not counting a question's notes.
    pub(crate) fn tokens(&self) -> usize {
        PER_TURN
            + match self {
                Self::User(question) => {
                    let attached: usize = question.attachments.iter().map(Document::tokens).sum();
                    tokens(&question.text) + attached + question.images.len() * PER_IMAGE
                }
                Self::Assistant(text) => tokens(text),
                Self::Tools { verbatim, results } => {
                    let results = results.iter().map(|it| PER_TURN + tokens(&it.text) + it.images.len() * PER_IMAGE);
                    results.sum::<usize>() + tokens_in(verbatim)
                }
            }
    }
}

/// Signatures and encrypted thoughts are far longer than what they stand for.
fn tokens_in(value: &serde_json::Value) -> usize {
    use serde_json::Value;
    match value {
        Value::String(text) if text.len() > 100 && !text.contains(' ') => text.len() / 8,
        Value::String(text) => tokens(text),
        Value::Array(all) => all.iter().map(tokens_in).sum(),
        Value::Object(all) => all.values().map(|value| 2 + tokens_in(value)).sum(),
        _ => 1,
    }
}
