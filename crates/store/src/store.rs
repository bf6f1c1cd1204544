//! One connection to a workspace's database, and its transactions.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::BTreeSet;
use std::path::Path;
use std::time::{Duration, Instant};

use coterie_keys::DatabaseKey;
use coterie_model::Id;
use rusqlite::{Connection, OptionalExtension, Params, Row};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::connection::Database;
use crate::database::migrate;
use crate::{Error, Result};

const MIGRATIONS: &[&str] = &[
    include_str!("migrations/1.sql"),
    include_str!("migrations/2.sql"),
    include_str!("migrations/3.sql"),
    include_str!("migrations/4.sql"),
    include_str!("migrations/5.sql"),
];
/// What this release could not read is read again by any other.
pub const RELEASE: &str = env!("CARGO_PKG_VERSION");
const LONG_WRITE: Duration = Duration::from_millis(50);
const GIVE_WAY: Duration = Duration::from_micros(1500);
const CHANGES_KEPT: i64 = 10_000;

/// Unix milliseconds.
pub fn now() -> i64 {
    chrono::Utc::now().timestamp_millis()
}

pub struct Store {
    pub(crate) db: Database,
    /// Opened when it is first needed.
    pub(crate) index: OnceCell<Box<Store>>,
    /// What the open transaction has changed, for the work that is done once at its end.
    pub(crate) touched: RefCell<BTreeSet<Id>>,
    pub(crate) folders_changed: Cell<bool>,
    /// The last part from before the open transaction began to sign, if it has.
    pub(crate) signed_after: Cell<Option<i64>>,
    give_way_until: Cell<Option<Instant>>,
}

/// While this stays the same, so does everything in the database. It compares only within one connection.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Edition {
    own_changes: u64,
    others_commits: i64,
}

/// Rolls back on an error or a panic.
struct Open<'a>(&'a Connection);

impl Drop for Open<'_> {
    fn drop(&mut self) {
        if !self.0.is_autocommit() {
            // If this fails too, closing the connection rolls back.
            self.0.execute_batch("ROLLBACK").ok();
        }
    }
}

/// Goes back to flushing each transaction.
pub struct Repeatable<'a>(Option<&'a Database>);

impl Drop for Repeatable<'_> {
    fn drop(&mut self) {
        if let Some(db) = self.0 {
            db.batch("PRAGMA synchronous = FULL").expect("it fails only inside a transaction");
        }
    }
}

impl Store {
    pub fn open(path: &Path, key: &DatabaseKey) -> Result<Self> {
        Self::open_with(path, key, MIGRATIONS)
    }

    /// A database that holds only [`Self::meta`] values.
    pub fn open_values(path: &Path, key: &DatabaseKey) -> Result<Self> {
        Self::open_with(path, key, &["CREATE TABLE meta (key TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;"])
    }

    pub(crate) fn open_with(path: &Path, key: &DatabaseKey, migrations: &[&str]) -> Result<Self> {
        Self::on(Database::at(path, key), migrations)
    }

    pub(crate) fn on(db: Database, migrations: &[&str]) -> Result<Self> {
        db.run(|db| migrate(db, migrations))?;
        Ok(Self {
            db,
            signed_after: Cell::default(),
            index: OnceCell::new(),
            touched: RefCell::default(),
            folders_changed: Cell::default(),
            give_way_until: Cell::default(),
        })
    }

    /// Closes the files, which Windows cannot move or remove while they are open.
    pub fn let_go(&self) {
        self.index.get().into_iter().for_each(|index| index.let_go());
        self.db.let_go();
    }

    /// False once it has let go, and on a full disk.
    pub fn is_held(&self) -> bool {
        self.db.lasts()
    }

    pub fn in_transaction(&self) -> bool {
        self.db.ask(|db| !db.is_autocommit())
    }

    /// `None` inside a transaction, whose changes may yet be undone, and on a full disk.
    pub fn edition(&self) -> Result<Option<Edition>> {
        if self.in_transaction() || !self.db.lasts() {
            return Ok(None);
        }
        let others_commits = self.number("PRAGMA data_version", [])?;
        Ok(Some(Edition { own_changes: self.db.ask(Connection::total_changes), others_commits }))
    }

    /// Runs `work` as one durable write, or as part of the one that is open.
    pub fn transaction<T, E: From<Error>>(&self, work: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
        if self.in_transaction() {
            return work();
        }
        // After a long write, writers that have been waiting get a moment to take their turn.
        if let Some(wait) = self.give_way_until.get().and_then(|until| until.checked_duration_since(Instant::now())) {
            std::thread::sleep(wait);
        }
        let start = Instant::now();
        let result = self.db.hold(|db| {
            self.db.batch("BEGIN IMMEDIATE")?;
            let _open = Open(db);
            self.touched.take();
            self.signed_after.take();
            let result = work()?;
            self.finish()?;
            Result::<T, E>::Ok(result)
        })?;
        self.give_way_until.set((start.elapsed() > LONG_WRITE).then(|| Instant::now() + GIVE_WAY));
        Ok(result)
    }

    /// For many transactions that only store or derive what can be read again. Until the guard is dropped they are not
    /// flushed one by one, so a power cut may undo the last few, whole. The next ordinary transaction flushes them all.
    pub fn repeatable(&self) -> Result<Repeatable<'_>> {
        if self.in_transaction() || !self.db.lasts() {
            return Ok(Repeatable(None));
        }
        let guard = Repeatable(Some(&self.db));
        self.db.batch("PRAGMA synchronous = NORMAL")?;
        Ok(guard)
    }

    /// Runs `work`, which only reads, on one moment of the database.
    pub fn reading<T, E: From<Error>>(&self, work: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
        if self.in_transaction() {
            return work();
        }
        self.db.hold(|db| {
            self.db.batch("BEGIN")?;
            let _open = Open(db);
            work()
        })
    }

    fn finish(&self) -> Result<()> {
        self.mend_folders()?;
        let touched = self.touched.take();
        for item in &touched {
            self.execute("INSERT INTO changes (item) VALUES (?)", [item.0])?;
        }
        if !touched.is_empty() {
            self.execute("DELETE FROM changes WHERE n <= ?", [self.last_row() - CHANGES_KEPT])?;
        }
        self.db.batch("COMMIT")
    }

    pub fn execute(&self, sql: &str, params: impl Params) -> Result<usize> {
        self.db.run(|db| db.prepare_cached(sql)?.execute(params))
    }

    pub fn last_row(&self) -> i64 {
        self.db.ask(Connection::last_insert_rowid)
    }

    pub fn one<T>(
        &self,
        sql: &str,
        params: impl Params,
        read: impl FnOnce(&Row) -> rusqlite::Result<T>,
    ) -> Result<Option<T>> {
        self.db.run(|db| db.prepare_cached(sql)?.query_row(params, read).optional())
    }

    pub fn all<T>(
        &self,
        sql: &str,
        params: impl Params,
        read: impl FnMut(&Row) -> rusqlite::Result<T>,
    ) -> Result<Vec<T>> {
        self.db.run(|db| db.prepare_cached(sql)?.query_map(params, read)?.collect::<rusqlite::Result<_>>())
    }

    /// The first column of the first row, or 0.
    pub fn number(&self, sql: &str, params: impl Params) -> Result<i64> {
        Ok(self.one(sql, params, |row| row.get::<_, Option<i64>>(0))?.flatten().unwrap_or_default())
    }

    pub fn ids(&self, sql: &str, params: impl Params) -> Result<Vec<Id>> {
        self.all(sql, params, |row| row.get(0).map(Id))
    }

    /// A value that this device keeps about the workspace. It is never synced.
    pub fn meta<T: DeserializeOwned>(&self, key: &str) -> Result<Option<T>> {
        let json: Option<String> = self.one("SELECT value FROM meta WHERE key = ?", [key], |row| row.get(0))?;
        Ok(serde_json::from_str(json.as_deref().unwrap_or("null"))?)
    }

    pub fn set_meta(&self, key: &str, value: &impl Serialize) -> Result<()> {
        let sql = "INSERT INTO meta VALUES (?1, ?2) ON CONFLICT DO UPDATE SET value = ?2 WHERE value != ?2";
        self.execute(sql, (key, serde_json::to_string(value)?)).map(drop)
    }

    /// Files the values whose keys hold `old` under keys that hold `new`, where those are free.
    pub fn rename_meta(&self, old: &str, new: &str) -> Result<()> {
        self.execute("UPDATE OR IGNORE meta SET key = replace(key, ?1, ?2) WHERE instr(key, ?1)", (old, new)).map(drop)
    }

    /// The number of the latest change to an item.
    pub fn last_change(&self) -> Result<i64> {
        self.number("SELECT max(n) FROM changes", [])
    }

    pub fn changes_after(&self, change: i64) -> Result<Vec<(i64, Id)>> {
        self.all("SELECT n, item FROM changes WHERE n > ? ORDER BY n", [change], |row| {
            Ok((row.get(0)?, Id(row.get(1)?)))
        })
    }

    pub(crate) fn damage_in_file(&self) -> Result<Vec<String>> {
        let mut found: Vec<String> = self.all("PRAGMA cipher_integrity_check", [], |row| row.get(0))?;
        if found.is_empty() {
            found = self.all("PRAGMA integrity_check", [], |row| row.get(0))?;
        }
        Ok(found.into_iter().filter(|line| line != "ok").collect())
    }
}
