//! Model providers, prompts, recall and schedules. It knows nothing of workspaces or of who may read what.

pub mod chores;
mod error;
pub mod events;
pub mod mcp;
mod prompt;
pub mod protocols;
mod provider;
pub mod recall;
mod reply;
pub mod schedule;
pub mod starters;
mod watch;

pub use error::{Error, Result};
pub use prompt::{Image, Prompt, Sampling, Tool, ToolCall, Turn, tokens};
pub use protocols::Api;
pub use provider::{Model, PRESETS, Preset, Provider};
pub use reply::{Reply, Usage};
