//! Choosing what bears on a question.

use std::collections::HashMap;
use std::hash::Hash;

const PASSAGE_BYTES: usize = 1200;
/// The usual constant of reciprocal rank fusion. It keeps one list's first place from outweighing agreement.
const FUSION: f64 = 60.0;
const COMMON: &str = "a about after all also am an and any are as at be because been but by can could did do does for from \
    get give had has have he her here him his how i if in into is it its just know let like make me more my need no not now \
    of on one or our out please s say she should so some t tell than thanks that the their them then there these they this \
    to up us use want was we were what when where which who why will with would yes you your";

/// The words worth looking for, from text that has been folded. A script without spaces gives pairs of characters.
pub fn telling_words(folded: &str) -> Vec<String> {
    let all: Vec<&str> = folded.split(' ').collect();
    let is_sign = |word: &str| word.len() > 2 && word.chars().count() == 1;
    let pairs = all.windows(2).filter(|pair| pair.iter().all(|word| is_sign(word))).map(|pair| pair.join(" "));
    let words = all.iter().filter(|word| word.chars().count() > 1 && !COMMON.split(' ').any(|common| common == **word));
    let mut seen = std::collections::HashSet::new();
    words.map(|word| word.to_string()).chain(pairs).filter(|word| seen.insert(word.clone())).collect()
}

fn passages(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let window = &text[..text.floor_char_boundary(PASSAGE_BYTES)];
        let pause = ["\n\n", "\n", ". ", " "]
            .into_iter()
            .find_map(|mark| Some(window.rfind(mark).filter(|at| *at > PASSAGE_BYTES / 2)? + mark.len()));
        let passage;
        (passage, text) = text.split_at(pause.filter(|_| window.len() < text.len()).unwrap_or(window.len()));
        (!passage.is_empty()).then_some(passage)
    })
}

/// Up to `count` passages with the most of the words, in the text's order.
pub fn excerpt(text: &str, words: &[String], count: usize, fold: impl Fn(&str) -> String) -> String {
    let score = |passage: &str| {
        let folded = fold(passage);
        words.iter().filter(|word| folded.contains(word.as_str())).count()
    };
    let mut scored: Vec<(usize, usize, &str)> =
        passages(text).enumerate().map(|(at, it)| (score(it), at, it)).collect();
    scored.sort_by_key(|(score, at, _)| (std::cmp::Reverse(*score), *at));
    let any_match = scored.first().is_some_and(|(best, ..)| *best > 0);
    scored.retain(|(score, ..)| *score > 0 || !any_match);
    scored.truncate(count);
    scored.sort_by_key(|(_, at, _)| *at);
    scored.iter().map(|(.., passage)| passage.trim()).collect::<Vec<_>>().join("\n[…]\n")
}

pub fn similarity(a: &[f32], b: &[f32]) -> f32 {
    let dot = |a: &[f32], b: &[f32]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f32>();
    dot(a, b) / (dot(a, a) * dot(b, b)).sqrt().max(f32::MIN_POSITIVE)
}

/// One ranking from several.
pub fn fuse<T: Copy + Ord + Hash>(rankings: &[Vec<T>]) -> Vec<T> {
    let mut scores: HashMap<T, f64> = HashMap::new();
    for (rank, id) in rankings.iter().flat_map(|ranking| ranking.iter().enumerate()) {
        *scores.entry(*id).or_default() += 1.0 / (FUSION + rank as f64);
    }
    let mut all: Vec<T> = scores.keys().copied().collect();
    all.sort_by(|a, b| scores[b].total_cmp(&scores[a]).then(a.cmp(b)));
    all
}
