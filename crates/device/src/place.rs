//! Where a workspace is shared.

use std::path::PathBuf;

use coterie_drive::Location;
use serde::{Deserialize, Serialize};

/// It travels in links, so the order of variants is a format.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Place {
    Folder(PathBuf),
    Drive(Location),
    /// Drive's hidden app data folder, for the personal workspace.
    AppData(Location),
    /// A WebDAV server or an S3 bucket. The first release knows neither.
    Storage(coterie_storage::Address),
}
