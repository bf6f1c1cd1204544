//! What the files on a remote are called.

use coterie_keys::Hash;

pub const ACCESS_FILE: &str = "access.log";
/// From the smallest, which each sync rewrites, to the bulk.
pub const TIER_FILES: [&str; 4] = ["recent-1.db", "recent-2.db", "recent-3.db", "workspace.db"];
pub const ATTACHMENTS_FILE: &str = "attachments.bin";
/// The files of a workspace with [`Placement::Fixed`](crate::Placement::Fixed).
pub const FIXED_FILES: [&str; 6] =
    [ACCESS_FILE, TIER_FILES[0], TIER_FILES[1], TIER_FILES[2], TIER_FILES[3], ATTACHMENTS_FILE];
pub const PACK_SUFFIX: &str = ".pack";
pub const ACCESS_SUFFIX: &str = ".access";
pub const BLOB_SUFFIX: &str = ".blob";

pub fn name_prefix(workspace: &Hash) -> String {
    hex::encode(&workspace.0[..4]) + "-"
}

pub fn blob_name_prefix(workspace: &Hash, id: &Hash) -> String {
    format!("{}-{}", hex::encode(&workspace.0[..4]), hex::encode(&id.0[..16]))
}

/// Two devices that both make the fixed files leave twins, whose names go on after the usual ones.
pub fn is_access_name(name: &str) -> bool {
    name.starts_with(ACCESS_FILE) || name.ends_with(ACCESS_SUFFIX)
}
