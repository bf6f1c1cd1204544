//! Setting SQLite up, before its first connection.

use std::sync::OnceLock;

use rusqlite::ffi;

/// Counting its memory makes every allocation in SQLite take one lock that all connections share, so a sync and the indexing
/// beside it would wait for each other. That is turned off here, since `cargo install` passes on no compiler flag. True if
/// it was in time.
#[expect(unsafe_code, reason = "rusqlite has no safe way to configure the library")]
pub fn set_up_sqlite() -> bool {
    static IN_TIME: OnceLock<bool> = OnceLock::new();
    // SAFETY: the option takes one int. No other thread is in SQLite, since whatever opens a connection waits here first.
    *IN_TIME.get_or_init(|| unsafe {
        let is_in_time = ffi::sqlite3_config(ffi::SQLITE_CONFIG_MEMSTATUS, 0 as std::ffi::c_int) == ffi::SQLITE_OK;
        // SQLite says that it has started before SQLCipher has, so a second thread could otherwise have its key refused.
        ffi::sqlite3_initialize();
        is_in_time
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_lock_is_shared_by_all_connections() {
        assert!(super::set_up_sqlite());
        let sql = "SELECT sqlite_compileoption_used('ENABLE_MEMORY_MANAGEMENT')";
        assert_eq!(rusqlite::Connection::open_in_memory().unwrap().query_row(sql, [], |row| row.get(0)), Ok(false));
    }
}
