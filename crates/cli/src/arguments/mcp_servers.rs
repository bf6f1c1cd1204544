//! The MCP servers whose tools a chat may use.

use clap::Subcommand;
use coterie_app::Result;
use serde::Serialize;
use serde_json::Value;

use crate::request::Request;
use crate::request::Show::{Table, Text};

#[derive(Subcommand, Serialize)]
#[serde(untagged)]
pub enum McpServer {
    /// Add a server, after starting it once
    Add {
        name: String,
        /// The program and its arguments, as one quoted string
        command: String,
        /// Pass it this variable of the present environment
        #[arg(long, value_name = "NAME")]
        env: Vec<String>,
        /// Call its tools without asking
        #[arg(long)]
        trusted: bool,
    },
    /// List the servers
    List,
    /// Remove a server
    Remove { name: String },
}

impl McpServer {
    pub fn request(&self) -> Result<Request> {
        let call = |command, show| Request::new(command, self, show);
        Ok(match self {
            Self::Add { env, .. } => call("mcp.add", Text("Added. Its tools: {tools}"))
                .with("env", env.iter().map(|name| (name, std::env::var(name).unwrap_or_default())).collect::<Value>()),
            Self::List => call("mcp.list", Table(&["name", "command", "env", "trusted"], "There are no MCP servers.")),
            Self::Remove { .. } => call("mcp.remove", Text("Removed.")),
        })
    }
}
