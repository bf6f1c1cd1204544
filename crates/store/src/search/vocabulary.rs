//! Each word of the index, once, for finding a word's forms and the words that it is inside.
//!
//! FTS5 can list its words only by reading where every one of them occurs. Here those that share their first three
//! characters are one row, so a write touches few rows and a pass over them all is quick.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use crate::{Result, Store};

const KEY_CHARS: usize = 3;
const CHAR_BITS: u32 = 21;
const RECENT_BITS: u32 = 15;
/// Anything longer is a key or encoded data.
const MOST_WORD_BYTES: usize = 160;

fn key(word: &str, padding: char) -> i64 {
    word.chars().chain([padding; KEY_CHARS]).take(KEY_CHARS).fold(0, |key, c| key << CHAR_BITS | c as i64)
}

/// The words of the rows that one transaction indexes.
pub(crate) struct NewWords {
    all: HashSet<String>,
    /// Short words that `all` has, each packed into a number. Most words are repeats, and this tells so much sooner.
    recent: Vec<u128>,
}

impl Default for NewWords {
    fn default() -> Self {
        Self { all: HashSet::new(), recent: vec![0; 1 << RECENT_BITS] }
    }
}

impl NewWords {
    fn is_recent(&mut self, word: &[u8]) -> bool {
        let packed = word.iter().fold(0, |packed, byte| packed << 8 | u128::from(*byte));
        let hash = (packed as u64 ^ (packed >> 64) as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let slot = &mut self.recent[(hash >> (u64::BITS - RECENT_BITS)) as usize];
        word.len() <= size_of::<u128>() && std::mem::replace(slot, packed) == packed
    }

    /// `text` is as the index is given it.
    pub fn add(&mut self, text: &str) {
        let text = text.to_ascii_lowercase();
        for word in text.as_bytes().split(|byte| byte.is_ascii() && !byte.is_ascii_alphanumeric()) {
            if (KEY_CHARS..=MOST_WORD_BYTES).contains(&word.len()) && !self.is_recent(word) {
                self.all.insert(String::from_utf8_lossy(word).into());
            }
        }
    }

    pub fn write_to(self, index: &Store) -> Result<()> {
        let mut rows = BTreeMap::<i64, BTreeSet<&str>>::new();
        for word in self.all.iter().filter(|word| word.chars().count() >= KEY_CHARS) {
            rows.entry(key(word, '\0')).or_default().insert(word);
        }
        for (start, mut new) in rows {
            let sql = "SELECT words FROM vocabulary WHERE start = ?";
            let mut words: String = index.one(sql, [start], |row| row.get(0))?.unwrap_or_default();
            for known in words.split_terminator(' ') {
                new.remove(known);
            }
            if !new.is_empty() {
                words.extend(new.into_iter().flat_map(|word| [word, " "]));
                index.execute("INSERT OR REPLACE INTO vocabulary VALUES (?, ?)", (start, words))?;
            }
        }
        Ok(())
    }
}

impl Store {
    /// Of an index: its words that begin so. Some may be in no text any more.
    pub(crate) fn words_beginning(&self, start: &str) -> Result<Vec<String>> {
        let sql = "SELECT words FROM vocabulary WHERE start BETWEEN ? AND ?";
        let rows = self.all(sql, (key(start, '\0'), key(start, char::MAX)), |row| row.get::<_, String>(0))?;
        let words = rows.iter().flat_map(|words| words.split_terminator(' '));
        Ok(words.filter(|word| word.starts_with(start)).map(String::from).collect())
    }

    /// Of an index: its words that have `part` in them.
    pub(crate) fn words_around(&self, part: &str) -> Result<Vec<String>> {
        let sql = "SELECT words FROM vocabulary WHERE instr(words, ?)";
        let rows = self.all(sql, [part], |row| row.get::<_, String>(0))?;
        let words = rows.iter().flat_map(|words| words.split_terminator(' '));
        Ok(words.filter(|word| word.contains(part)).map(String::from).collect())
    }

    /// Of an index: drops the words that no text has any more.
    pub(crate) fn forget_unused_words(&self) -> Result<()> {
        self.transaction(|| {
            let used = self.all("SELECT term FROM words", [], |row| row.get::<_, String>(0))?;
            let is_word = |term: &String| term.starts_with(char::is_alphanumeric) && !term.ends_with(['＋', '＃']);
            self.execute("DELETE FROM vocabulary", [])?;
            let mut words = NewWords::default();
            used.into_iter().filter(is_word).for_each(|word| words.add(&word));
            words.write_to(self)
        })
    }
}
