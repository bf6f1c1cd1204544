//! Whether anything bears on a question at all. Something always scores best, so that takes evidence of another kind.

use std::collections::HashSet;

use crate::scoring::Counts;
use crate::{Likeness, Pool, Term};

/// What a term is worth in a question. One that no text has weighs more, since it shows what else is being asked about.
const EVERYDAY: f32 = 0.35;
const UNKNOWN: f32 = 1.25;
/// With this many telling terms in one place, they have to be this share of the question.
const ENOUGH: [(usize, f32); 3] = [(1, 0.6), (2, 0.4), (5, 0.2)];
/// A word before a colon may be no one's name. One that begins this many passages is.
const SPEAKER_PASSAGES: usize = 5;

/// From this many texts, it takes a model's `close` to show that one bears on a question.
const MANY_TEXTS: f32 = 10_000.0;

impl Likeness {
    /// The more texts there are, the nearer the nearest comes by chance alone.
    pub fn beyond_chance(self, texts: usize) -> f32 {
        self.related + (self.close - self.related) * (texts.max(1) as f32).log(MANY_TEXTS).clamp(0.3, 1.0)
    }
}

/// How many telling terms are in or next to the passage, and what share of the question all its terms there are.
fn found_at(at: usize, terms: &[Term], pool: &Pool, counts: &Counts) -> (usize, f32) {
    let weight = |term: &Term| match term.is_telling {
        true if term.texts.is_empty() => UNKNOWN,
        true => 1.0,
        false => EVERYDAY,
    };
    let is_there = |term: usize| {
        counts.titles[pool.passages[at].source][term] > 0
            || pool.around(at).any(|(there, _)| there.abs_diff(at) <= 1 && counts.passages[there][term] > 0)
    };
    let found = || terms.iter().enumerate().filter(|(at, _)| is_there(*at)).map(|(_, term)| term);
    (
        found().filter(|term| term.is_telling).count(),
        found().map(weight).sum::<f32>() / terms.iter().map(weight).sum::<f32>(),
    )
}

fn bears(terms: &[Term], pool: &Pool, counts: &Counts) -> bool {
    let names_a_speaker = counts.speaker_is_named.iter().filter(|is_named| **is_named).count() >= SPEAKER_PASSAGES;
    (0..pool.passages.len()).any(|at| {
        let (telling, share) = found_at(at, terms, pool, counts);
        let by_words = (names_a_speaker && counts.speaker_is_named[at])
            || ENOUGH.iter().any(|(count, least)| telling >= *count && share >= *least);
        match pool.likeness.zip(pool.passages[at].likeness) {
            None => by_words,
            // A model makes little of a code or a rare name, so having every word is enough.
            Some((limits, likeness)) => {
                likeness >= limits.beyond_chance(pool.all_texts)
                    || (by_words && (likeness >= limits.related || share > 0.99))
            }
        }
    })
}

/// The sources that may be sent. Everyday words alone never make one so.
pub(crate) fn sources(terms: &[Term], pool: &Pool, counts: &Counts) -> HashSet<usize> {
    let has_telling = |counts: &[u32]| terms.iter().zip(counts).any(|(term, count)| term.is_telling && *count > 0);
    let is_sent = |at: &usize| {
        let passage = &pool.passages[*at];
        has_telling(&counts.passages[*at])
            || has_telling(&counts.titles[passage.source])
            || pool.likeness.zip(passage.likeness).is_some_and(|(limits, likeness)| likeness >= limits.beyond_chance(0))
    };
    let count = if bears(terms, pool, counts) { pool.passages.len() } else { 0 };
    (0..count).filter(is_sent).map(|at| pool.passages[at].source).chain(pool.wanted.iter().copied()).collect()
}
