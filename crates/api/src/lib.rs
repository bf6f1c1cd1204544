//! The command table over HTTP and over MCP. Both only translate: every rule and permission check is in the core.

mod events;
mod guard;
pub mod mcp;
mod openapi;
mod requests;
mod routes;
mod server;

pub use server::{Server, follow_switch};
