//! Opening a SQLCipher file of our own, and bringing it up to date.

use std::fs::{DirBuilder, File, OpenOptions};
use std::io;
use std::path::Path;
use std::time::{Duration, Instant};

use coterie_keys::DatabaseKey;
use rusqlite::config::DbConfig;
use rusqlite::{Connection, ErrorCode, TransactionBehavior};

use crate::{Error, Result};

/// How long a write waits for another process's. Long work commits in steps, so this is never reached in practice.
const LONGEST_WAIT: Duration = Duration::from_secs(120);

pub fn create_private_dir(path: &Path) -> io::Result<()> {
    let mut builder = DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(path)
}

/// Opens a file for writing, creating it readable by its owner only.
pub fn private_file(path: &Path) -> io::Result<File> {
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.write(true).create(true).truncate(false).open(path)
}

pub fn connect(path: &Path, key: &DatabaseKey) -> Result<Connection> {
    // Closing any descriptor of a file drops this process's POSIX locks on it, so an existing one is left to SQLite.
    if !path.exists() {
        private_file(path)?;
    }
    let mut db = Connection::open(path)?;
    db.execute_batch("PRAGMA cipher_log_level = NONE;")?;
    db.execute_batch(&key.pragma())?;
    db.execute_batch("PRAGMA cipher_hmac_algorithm = HMAC_SHA256; PRAGMA cipher_page_size = 8192;")?;
    // Otherwise SQLite compiles a statement again for each value that is bound to it.
    db.set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_QPSG, true)?;
    db.busy_handler(Some(wait_briefly))?;
    db.set_prepared_statement_cache_capacity(128);
    enter_wal_mode(&db)?;
    // Temporary tables stay in memory because SQLCipher does not encrypt their files.
    db.execute_batch(
        "PRAGMA synchronous = FULL; PRAGMA temp_store = MEMORY; PRAGMA secure_delete = ON;
         PRAGMA cache_size = -32000; PRAGMA journal_size_limit = 16000000;",
    )?;
    Ok(db)
}

/// SQLite's own handler backs off to 100 ms, and would keep missing the gaps between the steps of a long import.
fn wait_briefly(attempts: i32) -> bool {
    std::thread::sleep(Duration::from_millis(1));
    (attempts as u128) < LONGEST_WAIT.as_millis()
}

/// Two processes that both find a new file can each block the other's switch, and SQLite then fails at once.
fn enter_wal_mode(db: &Connection) -> Result<()> {
    let start = Instant::now();
    loop {
        match db.execute_batch("PRAGMA journal_mode = WAL;") {
            Err(error)
                if error.sqlite_error_code() == Some(ErrorCode::DatabaseBusy) && start.elapsed() < LONGEST_WAIT =>
            {
                std::thread::sleep(Duration::from_millis(5));
            }
            result => return Ok(result?),
        }
    }
}

/// Runs the scripts that this file has not had yet, in one transaction. The file's version is their count.
pub fn migrate(db: &mut Connection, scripts: &[&str]) -> Result<()> {
    let version = |db: &Connection| db.pragma_query_value(None, "user_version", |row| row.get::<_, u32>(0));
    if version(db)? as usize == scripts.len() {
        return Ok(());
    }
    let transaction = db.transaction_with_behavior(TransactionBehavior::Immediate)?;
    for script in scripts.get(version(&transaction)? as usize..).ok_or(Error::Newer)? {
        transaction.execute_batch(script)?;
    }
    transaction.pragma_update(None, "user_version", scripts.len() as u32)?;
    Ok(transaction.commit()?)
}
