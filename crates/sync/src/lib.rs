//! Batches, packs, the sync loop and the folder remote.
//!
//! A device keeps every batch and every access record, and remembers which remote file holds which. A sync reads the
//! files that changed, then uploads whatever no sound file holds, whoever wrote it. Sending new work and healing a
//! wiped or rolled-back remote are therefore one step, and nothing rests on a lock or a conditional write.
//!
//! Each folder uses only those before it: `remote`, `replica`, `safekeeping`, `merging`, `signing`, `syncing`,
//! `recovery`, `workspace`.

pub mod batch;
mod error;
mod item_permissions;
mod merging;
pub mod pack;
mod progress;
mod recovery;
mod remote;
mod replica;
mod safekeeping;
mod signing;
mod syncing;
mod workspace;

pub use error::{Error, Result};
pub use progress::{Progress, Report, Silent};
pub use recovery::from_former_account::Carrying;
pub use recovery::verify::Verification;
pub use remote::file_names::FIXED_FILES;
pub use remote::folder::Folder;
pub use remote::{MAX_BLOB_BYTES, MAX_FIXED_BLOB_BYTES, Placement, Remote, RemoteError, RemoteFile};
pub use replica::attachments_on_disk::Blob;
pub use replica::database_copies::{UnmergedCopy, unmerged_copies};
pub use replica::ledger::{Forgery, Written};
pub use replica::member::Access;
pub use syncing::pull::workspaces_at;
pub use workspace::Workspace;
