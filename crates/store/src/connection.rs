//! A store's connection, which still reads when the disk is full.
//!
//! SQLite needs room for the index of its write-ahead log even to read. Without that room, a stopgap connection that
//! only reads is opened for each piece of work. It is not kept, because all connections of one process share the index,
//! and none could write while a stopgap is open. So writing works again as soon as there is room.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::sync::{PoisonError, RwLock};

use coterie_keys::DatabaseKey;
use rusqlite::{Connection, ErrorCode};

use crate::database::{connect, connect_without_room};
use crate::{Error, Result};

/// The database of each stopgap that is open in this process.
static STOPGAPS: RwLock<Vec<PathBuf>> = RwLock::new(Vec::new());

struct Stopgap(PathBuf);

impl Drop for Stopgap {
    fn drop(&mut self) {
        let mut open = STOPGAPS.write().unwrap_or_else(PoisonError::into_inner);
        if let Some(at) = open.iter().position(|path| *path == self.0) {
            open.swap_remove(at);
        }
    }
}

pub(crate) struct Database {
    pub path: PathBuf,
    pub key: DatabaseKey,
    held: RefCell<Option<(Connection, Option<Stopgap>)>>,
}

impl Database {
    /// It connects when it is first used.
    pub fn at(path: &Path, key: &DatabaseKey) -> Self {
        Self { path: path.into(), key: key.clone(), held: RefCell::default() }
    }

    pub fn in_memory(key: &DatabaseKey) -> Result<Self> {
        crate::set_up_sqlite();
        let db = Connection::open_in_memory()?;
        db.execute_batch("PRAGMA temp_store = MEMORY")?;
        Ok(Self { path: PathBuf::new(), key: key.clone(), held: RefCell::new(Some((db, None))) })
    }

    fn connect(&self) -> Result<(Connection, Option<Stopgap>)> {
        // No stopgap may open while an ordinary connection does, or they would come to share an index.
        let open = STOPGAPS.read().unwrap_or_else(PoisonError::into_inner);
        if !open.contains(&self.path) {
            match connect(&self.path, &self.key) {
                Err(Error::DiskFull) if self.path.exists() => {}
                db => return Ok((db?, None)),
            }
        }
        drop(open);
        STOPGAPS.write().unwrap_or_else(PoisonError::into_inner).push(self.path.clone());
        let stopgap = Stopgap(self.path.clone());
        Ok((connect_without_room(&self.path, &self.key)?, Some(stopgap)))
    }

    /// Everything that `work` does with this database is done on one connection.
    pub fn hold<T, E: From<Error>>(&self, work: impl FnOnce(&Connection) -> Result<T, E>) -> Result<T, E> {
        if self.held.borrow().is_none() {
            self.held.replace(Some(self.connect()?));
        }
        let result = work(&self.held.borrow().as_ref().expect("it is let go only by the outermost hold").0);
        if let Ok(mut held) = self.held.try_borrow_mut() {
            held.take_if(|(_, stopgap)| stopgap.is_some());
        }
        result
    }

    /// As [`Self::hold`]. A write that a stopgap cannot make is put down to the full disk.
    pub fn run<T, E: Into<Error>>(&self, work: impl FnOnce(&Connection) -> Result<T, E>) -> Result<T> {
        self.hold(|db| {
            work(db).map_err(|error| match error.into() {
                Error::Database(error) if error.sqlite_error_code() == Some(ErrorCode::ReadOnly) && !self.lasts() => {
                    Error::DiskFull
                }
                error => error,
            })
        })
    }

    pub fn batch(&self, sql: &str) -> Result<()> {
        self.run(|db| db.execute_batch(sql))
    }

    /// Closes the connection, unless it is in use. The next piece of work opens another.
    pub fn let_go(&self) {
        self.held.try_borrow_mut().ok().filter(|_| self.path.is_file()).and_then(|mut held| held.take());
    }

    /// Whether the next piece of work will be done on the same connection as the last.
    pub fn lasts(&self) -> bool {
        matches!(*self.held.borrow(), Some((_, None)))
    }

    /// Asks the connection something that needs no file, if there is one.
    pub fn ask<T: Default>(&self, question: impl FnOnce(&Connection) -> T) -> T {
        self.held.borrow().as_ref().map(|(db, _)| question(db)).unwrap_or_default()
    }
}
