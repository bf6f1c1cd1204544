//! Using the tools of MCP servers: programs on this device, and addresses that speak streamable HTTP.
//!
//! A [`Server`] is the settings. A [`Session`] keeps one running, over one connection after another. All connections
//! live on one background thread, so that a server is read and answered while no reply is waiting for it.

mod connection;
mod failure;
mod http;
mod names;
mod pending;
mod process;
mod results;
mod secrets;
mod server;
mod session;

pub use connection::stop_all;
pub use failure::{Cause, Failure};
pub use names::offered_names;
pub use pending::Pending;
pub use server::{Endpoint, Program, Reach, Server};
pub use session::{Checked, Listing, Session};
