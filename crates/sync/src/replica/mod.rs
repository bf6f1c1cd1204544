//! What this device holds of a workspace, and what it knows of the remote's files.
//!
//! Nothing here judges, drops, signs or syncs. It may use `remote`, `batch` and the store.

pub mod attachments_on_disk;
pub mod database_copies;
pub mod inventory;
pub mod ledger;
pub mod member;
pub mod newer_access;
pub mod scratch;
pub mod succession;

use std::path::Path;

use coterie_store::Store;

use attachments_on_disk::BlobDir;
use inventory::Inventory;
use member::Member;

/// All of it at once, for work that needs most of it. Other work takes only the pieces that it uses.
#[derive(Clone, Copy)]
pub struct Replica<'a> {
    pub store: &'a Store,
    pub member: Member<'a>,
    pub inventory: Inventory<'a>,
    pub blob_dir: BlobDir<'a>,
    pub dir: &'a Path,
}
