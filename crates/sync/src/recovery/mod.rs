pub mod backup;
pub mod from_database_copy;
pub mod verify;
