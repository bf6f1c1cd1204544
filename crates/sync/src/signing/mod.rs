pub mod access_records;
pub mod batches;
pub mod clock;
