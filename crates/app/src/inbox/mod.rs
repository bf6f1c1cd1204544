//! What needs this member: mentions, conflicts, requests to join, replaced accounts to check, and reminders that are due.
//!
//! It may use `runtime`, `syncing`, `sharing` and `automation`.

mod gathering;

use crate::runtime::command::commands;

commands! {
    /// What needs this member, newest first, with the latest mentions that they have already seen.
    "inbox.list" READS Read => gathering::list;
    /// Marks the mentions in one item, or all of them, as seen on this device.
    "inbox.mark_seen" READS_HERE Read => gathering::mark_seen;
    /// Takes a replaced account out of the inbox, once its safety code has been compared.
    "inbox.dismiss" READS_HERE Read => gathering::dismiss;
}
