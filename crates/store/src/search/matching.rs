//! Finding where a query's terms are in one text.

use std::cell::LazyCell;
use std::ops::Range;

use coterie_ranking::Language;

use super::terms::Term;
use super::tokens::{self, Symbol, parts};
use crate::words::{Word, fold, push_folded, words};

const WORDS_THAT_TELL_A_LANGUAGE: usize = 200;

/// The worst first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Likeness {
    /// A form in some language other than the text's, and so no match.
    Foreign,
    Inside,
    /// Another form, or a part of a name.
    Near,
    /// What an unfinished word may become.
    Completed,
    Exact,
}

pub(super) struct Match {
    pub term: usize,
    pub place: Range<usize>,
    pub likeness: Likeness,
}

/// The terms' matches in one text, in its order.
pub(super) struct Matches {
    pub all: Vec<Match>,
    pub words: usize,
    pub has_foreign_forms: bool,
}

struct Text<'a> {
    text: &'a str,
    words: Vec<Word<'a>>,
    symbols: Vec<Symbol>,
}

/// Where, in a word as it is written, is this stretch of the folded word.
fn unfolded(word: &str, wanted: Range<usize>) -> Range<usize> {
    let (mut folded, mut place) = (String::new(), 0..word.len());
    for (at, c) in word.char_indices() {
        let before = folded.len();
        push_folded(&mut folded, c);
        if before <= wanted.start {
            place.start = at;
        } else if before >= wanted.end && folded.len() > before {
            return place.start..at;
        }
    }
    place
}

/// The run of a name's parts that spells `wanted`.
fn among_parts(name: &str, wanted: &str) -> Option<Range<usize>> {
    let parts = parts(name);
    let runs = parts.iter().enumerate().flat_map(|(at, first)| parts[at..].iter().map(|last| first.start..last.end));
    runs.into_iter().find(|run| fold(&name[run.clone()]) == wanted)
}

impl Text<'_> {
    /// Whether the word is that of `C++` or the like.
    fn is_in_name(&self, place: &Range<usize>) -> bool {
        self.symbols.binary_search_by_key(&place.start, |symbol| symbol.place.start).is_ok()
    }

    fn last_word(
        &self,
        term: &Term,
        (place, word): &Word,
        language: &dyn Fn() -> Option<Language>,
    ) -> Option<(Range<usize>, Likeness)> {
        let (wanted, whole) = (term.words.last()?, |likeness| Some((place.clone(), likeness)));
        if word == wanted {
            let is_other = term.words.len() == 1 && !term.is_quoted && self.is_in_name(place);
            return whole(if is_other { Likeness::Near } else { Likeness::Exact });
        }
        term.loose_word()?;
        if term.is_unfinished && word.starts_with(wanted.as_str()) {
            return whole(Likeness::Completed);
        }
        let written = &self.text[place.clone()];
        let form = term.forms.iter().find(|form| form.word == *word);
        if form.is_some_and(|form| form.fits(written, language)) {
            return whole(Likeness::Near);
        }
        if term.words.len() == 1
            && word.len() > wanted.len()
            && let Some(at) = word.find(wanted.as_str())
        {
            let shifted = |part: Range<usize>| place.start + part.start..place.start + part.end;
            if let Some(part) = among_parts(written, wanted) {
                return Some((shifted(part), Likeness::Near));
            }
            if term.around.iter().any(|around| around == word) {
                return Some((shifted(unfolded(written, at..at + wanted.len())), Likeness::Inside));
            }
        }
        form.and(whole(Likeness::Foreign))
    }

    /// The place of a quoted phrase with its symbols, if they are at its words: between them, or next to either end.
    fn with_symbols(&self, term: &Term, run: Range<usize>, mut place: Range<usize>) -> Option<Range<usize>> {
        let from = run.start.checked_sub(1).map_or(0, |before| self.words[before].0.end);
        let to = self.words.get(run.end).map_or(self.text.len(), |(after, _)| after.start);
        let first = self.symbols.partition_point(|symbol| symbol.place.start < from);
        let mut near = self.symbols[first..].iter().take_while(|symbol| symbol.place.start < to);
        for wanted in &term.symbols {
            let symbol = near.find(|symbol| symbol.tokens().any(|token| token == wanted))?;
            place = place.start.min(symbol.place.start)..place.end.max(symbol.place.end);
        }
        Some(place)
    }

    fn find(&self, term: &Term, language: &dyn Fn() -> Option<Language>) -> Vec<(Range<usize>, Likeness)> {
        let Some((_, before)) = term.words.split_last() else {
            let same = self.symbols.iter().filter(|symbol| symbol.tokens().any(|token| token == term.symbols[0]));
            return same.map(|symbol| (symbol.place.clone(), Likeness::Exact)).collect();
        };
        let runs = self.words.windows(term.words.len()).enumerate();
        let runs = runs.filter(|(_, run)| before.iter().zip(*run).all(|(wanted, (_, word))| wanted == word));
        let matched = |(at, run): (usize, &[Word])| {
            let (last, likeness) = self.last_word(term, &run[before.len()], language)?;
            let place = if before.is_empty() { last } else { run[0].0.start..last.end };
            Some((self.with_symbols(term, at..at + run.len(), place)?, likeness))
        };
        runs.filter_map(matched).collect()
    }
}

impl Matches {
    pub fn of(terms: &[Term], text: &str) -> Self {
        let text = Text { text, words: words(text).collect(), symbols: tokens::symbols(text) };
        let language = LazyCell::new(|| {
            let first = text.words.iter().take(WORDS_THAT_TELL_A_LANGUAGE);
            Language::evident(&first.map(|(_, word)| &**word).collect::<Vec<_>>())
        });
        let mut all = Vec::new();
        for (number, term) in terms.iter().enumerate() {
            let found = text.find(term, &|| *language).into_iter();
            all.extend(found.map(|(place, likeness)| Match { term: number, place, likeness }));
        }
        let count = all.len();
        all.retain(|found| found.likeness != Likeness::Foreign);
        all.sort_by_key(|found| (found.place.start, found.term));
        Self { has_foreign_forms: all.len() < count, all, words: text.words.len() }
    }

    pub fn best(&self, term: usize) -> Option<Likeness> {
        self.all.iter().filter(|found| found.term == term).map(|found| found.likeness).max()
    }

    /// Where the terms follow one another in the query's order, with no word between them.
    pub fn in_a_row(&self, terms: usize, text: &str) -> Option<usize> {
        let touch = |pair: &[Match]| {
            text.get(pair[0].place.end..pair[1].place.start).is_none_or(|gap| !gap.contains(char::is_alphanumeric))
        };
        let is_in_order = |run: &[Match]| run.iter().enumerate().all(|(at, found)| found.term == at);
        let run = self.all.windows(terms).find(|run| terms > 1 && is_in_order(run) && run.windows(2).all(touch))?;
        Some(run[0].place.start)
    }

    /// The start of the first stretch of this many bytes that has the most terms, and how many it has.
    pub fn densest(&self, bytes: usize) -> Option<(usize, u32)> {
        let stretches = self.all.iter().enumerate().map(|(at, first)| {
            let within = self.all[at..].iter().take_while(|found| found.place.start < first.place.start + bytes);
            let terms = within.fold(0u64, |terms, found| terms | 1 << found.term).count_ones();
            (terms, first.likeness, first.place.start)
        });
        stretches.rev().max_by_key(|(terms, likeness, _)| (*terms, *likeness)).map(|(terms, _, start)| (start, terms))
    }
}
