//! Full-text search.
//!
//! Ranking every match costs as much as there are matches, and a common word matches everything. So candidates are
//! taken newest first, only as many as are needed: titles, then single texts with all the words, then items whose
//! messages have them between them. Only those are ranked.

use coterie_model::{Id, kind};

use crate::index::{Indexes, searchable};
use crate::item_locations::RECORD_BITS;
use crate::{Filter, Result, Snippet, Store, Summary, fold};

const MOST_TERMS: usize = 32;
/// Items looked at for each one asked for, so that the ranking has something to choose from.
const CANDIDATES_PER_HIT: usize = 2;

pub struct Query<'a> {
    pub text: &'a str,
    /// The last word may be unfinished.
    pub prefix: bool,
    pub limit: usize,
    pub filter: &'a Filter,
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

/// Folded words hold no quotes, so whatever was typed stays text.
fn quoted(term: &str) -> String {
    format!("\"{term}\"")
}

fn item_of(row: i64) -> i64 {
    row >> RECORD_BITS << RECORD_BITS
}

struct Candidates<'a> {
    store: &'a Store,
    indexes: &'a Indexes<'a>,
    filter: &'a Filter,
    wanted: usize,
    found: Vec<(i64, Summary)>,
}

impl Candidates<'_> {
    fn offer(&mut self, row: i64) -> Result<()> {
        if !self.found.iter().any(|(other, _)| item_of(*other) == item_of(row))
            && let Some(item) = self.store.summaries("i.n = ? AND i.trashed IS NULL", [item_of(row)])?.pop()
            && !kind::is_setting(&item.kind)
            && self.filter.admits(&item)
            && self.filter.kind.as_ref().is_none_or(|kind| *kind == item.kind)
        {
            self.found.push((row, item));
        }
        Ok(())
    }

    fn take_matching(&mut self, table: &str, expression: &str) -> Result<()> {
        let mut below = i64::MAX;
        while self.found.len() < self.wanted {
            let rows = self.indexes.newest(table, expression, below, 256)?;
            for row in &rows {
                if *row < below && self.found.len() < self.wanted {
                    self.offer(*row)?;
                    below = item_of(*row);
                }
            }
            if rows.len() < 256 {
                break;
            }
        }
        Ok(())
    }

    /// Each term in turn skips to its next item, so this takes as many steps as the rarest term has items.
    fn take_scattered(&mut self, terms: &[String]) -> Result<()> {
        let (mut below, mut agreed) = (i64::MAX, 0);
        for term in terms.iter().cycle() {
            let Some(row) =
                self.indexes.newest("search", term, below, 1)?.pop().filter(|_| self.found.len() < self.wanted)
            else {
                break;
            };
            let end = item_of(row) + (1 << RECORD_BITS);
            (below, agreed) = (end, if end == below { agreed + 1 } else { 1 });
            if agreed == terms.len() {
                self.offer(row)?;
                (below, agreed) = (item_of(row), 0);
            }
        }
        Ok(())
    }
}

impl Store {
    /// The items that hold all the words, best first.
    pub fn search(&self, query: &Query) -> Result<Vec<Hit>> {
        let terms: Vec<String> =
            query.text.split_whitespace().map(fold).filter(|term| !term.is_empty()).take(MOST_TERMS).collect();
        let mut expressions: Vec<String> = terms.iter().map(|term| quoted(term)).collect();
        let whole_words = expressions.join(" ");
        let Some(last) = expressions.last_mut() else { return Ok(Vec::new()) };
        // One or two letters begin so many words that merging their lists would take longer than typing a third.
        let prefix = query.prefix && terms.last().is_some_and(|term| term.len() > 2);
        last.extend(prefix.then_some('*'));

        let indexes = &self.indexes()?;
        self.reading(|| {
            let wanted = query.limit.saturating_mul(CANDIDATES_PER_HIT);
            let mut candidates = Candidates { store: self, indexes, filter: query.filter, wanted, found: Vec::new() };
            candidates.take_matching("search_titles", &expressions.join(" "))?;
            let by_title = candidates.found.len();
            // A prefix reads every list that it covers in full, so it is tried only where the whole word is not enough.
            candidates.take_matching("search", &whole_words)?;
            if prefix && candidates.found.len() < query.limit {
                candidates.take_matching("search", &expressions.join(" "))?;
            }
            if terms.len() > 1 && candidates.found.len() < query.limit {
                candidates.wanted = query.limit;
                candidates.take_scattered(&expressions)?;
            }

            let phrase = terms.join(" ");
            let mut ranked = Vec::new();
            for (position, (row, item)) in candidates.found.into_iter().enumerate() {
                let text = self.text_at(row)?;
                let as_typed = terms.len() == 1 || fold(&text).contains(&phrase);
                ranked.push(((position >= by_title, !as_typed, -item.updated.max(0)), row, item, text));
            }
            ranked.sort_by_key(|(rank, ..)| *rank);
            ranked
                .into_iter()
                .take(query.limit)
                .map(|(_, row, item, text)| self.hit(row, item, text, &terms, prefix))
                .collect()
        })
    }

    /// The texts that best answer a question, ranked by BM25 on any of its words. Unlike [`Self::search`] this scores
    /// every match, so the caller leaves common words out.
    pub fn related(&self, words: &[String], limit: usize, keep: impl Fn(&Summary) -> bool) -> Result<Vec<Hit>> {
        let terms: Vec<String> =
            words.iter().map(|word| fold(word)).filter(|term| !term.is_empty()).take(MOST_TERMS).collect();
        if terms.is_empty() {
            return Ok(Vec::new());
        }
        let expression = terms.iter().map(|term| quoted(term)).collect::<Vec<_>>().join(" OR ");
        let mut hits = Vec::new();
        for row in self.indexes()?.best_items(&expression, 1000)? {
            if let Some(item) = self.summaries("i.n = ? AND i.trashed IS NULL", [row])?.pop().filter(&keep) {
                hits.push(self.hit(row, item, self.text_at(row)?, &terms, false)?);
            }
            if hits.len() == limit {
                break;
            }
        }
        Ok(hits)
    }

    fn text_at(&self, row: i64) -> Result<String> {
        Ok(self.state_at(row)?.map(|(_, fields)| searchable(&fields)).unwrap_or_default())
    }

    fn hit(&self, row: i64, item: Summary, text: String, terms: &[String], prefix: bool) -> Result<Hit> {
        let record = self.ids("SELECT id FROM records WHERE n = ?", [row])?.pop();
        let snippet = Snippet::cut(if text.is_empty() { &item.title } else { &text }, terms, prefix);
        Ok(Hit { item, record, snippet, text })
    }
}
