//! One open workspace as one member sees it, and the rules on loss and leaks. No app, no events and no network.
//!
//! Each part uses only those before it. [`view`] reads items, and keeps the personal settings that decide which are
//! seen. [`writing`], [`private_area`] and [`folders`] write single items. [`audience`] decides every change to who
//! reads what. [`intake`] writes whole drafts, from an import, a copy or a rescue. [`custody`] decides what is saved
//! before anything is dropped.

pub mod attachments;
pub mod audience;
pub mod custody;
pub mod folders;
pub mod input;
pub mod intake;
pub mod note_sets;
pub mod private_area;
pub mod rereading;
pub mod view;
pub mod writing;
