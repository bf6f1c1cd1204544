//! One open workspace as one member sees it, and the rules on loss and leaks. No app, no events and no network.
//!
//! [`view`] reads. [`writing`] and [`filing`] write, and [`intake`] writes whole drafts. [`audience`] decides who reads what,
//! and [`custody`] what is saved before anything is dropped.

pub mod attachments;
pub mod audience;
pub mod custody;
pub mod filing;
pub mod input;
pub mod intake;
pub mod private_area;
pub mod settings;
pub mod view;
pub mod writing;
