//! Batches, packs, the sync loop and the folder remote.
//!
//! A device keeps every batch and every access record, and remembers which remote file holds which. A sync reads the
//! files that changed, then uploads whatever no sound file holds, whoever wrote it. Sending new work and healing a
//! wiped or rolled-back remote are therefore one step, and nothing rests on a lock or a conditional write.

mod attachments;
mod backup;
pub mod batch;
mod blobs;
mod clock;
mod custody;
mod cycle;
mod delivery;
mod error;
mod folder;
mod homing;
mod inventory;
mod judging;
mod ledger;
mod newer;
mod opening;
pub mod pack;
mod pull;
mod purging;
mod remote;
mod rescue;
mod salvage;
mod sealing;
mod signing;
mod spread;
mod tiers;
mod verify;
mod workspace;

pub use blobs::{Blob, MAX_BLOB_BYTES};
pub use cycle::{Progress, Report, Silent};
pub use error::{Error, Result};
pub use folder::Folder;
pub use ledger::{Forgery, Written};
pub use pull::workspaces_at;
pub use remote::{FIXED_FILES, MAX_FIXED_BLOB_BYTES, Placement, Remote, RemoteError, RemoteFile};
pub use salvage::{UnmergedCopy, unmerged_copies};
pub use verify::Verification;
pub use workspace::{Access, Workspace};
