//! The other words of the index that a query's word stands for.
//!
//! A query is too short to tell its language, so a word is stemmed in each. That makes "care" a form of "car", as it
//! would be in German. So such a form counts only in a text that may be in a language in which it is one.

use coterie_ranking::Language;

use crate::Result;
use crate::index::Indexes;

/// A stem this long is seldom shared by chance.
const SURE_STEM_CHARS: usize = 6;
const LONGEST_ENDING_CHARS: usize = 7;
const MOST_FORMS: usize = 32;
/// More are found by the index's own search for prefixes.
const MOST_COMPLETIONS: usize = 16;
const MOST_AROUND: usize = 128;
const ROMANCE: [Language; 4] = [Language::French, Language::Italian, Language::Portuguese, Language::Spanish];

pub(super) struct Form {
    pub word: String,
    /// Those in which it is a form. With none, it is one in any text.
    languages: Vec<Language>,
}

impl Form {
    pub fn is_sure(&self) -> bool {
        self.languages.is_empty()
    }

    /// Whether it is a form as it is `written`, in a text of this language. No Germanic ending is like that of "café".
    pub fn fits(&self, written: &str, language: impl FnOnce() -> Option<Language>) -> bool {
        let has_plain_end = written.ends_with(|c: char| c.is_ascii() || matches!(c, 'ß' | 'å' | 'ä' | 'ö'));
        let may_end_so = has_plain_end || self.languages.iter().any(|it| ROMANCE.contains(it));
        self.is_sure() || (may_end_so && language().is_none_or(|language| self.languages.contains(&language)))
    }
}

/// Stemmers know endings by their accents, which folding took, so they leave some of "réservées" for a second go.
fn stem(language: Language, word: &str) -> String {
    let stem = language.stem(word);
    if language == Language::English { stem } else { language.stem(&stem) }
}

/// Romance stemmers drop a last vowel, which after three letters makes another word: "sol"  and "solo".
fn only_look_alike(language: Language, a: &str, b: &str) -> bool {
    let is_vowel = |c| "aeiou".contains(c);
    let adds_a_vowel = |short: &str, long: &str| {
        short.len() == 3 && !short.ends_with(is_vowel) && long.strip_suffix(is_vowel) == Some(short)
    };
    ROMANCE.contains(&language) && (adds_a_vowel(a, b) || adds_a_vowel(b, a))
}

/// Whether `part` is worth finding in the longer `word`: "Amt" in "Finanzamt" is, and "caf" in "café" is not.
fn is_inside(part: &str, word: &str) -> bool {
    let (length, whole) = (part.chars().count(), word.chars().count());
    whole > length && (length > 3 || word.ends_with(part) || (length == 3 && whole >= 6))
}

impl Indexes<'_> {
    pub(super) fn forms(&self, word: &str) -> Result<Vec<Form>> {
        let length = word.chars().count();
        if length < 3 || !word.chars().all(char::is_alphabetic) {
            return Ok(Vec::new());
        }
        // Each language's stem, and what all its forms begin with: "study" and "studies" differ in its last letter.
        let stems = Language::ALL.map(|language| {
            let stem = stem(language, word);
            let shared = word.chars().zip(stem.chars()).take_while(|(a, b)| a == b).count();
            let is_unsteady = shared == stem.chars().count() && stem.ends_with(['i', 'y', 'e']);
            let start: String = word.chars().take((shared - usize::from(is_unsteady)).max(2)).collect();
            (language, stem, start)
        });
        let stems: Vec<_> = stems.iter().filter(|(_, stem, _)| stem.chars().count() >= 3).collect();
        let Some(start) = stems.iter().map(|(.., start)| start).min_by_key(|start| start.len()) else {
            return Ok(Vec::new());
        };
        let mut alike = self.words(|index| index.words_beginning(start))?;
        alike.retain(|other| other != word && other.chars().count() <= length + LONGEST_ENDING_CHARS);
        let form = |other: String| {
            let shared = stems.iter().filter(|(it, own, start)| other.starts_with(start) && stem(*it, &other) == *own);
            let shared: Vec<_> = shared.filter(|(it, ..)| !only_look_alike(*it, word, &other)).collect();
            // English words turn up in texts of every language, and only Russian's stemmer changes Cyrillic.
            let is_sure = shared.iter().any(|(language, stem, _)| {
                matches!(language, Language::English | Language::Russian) || stem.chars().count() >= SURE_STEM_CHARS
            });
            let languages = shared.iter().filter(|_| !is_sure).map(|(language, ..)| *language).collect();
            (!shared.is_empty()).then_some(Form { word: other, languages })
        };
        let mut forms: Vec<Form> = alike.into_iter().filter_map(form).collect();
        forms.sort_by_key(|form| !form.is_sure());
        forms.truncate(MOST_FORMS);
        Ok(forms)
    }

    /// `None` if they are many, or too short for the vocabulary to have them.
    pub(super) fn completions(&self, start: &str) -> Result<Option<Vec<String>>> {
        if start.chars().count() < 3 {
            return Ok(None);
        }
        let words = self.words(|index| index.words_beginning(start))?;
        Ok(Some(words).filter(|words| words.len() <= MOST_COMPLETIONS))
    }

    pub(super) fn around(&self, part: &str) -> Result<Vec<String>> {
        // Arabic and Hebrew have words of two letters, and join their articles to them.
        if part.len() < 3 || part.chars().count() < 2 {
            return Ok(Vec::new());
        }
        let mut words = self.words(|index| index.words_around(part))?;
        words.retain(|word| is_inside(part, word));
        words.truncate(MOST_AROUND);
        Ok(words)
    }
}
