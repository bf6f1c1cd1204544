//! Putting candidates in order: first by how exactly they have the words, then by a score.

use super::candidates::Candidate;
use super::matching::Likeness;
use super::terms::Reach;

/// What each signal adds to the score at its strongest.
const IN_A_ROW: f64 = 3.0;
const IN_THE_TITLE: f64 = 2.0;
const WHOLE_TITLE: f64 = 1.0;
const FREQUENT: f64 = 1.0;
const CLOSE_TOGETHER: f64 = 0.5;
const SIGNS_AS_TYPED: f64 = 0.5;
const RECENT: f64 = 0.15;

const CLOSE_BYTES: usize = 120;
/// The age, counted from the newest candidate, that halves what recency adds.
const HALF_AGE_MILLISECONDS: f64 = 90.0 * 86_400_000.0;

/// A title that an unfinished word begins is most likely what is being typed.
fn exactness(candidate: &Candidate, term: usize) -> u32 {
    let in_title = candidate.in_title.best(term).map(|it| if it == Likeness::Completed { Likeness::Exact } else { it });
    match (in_title.max(candidate.in_text.best(term)), candidate.elsewhere) {
        (Some(Likeness::Exact), _) | (None, Reach::Exact) => 6,
        (Some(Likeness::Completed), _) => 5,
        (Some(Likeness::Near), _) | (None, Reach::Near) => 4,
        _ => 0,
    }
}

fn score(candidate: &Candidate, terms: usize, typed: &str, usual_words: f64) -> f64 {
    let Candidate { item, text, in_title, in_text, .. } = candidate;
    let mean = |of: &dyn Fn(usize) -> f64| (0..terms).map(of).sum::<f64>() / terms as f64;
    let in_the_title = mean(&|term| match in_title.best(term) {
        Some(Likeness::Exact) => 1.0,
        Some(_) => 0.7,
        None => 0.0,
    });
    // As in BM25: each repeat adds less, and a long text needs more of them.
    let frequency = mean(&|term| {
        let count = in_text.all.iter().filter(|found| found.term == term).count() as f64;
        count / (count + 1.2 * (0.25 + 0.75 * in_text.words as f64 / usual_words))
    });
    let is_in_a_row = in_title.in_a_row(terms, &item.title).or(in_text.in_a_row(terms, text)).is_some();
    let is_close = in_text.densest(CLOSE_BYTES).is_some_and(|(_, close)| terms > 1 && close as usize == terms);
    let has_signs = typed.contains(|c: char| !c.is_alphanumeric() && !c.is_whitespace());
    let signals = [
        (IN_A_ROW, f64::from(is_in_a_row)),
        (IN_THE_TITLE, in_the_title),
        (WHOLE_TITLE, in_the_title * (in_title.all.len() as f64 / in_title.words.max(1) as f64).min(1.0)),
        (FREQUENT, frequency),
        (CLOSE_TOGETHER, f64::from(is_close)),
        (
            SIGNS_AS_TYPED,
            f64::from(has_signs && [&item.title, text].iter().any(|it| it.to_lowercase().contains(typed))),
        ),
    ];
    signals.iter().map(|(weight, strength)| weight * strength).sum()
}

/// `dated` has each candidate with the date of its text.
pub(super) fn best_first(dated: Vec<(i64, Candidate)>, terms: usize, typed: &str) -> Vec<Candidate> {
    let typed = typed.trim().to_lowercase();
    let newest = dated.iter().map(|(date, _)| *date).max().unwrap_or_default();
    let usual_words =
        (dated.iter().map(|(_, it)| it.in_text.words).sum::<usize>() as f64 / dated.len() as f64).max(1.0);
    let ranked = dated.into_iter().map(|(date, candidate)| {
        let recency = 1.0 / (1.0 + newest.abs_diff(date) as f64 / HALF_AGE_MILLISECONDS);
        let exactness: u32 = (0..terms).map(|term| exactness(&candidate, term)).sum();
        (exactness, score(&candidate, terms, &typed, usual_words) + RECENT * recency, candidate)
    });
    let mut ranked: Vec<_> = ranked.collect();
    ranked.sort_by(|a, b| b.0.cmp(&a.0).then(b.1.total_cmp(&a.1)).then(b.2.row.cmp(&a.2.row)));
    ranked.into_iter().map(|(.., candidate)| candidate).collect()
}
