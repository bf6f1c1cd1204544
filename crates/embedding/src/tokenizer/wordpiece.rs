//! Uncased BERT's tokens: each word, without case or accents, is spelt with the longest pieces that are known.

use std::collections::HashMap;

use serde_json::value::RawValue;
use unicode_categories::UnicodeCategories;
use unicode_normalization::UnicodeNormalization;

const LONGEST_WORD: usize = 100;

pub struct WordPiece {
    /// A piece that continues a word begins with `##`.
    pieces: HashMap<Box<str>, u32>,
    unknown: u32,
}

impl WordPiece {
    pub fn parse(vocabulary: &RawValue, unknown: u32) -> serde_json::Result<Self> {
        Ok(Self { pieces: serde_json::from_str(vocabulary.get())?, unknown })
    }

    /// Adds to `tokens`, and may stop once they number `most`.
    pub fn encode(&self, text: &str, tokens: &mut Vec<u32>, most: usize) {
        let is_kept = |c: &char| matches!(c, '\t' | '\n' | '\r') || !(*c == '\u{fffd}' || is_unprinted(*c));
        let letters = text.chars().filter(is_kept).nfd().filter(|c| c.is_ascii() || !c.is_mark_nonspacing());
        let mut word = String::new();
        for letter in letters.flat_map(char::to_lowercase).chain([' ']) {
            if !letter.is_whitespace() && !stands_alone(letter) {
                word.push(letter);
                continue;
            }
            self.add_word(&word, tokens);
            word.clear();
            if !letter.is_whitespace() {
                self.add_word(letter.encode_utf8(&mut [0; 4]), tokens);
            }
            if tokens.len() >= most {
                return;
            }
        }
    }

    fn add_word(&self, word: &str, tokens: &mut Vec<u32>) {
        tokens.extend(self.spell(word).unwrap_or_else(|| vec![self.unknown]));
    }

    fn spell(&self, word: &str) -> Option<Vec<u32>> {
        if word.chars().count() > LONGEST_WORD {
            return None;
        }
        let (mut spelling, mut rest) = (Vec::new(), word);
        while !rest.is_empty() {
            let mut piece = if spelling.is_empty() { rest.into() } else { format!("##{rest}") };
            let prefix = piece.len() - rest.len();
            while !self.pieces.contains_key(&*piece) {
                piece.pop().filter(|_| piece.len() > prefix)?;
            }
            spelling.push(self.pieces[&*piece]);
            rest = &rest[piece.len() - prefix..];
        }
        Some(spelling)
    }
}

fn is_unprinted(c: char) -> bool {
    if c.is_ascii() { c.is_ascii_control() } else { c.is_other() }
}

/// Punctuation, and the ideographs that BERT lists.
fn stands_alone(c: char) -> bool {
    match c as u32 {
        0..0x80 => c.is_ascii_punctuation(),
        0x3400..=0x4dbf | 0x4e00..=0x9fff | 0xf900..=0xfaff | 0x2_0000..=0x2_a6df => true,
        0x2_a700..=0x2_b81f | 0x2_b920..=0x2_ceaf | 0x2_f800..=0x2_fa1f => true,
        _ => c.is_punctuation(),
    }
}
