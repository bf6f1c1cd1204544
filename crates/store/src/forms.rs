//! Looking single words up in the index.

use coterie_ranking::Language;

use crate::{Result, Store};

/// Of the index's words that begin alike, the shortest this many are looked at.
const MOST_ALIKE: usize = 300;

impl Store {
    /// A folded word, and then those in the index that have its stem in any of these languages.
    pub fn forms(&self, word: &str, languages: &[Language]) -> Result<Vec<String>> {
        let (mut forms, stems): (_, Vec<String>) =
            (vec![word.to_owned()], languages.iter().map(|it| it.stem(word)).collect());
        // A stem's last letter may be spelt otherwise in some forms, as in "study" and "studies".
        let shared = |stem: &String| {
            let same = word.chars().zip(stem.chars()).take_while(|(a, b)| a == b).count();
            same - usize::from(same > 3 && same == stem.chars().count() && stem.ends_with(['i', 'y', 'e']))
        };
        let start: String = word.chars().take(stems.iter().map(shared).min().unwrap_or(0)).collect();
        if start.chars().count() < 3 || !word.chars().all(char::is_alphabetic) {
            return Ok(forms);
        }
        let alike = self.indexes()?.words(|index| index.words_beginning(&start))?;
        let is_form =
            |other: &String| other != word && languages.iter().zip(&stems).any(|(it, stem)| it.stem(other) == *stem);
        forms.extend(alike.into_iter().take(MOST_ALIKE).filter(is_form));
        Ok(forms)
    }

    /// For each list of folded words or phrases, the last `limit` rows that have any of them.
    pub fn rows_with<'a>(&self, lists: impl Iterator<Item = &'a [String]>, limit: u32) -> Result<Vec<Vec<i64>>> {
        let indexes = self.indexes()?;
        let any = |forms: &[String]| forms.iter().map(|form| format!("\"{form}\"")).collect::<Vec<_>>().join(" OR ");
        lists.map(|forms| indexes.newest("search", &any(forms), i64::MAX, limit)).collect()
    }
}
