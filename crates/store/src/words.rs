//! Splitting text into the words that search compares.
//!
//! Case and accents are folded away. In scripts that are written without spaces each character is a word, and a
//! query's characters are matched as a phrase, so text of any length is found with no dictionary.

use std::borrow::Cow;
use std::ops::Range;

use unicode_normalization::char::{decompose_compatible, is_combining_mark};

pub(crate) fn stands_alone(c: char) -> bool {
    matches!(c as u32,
        // Thai and Lao, Burmese, Khmer, the Tai scripts, Balinese and Javanese.
        0x0E00..=0x0EFF | 0x1000..=0x109F | 0xA9E0..=0xA9FF | 0xAA60..=0xAADF | 0x1780..=0x17FF | 0x1950..=0x19DF
        | 0x1A20..=0x1AAF | 0x1B00..=0x1B7F | 0xA980..=0xA9DF
        // Chinese, Japanese, Korean and Yi.
        | 0x1100..=0x115F | 0x2E80..=0xA48F | 0xAC00..=0xD7AF | 0xF900..=0xFAFF | 0xFF66..=0xFF9D | 0x20000..=0x3FFFF)
}

/// Marks, half-width voicing signs, and the vowels and finals of a decomposed Hangul syllable.
fn joins_previous(c: char) -> bool {
    is_combining_mark(c) || matches!(c as u32, 0x1160..=0x11FF | 0xFF9E..=0xFF9F)
}

pub(crate) fn push_folded(word: &mut String, c: char) {
    decompose_compatible(c, |part| {
        for lower in part.to_lowercase() {
            match lower {
                // Latin, Greek and Cyrillic accents, Hebrew and Arabic vowel points, and variation selectors.
                '\u{300}'..='\u{36F}' | '\u{591}'..='\u{5C7}' | '\u{64B}'..='\u{65F}' | '\u{FE00}'..='\u{FE0F}' => {}
                'ß' => word.push_str("ss"),
                'æ' => word.push_str("ae"),
                'œ' => word.push_str("oe"),
                'ł' => word.push('l'),
                'ø' => word.push('o'),
                'đ' => word.push('d'),
                'ı' => word.push('i'),
                'ς' => word.push('σ'),
                other if other.is_ascii() && !other.is_ascii_alphanumeric() => {}
                other => word.push(other),
            }
        }
    });
}

pub(crate) type Word<'a> = (Range<usize>, Cow<'a, str>);

fn folded(word: &str) -> Cow<'_, str> {
    if word.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit()) {
        return word.into();
    }
    let mut folded = String::with_capacity(word.len());
    word.chars().for_each(|c| push_folded(&mut folded, c));
    folded.into()
}

/// Each word, folded, with its place in the text.
pub(crate) fn words(text: &str) -> impl Iterator<Item = Word<'_>> {
    let mut chars = text.char_indices().peekable();
    let all = std::iter::from_fn(move || {
        let (start, first) = chars.find(|(_, c)| c.is_alphanumeric())?;
        let is_alone = stands_alone(first);
        let continues = |c: char| match c.is_ascii() {
            true => c.is_ascii_alphanumeric() && !is_alone,
            false => joins_previous(c) || (c.is_alphanumeric() && !stands_alone(c) && !is_alone),
        };
        while chars.next_if(|(_, c)| continues(*c)).is_some() {}
        let end = chars.peek().map_or(text.len(), |(at, _)| *at);
        Some((start..end, folded(&text[start..end])))
    });
    all.filter(|(_, word)| !word.is_empty())
}

/// The text's words, folded and separated by spaces.
pub fn fold(text: &str) -> String {
    words(text).map(|(_, word)| word).collect::<Vec<_>>().join(" ")
}

/// The index's own tokenizer splits and folds ASCII just as [`words`] does, and faster.
pub(crate) fn for_index(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let pieces = text.split(' ').map(|piece| if piece.is_ascii() { piece.into() } else { Cow::from(fold(piece)) });
    pieces.collect::<Vec<_>>().join(" ").into()
}
