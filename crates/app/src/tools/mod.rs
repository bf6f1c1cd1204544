//! The tools that a model can be offered.
//!
//! It may use `runtime`, `account`, `resources`, `models`, `memory` and `prompting`.

mod mcp_running;
pub mod mcp_servers;
pub mod mcp_tools;
mod reading;
pub mod workspace_tools;
mod writing;

use crate::runtime::command::commands;

commands! {
    /// The MCP servers whose tools a chat may use.
    "mcp.list" READS_HERE Account => mcp_servers::list;
    /// Adds an MCP server, after trying it once to list its tools.
    "mcp.add" CHANGES_HERE Account => mcp_servers::add;
    /// Lists an MCP server's tools, or fails with the reason. One that has stopped or hangs is started again.
    "mcp.check" READS_HERE Account => mcp_servers::check;
    /// Stops an MCP server, and erases its settings.
    "mcp.remove" CHANGES_HERE Account => mcp_servers::remove;
}
