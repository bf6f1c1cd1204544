//! The tools of this person's MCP servers, as one reply sees them.

use coterie_assistant::mcp::{Connection, Server};
use coterie_assistant::{Image, Tool, ToolCall};
use coterie_content::view::settings::MCP_SERVER;

use crate::account::preferences;
use crate::runtime::prelude::*;

const MOST_NAME_CHARS: usize = 64;

struct Connected {
    name: String,
    trusted: bool,
    connection: Connection,
}

impl Connected {
    /// Providers allow few characters in a tool's name.
    fn offered_as(&self, tool: &Tool) -> String {
        format!("{}__{}", self.name, tool.name)
            .replace(|c: char| !c.is_ascii_alphanumeric() && c != '-', "_")
            .chars()
            .take(MOST_NAME_CHARS)
            .collect()
    }
}

#[derive(Default)]
pub struct McpTools(Vec<Connected>);

pub struct McpTool<'a>(&'a Connected, &'a Tool);

impl McpTools {
    /// Those of the servers that are named, or else of all. One that cannot be had is left out, with a notice.
    pub fn open(
        call: &Call,
        only: Option<&[String]>,
        go_on: &dyn Fn() -> bool,
        notices: &mut Vec<String>,
    ) -> Result<Self> {
        let mut servers = Vec::new();
        for (name, server) in preferences::own_settings::<Server>(call.space()?, MCP_SERVER)? {
            if call.confined_to().is_some() || only.is_some_and(|only| !only.contains(&name)) {
                continue;
            }
            match server.connect(go_on) {
                Ok(connection) => servers.push(Connected { name, trusted: server.trusted, connection }),
                Err(_) => notices.push(format!(
                    "The tools of {name} were left out, because it did not start. Check it in the settings."
                )),
            }
        }
        Ok(Self(servers))
    }

    fn all(&self) -> impl Iterator<Item = McpTool<'_>> {
        self.0.iter().flat_map(|server| server.connection.tools.iter().map(move |tool| McpTool(server, tool)))
    }

    pub fn offered(&self) -> Vec<Tool> {
        self.all().map(|McpTool(server, tool)| Tool { name: server.offered_as(tool), ..tool.clone() }).collect()
    }

    pub fn find(&self, name: &str) -> Option<McpTool<'_>> {
        self.all().find(|McpTool(server, tool)| server.offered_as(tool) == name)
    }
}

impl McpTool<'_> {
    /// In words, for the person who is asked.
    pub fn action(&self) -> String {
        format!("Call {} on {}", self.1.name, self.0.name)
    }

    pub fn is_trusted(&self) -> bool {
        self.0.trusted
    }

    /// The result's text, and its images.
    pub fn call(&self, call: &ToolCall, go_on: &dyn Fn() -> bool) -> Result<(String, Vec<Image>)> {
        Ok((self.0.connection.call(&self.1.name, &call.arguments, go_on)?, Vec::new()))
    }
}
