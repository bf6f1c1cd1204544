//! The arguments. Each group serialises to the arguments of its command in the table.

mod account;
mod assistant;
mod automation;
mod chat;
mod content;
mod embedding_models;
mod grants;
mod headers;
mod mcp_servers;
mod resources;
mod serving;
mod sharing;
mod storage;
mod workspace;

use clap::{Parser, Subcommand};
use coterie_app::Result;

use crate::request::Request;

/// Chat with any AI model, and keep what comes of it in encrypted workspaces, alone or with a team.
#[derive(Parser)]
#[command(name = "coterie", version)]
pub struct Arguments {
    /// Print one JSON value
    #[arg(long, global = true)]
    pub json: bool,
    /// The workspace for this call [default: the active one]
    #[arg(short, long, global = true, value_name = "SLUG")]
    pub workspace: Option<String>,
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    #[command(flatten)]
    Account(account::Command),
    #[command(flatten)]
    Workspace(workspace::Command),
    #[command(flatten)]
    Content(content::Command),
    #[command(flatten)]
    Sharing(sharing::Command),
    #[command(flatten)]
    Grants(grants::Command),
    #[command(flatten)]
    Resources(resources::Command),
    #[command(flatten)]
    Chat(chat::Command),
    #[command(flatten)]
    Assistant(assistant::Command),
    #[command(flatten)]
    Automation(automation::Command),
    #[command(flatten)]
    Serving(serving::Command),
}

pub enum Plan {
    Once(Request),
    /// Runs the request, then keeps syncing.
    Watch(Request),
    /// Runs the request, printing the reply as it comes.
    Stream(Request),
    /// Sends this message, or else each line of standard input, keeping the history in memory.
    Temporary(Request, Option<serde_json::Value>),
    Serve(u16),
    /// Says whether the client may write.
    Mcp(bool),
    Print(Vec<u8>),
}

impl Command {
    /// What to ask first, where the command cannot be undone and `--yes` was not given.
    pub fn question(&self) -> Option<&'static str> {
        match self {
            Self::Account(command) => command.question(),
            Self::Workspace(command) => command.question(),
            Self::Content(command) => command.question(),
            _ => None,
        }
    }

    pub fn plan(&self) -> Result<Plan> {
        Ok(Plan::Once(match self {
            Self::Workspace(command @ workspace::Command::Sync { watch: true, .. }) => {
                return Ok(Plan::Watch(command.request()?));
            }
            Self::Account(command) => command.request()?,
            Self::Workspace(command) => command.request()?,
            Self::Content(command) => command.request()?,
            Self::Sharing(command) => command.request()?,
            Self::Grants(command) => command.request(),
            Self::Resources(command) => command.request()?,
            Self::Chat(command) => return command.plan(),
            Self::Assistant(command) => command.request()?,
            Self::Automation(command) => command.request()?,
            Self::Serving(command) => return command.plan(),
        }))
    }
}
