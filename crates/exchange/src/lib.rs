//! Import and export. This crate turns files into drafts and back; it knows nothing of workspaces.

mod cells;
mod column_type;
mod decode;
mod entry;
mod error;
pub mod export;
mod extract;
mod files;
mod formats;
mod json;
pub mod sheet;
mod source;
mod spool;
pub mod table;
mod thread;

pub use decode::read_text;
pub use entry::Entry;
pub use error::{Error, Result};
pub use extract::{MAX_EXTRACTED_FROM, extract_text};
pub use files::{Files, media_type};
pub use source::{Import, Options};
