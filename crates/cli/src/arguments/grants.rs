//! Who may reach single items, and groups.

use clap::Subcommand;
use serde::Serialize;

use crate::columns::table;
use crate::output::{fill, list};
use crate::request::Request;
use crate::request::Show::{Table, Text, With};

#[derive(Subcommand, Serialize)]
#[serde(untagged)]
pub enum Command {
    /// Keep an item, and what is in it, to admins and its grantees
    Restrict { id: String },
    /// Show who may reach an item or, with a setting, change it
    Access {
        id: String,
        /// private moves it to your private area, which `--in private` also names
        #[arg(value_parser = ["open", "read_only", "restricted", "private"])]
        access: Option<String>,
    },
    /// Give a member or a group access to an item
    Grant {
        id: String,
        #[arg(long, value_name = "NAME")]
        to: String,
        #[arg(long, value_parser = ["read", "write"], default_value = "read")]
        permission: String,
        /// Such as 7d
        #[arg(long, value_name = "DURATION")]
        expires_in: Option<String>,
    },
    /// Take a grant back
    Revoke {
        id: String,
        #[arg(long, value_name = "NAME")]
        from: String,
    },
    /// List the grants
    Grants,
    /// List and manage groups
    #[command(subcommand)]
    Group(Group),
}

#[derive(Subcommand, Serialize)]
#[serde(untagged)]
pub enum Group {
    /// List the groups
    List,
    /// Make a group
    Create { name: String },
    /// Put members in a group
    Add {
        name: String,
        #[arg(required = true, value_name = "MEMBER")]
        add: Vec<String>,
    },
    /// Take members out of a group
    Remove {
        name: String,
        #[arg(required = true, value_name = "MEMBER")]
        remove: Vec<String>,
    },
    /// Rename a group
    Rename { name: String, new_name: String },
    /// Delete a group, and with it its grants
    Delete { name: String },
}

const GRANT_COLUMNS: &[&str] = &["item/id:8", "item/title:40", "to", "permission", "expires_at:16"];

impl Command {
    pub fn request(&self) -> Request {
        let call = |command, show| Request::new(command, self, show);
        match self {
            Self::Restrict { .. } => call("access.set", Text("Restricted.")).with("access", "restricted"),
            Self::Access { access: Some(_), .. } => call("access.set", Text("Saved.")),
            Self::Access { .. } => call(
                "access.show",
                With(|it| {
                    let grants = Some(list(&it["grants"]))
                        .filter(|grants| !grants.is_empty())
                        .map(|grants| table(GRANT_COLUMNS, grants));
                    fill("Setting: {own}\nRead by: {readers}\nWritten by: {writers}\n\n", it)
                        + &grants.unwrap_or_default()
                }),
            ),
            Self::Grant { .. } => call("grant.set", Text("Granted.")),
            Self::Revoke { .. } => call("grant.revoke", Text("Revoked.")),
            Self::Grants => call("grant.list", Table(GRANT_COLUMNS, "There are no grants.")),
            Self::Group(Group::List) => call("group.list", Table(&["name", "members"], "There are no groups.")),
            Self::Group(Group::Create { .. }) => call("group.create", Text("Made the group.")),
            Self::Group(Group::Delete { .. }) => call("group.delete", Text("Deleted the group.")),
            Self::Group(_) => call("group.edit", Text("Saved.")),
        }
    }
}
