//! Full-text search.
//!
//! Ranking every match costs as much as there are matches, and a common word matches everything. So each way of
//! matching, from the words in a row to the inside of a longer word, brings a few candidates from the index. Only their
//! texts are read and ranked.

mod candidates;
mod cursor;
mod forms;
mod matching;
mod narrowing;
mod relevance;
mod snippet;
mod terms;
mod tokens;
mod vocabulary;

use coterie_model::Id;

pub use narrowing::{Narrowing, Written};
pub use snippet::Snippet;
pub(crate) use tokens::beside_words;
pub(crate) use vocabulary::NewWords;

use crate::index::searchable;

use crate::{Filter, Result, Store, Summary};
use candidates::{Candidate, Candidates};
use terms::{MOST_TERMS, Reach, Term};

pub struct Query<'a> {
    pub text: &'a str,
    /// The last word may be unfinished.
    pub prefix: bool,
    pub limit: usize,
    /// Its kind and tag narrow the search, and what it hides stays hidden.
    pub filter: &'a Filter,
    pub written: &'a Written,
}

#[derive(Debug)]
pub struct Hit {
    pub item: Summary,
    /// The message or other record that matched.
    pub record: Option<Id>,
    pub snippet: Snippet,
    /// The whole of the text that matched.
    pub text: String,
}

impl Store {
    /// The items that hold all the words, best first.
    pub fn search(&self, query: &Query) -> Result<Vec<Hit>> {
        let mut terms = Term::all_in(query.text, query.prefix);
        if terms.is_empty() {
            return Ok(Vec::new());
        }
        let indexes = &self.indexes()?;
        for term in &mut terms {
            let Some(word) = term.loose_word() else { continue };
            let completions = if term.is_unfinished { indexes.completions(word)? } else { None };
            (term.forms, term.completions) = (indexes.forms(word)?, completions);
        }
        self.reading(|| {
            let narrowing = self.narrowing(query.filter, query.written)?;
            let dated = |candidate: Candidate| {
                let own = self.one("SELECT created FROM records WHERE n = ?", [candidate.row], |row| row.get(0))?;
                Ok((own.unwrap_or(candidate.item.updated), candidate))
            };
            let candidates = Candidates::new(self, indexes, &narrowing, query).gather(&mut terms)?;
            let dated = candidates.into_iter().map(dated).collect::<Result<_>>()?;
            let best = relevance::best_first(dated, terms.len(), query.text).into_iter().take(query.limit);
            best.map(|candidate| self.hit(candidate, terms.len())).collect()
        })
    }

    /// The texts that best answer a question, ranked by BM25 on any of its words. Unlike [`Self::search`] this scores
    /// every match, so the caller leaves common words out.
    pub fn related(&self, words: &[String], limit: usize, keep: impl Fn(&Summary) -> bool) -> Result<Vec<Hit>> {
        let terms = words.iter().map(|word| Term::of_words(word));
        let terms: Vec<Term> = terms.filter(|term| !term.words.is_empty()).take(MOST_TERMS).collect();
        if terms.is_empty() {
            return Ok(Vec::new());
        }
        let expression = terms.iter().map(|term| term.expression(Reach::Exact)).collect::<Vec<_>>().join(" OR ");
        let mut hits = Vec::new();
        for row in self.indexes()?.best_items(&expression, 1000)? {
            if let Some(item) = self.summaries("i.n = ? AND i.trashed IS NULL", [row])?.pop().filter(&keep) {
                hits.push(self.hit(Candidate::of(row, item, self.text_at(row)?, &terms), terms.len())?);
            }
            if hits.len() == limit {
                break;
            }
        }
        Ok(hits)
    }

    fn text_at(&self, row: i64) -> Result<String> {
        Ok(self.fields_as_read(row)?.map(|fields| searchable(&fields)).unwrap_or_default())
    }

    fn hit(&self, Candidate { row, item, text, in_title, in_text, .. }: Candidate, terms: usize) -> Result<Hit> {
        let record = self.ids("SELECT id FROM records WHERE n = ?", [row])?.pop();
        let (shown, matches) = if text.is_empty() { (&item.title, &in_title) } else { (&text, &in_text) };
        Ok(Hit { snippet: Snippet::cut(shown, matches, terms), item, record, text })
    }
}
