//! Cutting a line of a text around what matched.

use super::matching::Matches;
use crate::words::words;

const CHARS_BEFORE: usize = 40;
const CHARS: usize = 180;

/// A stretch of text on one line, in pieces that say whether they matched.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Snippet(pub Vec<(String, bool)>);

impl Snippet {
    pub(super) fn cut(text: &str, matches: &Matches, terms: usize) -> Self {
        let densest = || matches.densest(CHARS - CHARS_BEFORE).map(|(start, _)| start);
        let first = matches.in_a_row(terms, text).or_else(densest).unwrap_or(0);
        let earliest = text[..first].char_indices().rev().nth(CHARS_BEFORE).map(|(at, _)| at);
        // The first word from there may be the end of a longer one.
        let start = earliest.map_or(0, |at| words(&text[at..first]).nth(1).map_or(at, |(word, _)| at + word.start));
        let end = text[start..].char_indices().nth(CHARS).map_or(text.len(), |(at, _)| start + at);

        let mut snippet = Self::default();
        snippet.push(if start > 0 { "…" } else { "" }, false);
        let mut at = start;
        for place in matches.all.iter().map(|found| &found.place).filter(|place| place.start < end) {
            let (from, to) = (place.start.max(at), place.end.min(end));
            if from < to {
                snippet.push(&text[at..from], false);
                snippet.push(&text[from..to], true);
                at = to;
            }
        }
        snippet.push(&text[at..end], false);
        snippet.push(if end < text.len() { "…" } else { "" }, false);
        snippet
    }

    fn push(&mut self, text: &str, hit: bool) {
        let mut line: Vec<char> = text.chars().map(|c| if c.is_whitespace() { ' ' } else { c }).collect();
        line.dedup_by(|a, b| *a == ' ' && *b == ' ');
        match self.0.last_mut() {
            Some((marked, true)) if hit => marked.extend(line),
            _ if line.is_empty() => {}
            _ => self.0.push((line.into_iter().collect(), hit)),
        }
    }

    pub fn text(&self) -> String {
        self.0.iter().map(|(text, _)| text.as_str()).collect()
    }
}
