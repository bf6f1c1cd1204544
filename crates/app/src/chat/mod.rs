//! Asking a model: the prompt, the streamed reply and how it is stored, tools, and what follows a reply.
//!
//! It may use `runtime`, `account`, `resources`, `conversations`, `models`, `memory`, `tools` and `automation`.

mod after_a_reply;
pub mod approvals;
mod asking;
mod chat_settings;

mod prompt_assembly;
mod starters;
mod streaming;
mod toolbox;
mod workspace_tools;

use crate::runtime::command::commands;

commands! {
    /// Asks a model, and returns when its reply has ended. `reply` events carry it as it comes.
    "chat.send" CHANGES Write => asking::send;
    /// What `chat.send` would send.
    "chat.preview" READS_HERE Read => asking::preview;
    /// Stops the replies in a conversation. What has come is kept.
    "chat.stop" CHANGES Read => asking::stop;
    /// The tool calls that wait for an answer.
    "chat.approvals" READS Workspace => approvals::approvals;
    /// Allows or refuses a tool call.
    "chat.approve" CHANGES Workspace => approvals::approve;
    /// A conversation's contexts, prompts and sampling.
    "chat.settings" READS Read => chat_settings::settings;
    /// Changes a conversation's contexts, prompts, sampling or active branch.
    "chat.configure" CHANGES Write => chat_settings::configure;
    /// The built-in prompts and agents.
    "starter.list" READS Nothing => starters::list_starters;
    /// Makes an item of a built-in prompt or agent.
    "starter.copy" CHANGES Write => starters::copy_starter;
}
