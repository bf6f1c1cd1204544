//! Syncing with a remote: reaching it, a round of sync, how that stands, and repair.
//!
//! It may use `runtime` and `account`.

pub mod drive_permissions;
mod drive_set_up;
pub mod folder_choice;
pub mod former_account;
pub mod google_clients;
pub mod google_sign_in;
pub mod picking;
pub mod relocation;
pub mod remotes;
mod repairing;
pub mod rounds;
pub mod saving_to_personal;
pub mod storage_logins;
pub mod storage_set_up;
mod sync_now_and_status;
pub mod taking_over;
pub mod workspace_list;

use crate::runtime::command::commands;

commands! {
    /// Downloads, merges and uploads.
    "sync.now" CHANGES Workspace => sync_now_and_status::now;
    /// Asks for a background sync, and returns at once.
    "sync.soon" READS Workspace => sync_now_and_status::soon;
    /// How sync stands.
    "sync.status" READS Workspace => sync_now_and_status::status;
    /// Reads every remote file again and, for an admin, replaces those that cannot be read.
    "sync.repair" CHANGES Membership => sync_now_and_status::repair;
    /// Checks this device's signatures, chains and database.
    "verify" READS Workspace => repairing::verify;
    /// Sets a damaged database aside and rebuilds it from the remote, keeping what unsent work can be read.
    "repair" CHANGES_HERE Workspace => repairing::repair;
    /// The WebDAV and S3 services that the form knows.
    "storage.presets" READS Nothing => storage_set_up::presets;
    /// Tries all that sync needs of a WebDAV or S3 server, and names what is wrong. It keeps no login.
    "storage.test" READS_HERE Account => storage_set_up::test;
    /// The server that this workspace is on, or has moved to. Null if there is none.
    "storage.status" READS_HERE Workspace => storage_set_up::status;
    /// Gives that server a new login, or trusts its new certificate, and syncs.
    "storage.sign_in" CHANGES_HERE Workspace => storage_set_up::sign_in;
    /// The servers for which a login is kept.
    "storage.list" READS_HERE Account => storage_set_up::list;
    /// Erases a login, on all of this account's devices.
    "storage.forget" CHANGES_HERE Account => storage_set_up::forget;
    /// Whether there is a Google client and a sign-in.
    "drive.status" READS_HERE Account => drive_set_up::status;
    /// Takes the text of the client file from Google's console.
    "drive.set_client" CHANGES_HERE Account => drive_set_up::set_client;
    /// Signs in through the system browser.
    "drive.login" CHANGES_HERE Account => drive_set_up::login;
    /// Forgets the sign-in. It is not revoked, since that would sign out every device.
    "drive.logout" CHANGES_HERE Account => drive_set_up::logout;
    /// Opens the Picker for this workspace's files.
    "drive.pick" CHANGES_HERE Workspace => drive_set_up::pick;
    /// Tries each behaviour of Drive that sync relies on and, with a second account, all that a team does. It then cleans up.
    "drive.check" READS_HERE Account => drive_set_up::check;
}
