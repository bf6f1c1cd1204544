//! What comes in and goes out: import, export, backups and copies between workspaces.
//!
//! It may use `runtime`, `syncing`, `workspaces`, `resources`, `memory` and `items`.

mod backups;
mod copying;
mod exporting;
mod importing;
mod markdown;
mod portable;

use crate::runtime::command::commands;

commands! {
    /// Copies an item, with all that is under it, to another workspace.
    "item.copy" CHANGES Read => copying::copy;
    /// Imports a file, a folder or a zip, whose format is told by its content.
    "import" CHANGES_HERE Write => importing::import;
    /// Writes an item, a folder or the workspace out, unencrypted.
    "export" READS_HERE Membership => exporting::export;
    /// Writes an encrypted backup, which opens with this account's recovery phrase.
    "backup.create" READS_HERE Membership => backups::create;
    /// Merges a backup into its workspace, adding the workspace to this device if need be.
    "backup.restore" CHANGES_HERE Account => backups::restore;
}
