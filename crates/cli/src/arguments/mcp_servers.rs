//! The MCP servers whose tools a chat may use.

use clap::Subcommand;
use coterie_app::Result;
use serde::Serialize;
use serde_json::Value;

use super::headers::{headers, variable};
use crate::prompt;
use crate::request::Request;
use crate::request::Show::{Table, Text};

#[derive(Subcommand, Serialize)]
#[serde(untagged)]
pub enum McpServer {
    /// Add a server or replace one, after trying it once
    Add {
        name: String,
        /// The program and its arguments, as one quoted string
        #[arg(required_unless_present = "url", conflicts_with = "url")]
        command: Option<String>,
        /// Pass the program this variable of the present environment
        #[arg(long, value_name = "NAME", conflicts_with = "url")]
        env: Vec<String>,
        /// The address of a server that speaks streamable HTTP
        #[arg(long)]
        url: Option<String>,
        /// Read a bearer token from standard input
        #[arg(long, conflicts_with = "command")]
        token_stdin: bool,
        /// Take a bearer token from this variable
        #[arg(long, value_name = "VARIABLE", conflicts_with_all = ["command", "token_stdin"])]
        token_env: Option<String>,
        /// Send a header that is no secret
        #[arg(long, value_name = "NAME: VALUE", conflicts_with = "command")]
        header: Vec<String>,
        /// Send a header whose value is taken from a variable
        #[arg(long, value_name = "NAME=VARIABLE", conflicts_with = "command")]
        header_env: Vec<String>,
        /// Call its tools without asking
        #[arg(long)]
        trusted: bool,
    },
    /// List the servers
    List,
    /// Show a server's tools, or why it fails
    Check { name: String },
    /// Remove a server
    Remove { name: String },
}

impl McpServer {
    pub fn request(&self) -> Result<Request> {
        let call = |command, show| Request::new(command, self, show);
        Ok(match self {
            Self::Add { env, token_stdin, token_env, header, header_env, .. } => {
                let token = token_stdin.then(|| prompt::secret("Token")).or(token_env.as_deref().map(variable));
                let env = env.iter().map(|name| (name, std::env::var(name).unwrap_or_default()));
                call("mcp.add", Text("Added. Its tools: {tools}"))
                    .with("env", env.collect::<Value>())
                    .with("token", token.transpose()?)
                    .with("headers", headers(header, header_env)?)
            }
            Self::List => call(
                "mcp.list",
                Table(&["name", "command", "env", "url", "headers", "trusted"], "There are no MCP servers."),
            ),
            Self::Check { .. } => call("mcp.check", Text("It works. Its tools: {tools}")),
            Self::Remove { .. } => call("mcp.remove", Text("Removed.")),
        })
    }
}
