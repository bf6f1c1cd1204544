//! Choosing the few items whose texts are worth reading and ranking.

use std::collections::{BTreeMap, HashMap};

use coterie_model::kind;

use super::Query;
use super::cursor::Cursor;
use super::matching::Matches;
use super::narrowing::Narrowing;
use super::terms::{Reach, Term, all_of, in_a_row};
use crate::index::Indexes;
use crate::item_locations::RECORD_BITS;
use crate::{Result, Store, Summary, item_row};

const TEXTS: &str = "search";
const TITLES: &str = "search_titles";
/// At least this many are ranked, so that the first hits are the same however few are asked for.
const FEWEST_WANTED: usize = 40;
/// The index weighs this many matches at a time, the newest first.
const WEIGHED_ROWS: usize = 2000;
/// A word in more rows than this says little about them, and costs much to weigh.
const COMMON_ROWS: u32 = 5000;
/// A word in this many rows is found well enough as a whole word.
const FAMILIAR_ROWS: u32 = 200;
/// Texts that are read only to find that the index's match was none.
const MOST_REFUSED: usize = 200;

pub(super) struct Candidate {
    pub row: i64,
    pub item: Summary,
    pub text: String,
    pub in_title: Matches,
    pub in_text: Matches,
    /// How near to what was typed are the words that are in other texts of the item.
    pub elsewhere: Reach,
}

pub(super) struct Candidates<'a> {
    store: &'a Store,
    indexes: &'a Indexes<'a>,
    narrowing: &'a Narrowing,
    query: &'a Query<'a>,
    wanted: usize,
    /// Each item that has been looked up, unless it is not to be seen.
    items: HashMap<i64, Option<Summary>>,
    /// By their items' rows.
    found: BTreeMap<i64, Candidate>,
}

impl<'a> Candidates<'a> {
    pub fn new(store: &'a Store, indexes: &'a Indexes<'a>, narrowing: &'a Narrowing, query: &'a Query<'a>) -> Self {
        let wanted = query.limit.max(FEWEST_WANTED);
        Self { store, indexes, narrowing, query, wanted, items: HashMap::new(), found: BTreeMap::new() }
    }

    /// Each way of matching brings its own, so that many weak matches never keep out a strong one.
    pub fn gather(mut self, terms: &mut [Term]) -> Result<Vec<Candidate>> {
        if let Some(phrase) = in_a_row(terms) {
            self.take(TITLES, phrase.clone(), terms)?;
            self.take(TEXTS, phrase, terms)?;
        }
        self.take(TITLES, all_of(terms, Reach::Exact), terms)?;
        if self.found.len() < self.wanted || terms.len() == 1 {
            self.take(TEXTS, all_of(terms, Reach::Exact), terms)?;
            self.take_scattered(terms, Reach::Exact)?;
        }
        let (near, has_room) = (all_of(terms, Reach::Near), self.found.len() < self.wanted);
        self.take(TITLES, near.clone(), terms)?;
        if has_room && near != all_of(terms, Reach::Exact) {
            self.take(TEXTS, near.clone(), terms)?;
            self.take_scattered(terms, Reach::Near)?;
        }
        if self.found.len() < self.wanted {
            let looks_inside = self.look_inside(terms)?;
            let far = all_of(terms, Reach::Far);
            if far != near {
                self.take(TEXTS, far, terms)?;
            }
            if looks_inside {
                self.take_scattered(terms, Reach::Far)?;
            }
        }
        Ok(self.found.into_values().collect())
    }

    fn cursor(&self, table: &'static str, expression: String) -> Cursor<'a> {
        Cursor::new(self.indexes, self.narrowing, table, expression)
    }

    fn visible(&mut self, row: i64) -> Result<Option<&Summary>> {
        if !self.items.contains_key(&item_row(row)) {
            let item = self.store.summaries("i.n = ? AND i.trashed IS NULL", [item_row(row)])?.pop();
            let item = item.filter(|item| !kind::is_setting(&item.kind) && self.query.filter.admits(item));
            self.items.insert(item_row(row), item);
        }
        Ok(self.items[&item_row(row)].as_ref())
    }

    /// `None` if the item is a candidate already, or is not to be seen.
    fn read(&mut self, row: i64, terms: &[Term]) -> Result<Option<Candidate>> {
        if self.found.contains_key(&item_row(row)) {
            return Ok(None);
        }
        let Some(item) = self.visible(row)?.cloned() else { return Ok(None) };
        Ok(Some(Candidate::of(row, item, self.store.text_at(row)?, terms)))
    }

    /// Takes the items that have the expression in one text, as many as are wanted.
    fn take(&mut self, table: &'static str, expression: String, terms: &[Term]) -> Result<()> {
        let (mut cursor, mut below) = (self.cursor(table, expression), i64::MAX);
        let (enough, mut refused) = (self.found.len() + self.wanted, 0);
        let telling = self.telling(table, terms)?;
        let batch = if telling.is_some() { WEIGHED_ROWS } else { self.wanted };
        loop {
            let mut rows = Vec::new();
            while let Some(row) = cursor.before(below)? {
                rows.push(row);
                // One long table or conversation must not take the place of all the others.
                let is_crowding =
                    rows.len().checked_sub(batch / 10).is_some_and(|at| item_row(rows[at]) == item_row(row));
                below = if is_crowding { item_row(row) } else { row };
                if rows.len() == batch {
                    break;
                }
            }
            let is_last = rows.len() < batch;
            if let Some(telling) = &telling {
                self.put_best_first(table, telling, &mut rows)?;
            }
            for row in rows {
                match self.read(row, terms)? {
                    Some(candidate) if candidate.is_mistaken(terms) => refused += 1,
                    candidate => self.found.extend(candidate.map(|it| (item_row(row), it))),
                }
                if self.found.len() == enough || refused == MOST_REFUSED {
                    return Ok(());
                }
            }
            if is_last {
                return Ok(());
            }
        }
    }

    /// Any of the terms that are rare enough to tell one match from another.
    fn telling(&self, table: &str, terms: &[Term]) -> Result<Option<String>> {
        let mut telling = Vec::new();
        for expression in terms.iter().map(|term| term.expression(Reach::Exact)) {
            if !self.indexes.has_more_than(table, &expression, COMMON_ROWS)? {
                telling.push(expression);
            }
        }
        Ok((!telling.is_empty()).then(|| telling.join(" OR ")))
    }

    /// A few of the newest stay at the front, since the index knows nothing of dates.
    fn put_best_first(&self, table: &str, telling: &str, rows: &mut [i64]) -> Result<()> {
        let items = rows.chunk_by(|a, b| item_row(*a) == item_row(*b)).count();
        if items == rows.len() && items <= self.wanted {
            return Ok(());
        }
        let newest = rows.chunk_by(|a, b| item_row(*a) == item_row(*b)).take(self.wanted / 4).map(<[i64]>::len).sum();
        let weights = self.indexes.weights(table, telling, rows)?;
        let (newest, others) = rows.split_at_mut(newest);
        for rows in [newest, others] {
            // No weight is below zero, so their bits are in their order.
            rows.sort_by_cached_key(|row| std::cmp::Reverse(weights.get(row).map(|weight| weight.to_bits())));
        }
        Ok(())
    }

    /// Takes the items whose texts have the terms between them. Each term in turn skips to its next item, so this takes
    /// as many steps as the rarest term has items.
    fn take_scattered(&mut self, terms: &[Term], reach: Reach) -> Result<()> {
        let mut cursors: Vec<Cursor> = terms.iter().map(|term| self.cursor(TEXTS, term.expression(reach))).collect();
        let (mut below, mut agreed) = (i64::MAX, Vec::new());
        for turn in (0..terms.len()).cycle().take_while(|_| terms.len() > 1) {
            if self.found.len() >= self.wanted {
                break;
            }
            let Some(row) = cursors[turn].before(below)? else { break };
            let end = item_row(row) + (1 << RECORD_BITS);
            if end != below {
                agreed.clear();
            }
            below = end;
            agreed.push((turn, row));
            if agreed.len() == terms.len() {
                let mut candidate = None;
                // A phrase's symbols may be away from its words, which only its own text shows.
                for (term, row) in agreed.drain(..).filter(|(term, _)| *term == turn || terms[*term].needs_reading()) {
                    candidate = self.read(row, terms)?.filter(|it| !terms[term].needs_reading() || it.has(term));
                    if candidate.is_none() {
                        break;
                    }
                }
                self.found.extend(candidate.map(|it| (item_row(row), Candidate { elsewhere: reach, ..it })));
                below = item_row(row);
            }
        }
        Ok(())
    }

    /// Widens the terms that no whole word matches and, if nothing has been found, the other rare ones too.
    fn look_inside(&mut self, terms: &mut [Term]) -> Result<bool> {
        for term in terms.iter_mut().filter(|term| term.words.len() == 1) {
            let Some(word) = term.loose_word() else { continue };
            let (exact, is_last_resort) = (term.expression(Reach::Exact), self.found.is_empty());
            let is_rare = is_last_resort && !self.indexes.has_more_than(TEXTS, &exact, FAMILIAR_ROWS)?;
            if is_rare || ((is_last_resort || word.chars().count() > 3) && !self.is_seen_anywhere(exact)?) {
                term.around = self.indexes.around(word)?;
            }
        }
        Ok(terms.iter().any(|term| !term.around.is_empty()))
    }

    fn is_seen_anywhere(&mut self, expression: String) -> Result<bool> {
        let (mut cursor, mut below) = (self.cursor(TEXTS, expression), i64::MAX);
        while let Some(row) = cursor.before(below)? {
            if self.visible(row)?.is_some() {
                return Ok(true);
            }
            below = item_row(row);
        }
        Ok(false)
    }
}

impl Candidate {
    pub fn of(row: i64, item: Summary, text: String, terms: &[Term]) -> Self {
        let (in_title, in_text) = (Matches::of(terms, &item.title), Matches::of(terms, &text));
        Self { row, item, text, in_title, in_text, elsewhere: Reach::Exact }
    }

    fn has(&self, term: usize) -> bool {
        self.in_text.best(term).or(self.in_title.best(term)).is_some()
    }

    /// The index knows neither a text's language, nor where among its words its symbols are.
    fn is_mistaken(&self, terms: &[Term]) -> bool {
        let has_foreign_forms = self.in_text.has_foreign_forms || self.in_title.has_foreign_forms;
        terms.iter().enumerate().any(|(at, term)| (has_foreign_forms || term.needs_reading()) && !self.has(at))
    }
}
