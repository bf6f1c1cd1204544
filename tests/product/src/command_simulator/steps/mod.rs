//! What people do. Each step calls commands, and tells the model what its person meant by them.

pub mod account;
pub mod asking;
pub mod deleting;
pub mod devices;
pub mod joining;
pub mod leaving;
pub mod sharing;
pub mod writing;

/// What every step uses.
mod prelude {
    pub use std::collections::BTreeSet;

    pub use serde_json::{Value, json};

    pub(in crate::command_simulator) use crate::command_simulator::folders::Flow;
    pub(in crate::command_simulator) use crate::command_simulator::model::{Audience, Reader};
    pub(in crate::command_simulator) use crate::command_simulator::turn::Turn;
    pub(in crate::command_simulator) use crate::command_simulator::view::{Item, each, text};
    pub(in crate::command_simulator) use crate::command_simulator::words::{Words, words_in};
    pub(in crate::command_simulator) use crate::command_simulator::{Kind, PERSONAL, Person, SPACE_NAMES};
}
