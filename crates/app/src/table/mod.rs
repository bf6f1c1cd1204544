//! The table of commands: every feature's, joined to the runtime.

mod rows;

use coterie_device::config::Config;
use coterie_error::Result;

use crate::conversations::receipts;
use crate::runtime::app::{App, Features};
use crate::runtime::command::find_in;
use crate::sharing::inviting_contacts;
use crate::syncing::rounds;

pub use crate::runtime::command::{Command, Effect, Need};
pub use rows::COMMANDS;

pub fn find(name: &str) -> Result<&'static Command> {
    find_in(COMMANDS, name)
}

impl App {
    pub fn new(config: Config) -> Self {
        let features = Features {
            commands: COMMANDS,
            catch_up: rounds::catch_up,
            before_sync: receipts::add_receipts_to_outbox,
            after_sync: inviting_contacts::collect_letters,
        };
        Self::with(config, features)
    }
}
