//! Import and export. This crate turns files into drafts and back; it knows nothing of workspaces.
//!
//! Every file of an import either arrives whole, or is named in an [`Entry`] with the reason.

mod bundle;
mod decode;
mod entry;
mod error;
pub mod export;
mod extract;
mod formats;
mod json;
pub mod notes;
pub mod table;
mod thread;
mod walk;

pub use bundle::Files;
pub use coterie_documents::{MAX_BYTES as MAX_EXTRACTED_FROM, work_if_asked};
pub use decode::read_text;
pub use entry::Entry;
pub use error::{Error, Result};
pub use extract::{Reading, extract_text, media_type};
pub use table::sheet;
pub use walk::{Import, Options};
