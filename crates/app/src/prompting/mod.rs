//! Putting together what a model is to read: what is attached, what is recalled, and a conversation's history.
//!
//! It may use `runtime`, `account`, `resources`, `conversations`, `models` and `memory`.

pub mod assembly;
pub mod attached;
pub mod history;
pub mod notes;
