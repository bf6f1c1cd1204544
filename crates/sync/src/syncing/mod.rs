//! Exchanging files with a remote: pull, merge, seal, push, and the attachments apart from those.
//!
//! It may use `signing`, `merging`, `replica`, `remote` and `pack`.

pub mod attachment_transfer;
pub mod newer_data;
pub mod pull;
pub mod pull_access;
pub mod pull_batches;
pub mod push_to_drive;
pub mod push_to_folder;
pub mod sync_loop;
