//! Splitting text into the words that search compares, and cutting snippets around them.
//!
//! Case and accents are folded away. In scripts that are written without spaces each character is a word, and a
//! query's characters are matched as a phrase, so text of any length is found with no dictionary.

use std::borrow::Cow;
use std::ops::Range;

use unicode_normalization::char::{decompose_compatible, is_combining_mark};

const SNIPPET_BEFORE: usize = 40;
const SNIPPET_CHARS: usize = 180;

fn stands_alone(c: char) -> bool {
    matches!(c as u32, 0x0E00..=0x0EFF | 0x1100..=0x115F | 0x2E80..=0x9FFF | 0xAC00..=0xD7AF | 0xF900..=0xFAFF | 0xFF66..=0xFF9D | 0x20000..=0x3FFFF)
}

/// Marks, half-width voicing signs, and the vowels and finals of a decomposed Hangul syllable.
fn joins_previous(c: char) -> bool {
    is_combining_mark(c) || matches!(c as u32, 0x1160..=0x11FF | 0xFF9E..=0xFF9F)
}

fn push_folded(word: &mut String, c: char) {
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

/// Each word, folded, with its place in the text.
pub(crate) fn words(text: &str) -> impl Iterator<Item = (Range<usize>, String)> {
    let mut chars = text.char_indices().peekable();
    let all = std::iter::from_fn(move || {
        let (start, first) = chars.find(|(_, c)| c.is_alphanumeric())?;
        let (mut word, mut end) = (String::new(), start + first.len_utf8());
        push_folded(&mut word, first);
        let continues =
            |c: char| joins_previous(c) || (c.is_alphanumeric() && !stands_alone(c) && !stands_alone(first));
        while let Some((at, c)) = chars.next_if(|(_, c)| continues(*c)) {
            push_folded(&mut word, c);
            end = at + c.len_utf8();
        }
        Some((start..end, word))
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

/// A stretch of text on one line, in pieces that say whether they matched.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Snippet(pub Vec<(String, bool)>);

impl Snippet {
    /// `terms` are folded phrases. With `prefix`, the last one's last word may be the start of a longer one.
    pub(crate) fn cut(text: &str, terms: &[String], prefix: bool) -> Self {
        let all: Vec<(Range<usize>, String)> = words(text).collect();
        let mut hits: Vec<Range<usize>> = Vec::new();
        for (index, term) in terms.iter().enumerate() {
            let wanted: Vec<&str> = term.split(' ').collect();
            let open_end = |at: usize| prefix && index + 1 == terms.len() && at + 1 == wanted.len();
            let is_match = |run: &&[(Range<usize>, String)]| {
                run.iter()
                    .enumerate()
                    .all(|(at, (_, word))| word == wanted[at] || (open_end(at) && word.starts_with(wanted[at])))
            };
            hits.extend(all.windows(wanted.len()).filter(is_match).map(|run| run[0].0.start..run[run.len() - 1].0.end));
        }
        hits.sort_by_key(|hit| hit.start);

        let first = hits.first().map_or(0, |hit| hit.start);
        let earliest = text[..first].char_indices().rev().nth(SNIPPET_BEFORE).map(|(at, _)| at);
        let start =
            earliest.and_then(|at| all.iter().map(|(range, _)| range.start).find(|start| *start >= at)).unwrap_or(0);
        let end = text[start..].char_indices().nth(SNIPPET_CHARS).map_or(text.len(), |(at, _)| start + at);

        let mut snippet = Self::default();
        snippet.push(if start > 0 { "…" } else { "" }, false);
        let mut at = start;
        for hit in hits.into_iter().filter(|hit| hit.end <= end) {
            if hit.start >= at {
                snippet.push(&text[at..hit.start], false);
                snippet.push(&text[hit.clone()], true);
                at = hit.end;
            }
        }
        snippet.push(&text[at..end], false);
        snippet.push(if end < text.len() { "…" } else { "" }, false);
        snippet
    }

    fn push(&mut self, text: &str, hit: bool) {
        let mut line: Vec<char> = text.chars().map(|c| if c.is_whitespace() { ' ' } else { c }).collect();
        line.dedup_by(|a, b| *a == ' ' && *b == ' ');
        if !line.is_empty() {
            self.0.push((line.into_iter().collect(), hit));
        }
    }

    pub fn text(&self) -> String {
        self.0.iter().map(|(text, _)| text.as_str()).collect()
    }
}
