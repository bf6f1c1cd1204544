//! The commands' handlers, with their arguments and results.

pub mod account;
pub mod activity;
pub mod api;
pub mod automation;
pub mod backup;
pub mod chat;
pub mod discussion;
pub mod files;
pub mod grants;
pub mod groups;
pub mod jobs;
pub mod mcp;
pub mod memory;
pub mod providers;
pub mod reminders;
pub mod tables;

pub mod conflicts;
pub mod drive;
pub mod export;
pub mod health;
pub mod history;
pub mod import;
pub mod invitations;
pub mod invites;
pub mod items;
pub mod joining;
pub mod letters;
pub mod life;
pub mod members;
pub mod messages;
pub mod newer;
pub mod preferences;
pub mod profiles;
pub mod requests;
pub mod search;
pub mod shell;
pub mod sync;
pub mod transfer;
pub mod trash;
pub mod workspaces;

/// What nearly every handler uses.
mod prelude {
    pub use schemars::JsonSchema;
    pub use serde::{Deserialize, Serialize};
    pub use ts_rs::TS;

    pub use crate::call::Call;
    pub use crate::space::Space;
    pub use crate::syncing::Outcome;
    pub(crate) use crate::{ErrorCode, Result, input};

    #[derive(Default, Serialize, Deserialize, TS, JsonSchema)]
    pub struct Empty {}

    #[derive(Serialize, Deserialize, TS, JsonSchema)]
    pub struct ById {
        pub id: String,
    }

    #[derive(Serialize, Deserialize, TS, JsonSchema)]
    pub struct Named {
        pub name: String,
    }

    #[derive(Serialize, TS, JsonSchema)]
    pub struct Count {
        pub count: usize,
    }
}
