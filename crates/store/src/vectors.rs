//! Passages' embeddings, and the queue of texts that wait for theirs. They are part of the index, so they are encrypted
//! as it is, stay on this device, and go when their text does.

use std::collections::{BTreeSet, HashSet};

use coterie_model::Id;
use coterie_ranking::{Vectors, quantise};

use crate::{Result, Store};

/// The model's name, and a name for this set of its vectors.
const EMBEDDER: &str = "embedder";
/// How many times vectors have been deleted.
const DELETIONS: &str = "vector_deletions";

/// A text in the queue.
#[derive(Clone, Copy)]
pub struct Waiting {
    pub row: i64,
    at: i64,
    entry: i64,
}

/// A workspace's vectors in memory, each under its text's row and its passage's mark.
#[derive(Default)]
pub struct LoadedVectors {
    pub vectors: Vectors<(i64, u32)>,
    set: Option<Id>,
    read_to: i64,
    deletions: u64,
}

fn enqueue(index: &Store, (row, at, is_message): (i64, i64, bool)) -> Result<()> {
    index
        .execute("INSERT OR REPLACE INTO unembedded (n, at, is_message) VALUES (?, ?, ?)", (row, at, is_message))
        .map(drop)
}

const TEXTS: &str = "SELECT * FROM (
    SELECT n, updated, 0 FROM items WHERE kind IN ('fact', 'document', 'context', 'file', 'prompt')
    UNION ALL SELECT n, created, kind = 'message' FROM records WHERE kind IN ('message', 'row'))";

impl Store {
    fn embedder(&self) -> Result<Option<(String, Id)>> {
        self.meta(EMBEDDER)
    }

    /// On the index.
    pub(crate) fn forget_vectors(&self) -> Result<()> {
        self.execute("DELETE FROM vectors", [])?;
        self.execute("DELETE FROM unembedded", [])?;
        self.set_meta(EMBEDDER, &())
    }

    /// Another model's vectors are dropped, and every text then waits for this one's.
    pub fn use_embedder(&self, name: Option<&str>) -> Result<()> {
        self.index_pending()?;
        let index = self.index()?;
        let is_in_use = || Result::<_>::Ok(index.embedder()?.as_ref().map(|(present, _)| &**present) == name);
        if is_in_use()? {
            return Ok(());
        }
        index.transaction(|| {
            if is_in_use()? {
                return Ok(());
            }
            index.forget_vectors()?;
            let Some(name) = name else { return Ok(()) };
            self.all(TEXTS, [], |row| row.try_into())?.into_iter().try_for_each(|text| enqueue(index, text))?;
            index.set_meta(EMBEDDER, &(name, Id::random()))
        })
    }

    /// For rows that have changed or gone. A passage that is as it was keeps its vector.
    pub(crate) fn renew_vectors(&self, index: &Self, rows: &BTreeSet<i64>) -> Result<()> {
        if index.embedder()?.is_none() {
            return Ok(());
        }
        for row in rows {
            let mut stale = self.embedded_marks(*row)?;
            if !stale.is_empty() {
                self.text_in(*row)?.iter().flat_map(|text| text.passages()).for_each(|it| _ = stale.remove(&it.mark));
            }
            for mark in &stale {
                index.execute("DELETE FROM vectors WHERE n = ? AND mark = ?", (row, mark))?;
            }
            if !stale.is_empty() {
                index.set_meta(DELETIONS, &(index.meta::<u64>(DELETIONS)?.unwrap_or(0) + 1))?;
            }
            match self.one(&format!("{TEXTS} WHERE n = ?"), [row], |row| row.try_into())? {
                Some(text) => enqueue(index, text)?,
                None => drop(index.execute("DELETE FROM unembedded WHERE n = ?", [row])?),
            }
        }
        Ok(())
    }

    pub fn embedded_marks(&self, row: i64) -> Result<HashSet<u32>> {
        Ok(self.index()?.all("SELECT mark FROM vectors WHERE n = ?", [row], |row| row.get(0))?.into_iter().collect())
    }

    /// The next of the queue after that one, newest first.
    pub fn waiting(&self, after: Option<Waiting>, with_messages: bool, limit: u32) -> Result<Vec<Waiting>> {
        let sql = "SELECT n, at, entry FROM unembedded WHERE (at, entry) < (?, ?) AND is_message <= ? ORDER BY at DESC, entry DESC LIMIT ?";
        let (at, entry) = after.map_or((i64::MAX, 0), |it| (it.at, it.entry));
        self.index()?.all(sql, (at, entry, with_messages, limit), |row| {
            Ok(Waiting { row: row.get(0)?, at: row.get(1)?, entry: row.get(2)? })
        })
    }

    pub fn count_waiting(&self, with_messages: bool) -> Result<u64> {
        Ok(self.index()?.number("SELECT count(*) FROM unembedded WHERE is_message <= ?", [with_messages])? as u64)
    }

    pub fn has_vectors(&self) -> Result<bool> {
        Ok(self.index()?.number("SELECT 1 FROM vectors LIMIT 1", [])? == 1)
    }

    pub fn count_vectors(&self) -> Result<u64> {
        Ok(self.index()?.number("SELECT count(*) FROM vectors", [])? as u64)
    }

    /// Keeps what was made for texts that have not changed since, and takes the `finished` off the queue.
    pub fn add_vectors(&self, made: &[(Waiting, u32, Vec<f32>)], finished: &[Waiting]) -> Result<()> {
        let index = self.index()?;
        index.transaction(|| {
            for (text, mark, vector) in made {
                let sql =
                    "INSERT OR IGNORE INTO vectors (n, mark, vector) SELECT n, ?2, ?3 FROM unembedded WHERE entry = ?1";
                index.execute(sql, (text.entry, mark, quantise(vector)))?;
            }
            finished
                .iter()
                .try_for_each(|text| index.execute("DELETE FROM unembedded WHERE entry = ?", [text.entry]).map(drop))
        })
    }

    /// Reads only what has changed since these were last loaded.
    pub fn load_vectors(&self, loaded: &mut LoadedVectors) -> Result<()> {
        let index = self.index()?;
        index.reading(|| {
            let (set, deletions) = (index.embedder()?.map(|(_, set)| set), index.meta(DELETIONS)?.unwrap_or(0));
            if loaded.set != set {
                *loaded = LoadedVectors { set, deletions, ..LoadedVectors::default() };
            }
            if std::mem::replace(&mut loaded.deletions, deletions) != deletions {
                let sql = "SELECT n, mark FROM vectors INDEXED BY vectors_by_text WHERE k <= ? ORDER BY n, mark";
                let kept: Vec<(i64, u32)> = index.all(sql, [loaded.read_to], |row| row.try_into())?;
                loaded.vectors.retain(|key| kept.binary_search(key).is_ok());
            }
            let sql = "SELECT k, n, mark, vector FROM vectors WHERE k > ? ORDER BY k";
            let read = index.all(sql, [loaded.read_to], |row| {
                loaded.vectors.add((row.get(1)?, row.get(2)?), row.get_ref(3)?.as_blob()?);
                row.get(0).map(|key| loaded.read_to = key)
            });
            read.map(drop)
        })
    }
}
