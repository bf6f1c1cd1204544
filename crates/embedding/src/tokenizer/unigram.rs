//! SentencePiece's tokens: each word is spelt with the pieces that are likeliest together.

use std::collections::HashMap;

use serde_json::value::RawValue;
use spm_precompiled::Precompiled;

/// Begins the first piece of each word.
const SPACE: char = '▁';
/// How much less likely an unknown letter is than the rarest piece, as a logarithm.
const UNKNOWN_PENALTY: f64 = 10.0;

pub struct Unigram {
    normalizer: Precompiled,
    /// Each piece's token and log-probability.
    pieces: HashMap<Box<str>, (u32, f64)>,
    unknown: (u32, f64),
    /// In letters.
    longest: usize,
}

/// The last piece of the best spelling up to some letter.
#[derive(Clone, Copy)]
struct Step {
    from: usize,
    token: u32,
    score: f64,
}

impl Unigram {
    pub fn parse(vocabulary: &RawValue, normalizer: &RawValue, unknown: u32) -> serde_json::Result<Self> {
        let listed: Vec<(Box<str>, f64)> = serde_json::from_str(vocabulary.get())?;
        Ok(Self {
            normalizer: serde_json::from_str(normalizer.get())?,
            unknown: (unknown, listed.iter().map(|(_, score)| *score).fold(0.0, f64::min) - UNKNOWN_PENALTY),
            longest: listed.iter().map(|(piece, _)| piece.chars().count()).max().unwrap_or(1),
            pieces: listed.into_iter().zip(0..).map(|((piece, score), token)| (piece, (token, score))).collect(),
        })
    }

    /// Adds to `tokens`, and may stop once they number `most`.
    pub fn encode(&self, text: &str, tokens: &mut Vec<u32>, most: usize) {
        let text = self.normalizer.normalize_string(text);
        for word in text.split_whitespace().flat_map(|word| word.strip_prefix(SPACE).unwrap_or(word).split(SPACE)) {
            if tokens.len() >= most {
                return;
            }
            tokens.extend(self.spell(&format!("{SPACE}{word}")));
        }
    }

    fn spell(&self, word: &str) -> Vec<u32> {
        let edges: Vec<usize> = word.char_indices().map(|(at, _)| at).chain([word.len()]).collect();
        let mut best = vec![Step { from: 0, token: self.unknown.0, score: f64::NEG_INFINITY }; edges.len()];
        best[0].score = 0.0;
        for from in 0..edges.len() {
            for to in from + 1..edges.len().min(from + 1 + self.longest) {
                let piece = self.pieces.get(&word[edges[from]..edges[to]]);
                if let Some(&(token, score)) = piece.or((to == from + 1).then_some(&self.unknown))
                    && best[from].score + score > best[to].score
                {
                    best[to] = Step { from, token, score: best[from].score + score };
                }
            }
        }
        let (mut spelling, mut at) = (Vec::new(), edges.len() - 1);
        while at > 0 {
            spelling.push(best[at].token);
            at = best[at].from;
        }
        spelling.dedup_by(|one, other| one == other && *one == self.unknown.0);
        spelling.reverse();
        spelling
    }
}
