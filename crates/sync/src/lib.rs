//! Batches, packs, the sync loop and the folder remote.
//!
//! A device keeps every batch and every access record, and remembers which remote file holds which. A sync reads the
//! files that changed, then uploads whatever no sound file holds, whoever wrote it. Sending new work and healing a
//! wiped or rolled-back remote are therefore one step, and nothing rests on a lock or a conditional write.

pub mod batch;
mod error;
mod merging;
pub mod pack;
mod recovery;
mod remote;
mod replica;
mod safekeeping;
mod signing;
mod syncing;
mod workspace;

pub use error::{Error, Result};
pub use recovery::from_database_copy::{UnmergedCopy, unmerged_copies};
pub use recovery::verify::Verification;
pub use remote::folder::Folder;
pub use remote::{FIXED_FILES, MAX_FIXED_BLOB_BYTES, Placement, Remote, RemoteError, RemoteFile};
pub use replica::attachments_on_disk::{Blob, MAX_BLOB_BYTES};
pub use replica::ledger::{Forgery, Written};
pub use syncing::pull::workspaces_at;
pub use syncing::sync_loop::{Progress, Report, Silent};
pub use workspace::{Access, Workspace};
