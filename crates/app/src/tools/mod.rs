//! The tools that a model can be offered.
//!
//! It may use `runtime` and `account`.

mod mcp_servers;
pub mod mcp_tools;

use crate::runtime::command::commands;

commands! {
    /// The MCP servers whose tools a chat may use.
    "mcp.list" READS_HERE Account => mcp_servers::list;
    /// Adds an MCP server, after starting it once to list its tools.
    "mcp.add" CHANGES_HERE Account => mcp_servers::add;
    /// Erases an MCP server's settings.
    "mcp.remove" CHANGES_HERE Account => mcp_servers::remove;
}
