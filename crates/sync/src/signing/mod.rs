//! All that this member signs: batches of changes, erasures, moves and access records.
//!
//! It reaches no remote. It may use `merging`, `safekeeping`, `replica` and `item_permissions`.

pub mod access_records;
pub mod batches;
pub mod clock;
pub mod erase_and_move;
pub mod inheriting;
pub mod taking_over;
