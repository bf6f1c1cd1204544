//! What people do with Coterie, as commands and events.
//!
//! The window, the command line and the local API all go through [`App::call`], and hold no rules. Each folder is one
//! feature. Its `mod.rs` says which others it may use, and declares its commands; [`table`] gathers them.
//!
//! To add a command, write its handler in the feature's folder and its row in that `mod.rs`. Then run
//! `scripts/generate`, give it arguments in `crates/cli` and, if it changes anything, draw it in the command simulator.

mod account;
mod automation;
mod background;
mod chat;
mod conversations;
mod exchange;
mod inbox;
mod integrations;
mod items;
mod memory;
mod models;
mod prompting;
mod replacing;
mod resources;
mod runtime;
mod sharing;
mod syncing;
pub mod table;
mod tools;
mod typescript;
mod workspaces;

pub use background::{Attention, LAST_SYNC};
pub use coterie_assistant::schedule::local_time;
pub use coterie_device::config::Config;
pub use coterie_device::sealed_seed::write_private;
pub use coterie_error::{Error, ErrorCode, Result};
pub use coterie_exchange::{read_text, work_if_asked};
pub use runtime::app::App;
pub use runtime::events::Event;
pub use sharing::link_format::Link;
pub use typescript::typescript;
