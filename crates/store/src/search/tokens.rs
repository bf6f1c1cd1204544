//! What the index holds beside a text's words: its symbols, and the parts of its camelCase.
//!
//! They follow the words in the same row, spelt so that no folded word is ever one of them.

use std::collections::BTreeSet;
use std::ops::Range;

use unicode_properties::{GeneralCategory, GeneralCategoryGroup, UnicodeGeneralCategory};

use crate::words::{fold, stands_alone, words};

/// Begins the token of a part. Alone, it stands between the parts of two names.
const PART: char = '·';
/// A name of more parts than this is a key or encoded data.
const MOST_PARTS: usize = 12;
const JOINER: char = '\u{200D}';
/// The index's tokenizer drops ASCII punctuation, and keeps these.
const PLUS: char = '＋';
const SHARP: char = '＃';

/// Where the parts of `getUserByID` or `HTTPServer` are. A word that is all of one part has none.
pub(super) fn parts(word: &str) -> Vec<Range<usize>> {
    if !word.chars().skip(1).any(char::is_uppercase) {
        return Vec::new();
    }
    let chars: Vec<(usize, char)> = word.char_indices().collect();
    let is_lower = |at: usize| chars.get(at).is_some_and(|(_, c)| c.is_lowercase());
    // The "s" of "URLs" belongs to the capitals.
    let begins_word = |at: usize| is_lower(at + 1) && (chars[at + 1].1 != 's' || is_lower(at + 2));
    let starts = (1..chars.len())
        .filter(|at| chars[*at].1.is_uppercase() && (!chars[at - 1].1.is_uppercase() || begins_word(*at)));
    let edges: Vec<usize> = [0].into_iter().chain(starts.map(|at| chars[at].0)).chain([word.len()]).collect();
    let is_name = (2..=MOST_PARTS).contains(&(edges.len() - 1));
    edges.windows(2).filter(|_| is_name).map(|pair| pair[0]..pair[1]).collect()
}

pub(super) fn part_token(folded: &str) -> String {
    format!("{PART}{folded}")
}

pub(super) struct Symbol {
    pub place: Range<usize>,
    pub token: String,
}

impl Symbol {
    /// `C++` or `F#`.
    pub fn is_name(&self) -> bool {
        self.token.ends_with([PLUS, SHARP]) && self.token.starts_with(char::is_alphanumeric)
    }

    /// Unlike the signs in `20°`, `€5` or `Acme™`, which people write or leave out as they please.
    pub fn counts_among_words(&self) -> bool {
        let is_picture = |c: char| c >= '\u{2300}' && c.general_category() == GeneralCategory::OtherSymbol;
        self.is_name() || self.token.starts_with(is_picture)
    }

    /// Itself and, for emoji that are joined into one, each of them.
    pub fn tokens(&self) -> impl Iterator<Item = &str> {
        [self.token.as_str()].into_iter().chain(self.token.split(JOINER).filter(|_| self.token.contains(JOINER)))
    }
}

fn is_symbol(c: char) -> bool {
    let is_emoji_punctuation = matches!(c, '‼' | '⁉' | '〰' | '〽');
    !c.is_ascii()
        && !c.is_alphanumeric()
        && (is_emoji_punctuation || c.general_category_group() == GeneralCategoryGroup::Symbol)
}

/// Variation selectors and skin tones.
fn only_changes_the_look(c: char) -> bool {
    matches!(c, '\u{FE0E}' | '\u{FE0F}' | '\u{1F3FB}'..='\u{1F3FF}')
}

fn is_half_a_flag(c: char) -> bool {
    matches!(c, '\u{1F1E6}'..='\u{1F1FF}')
}

/// The symbol or the emoji, however many characters it takes, that begins at `start`.
fn picture(text: &str, start: usize) -> Option<Symbol> {
    let mut chars = text[start..].chars();
    let first = chars.next()?;
    let is_keycap = matches!(first, '#' | '*') && chars.as_str().trim_start_matches('\u{FE0F}').starts_with('\u{20E3}');
    if !is_keycap && !is_symbol(first) {
        return None;
    }
    let first_in_token = match first {
        '#' => SHARP,
        '*' => '＊',
        other => other,
    };
    let (mut token, mut end) = (String::from(first_in_token), start + first.len_utf8());
    while let Some(c) = chars.next() {
        let continues = matches!(c, '\u{20E3}' | '\u{E0020}'..='\u{E007F}')
            || (c == JOINER && chars.as_str().starts_with(is_symbol))
            || token.ends_with(JOINER)
            || (is_half_a_flag(first) && is_half_a_flag(c) && token.chars().count() == 1);
        if !continues && !only_changes_the_look(c) {
            break;
        }
        token.extend(continues.then_some(c));
        end += c.len_utf8();
    }
    Some(Symbol { place: start..end, token })
}

/// The name whose signs begin at `at`. Those of `a+b` and `page#top` are no name's.
fn name(text: &str, at: usize) -> Option<Symbol> {
    let (is_plus, is_sharp) = (|c| matches!(c, '+' | PLUS), |c| matches!(c, '#' | SHARP | '♯'));
    let is_letter = |c: char| c.is_alphanumeric() && !stands_alone(c);
    let rest = &text[at..];
    let (signs, after) = match (rest.strip_prefix(is_plus), rest.strip_prefix(is_sharp)) {
        (Some(after), _) => after.strip_prefix(is_plus).map_or((&[PLUS][..], after), |after| (&[PLUS; 2], after)),
        (_, after) => (&[SHARP][..], after?),
    };
    let start = text[..at].trim_end_matches(is_letter).len();
    let word = &text[start..at];
    let takes_a_version = signs.len() == 2 || (signs == [SHARP] && word.chars().count() == 1);
    let ends_here = !after.starts_with(|c: char| is_letter(c) && !(takes_a_version && c.is_numeric()));
    (word.starts_with(char::is_alphabetic) && ends_here).then(|| Symbol {
        place: start..text.len() - after.len(),
        token: fold(word).chars().chain(signs.iter().copied()).collect(),
    })
}

pub(super) fn symbols(text: &str) -> Vec<Symbol> {
    let mut found: Vec<Symbol> = Vec::new();
    // Each of these looks at many bytes at a time.
    if text.is_ascii() && !['+', '#'].into_iter().any(|sign| text.contains(sign)) {
        return found;
    }
    let may_begin_one = |byte: u8| byte >= 0xC0 || matches!(byte, b'+' | b'#' | b'*');
    for (at, _) in text.bytes().enumerate().filter(|(_, byte)| may_begin_one(*byte)) {
        if found.last().is_none_or(|last| last.place.end <= at) {
            found.extend(name(text, at).or_else(|| picture(text, at)));
        }
    }
    found
}

/// The tokens that follow the text's words in the index, each after a space.
pub(crate) fn beside_words(text: &str) -> String {
    let symbols = symbols(text);
    let mut tokens: Vec<String> =
        symbols.iter().flat_map(Symbol::tokens).collect::<BTreeSet<_>>().into_iter().map(String::from).collect();
    let has_inner_capital = |piece: &&str| piece.chars().skip(1).any(char::is_uppercase);
    let may_have_names = !text.is_ascii()
        || text.as_bytes().windows(2).any(|pair| pair[1].is_ascii_uppercase() && pair[0].is_ascii_alphanumeric());
    let pieces = may_have_names.then(|| text.split_whitespace().filter(has_inner_capital)).into_iter().flatten();
    let names: BTreeSet<&str> = pieces.flat_map(|piece| words(piece).map(|(place, _)| &piece[place])).collect();
    for name in names {
        let parts: Vec<String> = parts(name).into_iter().map(|place| fold(&name[place])).collect();
        // Neighbours are there as one too, for a query that is typed without its capitals.
        let pairs = parts.windows(2).filter(|_| parts.len() > 2).map(|pair| pair.concat());
        let end = (!parts.is_empty()).then(String::new);
        tokens.extend(parts.iter().cloned().chain(pairs).chain(end).map(|part| part_token(&part)));
    }
    tokens.iter().flat_map(|token| [" ", token]).collect()
}
