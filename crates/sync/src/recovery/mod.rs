//! Backups, checks, and getting work back when something has gone wrong.
//!
//! It may use every folder but `workspace`.

pub mod after_removal;
pub mod backup;
pub mod from_database_copy;
pub mod from_former_account;
pub mod verify;
