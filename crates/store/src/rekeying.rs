//! Putting a database under another key.

use std::path::Path;

use coterie_keys::DatabaseKey;

use crate::database::{beside, connect};
use crate::{Error, Result};

/// In one transaction, so a crash leaves it under one key or the other. A connection that has the old key can neither
/// read nor write from then on. Does nothing if it is under the new key already.
pub fn rekey(path: &Path, old: &DatabaseKey, new: &DatabaseKey) -> Result<()> {
    match connect(path, old) {
        Ok(db) => db.execute_batch(&new.rekeying_pragma())?,
        Err(Error::Damaged) => return connect(path, new).map(drop),
        Err(error) => return Err(error),
    }
    // SQLCipher does not say when it has failed. With the old key it has just read the file, so it lacked room.
    let db = connect(path, new).map_err(|error| match error {
        Error::Damaged if is_whole(path, old) => Error::DiskFull,
        error => error,
    })?;
    Ok(db.execute_batch("PRAGMA wal_checkpoint(TRUNCATE)")?)
}

fn is_whole(path: &Path, key: &DatabaseKey) -> bool {
    let check = |db: rusqlite::Connection| db.query_row("PRAGMA quick_check", [], |row| row.get::<_, String>(0)).ok();
    connect(path, key).ok().and_then(check).as_deref() == Some("ok")
}

/// A workspace's database, with its search index. An index that cannot be read is built again.
pub fn rekey_with_index(path: &Path, old: &DatabaseKey, new: &DatabaseKey) -> Result<()> {
    let index = path.with_extension("index");
    match index.exists().then(|| rekey(&index, old, new)) {
        Some(Err(Error::Damaged)) => {
            let files = ["-wal", "-shm", ""].map(|suffix| beside(&index, suffix));
            files.iter().filter(|file| file.exists()).try_for_each(std::fs::remove_file)?
        }
        other => drop(other.transpose()?),
    }
    rekey(path, old, new)
}
