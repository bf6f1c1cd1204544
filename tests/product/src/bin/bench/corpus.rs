//! Text from a seed, with Zipf word frequencies.

use std::io::{BufWriter, Write};
use std::path::Path;

use serde_json::{Value, json};

const WORDS: usize = 50_000;
pub const MESSAGES_EACH: usize = 20;
pub const MESSAGE_BYTES: usize = 1000;

pub struct Corpus {
    random: fastrand::Rng,
    words: Vec<String>,
    /// For each word, the sum of 1/rank up to it.
    weights: Vec<f64>,
}

impl Corpus {
    pub fn new(seed: u64) -> Self {
        let (mut random, mut total) = (fastrand::Rng::with_seed(0), 0.0);
        // Common words are short, as in any language.
        let words = (1..=WORDS)
            .map(|rank| (0..2 + rank.ilog(8) as usize + random.usize(..3)).map(|_| random.lowercase()).collect())
            .collect();
        let weights = (1..=WORDS).map(|rank| {
            total += 1.0 / rank as f64;
            total
        });
        Self { random: fastrand::Rng::with_seed(seed), words, weights: weights.collect() }
    }

    pub fn word(&mut self) -> &str {
        let drawn = self.random.f64() * self.weights[WORDS - 1];
        &self.words[self.weights.partition_point(|weight| *weight < drawn)]
    }

    pub fn text(&mut self, bytes: usize) -> String {
        let mut text = String::new();
        while text.len() < bytes {
            text += self.word();
            text += if self.random.u8(..14) == 0 { ". " } else { " " };
        }
        text
    }
}

/// Each conversation's messages.
pub fn conversations(count: usize) -> impl Iterator<Item = Vec<String>> {
    let mut corpus = Corpus::new(1);
    (0..count).map(move |_| (0..MESSAGES_EACH).map(|_| corpus.text(MESSAGE_BYTES)).collect())
}

/// Writes them as a ChatGPT export, and says how many bytes of text that is.
pub fn write_export(path: &Path, count: usize) -> usize {
    let (mut out, mut bytes) = (BufWriter::new(std::fs::File::create(path).unwrap()), 0);
    for (number, messages) in conversations(count).enumerate() {
        let node = |(at, text): (usize, &String)| {
            let (role, time) = (["user", "assistant"][at % 2], 1_700_000_000 + number * 100 + at);
            let message = json!({"author": {"role": role}, "create_time": time, "content": {"content_type": "text", "parts": [text]}});
            (
                format!("{number}-{at}"),
                json!({"parent": at.checked_sub(1).map(|before| format!("{number}-{before}")), "message": message}),
            )
        };
        let entry = json!({"id": number.to_string(), "title": &messages[0][..30], "mapping": messages.iter().enumerate().map(node).collect::<Value>()});
        write!(out, "{}{entry}", if number == 0 { "[" } else { "," }).unwrap();
        bytes += messages.iter().map(String::len).sum::<usize>();
    }
    write!(out, "]").and_then(|()| out.flush()).unwrap();
    bytes
}
