//! Import and export. This crate turns files into drafts and back; it knows nothing of workspaces.

mod decode;
mod entry;
pub mod export;
mod files;
mod formats;
mod json;
pub mod sheet;
mod source;
mod spool;
mod thread;

pub use decode::read_text;
pub use entry::{Entry, Error, Result};
pub use files::{Files, media_type};
pub use source::{Import, Options};
