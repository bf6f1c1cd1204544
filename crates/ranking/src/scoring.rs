//! Scoring passages: by BM25, with each term counted where it is nearest, and by meaning where that is known.

use std::collections::{HashMap, HashSet};

use crate::question::{NEARBY, is_sign, rarity};
use crate::{Term, restraint};

const SATURATION: f32 = 1.2;
const LENGTH_MATTERS: f32 = 0.5;
/// What a term is worth in a source's title, and anywhere else in the source.
const IN_TITLE: f32 = 0.4;
const IN_SOURCE: f32 = 0.2;
/// The passages that are sent of a source whose title alone matches.
const START: usize = 12;
/// For a passage whose speaker the question names.
const BY_NAMED_SPEAKER: f32 = 1.5;
const WANTED: f32 = 2.0;
const MEANING: f32 = 0.6;
/// The share of the best score that a passage needs, and that a source's best passage does.
const LEAST_OF_PASSAGE: f32 = 0.2;
const LEAST_OF_SOURCE: f32 = 0.3;

/// Its words are folded.
#[derive(Default)]
pub struct Passage {
    pub source: usize,
    /// The number of the text that it is part of.
    pub text: i64,
    pub words: String,
    pub speaker: String,
    /// The cosine between it and the question, if it has been embedded.
    pub likeness: Option<f32>,
}

/// One embedding model's cosines: below the first a passage has nothing to do with a question, and from the second it
/// surely has.
#[derive(Clone, Copy)]
pub struct Likeness {
    pub related: f32,
    pub close: f32,
}

#[derive(Default)]
pub struct Pool {
    /// In their sources' order, with each source's together.
    pub passages: Vec<Passage>,
    /// Each source's, folded.
    pub titles: Vec<String>,
    /// The sources that the person has asked to have searched. They need no evidence of bearing on the question.
    pub wanted: HashSet<usize>,
    /// How many texts there are, in the pool or not.
    pub all_texts: usize,
    pub likeness: Option<Likeness>,
}

/// How often each term is in each passage and title.
pub(crate) struct Counts {
    pub passages: Vec<Vec<u32>>,
    pub titles: Vec<Vec<u32>>,
    pub speaker_is_named: Vec<bool>,
}

impl Counts {
    fn of(terms: &[Term], pool: &Pool) -> Self {
        let forms: HashMap<&str, usize> =
            terms.iter().enumerate().flat_map(|(at, term)| term.forms.iter().map(move |form| (&**form, at))).collect();
        let count = |words: &String| {
            let (mut counts, mut start, mut before) = (vec![0; terms.len()], 0, 0);
            for word in words.split(' ') {
                let pair = is_sign(word).then(|| &words[before..start + word.len()]);
                [word].into_iter().chain(pair).filter_map(|form| forms.get(form)).for_each(|term| counts[*term] += 1);
                (before, start) = (start, start + word.len() + 1);
            }
            counts
        };
        let is_named = |it: &Passage| {
            it.speaker.split(' ').any(|name| forms.get(name).is_some_and(|term| terms[*term].is_telling))
        };
        Self {
            passages: pool.passages.iter().map(|it| count(&it.words)).collect(),
            titles: pool.titles.iter().map(count).collect(),
            speaker_is_named: pool.passages.iter().map(is_named).collect(),
        }
    }
}

impl Pool {
    /// The passages whose matches count for this one, itself included, and how much.
    pub(crate) fn around(&self, at: usize) -> impl Iterator<Item = (usize, f32)> {
        let own = &self.passages[at];
        NEARBY.into_iter().filter_map(move |(distance, share)| {
            let there = at.checked_add_signed(-distance)?;
            let other = self.passages.get(there)?;
            (other.source == own.source && other.text.abs_diff(own.text) <= 2).then_some((there, share))
        })
    }

    /// The index counts texts, and a long one has nearly every word. So its figures are scaled to passages by what the
    /// pool shows.
    fn rarities(&self, terms: &[Term], counts: &Counts) -> Vec<f32> {
        let each = |having: Vec<i64>| {
            let texts = having.chunk_by(|a, b| a == b).count();
            if texts == 0 { 1.0 } else { having.len() as f32 / texts as f32 }
        };
        let all = self.all_texts as f32 * each(self.passages.iter().map(|it| it.text).collect());
        let of = |(at, term): (usize, &Term)| {
            let having = self.passages.iter().zip(&counts.passages).filter(|(_, counts)| counts[at] > 0);
            rarity(term.texts.len() as f32 * each(having.map(|(it, _)| it.text).collect()), all)
        };
        terms.iter().enumerate().map(of).collect()
    }

    /// From 0 to 1.
    fn by_words(&self, terms: &[Term], counts: &Counts) -> Vec<f32> {
        let rarities = self.rarities(terms, counts);
        let usual =
            self.passages.iter().map(|it| it.words.len()).sum::<usize>().max(1) as f32 / self.passages.len() as f32;
        let mut in_source = vec![vec![false; terms.len()]; self.titles.len()];
        for (passage, counts) in self.passages.iter().zip(&counts.passages) {
            in_source[passage.source].iter_mut().zip(counts).for_each(|(has, count)| *has |= *count > 0);
        }
        let has_match: Vec<bool> = in_source.iter().map(|terms| terms.contains(&true)).collect();
        let strength = |at: usize, term: usize| {
            let (count, length) = (counts.passages[at][term] as f32, self.passages[at].words.len() as f32 / usual);
            count * (SATURATION + 1.0) / (count + SATURATION * (1.0 - LENGTH_MATTERS + LENGTH_MATTERS * length))
        };
        let score = |(at, passage): (usize, &Passage)| {
            let (mut near, mut far) = (0.0, 0.0);
            let is_matched = self.around(at).any(|(there, _)| counts.passages[there].iter().any(|count| *count > 0));
            let is_near_start =
                at.checked_sub(START).is_none_or(|earlier| self.passages[earlier].source != passage.source);
            for (term, rarity) in rarities.iter().enumerate() {
                // A title adds to the passages that match or, where none does, speaks for the first few.
                let is_titled = counts.titles[passage.source][term] > 0
                    && (is_matched || !has_match[passage.source] && is_near_start);
                let titled = if is_titled { IN_TITLE } else { 0.0 };
                near +=
                    rarity * self.around(at).map(|(there, share)| share * strength(there, term)).fold(titled, f32::max);
                far += if in_source[passage.source][term] { rarity * IN_SOURCE } else { 0.0 };
            }
            if near > 0.0 { near + far } else { 0.0 }
        };
        scaled(self.passages.iter().enumerate().map(score).collect())
    }

    /// From 0 to 1. A passage that has not been embedded yet is taken to be as good as its words.
    fn by_meaning(&self, limits: Likeness, by_words: &[f32]) -> Vec<f32> {
        let own =
            scaled(self.passages.iter().map(|it| (it.likeness.unwrap_or(0.0) - limits.related).max(0.0)).collect());
        let score = |(at, passage): (usize, &Passage)| match passage.likeness {
            Some(_) => self.around(at).map(|(there, share)| share * own[there]).fold(0.0, f32::max),
            None => by_words[at],
        };
        self.passages.iter().enumerate().map(score).collect()
    }
}

fn scaled(mut scores: Vec<f32>) -> Vec<f32> {
    let best = scores.iter().copied().fold(f32::MIN_POSITIVE, f32::max);
    scores.iter_mut().for_each(|score| *score /= best);
    scores
}

/// The places in the pool of the passages that are worth sending, with their scores from 0 to 1, best first.
pub fn rank(terms: &[Term], pool: &Pool) -> Vec<(usize, f32)> {
    let counts = Counts::of(terms, pool);
    let (allowed, by_words) = (restraint::sources(terms, pool, &counts), pool.by_words(terms, &counts));
    let by_meaning = pool.likeness.map(|limits| pool.by_meaning(limits, &by_words));
    let score = |(at, passage): (usize, &Passage)| {
        let favour = |is_so: bool, factor: f32| if is_so { factor } else { 1.0 };
        let own = by_words[at] + by_meaning.as_ref().map_or(0.0, |scores| MEANING * scores[at]);
        let own = own
            * favour(counts.speaker_is_named[at], BY_NAMED_SPEAKER)
            * favour(pool.wanted.contains(&passage.source), WANTED);
        if allowed.contains(&passage.source) { own } else { 0.0 }
    };
    let scores = scaled(pool.passages.iter().enumerate().map(score).collect());
    let mut ranked: Vec<(usize, f32)> =
        scores.into_iter().enumerate().filter(|(_, score)| *score >= LEAST_OF_PASSAGE).collect();
    ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
    let mut strong = HashSet::new();
    ranked.retain(|(at, score)| {
        let source = pool.passages[*at].source;
        strong.extend((*score >= LEAST_OF_SOURCE).then_some(source));
        strong.contains(&source)
    });
    ranked
}
