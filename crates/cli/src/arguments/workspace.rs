//! Workspaces, sync and health.

use clap::{Args, Subcommand};
use serde::Serialize;
use serde_json::Value;

use super::storage::{Login, Storage};
use crate::output::{fill, list};
use crate::request::Request;
use crate::request::Show::{Table, Text, With};
use coterie_app::Result;

#[derive(Subcommand, Serialize)]
#[serde(untagged)]
pub enum Command {
    /// Make, switch and manage workspaces
    #[command(subcommand)]
    Workspace(Workspace),
    /// Download, merge and upload
    Sync {
        /// Go on syncing until stopped
        #[arg(long)]
        watch: bool,
        /// Read every shared file again and, as an admin, replace those that cannot be read
        #[arg(long, conflicts_with = "watch")]
        repair: bool,
    },
    /// Show how sync stands, without syncing
    Status,
    /// Check this device's signatures, chains and database
    Verify,
    /// Rebuild this device's database from all that can be read of it, of any copy beside it, and of the shared files
    Repair,
    /// Make or restore an encrypted backup
    #[command(subcommand)]
    Backup(Backup),
    /// Test a WebDAV or S3 server, and manage your logins
    #[command(subcommand)]
    Storage(Storage),
}

#[derive(Args, Serialize)]
#[group(required = true, multiple = false)]
pub struct Place {
    /// A folder that another program keeps in sync
    #[arg(long, value_name = "DIR")]
    folder: Option<String>,
    /// Google Drive
    #[arg(long)]
    drive: bool,
    /// A folder on a WebDAV server
    #[arg(long, value_name = "URL")]
    webdav: Option<String>,
    /// An S3 bucket, and a prefix in it
    #[arg(long, value_name = "URL")]
    s3: Option<String>,
}

#[derive(Args, Serialize)]
pub struct Remote {
    #[command(flatten)]
    #[serde(flatten)]
    place: Place,
    /// The bucket's region, where its address does not give it
    #[arg(long, requires = "s3")]
    region: Option<String>,
    #[command(flatten)]
    #[serde(flatten)]
    login: Login,
}

#[derive(Subcommand, Serialize)]
#[serde(untagged)]
pub enum Workspace {
    /// Make a shared workspace, and switch to it
    Create {
        name: String,
        #[arg(long)]
        slug: Option<String>,
        #[arg(long)]
        description: Option<String>,
        #[command(flatten)]
        #[serde(flatten)]
        remote: Remote,
        /// If the folder holds other files, make one of this name in it
        #[arg(long, value_name = "NAME", requires = "folder")]
        subfolder: Option<String>,
        /// Choose the Drive folder to make it in
        #[arg(long, conflicts_with_all = ["folder", "webdav", "s3"])]
        pick_parent: bool,
        /// Share the Drive folder with this address
        #[arg(long = "email", value_name = "EMAIL", conflicts_with_all = ["folder", "webdav", "s3"])]
        emails: Vec<String>,
    },
    /// List the workspaces on this device
    List,
    /// Show this workspace
    Show,
    /// Make a workspace the active one
    Switch { slug: String },
    /// Change the name or the description
    Edit {
        #[arg(long, required_unless_present = "description")]
        name: Option<String>,
        #[arg(long)]
        description: Option<String>,
    },
    /// Give the workspace a remote, or a new one
    Connect(Remote),
    /// Ask to join a workspace whose files you have, with no link
    Request(Remote),
    /// Close the workspace to everything but export
    Archive,
    /// Open an archived workspace again
    Unarchive,
    /// Leave the workspace
    Leave,
    /// Make another member the owner
    Transfer {
        name: String,
        /// Offer them the Drive files too
        #[arg(long)]
        drive_files: bool,
    },
    /// Replace the key, and encrypt the shared files again
    RotateKey,
    /// Delete the workspace for everyone
    Delete {
        #[arg(long)]
        yes: bool,
    },
    /// Drop the workspace from this device alone, saving your private area and unsent work
    Forget {
        #[arg(long)]
        yes: bool,
    },
    /// Copy unsent work to the personal workspace
    SaveUnsent,
}

#[derive(Subcommand, Serialize)]
#[serde(untagged)]
pub enum Backup {
    /// Write the workspace, with its history, to a file that opens with your recovery phrase
    Create { path: String },
    /// Merge a backup into its workspace
    Restore { path: String },
}

fn verification(result: &Value) -> String {
    let lines = list(&result["problems"]).iter().chain(list(&result["notes"])).filter_map(Value::as_str);
    let verdict = fill(
        if result["ok"] == true {
            "All is well. Digest: {digest}"
        } else {
            "This device's copy needs repair. `coterie repair` rebuilds it."
        },
        result,
    );
    lines.chain([verdict.as_str()]).collect::<Vec<_>>().join("\n")
}

fn status(it: &Value) -> String {
    let summary =
        fill("State: {state}\nUnsent changes: {unsent}\nCopies to review: {conflicts}\nLast sync: {last_sync}\n", it);
    summary + it["problem"]["message"].as_str().unwrap_or_default()
}

impl Command {
    pub fn question(&self) -> Option<&'static str> {
        match self {
            Self::Workspace(Workspace::Delete { yes: false }) => {
                Some("This deletes the workspace for every member, for good.")
            }
            Self::Workspace(Workspace::Forget { yes: false }) => Some("This removes the workspace from this device."),
            _ => None,
        }
    }

    pub fn request(&self) -> Result<Request> {
        let (command, show) = match self {
            Self::Storage(storage) => return storage.request(),
            Self::Sync { repair, .. } => (
                if *repair { "sync.repair" } else { "sync.now" },
                Text("Sent {sent} and received {received}. New conflicts: {conflicts}."),
            ),
            Self::Status => ("sync.status", With(status)),
            Self::Verify => ("verify", With(verification)),
            Self::Repair => (
                "repair",
                Text(
                    "Rebuilt. Items with unsent work, now in the personal workspace: {saved}.\nThe old database is in {set_aside}.",
                ),
            ),
            Self::Backup(Backup::Create { .. }) => ("backup.create", Text("Wrote {path}.")),
            Self::Backup(Backup::Restore { .. }) => {
                ("backup.restore", Text("Merged {received} changes into {name} ({slug})."))
            }
            Self::Workspace(workspace) => match workspace {
                Workspace::Create { .. } => (
                    "workspace.create",
                    Text("Made {name} ({slug}), and switched to it. `coterie invite NAME` brings someone in."),
                ),
                Workspace::List => {
                    ("workspace.list", Table(&["slug", "name", "role", "status", "active", "last_sync:16"], ""))
                }
                Workspace::Show => (
                    "workspace.show",
                    Text(
                        "{name} ({slug})\n{description}\nStatus: {status}\nYou: {me}, {role}\nMembers: {members}\n{notice}",
                    ),
                ),
                Workspace::Switch { .. } => ("workspace.switch", Text("Switched to {name}.")),
                Workspace::Edit { .. } => ("workspace.edit", Text("Saved.")),
                Workspace::Connect(_) => (
                    "workspace.connect",
                    With(|it| {
                        fill(
                            if it["link"].is_null() {
                                "Connected."
                            } else {
                                "Moved. Keep the old files until every device has followed: they tell of the move. Members whose old remote is gone can follow with:\n{link}"
                            },
                            it,
                        )
                    }),
                ),
                Workspace::Request(_) => (
                    "workspace.request",
                    Text("Asked. Tell an admin your safety code, by phone or in person: {safety_code}"),
                ),
                Workspace::Archive => ("workspace.archive", Text("Archived.")),
                Workspace::Unarchive => ("workspace.unarchive", Text("Unarchived.")),
                Workspace::Leave => ("workspace.leave", Text("You have left the workspace.")),
                Workspace::Transfer { .. } => {
                    ("workspace.transfer", Text("Offered. They become the owner at their next sync, and you an admin."))
                }
                Workspace::RotateKey => ("workspace.rotate_key", Text("The workspace has a new key.")),
                Workspace::Delete { .. } => ("workspace.delete", Text("Deleted.")),
                Workspace::Forget { .. } => ("workspace.forget", Text("Removed from this device.")),
                Workspace::SaveUnsent => {
                    ("workspace.save_unsent", Text("Items copied to the personal workspace: {count}."))
                }
            },
        };
        let request = Request::new(command, self, show);
        match self {
            Self::Workspace(
                Workspace::Create { remote, .. } | Workspace::Connect(remote) | Workspace::Request(remote),
            ) => Ok(request.with("secret", remote.login.secret("the server")?)),
            _ => Ok(request),
        }
    }
}
