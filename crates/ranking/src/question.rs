//! A question's terms, and the texts that are worth reading for them.

use std::collections::{HashMap, HashSet};

use crate::Language;
use crate::language::{is_empty_pair, is_everyday_pair, other_small_words};

/// Of a longer request, its start and its end are looked up.
const MOST_TERMS: usize = 24;
/// What a match is worth to the text that is this far after it. An answer often follows the words that match.
pub(crate) const NEARBY: [(isize, f32); 5] = [(0, 1.0), (1, 0.6), (-1, 0.5), (2, 0.4), (-2, 0.3)];

#[derive(Clone, Debug, Default)]
pub struct Term {
    /// The word as asked, and then any others with its stem. In a script without spaces, a pair of characters.
    pub forms: Vec<String>,
    /// It is not among the words that any request might have.
    pub is_telling: bool,
    /// The numbers of the texts that have it. Texts that follow each other have numbers that do.
    pub texts: Vec<i64>,
}

pub(crate) fn is_sign(word: &str) -> bool {
    word.len() > 2 && word.chars().nth(1).is_none()
}

/// Each has one form and no texts, which are the caller's to look up.
pub fn terms(folded: &str) -> (Language, Vec<Term>) {
    let all: Vec<&str> = folded.split(' ').collect();
    let (language, mut seen) = (Language::guess(&all), HashSet::new());
    let pairs = all.windows(2).filter(|pair| pair.iter().all(|word| is_sign(word))).map(|pair| pair.join(" "));
    let (pairs, others) = (pairs.filter(|pair| !is_empty_pair(pair)), other_small_words(&all, language));
    let words = all.iter().filter(|word| word.chars().count() > 1 && !language.is_empty_word(word));
    let term = |word: String| {
        let is_small_number = word.len() < 3 && word.bytes().all(|byte| byte.is_ascii_digit());
        let is_everyday =
            language.is_everyday(&word) || others.is_some_and(|list| list.contains(&*word)) || is_everyday_pair(&word);
        Term { is_telling: !is_small_number && !is_everyday, forms: vec![word], texts: Vec::new() }
    };
    let mut terms: Vec<Term> = words
        .map(|word| word.to_string())
        .chain(pairs)
        .filter(|word| seen.insert(language.stem(word)))
        .map(term)
        .collect();
    if terms.len() > MOST_TERMS {
        terms.retain(|term| term.is_telling);
    }
    if terms.len() > MOST_TERMS {
        terms.drain(MOST_TERMS / 2..terms.len() - MOST_TERMS / 2);
    }
    (language, terms)
}

/// BM25's inverse frequency.
pub(crate) fn rarity(having: f32, all: f32) -> f32 {
    (1.0 + ((all - having).max(0.0) + 0.5) / (having + 0.5)).ln()
}

/// The texts that have any term, by the rarity of the terms in and around them, and then the later first.
pub fn shortlist(terms: &[Term], all_texts: usize) -> Vec<i64> {
    let mut texts: Vec<(i64, u32)> =
        terms.iter().enumerate().flat_map(|(at, term)| term.texts.iter().map(move |text| (*text, 1 << at))).collect();
    texts.sort();
    texts.dedup_by(|later, first| later.0 == first.0 && (first.1 |= later.1, true).1);
    let weights: Vec<f32> = terms.iter().map(|term| rarity(term.texts.len() as f32, all_texts as f32)).collect();
    let mut sums: HashMap<u32, f32> = HashMap::new();
    let mut sum = |set: u32| {
        *sums.entry(set).or_insert_with(|| (0..terms.len()).filter(|at| set >> at & 1 == 1).map(|at| weights[at]).sum())
    };
    let score = |(at, (text, own)): (usize, &(i64, u32))| {
        let around =
            texts[at.saturating_sub(2)..texts.len().min(at + 3)].iter().filter(|(other, _)| other.abs_diff(*text) <= 2);
        let borrowed = around.fold(0, |set, (_, theirs)| set | theirs) & !own;
        (sum(*own) + sum(borrowed) / 2.0, *text)
    };
    let mut scored: Vec<(f32, i64)> = texts.iter().enumerate().map(score).collect();
    scored.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(b.1.cmp(&a.1)));
    scored.into_iter().map(|(_, text)| text).collect()
}
