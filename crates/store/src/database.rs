//! Opening a SQLCipher file of our own, and bringing it up to date.

use std::fs::{DirBuilder, File, OpenOptions};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use coterie_keys::DatabaseKey;
use rusqlite::config::DbConfig;
use rusqlite::{Connection, ErrorCode, OpenFlags, Transaction, TransactionBehavior};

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
    crate::set_up_sqlite();
    let db = prepare(Connection::open(path)?, key)?;
    let ready = enter_wal_mode(&db).and_then(|()| {
        // Reading is what first needs the log and its index. On macOS only a full fsync empties the drive's own cache.
        Ok(db.execute_batch(
            "PRAGMA fullfsync = ON; PRAGMA synchronous = FULL; PRAGMA secure_delete = ON; PRAGMA cache_size = -32000;
             PRAGMA journal_size_limit = 16000000; SELECT 1 FROM sqlite_schema LIMIT 0;",
        )?)
    });
    match ready {
        // SQLite does not say why it could not make a file.
        Err(Error::Database(_)) if matches!(make_log(path), Err(Error::DiskFull)) => Err(Error::DiskFull),
        ready => ready.map(|()| db),
    }
}

/// The path with `suffix` added to its name, as SQLite names a database's log.
pub fn beside(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

/// Makes the write-ahead log and its index, empty, unless they are there.
fn make_log(path: &Path) -> Result<()> {
    let mut missing = ["-shm", "-wal"].into_iter().map(|suffix| beside(path, suffix)).filter(|file| !file.exists());
    Ok(missing.try_for_each(|file| private_file(&file).map(drop))?)
}

/// A connection that only reads, and takes no room on the disk: it builds the log's index in memory.
pub fn connect_without_room(path: &Path, key: &DatabaseKey) -> Result<Connection> {
    let manner = match make_log(path) {
        Ok(()) => "readonly_shm=1",
        // With nothing in the log and no index of it, the database is all that there is, and no one is writing to it.
        Err(_) if !beside(path, "-wal").metadata().is_ok_and(|log| log.len() > 0) => "immutable=1",
        Err(error) => return Err(error),
    };
    let escaped: String = path.as_os_str().as_encoded_bytes().iter().map(|byte| format!("%{byte:02X}")).collect();
    let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_URI | OpenFlags::SQLITE_OPEN_NO_MUTEX;
    crate::set_up_sqlite();
    prepare(Connection::open_with_flags(format!("file:{escaped}?{manner}"), flags)?, key)
}

fn prepare(mut db: Connection, key: &DatabaseKey) -> Result<Connection> {
    db.execute_batch("PRAGMA cipher_log_level = NONE;")?;
    db.execute_batch(&key.pragma())?;
    // Temporary tables stay in memory because SQLCipher does not encrypt their files.
    db.execute_batch(
        "PRAGMA cipher_hmac_algorithm = HMAC_SHA256; PRAGMA cipher_page_size = 8192; PRAGMA temp_store = MEMORY;",
    )?;
    // Otherwise SQLite compiles a statement again for each value that is bound to it.
    db.set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_QPSG, true)?;
    db.busy_handler(Some(wait_briefly))?;
    db.set_prepared_statement_cache_capacity(128);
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
pub fn migrate(db: &Connection, scripts: &[&str]) -> Result<()> {
    let version = |db: &Connection| db.pragma_query_value(None, "user_version", |row| row.get::<_, u32>(0));
    if version(db)? as usize == scripts.len() {
        return Ok(());
    }
    let transaction = Transaction::new_unchecked(db, TransactionBehavior::Immediate)?;
    for script in scripts.get(version(&transaction)? as usize..).ok_or(Error::Newer)? {
        transaction.execute_batch(script)?;
    }
    transaction.pragma_update(None, "user_version", scripts.len() as u32)?;
    Ok(transaction.commit()?)
}
