//! Providers, built-in prompts, and memory.

use clap::{Args, Subcommand};
use coterie_app::Result;
use serde::Serialize;
use serde_json::Value;

use super::embedding_models::EmbeddingModel;
use super::headers::headers;
use super::mcp_servers::McpServer;
use crate::output::fill;
use crate::prompt;
use crate::request::Request;
use crate::request::Show::{Table, Text, With};

#[derive(Subcommand, Serialize)]
#[serde(untagged)]
pub enum Command {
    /// Add, list and remove model providers
    #[command(subcommand)]
    Provider(Provider),
    /// List and copy the built-in prompts and agents
    #[command(subcommand)]
    Builtin(Builtin),
    /// List, change and recall what is remembered
    #[command(subcommand)]
    Memory(Memory),
    /// The MCP servers whose tools a chat may use
    #[command(subcommand)]
    McpServer(McpServer),
}

#[derive(Args, Serialize)]
pub struct Details {
    #[arg(long, value_parser = ["openai", "anthropic", "gemini"])]
    api: Option<String>,
    #[arg(long, value_name = "BASE")]
    url: Option<String>,
    /// Read the API key from standard input
    #[arg(long)]
    key_stdin: bool,
    /// Send a header with each request
    #[arg(long, value_name = "NAME: VALUE")]
    header: Vec<String>,
    /// Send a header whose value is taken from a variable
    #[arg(long, value_name = "NAME=VARIABLE")]
    header_env: Vec<String>,
    /// Save it without calling it
    #[arg(long)]
    untested: bool,
}

impl Details {
    fn add_secrets(&self, request: Request, removed: &[String]) -> Result<Request> {
        let mut all: serde_json::Map<_, _> = removed.iter().map(|name| (name.clone(), Value::Null)).collect();
        all.extend(headers(&self.header, &self.header_env)?);
        Ok(request.with("headers", all).with("key", self.key_stdin.then(|| prompt::secret("API key")).transpose()?))
    }
}

#[derive(Subcommand, Serialize)]
#[serde(untagged)]
pub enum Provider {
    /// Add a provider, or replace one, and test its key
    Add {
        /// OpenAI, Anthropic, Gemini, OpenRouter, Ollama, "LM Studio" and llama.cpp need no --api or --url; "Azure OpenAI" needs its --url
        name: String,
        #[command(flatten)]
        #[serde(flatten)]
        details: Details,
    },
    /// Change a provider; what is not given stays
    Edit {
        name: String,
        #[arg(long = "rename", value_name = "NAME")]
        new_name: Option<String>,
        #[command(flatten)]
        #[serde(flatten)]
        details: Details,
        #[arg(long, value_name = "NAME")]
        remove_header: Vec<String>,
    },
    /// List the providers
    List,
    /// Look for Ollama, LM Studio and llama.cpp on this machine
    Find,
    /// List a provider's models
    Models { name: String },
    /// Erase a provider and its key
    Remove { name: String },
}

#[derive(Subcommand, Serialize)]
#[serde(untagged)]
pub enum Builtin {
    /// List them
    List,
    /// Make an item of one, to change or share it
    Copy { id: String },
}

#[derive(Subcommand, Serialize)]
#[serde(untagged)]
pub enum Memory {
    /// Install, list and remove the models that find text by its meaning
    #[command(subcommand)]
    Model(EmbeddingModel),
    /// List the facts
    List {
        #[arg(long)]
        entity: Option<String>,
    },
    /// Add a fact or, with --id, change one; `coterie rm` deletes one
    Save {
        text: String,
        #[arg(long)]
        id: Option<String>,
        #[arg(long = "entity", value_name = "NAME")]
        entities: Option<Vec<String>>,
    },
    /// List what the facts are about
    Entities,
    /// Rename an entity or, with no new name, take it off its facts
    Rename { name: String, new_name: Option<String> },
    /// Have a model take facts from a conversation
    Extract {
        conversation: String,
        #[arg(long)]
        provider: Option<String>,
        #[arg(long)]
        model: Option<String>,
    },
    /// Show what a question would recall
    Recall { text: String },
    /// Never recall this item, or anything under this folder
    Exclude { id: String },
    /// Let it be recalled again
    Include { id: String },
    /// Say whether a hosted provider may be sent what is recalled; alone, list the answers
    Agree {
        #[arg(requires = "answer")]
        provider: Option<String>,
        #[arg(value_parser = ["yes", "no"])]
        answer: Option<String>,
    },
    /// Embed what is waiting, to the end
    Index,
    /// Show how far embedding has come
    Status,
}

fn included(it: &Value) -> String {
    fill(
        if it["excluded"] == true {
            "It is still kept out of recall by the folder \"{through/title}\"."
        } else {
            "It can be recalled."
        },
        it,
    )
}

impl Command {
    pub fn request(&self) -> Result<Request> {
        let call = |command, show| Request::new(command, self, show);
        Ok(match self {
            Self::Provider(Provider::Add { details, .. }) => {
                details.add_secrets(call("provider.add", Text("Added {name}.")), &[])?
            }
            Self::Provider(Provider::Edit { details, remove_header, .. }) => {
                details.add_secrets(call("provider.edit", Text("Saved {name}.")), remove_header)?
            }
            Self::Provider(Provider::Find) => {
                call("provider.find_local", Table(&["name", "url", "chat_models"], "None of them is running."))
            }
            Self::Provider(Provider::List) => call(
                "provider.list",
                Table(
                    &["name", "api", "url", "has_key", "headers"],
                    "There are no providers. `coterie provider add` adds one.",
                ),
            ),
            Self::Provider(Provider::Models { .. }) => {
                call("provider.models", Table(&["id", "window"], "It has no models."))
            }
            Self::Provider(Provider::Remove { .. }) => {
                call("provider.remove", Text("Erased the provider and its key."))
            }
            Self::Builtin(Builtin::List) => call("starter.list", Table(&["id", "kind", "title", "body"], "")),
            Self::Builtin(Builtin::Copy { .. }) => call("starter.copy", Text("{id}")),
            Self::Memory(Memory::Model(command)) => command.request(),
            Self::Memory(Memory::List { .. }) => call(
                "memory.list",
                Table(&["id:8", "text", "entities", "conversation/title:30"], "Nothing is remembered yet."),
            ),
            Self::Memory(Memory::Save { .. }) => call("memory.save", Text("{id}")),
            Self::Memory(Memory::Entities) => {
                call("memory.entities", Table(&["name", "facts"], "Nothing is remembered yet."))
            }
            Self::Memory(Memory::Rename { .. }) => call("memory.rename_entity", Text("Facts changed: {count}.")),
            Self::Memory(Memory::Extract { .. }) => call("memory.extract", Text("New facts: {count}.")),
            Self::Memory(Memory::Recall { .. }) => {
                call("memory.recall", Table(&["id:8", "kind", "title:30", "text"], "Nothing would be recalled."))
            }
            Self::Memory(Memory::Exclude { .. }) => {
                call("memory.exclude", Text("It will not be recalled.")).with("excluded", true)
            }
            Self::Memory(Memory::Include { .. }) => call("memory.exclude", With(included)).with("excluded", false),
            Self::Memory(Memory::Agree { answer: None, .. }) => {
                call("memory.agreements", Table(&["provider", "agreed"], "There are no hosted providers."))
            }
            Self::Memory(Memory::Agree { answer, .. }) => {
                call("memory.agree", Text("Saved.")).with("agreed", answer.as_deref() == Some("yes"))
            }
            Self::Memory(Memory::Index) => {
                call("memory.index", Text("Passages embedded: {embedded}. In all: {passages}."))
            }
            Self::Memory(Memory::Status) => call(
                "memory.status",
                Text("Model: {model}\nPassages embedded: {passages}\nTexts waiting: {waiting}\n{problem}"),
            ),
            Self::McpServer(command) => command.request()?,
        })
    }
}
