//! Model providers, prompts and schedules. It knows nothing of workspaces or of who may read what.
//!
//! A [`Prompt`] is all that one would like a model to read. [`Asker`] turns it into what this model can take, by its
//! [`Abilities`], and tries again when a refusal teaches it more of them.

mod abilities;
mod asker;
mod chat_models;
pub mod chores;
pub mod command_line;
mod discovery;
mod error;
pub mod events;
mod fitting;
mod http;
mod images;
pub mod mcp;
mod prompt;
pub mod protocols;
mod provider;

mod refusals;
mod reply;
mod request;
pub mod schedule;
mod schemas;
pub mod starters;
mod tokens;
mod tool_rounds;
mod watch;

pub use abilities::Abilities;
pub use asker::Asker;
pub use chat_models::for_chat;
pub use discovery::Model;
pub use error::{Error, Result};
pub use images::Image;
pub use prompt::{Document, Keep, Prompt, Question, Sampling, Thinking, Tool, ToolCall, ToolResult, Turn};
pub use protocols::Api;
pub use provider::{PRESETS, Preset, Provider};
pub use reply::{Ending, Reply, Usage};
pub use request::{NOTES, Request};
pub use tokens::{bytes_within, tokens};
pub use tool_rounds::{Answer, Attendant};
