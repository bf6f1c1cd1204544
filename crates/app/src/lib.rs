//! The one table of commands, and the events.
//!
//! The window, the command line and the local API all go through [`App::call`]. A command is declared once, in
//! [`table`], with what it needs; the adapters hold no rules.

mod account;
mod account_file;
mod api_tokens;
mod attachments;
mod audience;
mod automation;
mod background;
mod chat;
mod config;
mod conversations;
mod custody;
mod description;
mod device;
mod device_account;
mod error;
mod exchange;
mod filing;
mod input;
mod intake;
mod integrations;
mod items;
mod log;
mod memory;
mod models;
mod own_scopes;
mod people;
mod place;
mod presenter;
mod private_area;
mod registry;
mod resources;
mod runtime;
mod scopes;
mod settings;
mod sharing;
mod sign_ins;
mod syncing;
pub mod table;
mod threads;
mod typescript;
mod view;
mod workspaces;

pub use account_file::write_private;
pub use background::{Attention, LAST_SYNC};
pub use config::Config;
pub use coterie_exchange::read_text;
pub use error::{Error, ErrorCode, Result};
pub use runtime::app::App;
pub use runtime::events::Event;
pub use sharing::link_format::Link;
pub use typescript::typescript;
