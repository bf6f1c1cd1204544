//! Reading a query into terms, each of which a hit must have, and saying them in the index's language.

use super::forms::Form;
use super::tokens::{self, part_token, parts};
use crate::words::{fold, stands_alone, words};

pub(super) const MOST_TERMS: usize = 32;
const QUOTES: [char; 8] = ['"', '“', '”', '„', '‟', '«', '»', '＂'];

/// How far from what was typed a match may be. Each takes in those before it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Reach {
    Exact,
    /// Other forms, parts of camelCase, and the rest of an unfinished word.
    Near,
    /// Forms that are forms only if the text is in the right language, and the insides of words.
    Far,
}

#[derive(Default)]
pub(super) struct Term {
    /// Folded words, which must follow one another. A symbol has none.
    pub words: Vec<String>,
    /// The tokens of the symbol, or of those among a quoted phrase's words.
    pub symbols: Vec<String>,
    pub is_quoted: bool,
    /// The last word may be the start of a longer one.
    pub is_unfinished: bool,
    /// Its own parts, if it was typed in camelCase.
    pub parts: Vec<String>,
    /// Of the last word.
    pub forms: Vec<Form>,
    /// The words that finish an unfinished one, if they are few.
    pub completions: Option<Vec<String>>,
    /// The longer words that it is looked for in.
    pub around: Vec<String>,
}

/// Tokens hold no quotes, so whatever was typed stays text.
fn quoted(tokens: &str) -> String {
    format!("\"{tokens}\"")
}

/// The text before the first quoted phrase, the phrase, and the rest. The marks in `5" by 3"` quote nothing.
fn split_at_phrase(text: &str) -> Option<(&str, &str, &str)> {
    let opens = |at: usize| !text[..at].ends_with(|c: char| c.is_alphanumeric() && !stands_alone(c));
    let (at, mark) = text.match_indices(QUOTES).find(|(at, _)| opens(*at))?;
    let (phrase, rest) = text[at + mark.len()..].split_once(QUOTES)?;
    Some((&text[..at], phrase, rest))
}

impl Term {
    pub fn of_words(text: &str) -> Self {
        Self { words: words(text).map(|(_, word)| word.into()).collect(), ..Self::default() }
    }

    /// The terms of one run of characters outside quotes.
    fn plain(piece: &str, has_words: bool) -> Vec<Self> {
        let mut symbols = tokens::symbols(piece);
        symbols.retain(|symbol| !has_words || symbol.counts_among_words());
        let mut term = Self::of_words(piece);
        if let [(place, _)] = &words(piece).collect::<Vec<_>>()[..] {
            let word = &piece[place.clone()];
            term.parts = parts(word).into_iter().map(|part| fold(&word[part])).collect();
        }
        if term.words.len() == 1 && symbols.iter().any(tokens::Symbol::is_name) {
            term.words.clear();
        }
        let symbols = symbols.into_iter().map(|symbol| Self { symbols: vec![symbol.token], ..Self::default() });
        [term].into_iter().filter(|term| !term.words.is_empty()).chain(symbols).collect()
    }

    fn phrase(text: &str, has_words: bool) -> Vec<Self> {
        let term = Self { is_quoted: true, ..Self::of_words(text) };
        if term.words.is_empty() {
            return Self::plain(text, has_words);
        }
        let symbols = tokens::symbols(text).into_iter().filter(tokens::Symbol::counts_among_words);
        vec![Self { symbols: symbols.map(|symbol| symbol.token).collect(), ..term }]
    }

    /// With `prefix`, the last word may be unfinished.
    pub fn all_in(mut text: &str, prefix: bool) -> Vec<Self> {
        let (has_words, mut terms) = (words(text).next().is_some(), Vec::new());
        let plain = |text: &str| text.split_whitespace().flat_map(|it| Self::plain(it, has_words)).collect::<Vec<_>>();
        while let Some((before, phrase, rest)) = split_at_phrase(text) {
            terms.extend(plain(before).into_iter().chain(Self::phrase(phrase, has_words)));
            text = rest;
        }
        terms.extend(plain(text));
        terms.truncate(MOST_TERMS);
        if let Some(last) = terms.iter_mut().rfind(|term| !term.words.is_empty()) {
            // One or two letters begin so many words that merging their lists would take longer than typing a third.
            last.is_unfinished = prefix && !last.is_quoted && last.words.join(" ").len() > 2;
        }
        terms
    }

    /// The word that may be matched by others than itself.
    pub fn loose_word(&self) -> Option<&str> {
        self.words.last().filter(|_| !self.is_quoted).map(String::as_str)
    }

    /// Whether it is a phrase with symbols, whose places the index does not know.
    pub fn needs_reading(&self) -> bool {
        self.is_quoted && !self.symbols.is_empty()
    }

    pub fn expression(&self, reach: Reach) -> String {
        let Some((last, before)) = self.words.split_last() else { return quoted(&self.symbols[0]) };
        let ending_in = |word: &String| quoted(&[before, std::slice::from_ref(word)].concat().join(" "));
        if self.is_quoted || reach == Reach::Exact {
            let all: Vec<String> =
                [ending_in(last)].into_iter().chain(self.symbols.iter().map(|it| quoted(it))).collect();
            return format!("({})", all.join(" AND "));
        }
        let is_far = reach == Reach::Far;
        let forms = self.forms.iter().filter(|form| is_far || form.is_sure()).map(|form| &form.word);
        let others = forms.chain(self.completions.iter().flatten()).chain(self.around.iter().filter(|_| is_far));
        let mut any: Vec<String> = [last].into_iter().chain(others).map(ending_in).collect();
        if self.is_unfinished && self.completions.is_none() {
            any[0].push('*');
        }
        if before.is_empty() {
            any.push(quoted(&part_token(last)));
        }
        if !self.parts.is_empty() {
            any.push(quoted(&self.parts.iter().map(|part| part_token(part)).collect::<Vec<_>>().join(" ")));
        }
        any.sort();
        any.dedup();
        format!("({})", any.join(" OR "))
    }
}

pub(super) fn all_of(terms: &[Term], reach: Reach) -> String {
    terms.iter().map(|term| term.expression(reach)).collect::<Vec<_>>().join(" AND ")
}

/// All the words next to one another, if they are of more than one term.
pub(super) fn in_a_row(terms: &[Term]) -> Option<String> {
    let phrases: Vec<String> = terms.iter().map(|term| term.words.join(" ")).filter(|it| !it.is_empty()).collect();
    let symbols = terms.iter().flat_map(|term| &term.symbols).map(|symbol| quoted(symbol));
    (phrases.len() > 1)
        .then(|| [quoted(&phrases.join(" "))].into_iter().chain(symbols).collect::<Vec<_>>().join(" AND "))
}
