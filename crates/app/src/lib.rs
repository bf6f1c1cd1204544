//! The one table of commands, and the events.
//!
//! The window, the command line and the local API all go through [`App::call`]. A command is declared once, in
//! [`table`], with what it needs; the adapters hold no rules.

mod account;
mod app;
mod assistant;
mod attachments;
mod audience;
mod background;
mod call;
mod commands;
mod config;
mod custody;
mod device;
mod drive_sharing;
mod error;
mod events;
mod google;
mod indexing;
mod input;
mod intake;
mod link;
mod log;
mod memberships;
mod people;
mod presenter;
mod private_area;
mod receipts;
mod registry;
mod relocation;
mod remotes;

mod scopes;
mod settings;
mod space;
mod syncing;
pub mod table;
mod threads;
mod tokens;
mod typescript;

pub use account::write_private;
pub use app::App;
pub use background::Attention;
pub use background::LAST_SYNC;
pub use config::Config;
pub use coterie_exchange::read_text;
pub use error::{Error, ErrorCode, Result};
pub use events::Event;
pub use link::Link;
pub use typescript::typescript;
