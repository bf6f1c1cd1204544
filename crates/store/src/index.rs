//! Keeping the full-text index up to date.
//!
//! Indexing costs more than storing does, so writes only queue their rows, and whoever searches first reads the queue
//! to its end. The index is a database of its own, so that it is built on another core and never holds up a write.

use std::collections::{BTreeSet, HashMap};

use coterie_model::{Fields, Read, field, kind};
use serde_json::Value;

use crate::connection::Database;
use crate::item_locations::RECORD_BITS;
use crate::search::{NewWords, beside_words};
use crate::words::for_index;
use crate::{Error, Result, Store};

/// Rows in one transaction. Fewer make more segments to merge.
const ROWS_PER_STEP: i64 = 4000;
const MIGRATIONS: &[&str] = &[
    include_str!("migrations/index-1.sql"),
    include_str!("migrations/index-2.sql"),
    include_str!("migrations/index-3.sql"),
];
const TABLES: [&str; 2] = ["search", "search_titles"];
const READ_TO: &str = "read_to";

/// The text that search looks through, apart from the title.
pub(crate) fn searchable(fields: &Fields) -> String {
    if kind::is_setting(fields.text(field::KIND)) {
        return String::new();
    }
    let attachments = fields.get(field::ATTACHMENTS).and_then(Value::as_array).into_iter().flatten();
    let attached = attachments.filter_map(Value::as_object).flat_map(|file| [file.text("name"), file.text("text")]);
    let cells = fields.iter().filter(|(name, _)| name.starts_with(field::CELL)).map(|(_, value)| match value {
        Value::String(text) => text.clone(),
        other => other.to_string(),
    });
    let output = if fields.flag(field::SEARCHED) { fields.text(field::OUTPUT) } else { "" };
    let texts = [fields.text(field::BODY), fields.text(field::TEXT), output]
        .into_iter()
        .chain(fields.texts(field::TAGS))
        .chain(attached);
    texts.filter(|text| !text.is_empty()).map(str::to_owned).chain(cells).collect::<Vec<_>>().join("\n")
}

/// What one search looks through.
pub(crate) struct Indexes<'a> {
    on_disk: Option<&'a Store>,
    /// On a full disk: the rows that the index lacks or has out of date, as JSON, and an index of them in memory.
    in_memory: Option<(String, Store)>,
}

impl Indexes<'_> {
    /// The last rows before `below` that match, last first.
    pub fn newest(&self, table: &str, expression: &str, below: i64, limit: u32) -> Result<Vec<i64>> {
        let mut rows = self.matching(table, "rowid DESC", (expression, below, limit), "")?;
        rows.sort_by_key(|row| std::cmp::Reverse(*row));
        rows.truncate(limit as usize);
        Ok(rows)
    }

    fn each(&self) -> impl Iterator<Item = &Store> {
        self.on_disk.into_iter().chain(self.in_memory.as_ref().map(|(_, recent)| recent))
    }

    /// The words that `find` gives from the vocabulary, shortest first.
    pub fn words(&self, find: impl Fn(&Store) -> Result<Vec<String>>) -> Result<Vec<String>> {
        let mut words = self.each().map(find).collect::<Result<Vec<_>>>()?.concat();
        words.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        words.dedup();
        Ok(words)
    }

    pub fn has_more_than(&self, table: &str, expression: &str, rows: u32) -> Result<bool> {
        let sql = format!("SELECT 1 FROM {table} WHERE {table} MATCH ? LIMIT 1 OFFSET ?");
        self.each().try_fold(false, |has, index| Ok(has || index.number(&sql, (expression, rows))? == 1))
    }

    /// The BM25 score of each of these rows that matches. It reads every match, so the words must not be common.
    pub fn weights(&self, table: &str, expression: &str, rows: &[i64]) -> Result<HashMap<i64, f64>> {
        let sql = format!(
            "SELECT rowid, -bm25({table}) FROM {table} WHERE {table} MATCH ? AND +rowid IN (SELECT value FROM json_each(?))"
        );
        let (rows, mut weights) = (Value::from(rows).to_string(), HashMap::new());
        for index in self.each() {
            weights.extend(index.all(&sql, (expression, &rows), |row| <(i64, f64)>::try_from(row))?);
        }
        Ok(weights)
    }

    /// The items whose own text matches, best first.
    pub fn best_items(&self, expression: &str, limit: u32) -> Result<Vec<i64>> {
        self.matching("search", "rank", (expression, i64::MAX, limit), "AND rowid & 16777215 = 0")
    }

    fn matching(
        &self,
        table: &str,
        order: &str,
        (expression, below, limit): (&str, i64, u32),
        condition: &str,
    ) -> Result<Vec<i64>> {
        let select = |more: &str| {
            format!(
                "SELECT rowid FROM {table} WHERE {table} MATCH ?1 AND rowid < ?2 {condition} {more} ORDER BY {order} LIMIT ?3"
            )
        };
        let plainly = |index: &Store| index.all(&select(""), (expression, below, limit), |row| row.get(0));
        let Some((changed, recent)) = &self.in_memory else { return self.on_disk.map_or(Ok(Vec::new()), plainly) };
        let mut rows = plainly(recent)?;
        if let Some(index) = self.on_disk {
            let sql = select("AND +rowid NOT IN (SELECT value FROM json_each(?4))");
            rows.extend(index.all(&sql, (expression, below, limit, changed), |row| row.get::<_, i64>(0))?);
        }
        Ok(rows)
    }
}

impl Store {
    /// Brings the index up to date or, with no room for that, indexes in memory what it lacks.
    pub(crate) fn indexes(&self) -> Result<Indexes<'_>> {
        match self.index_pending().and_then(|()| self.index()) {
            Err(Error::DiskFull) => {}
            index => return Ok(Indexes { on_disk: Some(index?), in_memory: None }),
        }
        let read_to = match self.read_to() {
            Err(Error::DiskFull) => None,
            read_to => Some(read_to?),
        };
        let recent = Self::on(Database::in_memory(&self.db.key)?, MIGRATIONS)?;
        self.reading(|| {
            let (before, last) = self.queued()?;
            let read_to = read_to.filter(|read_to| (before..=last).contains(read_to));
            let rows: Vec<i64> = match read_to {
                Some(entry) => {
                    self.all("SELECT DISTINCT n FROM unindexed WHERE entry > ? ORDER BY n", [entry], |row| row.get(0))
                }
                None => self.all("SELECT n FROM states ORDER BY n", [], |row| row.get(0)),
            }?;
            recent.transaction(|| self.index_rows(&recent, &rows))?;
            let on_disk = read_to.map(|_| self.index()).transpose()?;
            Ok(Indexes { on_disk, in_memory: Some((Value::from(rows).to_string(), recent)) })
        })
    }

    pub fn index(&self) -> Result<&Self> {
        if let Some(index) = self.index.get() {
            return Ok(index);
        }
        let index = Self::open_with(&self.db.path.with_extension("index"), &self.db.key, MIGRATIONS)?;
        Ok(self.index.get_or_init(|| Box::new(index)))
    }

    /// The entry before the queue's first, and its last. The queue always keeps its last.
    fn queued(&self) -> Result<(i64, i64)> {
        let sql = "SELECT coalesce((SELECT min(entry) FROM unindexed), 1) - 1, coalesce((SELECT max(entry) FROM unindexed), 0)";
        Ok(self.one(sql, [], |row| row.try_into())?.unwrap_or_default())
    }

    fn read_to(&self) -> Result<i64> {
        Ok(self.index()?.meta(READ_TO)?.unwrap_or_default())
    }

    pub fn unindexed(&self) -> Result<u64> {
        Ok(self.queued()?.1.abs_diff(self.read_to()?))
    }

    pub fn index_pending(&self) -> Result<()> {
        while self.index_some()? > 0 {}
        Ok(())
    }

    /// Indexes one step's worth of rows, and says how many. What an open transaction has written may yet be rolled back,
    /// so inside one this does nothing.
    pub fn index_some(&self) -> Result<u64> {
        if self.in_transaction() || self.unindexed()? == 0 {
            return Ok(0);
        }
        let index = self.index()?;
        let (count, read_to) = index.transaction(|| {
            let (before, last) = self.queued()?;
            if !(before..=last).contains(&self.read_to()?) {
                self.start_index_again()?;
            }
            let sql = "SELECT entry, n FROM unindexed WHERE entry > ? ORDER BY entry LIMIT ?";
            let entries: Vec<(i64, i64)> = self.all(sql, (self.read_to()?, ROWS_PER_STEP), |row| row.try_into())?;
            // FTS5 writes a segment out whenever a row's number is lower than the last one's.
            let rows: BTreeSet<i64> = entries.iter().map(|(_, row)| *row).collect();
            for row in &rows {
                if index.number("SELECT 1 FROM search_docsize WHERE id = ?", [row])? == 1 {
                    TABLES.iter().try_for_each(|table| {
                        index.execute(&format!("DELETE FROM {table} WHERE rowid = ?"), [row]).map(drop)
                    })?;
                }
            }
            self.reading(|| self.index_rows(index, &rows))?;
            self.renew_vectors(index, &rows)?;
            let read_to = entries.last().map_or(self.read_to()?, |(entry, _)| *entry);
            index.set_meta(READ_TO, &read_to).map(|()| (entries.len() as u64, read_to))
        })?;
        let (before, last) = self.queued()?;
        if read_to == last && read_to - before > ROWS_PER_STEP {
            self.execute("DELETE FROM unindexed WHERE entry < ?", [read_to])?;
        }
        Ok(count)
    }

    /// For an index that has been lost, or that is from another moment than the database.
    fn start_index_again(&self) -> Result<()> {
        let index = self.index()?;
        index.execute("DELETE FROM vocabulary", [])?;
        TABLES.iter().try_for_each(|table| {
            index.execute(&format!("INSERT INTO {table} ({table}) VALUES ('delete-all')"), []).map(drop)
        })?;
        index.forget_vectors()?;
        self.transaction(|| {
            index.set_meta(READ_TO, &self.queued()?.1)?;
            self.execute("INSERT INTO unindexed (n) SELECT n FROM states", []).map(drop)
        })
    }

    fn index_rows<'a>(&self, index: &Self, rows: impl IntoIterator<Item = &'a i64>) -> Result<()> {
        let mut words = NewWords::default();
        rows.into_iter().try_for_each(|row| self.index_row(index, *row, &mut words))?;
        words.write_to(index)
    }

    fn index_row(&self, index: &Self, row: i64, words: &mut NewWords) -> Result<()> {
        let is_item = row.trailing_zeros() >= RECORD_BITS;
        let state = self.fields_as_read(row)?.filter(|fields| is_item || !fields.contains_key(field::TRASHED));
        let Some(fields) = state else { return Ok(()) };
        let mut text = searchable(&fields);
        if is_item && !kind::is_setting(fields.text(field::KIND)) {
            let title = fields.text(field::TITLE);
            let tokens = for_index(title).into_owned() + &beside_words(title);
            index.execute("INSERT INTO search_titles (rowid, text) VALUES (?, ?)", (row, tokens))?;
            text = format!("{title}\n{text}");
        }
        let folded = for_index(&text).into_owned();
        words.add(&folded);
        index.execute("INSERT INTO search (rowid, text) VALUES (?, ?)", (row, folded + &beside_words(&text))).map(drop)
    }

    /// What SQLCipher and SQLite find wrong with the database and its index.
    pub fn damage(&self) -> Result<Vec<String>> {
        let index = self.index()?;
        let of_index = index.reading(|| {
            // FTS5 checks against the layout that this connection last read, so a query renews that first.
            TABLES.iter().try_for_each(|table| {
                index.number(&format!("SELECT rowid FROM {table} WHERE {table} MATCH 'a' LIMIT 1"), []).map(drop)
            })?;
            index.damage_in_file()
        });
        Ok([self.damage_in_file()?, of_index?].concat())
    }

    /// Drops erased text from the index's older segments, from its vocabulary and from the write-ahead logs.
    pub fn scrub(&self) -> Result<()> {
        self.index_pending()?;
        let index = self.index()?;
        TABLES.iter().try_for_each(|table| {
            index.execute(&format!("INSERT INTO {table} ({table}) VALUES ('optimize')"), []).map(drop)
        })?;
        index.forget_unused_words()?;
        [self, index].iter().try_for_each(|store| store.number("PRAGMA wal_checkpoint(TRUNCATE)", []).map(drop))
    }
}
