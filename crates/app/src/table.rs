//! The table of commands: every feature's, joined to the runtime.

use coterie_content::custody;
use coterie_device::config::Config;
use coterie_error::Result;

use crate::conversations::receipts;
use crate::runtime::app::{App, Features};
use crate::runtime::command::find_in;
use crate::sharing::inviting_contacts;
use crate::syncing::rounds;

pub use crate::runtime::command::{Command, Effect, Need};

const BY_FEATURE: &[&[Command]] = &[
    crate::account::COMMANDS,
    crate::syncing::COMMANDS,
    crate::workspaces::COMMANDS,
    crate::sharing::COMMANDS,
    crate::resources::COMMANDS,
    crate::conversations::COMMANDS,
    crate::items::COMMANDS,
    crate::models::COMMANDS,
    crate::memory::COMMANDS,
    crate::tools::COMMANDS,
    crate::automation::COMMANDS,
    crate::inbox::COMMANDS,
    crate::chat::COMMANDS,
    crate::exchange::COMMANDS,
    crate::replacing::COMMANDS,
    crate::integrations::COMMANDS,
];
const COUNT: usize = {
    let (mut count, mut feature) = (0, 0);
    while feature < BY_FEATURE.len() {
        count += BY_FEATURE[feature].len();
        feature += 1;
    }
    count
};

pub static COMMANDS: &[Command] = &{
    let (mut all, mut at, mut feature, mut row) = ([BY_FEATURE[0][0]; COUNT], 0, 0, 0);
    while at < COUNT {
        all[at] = BY_FEATURE[feature][row];
        (at, row) = (at + 1, row + 1);
        if row == BY_FEATURE[feature].len() {
            (feature, row) = (feature + 1, 0);
        }
    }
    all
};

pub fn find(name: &str) -> Result<&'static Command> {
    find_in(COMMANDS, name)
}

impl App {
    pub fn new(config: Config) -> Self {
        let features = Features {
            commands: COMMANDS,
            after_unsealing: |account| {
                // With the disk full it cannot note what it has removed, and the account opens all the same.
                custody::remove_dropped(account).ok();
                custody::former_personal::carry_over(account)
            },
            catch_up: rounds::catch_up,
            before_sync: receipts::add_receipts_to_outbox,
            after_sync: inviting_contacts::collect_letters,
        };
        Self::with(config, features)
    }
}
