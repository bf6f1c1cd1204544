//! Putting together what a model is to read: what is attached, what is recalled, and a conversation's history.
//!
//! It may use `account`, `resources`, `conversations` and `memory`.

pub mod assembly;
pub mod attached;
pub mod history;
