//! Asking a model: the prompt, the streamed reply and how it is stored, tools, and what follows a reply.
//!
//! It may use `runtime`, `account`, `resources`, `conversations`, `models`, `memory`, `prompting`, `tools` and `automation`.

mod after_a_reply;
pub mod approvals;
mod ask;
mod asking;
mod chat_settings;

mod previewing;
mod starters;
mod streaming;
mod temporary;
mod tool_choice;
mod toolbox;

use crate::runtime::command::commands;

commands! {
    /// Asks a model, and returns when its reply has ended. `reply` events carry it as it comes.
    "chat.send" CHANGES Write => asking::send;
    /// What `chat.send` would send.
    "chat.preview" READS_HERE Read => previewing::preview;
    /// What recall would add to what `chat.send` sends.
    "chat.recall" READS_HERE Read => previewing::recall;
    /// Stops the replies in a conversation. What has come is kept.
    "chat.stop" CHANGES Read => asking::stop;
    /// The tool calls that wait for an answer.
    "chat.approvals" READS Workspace => approvals::approvals;
    /// Allows or refuses a tool call.
    "chat.approve" CHANGES Workspace => approvals::approve;
    /// A conversation's model, contexts, prompts, sampling and tools.
    "chat.settings" READS Read => chat_settings::settings;
    /// Changes a conversation's model, contexts, prompts, sampling, tools or active branch.
    "chat.configure" CHANGES Write => chat_settings::configure;
    /// Whether asking this model would send a conversation to a provider that has not had it.
    "chat.check_model" READS Read => chat_settings::check_model;
    /// Asks a model, with the history that is given. Nothing is stored or recalled.
    "chat.temporary" READS_HERE Read => temporary::send;
    /// Stops the reply in a temporary chat.
    "chat.stop_temporary" READS_HERE Nothing => temporary::stop;
    /// The built-in prompts and agents.
    "starter.list" READS Nothing => starters::list_starters;
    /// Makes an item of a built-in prompt or agent.
    "starter.copy" CHANGES Write => starters::copy_starter;
}
