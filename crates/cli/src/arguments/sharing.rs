//! Members, invitations, links and the activity log.

use clap::{Args, Subcommand};
use coterie_app::Result;
use serde::Serialize;

use crate::output::fill;
use crate::prompt;
use crate::request::Request;
use crate::request::Show::{Table, Text, With};

const ROLE_HELP: &str = "admin, member or viewer [default: member]";

#[derive(Subcommand, Serialize)]
#[serde(untagged)]
pub enum Command {
    /// Invite one person
    Invite {
        name: String,
        #[arg(long, help = ROLE_HELP)]
        role: Option<String>,
        /// Their Google address, for a workspace on Drive
        #[arg(long)]
        email: Option<String>,
        /// Such as 7d
        #[arg(long, value_name = "DURATION")]
        expires_in: Option<String>,
        /// Deliver it to the member of that name in this other workspace of yours
        #[arg(long, value_name = "SLUG")]
        via: Option<String>,
        /// Do not look for the name in your other workspaces
        #[arg(long, conflicts_with = "via")]
        link_only: bool,
    },
    /// Make, list and revoke share links
    #[command(subcommand)]
    Link(Link),
    /// Join a workspace from a link, and switch to it
    Join {
        #[arg(allow_hyphen_values = true)]
        link: String,
        #[command(flatten)]
        #[serde(flatten)]
        way_in: WayIn,
    },
    /// Invitations that you have had, and have sent
    #[command(subcommand)]
    Invitation(Invitation),
    /// List and manage the members
    #[command(subcommand)]
    Member(Member),
    /// Answer people who have asked to join
    #[command(subcommand)]
    Request(Asked),
    /// Show who did what
    Activity {
        #[arg(long, value_name = "NAME")]
        by: Option<String>,
        #[arg(long, value_parser = ["membership", "keys", "content", "workspace", "sharing", "rejected"])]
        category: Option<String>,
        /// [default: 500]
        #[arg(long)]
        limit: Option<u32>,
    },
    /// Make changes that were set aside count after all
    TakeIn {
        /// From `coterie --json activity --category rejected`
        id: String,
    },
}

#[derive(Args, Serialize)]
pub struct WayIn {
    /// Where the shared folder is on this device
    #[arg(long, value_name = "DIR")]
    folder: Option<String>,
    /// Read the temporary password from standard input, on the line before any secret
    #[arg(long)]
    password_stdin: bool,
    #[command(flatten)]
    #[serde(flatten)]
    login: super::storage::Login,
}

impl WayIn {
    /// `server` is shown to whoever types its secret.
    fn secrets(&self, request: Request, server: &str) -> Result<Request> {
        if self.password_stdin
            && self.login.is_secret_wanted()
            && let Some(text) = prompt::piped_input()?
        {
            let mut lines = text.lines();
            return Ok(request.with("password", lines.next()).with("secret", lines.next()));
        }
        let password = self.password_stdin.then(|| prompt::secret("Temporary password")).transpose()?;
        Ok(request.with("password", password).with("secret", self.login.secret(server)?))
    }
}

#[derive(Subcommand, Serialize)]
#[serde(untagged)]
pub enum Link {
    /// Make a link that anyone can join with; on Drive, this turns on link sharing for the encrypted files
    Create {
        /// member or viewer [default: member]
        #[arg(long)]
        role: Option<String>,
        #[arg(long, value_name = "N")]
        max_uses: Option<u32>,
        /// Such as 72h
        #[arg(long, value_name = "DURATION")]
        expires_in: Option<String>,
    },
    /// List the share links
    List,
    /// Close a share link
    Revoke { id: String },
}

#[derive(Subcommand, Serialize)]
#[serde(untagged)]
pub enum Invitation {
    /// Keep an invitation, to answer later
    Add { link: String },
    /// List the invitations that you have had
    List,
    /// Accept one, and switch to its workspace
    Accept {
        id: String,
        #[command(flatten)]
        #[serde(flatten)]
        way_in: WayIn,
    },
    /// Decline one
    Decline {
        id: String,
        /// Where the shared folder is on this device, so that the inviter can be told
        #[arg(long, value_name = "DIR")]
        folder: Option<String>,
    },
    /// List this workspace's invitations, and what became of them
    Sent,
    /// Withdraw one that was sent
    Withdraw { id: String },
}

#[derive(Subcommand, Serialize)]
#[serde(untagged)]
pub enum Member {
    /// List the members
    List,
    /// List the people in your other workspaces, whom `invite --via` can reach
    Contacts,
    /// Change a member's role
    Role { name: String, role: String },
    /// Remove a member, and replace the key
    Remove { name: String },
    /// Add a member at once, with a link and a temporary password
    Add {
        name: String,
        #[arg(long, help = ROLE_HELP)]
        role: Option<String>,
        #[arg(long)]
        email: Option<String>,
    },
    /// Change your own name, avatar or address in this workspace
    Edit {
        #[arg(long)]
        name: Option<String>,
        #[arg(long)]
        avatar: Option<String>,
        #[arg(long)]
        email: Option<String>,
    },
}

#[derive(Subcommand, Serialize)]
#[serde(untagged)]
pub enum Asked {
    /// List the people who are waiting
    List,
    /// Let someone in
    Approve {
        id: String,
        /// As they told it to you
        #[arg(long)]
        safety_code: String,
        #[arg(long, help = ROLE_HELP)]
        role: Option<String>,
    },
    /// Turn someone down
    Deny { id: String },
}

const JOINED: &str = "Joined {name} ({slug}) as {role}, and switched to it.";

impl Command {
    pub fn request(&self) -> Result<Request> {
        let call = |command, show| Request::new(command, self, show);
        Ok(match self {
            Self::Invite { .. } => call(
                "invite.create",
                With(|it| {
                    fill(
                        if it["delivered"] == true {
                            "{link}\nIt is also in their list of invitations."
                        } else {
                            "{link}"
                        },
                        it,
                    )
                }),
            ),
            Self::Link(Link::Create { .. }) => call("link.create", Text("{link}")),
            Self::Link(Link::List) => call(
                "link.list",
                Table(&["id", "role", "uses", "max_uses", "expires_at:16", "active"], "There are no share links."),
            ),
            Self::Link(Link::Revoke { .. }) => call("link.revoke", Text("Revoked.")),
            Self::Join { way_in, link } => {
                let host = coterie_app::Link::decode(link).ok().and_then(|link| link.host());
                way_in.secrets(call("workspace.join", Text(JOINED)), host.as_deref().unwrap_or("the server"))?
            }
            Self::Invitation(Invitation::Add { .. }) => call(
                "invitation.add",
                Text("{invited_by} invites you to {workspace_name} as {role}. Run `coterie invitation accept {id}`."),
            ),
            Self::Invitation(Invitation::List) => call(
                "invitation.list",
                Table(
                    &["id", "workspace_name", "role", "invited_by", "status", "server/host"],
                    "You have no invitations.",
                ),
            ),
            Self::Invitation(Invitation::Accept { way_in, .. }) => way_in
                .secrets(call("invitation.accept", Text(JOINED)), "the host that `coterie invitation list` shows")?,
            Self::Invitation(Invitation::Decline { .. }) => call("invitation.decline", Text("Declined.")),
            Self::Invitation(Invitation::Sent) => call(
                "invite.list",
                Table(&["id", "name", "role", "status", "invited_by", "expires_at:16"], "No one has been invited."),
            ),
            Self::Invitation(Invitation::Withdraw { .. }) => call("invite.withdraw", Text("Withdrawn.")),
            Self::Member(Member::List) => call(
                "member.list",
                Table(&["name", "role", "joined_at:10", "invited_by", "safety_code", "waiting"], ""),
            ),
            Self::Member(Member::Contacts) => {
                call("member.acquaintances", Table(&["name", "workspace"], "You share no other workspace with anyone."))
            }
            Self::Member(Member::Role { .. }) => call("member.role", Text("Changed the role.")),
            Self::Member(Member::Remove { .. }) => {
                call("member.remove", Text("They are no longer a member, and the workspace has a new key."))
            }
            Self::Member(Member::Add { .. }) => {
                call("member.add", Text("{link}\nTemporary password, to hand over separately: {password}"))
            }
            Self::Member(Member::Edit { .. }) => call("member.edit", Text("Saved.")),
            Self::Request(Asked::List) => call(
                "request.list",
                Table(&["id", "name", "email", "replaces", "safety_code", "at:16"], "No one is waiting."),
            ),
            Self::Request(Asked::Approve { .. }) => call("request.approve", Text("Approved.")),
            Self::Request(Asked::Deny { .. }) => call("request.deny", Text("Turned down.")),
            Self::Activity { .. } => {
                call("activity", Table(&["at:16", "by", "action", "target", "id:64"], "Nothing has happened yet."))
            }
            Self::TakeIn { .. } => call("activity.take_in", Text("Those changes count now.")),
        })
    }
}
