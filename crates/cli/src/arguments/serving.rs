//! The local API, its tokens, MCP, and the files that a package installs beside the program.

use clap::{CommandFactory, Subcommand};
use serde::Serialize;

use super::{Arguments, Plan};
use crate::request::Request;
use crate::request::Show::{Table, Text};

#[derive(Subcommand, Serialize)]
#[serde(untagged)]
pub enum Command {
    /// Serve the local API, and keep every workspace in sync
    Serve {
        /// 0 for any free one
        #[arg(long, default_value_t = 7420)]
        port: u16,
    },
    /// Make, list and revoke tokens for the local API
    #[command(subcommand)]
    Token(Token),
    /// Give an MCP client one workspace's memory, on standard input and output
    Mcp {
        /// Also let it save facts and documents
        #[arg(long)]
        allow_writes: bool,
    },
    /// Print the completions for a shell
    Completions {
        #[serde(skip)]
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    Manual,
}

#[derive(Subcommand, Serialize)]
#[serde(untagged)]
pub enum Token {
    /// Make a token, which is shown this once
    Create {
        name: String,
        /// Limit it to this workspace
        #[arg(long, value_name = "SLUG")]
        only: Option<String>,
        #[arg(long)]
        read_only: bool,
    },
    /// List the tokens
    List,
    /// Revoke a token
    Revoke { id: String },
}

impl Command {
    pub fn plan(&self) -> coterie_app::Result<Plan> {
        let (call, mut text) = (|command, show| Plan::Once(Request::new(command, self, show)), Vec::new());
        Ok(match self {
            Self::Serve { port } => Plan::Serve(*port),
            Self::Mcp { allow_writes } => Plan::Mcp(*allow_writes),
            Self::Token(Token::Create { .. }) => call("token.create", Text("{token}")),
            Self::Token(Token::List) => call(
                "token.list",
                Table(&["id", "name", "workspace", "read_only", "created_at:10"], "There are no tokens."),
            ),
            Self::Token(Token::Revoke { .. }) => call("token.revoke", Text("Revoked.")),
            Self::Completions { shell } => {
                clap_complete::generate(*shell, &mut Arguments::command(), "coterie", &mut text);
                Plan::Print(text)
            }
            Self::Manual => {
                clap_mangen::Man::new(Arguments::command()).render(&mut text).map(|()| Plan::Print(text))?
            }
        })
    }
}
