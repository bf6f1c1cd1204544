//! What the plainest designs pay for the same work.

use std::path::Path;

use rusqlite::Connection;

use crate::corpus::conversations;
use crate::measure::timed;

fn open(path: &Path) -> Connection {
    coterie_store::set_up_sqlite();
    let db = Connection::open(path).unwrap();
    db.execute_batch(&format!("PRAGMA key = \"x'{}'\";", "ab".repeat(32))).unwrap();
    db
}

fn insert(db: &Connection, text: &str) {
    db.prepare_cached("INSERT INTO messages (text) VALUES (?)").unwrap().execute([text]).unwrap();
    db.prepare_cached("INSERT INTO search (rowid, text) VALUES (last_insert_rowid(), ?)")
        .unwrap()
        .execute([text])
        .unwrap();
}

/// Seconds to put the text in a bare SQLCipher table with an FTS5 index, in one transaction.
pub fn bare_insert(path: &Path, count: usize) -> f64 {
    let texts: Vec<String> = conversations(count).flatten().collect();
    timed(|| {
        let db = open(path);
        db.execute_batch(
            "BEGIN; CREATE TABLE messages (text); CREATE VIRTUAL TABLE search USING fts5 (text, content = messages)",
        )
        .unwrap();
        texts.iter().for_each(|text| insert(&db, text));
        db.execute_batch("COMMIT").unwrap();
    })
}

/// Seconds and bytes to download that database from a folder, add one message, and upload it.
pub fn whole_file_sync(remote: &Path) -> (f64, f64) {
    let local = remote.with_extension("local");
    let seconds = timed(|| {
        std::fs::copy(remote, &local).unwrap();
        insert(&open(&local), "one more message");
        std::fs::copy(&local, remote).and_then(|_| std::fs::File::open(remote)?.sync_all()).unwrap();
    });
    (seconds, remote.metadata().unwrap().len() as f64)
}
