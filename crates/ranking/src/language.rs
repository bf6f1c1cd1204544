//! Stems, and the words that say little, in the main European languages.

use std::collections::HashSet;
use std::sync::LazyLock;

use rust_stemmers::{Algorithm, Stemmer};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Language {
    English,
    German,
    French,
    Spanish,
    Italian,
    Portuguese,
    Dutch,
    Swedish,
    Russian,
}

/// For each language: the words that only hold a sentence together, then a line of `---`, then those that any request
/// or note might have, whatever it is about.
const LISTS: [(Algorithm, &str); 9] = [
    (Algorithm::English, include_str!("words/en.txt")),
    (Algorithm::German, include_str!("words/de.txt")),
    (Algorithm::French, include_str!("words/fr.txt")),
    (Algorithm::Spanish, include_str!("words/es.txt")),
    (Algorithm::Italian, include_str!("words/it.txt")),
    (Algorithm::Portuguese, include_str!("words/pt.txt")),
    (Algorithm::Dutch, include_str!("words/nl.txt")),
    (Algorithm::Swedish, include_str!("words/sv.txt")),
    (Algorithm::Russian, include_str!("words/ru.txt")),
];

const WORDS_THAT_TELL: usize = 20;

struct Words {
    empty: HashSet<&'static str>,
    everyday_stems: HashSet<String>,
}

static WORDS: LazyLock<[Words; 9]> = LazyLock::new(|| {
    Language::ALL.map(|language| {
        let (empty, everyday) = LISTS[language as usize].1.split_once("---").unwrap_or_default();
        let everyday_stems = everyday.split_whitespace().map(|word| language.stem(word)).collect();
        Words { empty: empty.split_whitespace().collect(), everyday_stems }
    })
});

impl Language {
    pub const ALL: [Self; 9] = [
        Self::English,
        Self::German,
        Self::French,
        Self::Spanish,
        Self::Italian,
        Self::Portuguese,
        Self::Dutch,
        Self::Swedish,
        Self::Russian,
    ];

    /// By its small and everyday words. English, where nothing tells.
    pub fn guess(words: &[&str]) -> Self {
        let telling = words.iter().take(WORDS_THAT_TELL);
        let fit = |it: &Self| {
            2 * words.iter().filter(|word| it.is_empty_word(word)).count()
                + telling.clone().filter(|word| it.is_everyday(word)).count()
        };
        let is_cyrillic = words.iter().any(|word| word.starts_with(|c| ('а'..='я').contains(&c)));
        if is_cyrillic { Self::Russian } else { Self::ALL.into_iter().rev().max_by_key(fit).unwrap_or(Self::English) }
    }

    /// `None` unless the small words show it plainly.
    pub fn evident(words: &[&str]) -> Option<Self> {
        let mut fits = Self::ALL.map(|it| (words.iter().filter(|word| it.is_empty_word(word)).count(), it));
        fits.sort_by_key(|(fit, _)| *fit);
        let [.., (second, _), (best, language)] = fits;
        (best > second.max(1)).then_some(language)
    }

    pub fn stem(self, word: &str) -> String {
        Stemmer::create(LISTS[self as usize].0).stem(word).into()
    }

    pub(crate) fn is_empty_word(self, word: &str) -> bool {
        WORDS[self as usize].empty.contains(word)
    }

    pub(crate) fn is_everyday(self, word: &str) -> bool {
        WORDS[self as usize].everyday_stems.contains(&self.stem(word))
    }
}

/// The small words of languages that have no stemmer here, a line for each.
static OTHERS: LazyLock<Vec<HashSet<&str>>> =
    LazyLock::new(|| include_str!("words/others.txt").lines().map(|line| line.split(' ').collect()).collect());

/// Those of the language that has more of these words than `guess` does, if one does.
pub(crate) fn other_small_words(words: &[&str], guess: Language) -> Option<&'static HashSet<&'static str>> {
    let fit = |list: &&HashSet<&str>| words.iter().filter(|word| list.contains(**word)).count();
    OTHERS
        .iter()
        .max_by_key(fit)
        .filter(|list| fit(list) > words.iter().filter(|word| guess.is_empty_word(word)).count())
}

/// Of a script without spaces: signs that only hold a sentence together, then those that are part of many everyday
/// words, and then everyday pairs.
static SIGNS: LazyLock<Vec<&str>> = LazyLock::new(|| include_str!("words/signs.txt").lines().collect());

pub(crate) fn is_empty_pair(pair: &str) -> bool {
    pair.split(' ').any(|sign| SIGNS[0].contains(sign))
}

/// Hiragana writes Japanese's endings and particles.
pub(crate) fn is_everyday_pair(pair: &str) -> bool {
    let is_common = |sign: &str| SIGNS[1].contains(sign) || sign.starts_with(|c| ('ぁ'..='ゖ').contains(&c));
    pair.split(' ').any(is_common) || SIGNS[2].contains(&pair.replace(' ', ""))
}
