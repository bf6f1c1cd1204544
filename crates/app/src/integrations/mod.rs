//! What other programs use: the local API's switch, tokens and feed, and the desktop around the window.
//!
//! It may use `runtime`, `sharing` and `chat`.

mod change_feed;
mod desktop;
mod local_api;
mod resuming;
mod tokens;

use crate::runtime::command::commands;

commands! {
    /// Stops the running command of this name.
    "task.cancel" READS_HERE Nothing => desktop::cancel;
    /// Opens an http, https or mailto address in the system browser.
    "browser.open" READS_HERE Nothing => desktop::open_browser;
    /// Where the window was in this workspace, and what had been typed there and not sent.
"window.resume" READS_HERE Workspace => resuming::resume;
/// Keeps the window's place and drafts, on this device alone.
"window.keep" READS_HERE Workspace => resuming::keep;
/// Whether the window serves the local API, and where.
    "api.status" READS_HERE Account => local_api::status;
    /// Switches the window's local API on or off.
    "api.set" CHANGES_HERE Account => local_api::set;
    /// The local API's tokens.
    "token.list" READS_HERE Account => tokens::list_tokens;
    /// Makes a token for the local API.
    "token.create" CHANGES_HERE Account => tokens::create_token;
    /// Revokes a token.
    "token.revoke" CHANGES_HERE Account => tokens::revoke_token;
    /// What has changed since a cursor, here or by sync.
    "change.list" READS Workspace => change_feed::changes;
}
