//! Providers, asking a model, and memory.

use clap::{Args, Subcommand};
use coterie_app::Result;
use serde::Serialize;
use serde_json::{Value, json};

use super::mcp_servers::McpServer;
use crate::output::{fill, list};
use crate::prompt;
use crate::request::Request;
use crate::request::Show::{Table, Text, With};

#[derive(Subcommand, Serialize)]
#[serde(untagged)]
pub enum Command {
    /// Add, list and remove model providers
    #[command(subcommand)]
    Provider(Provider),
    /// Ask a model
    Ask(Ask),
    /// Show or change what a conversation has attached
    Chat {
        id: String,
        /// Replaces its contexts; "" removes them all
        #[arg(long = "context", value_name = "ID")]
        contexts: Option<Vec<String>>,
        /// Replaces its system prompts; "" removes them all
        #[arg(long = "prompt", value_name = "ID")]
        prompts: Option<Vec<String>>,
        /// Make the branch through this message the active one
        #[arg(long, value_name = "MESSAGE")]
        branch: Option<String>,
    },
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
pub struct Ask {
    /// The message, or - for standard input; without it, --parent is answered again
    #[arg(required_unless_present_any = ["conversation", "attach"], allow_hyphen_values = true)]
    text: Option<String>,
    #[arg(long)]
    provider: Option<String>,
    #[arg(long)]
    model: Option<String>,
    #[arg(long, value_name = "ID")]
    conversation: Option<String>,
    /// The message to follow, which makes a branch
    #[arg(long, value_name = "MESSAGE", requires = "conversation")]
    parent: Option<String>,
    /// A context, document, file or table; a folder is searched
    #[arg(long = "context", value_name = "ID")]
    contexts: Vec<String>,
    #[arg(long = "prompt", value_name = "ID")]
    prompts: Vec<String>,
    /// A text file, a PDF or an image
    #[arg(long, value_name = "PATH")]
    attach: Vec<String>,
    /// Offer the model tools, and say what happens when one would change something
    #[arg(long, value_parser = ["ask", "allow", "refuse"])]
    tools: Option<String>,
    /// Print the request, and send nothing
    #[arg(long)]
    pub preview: bool,
    #[command(flatten)]
    sampling: Sampling,
}

#[derive(Args, Serialize)]
pub struct Sampling {
    #[arg(long)]
    temperature: Option<f64>,
    #[arg(long)]
    top_p: Option<f64>,
    #[arg(long)]
    max_tokens: Option<u32>,
    /// How many tokens the model takes in all
    #[arg(long)]
    window: Option<u32>,
}

#[derive(Subcommand, Serialize)]
#[serde(untagged)]
pub enum Provider {
    /// Add a provider, or replace one, and test its key
    Add {
        /// OpenAI, Anthropic, Gemini, OpenRouter, Ollama, "LM Studio" and llama.cpp need no --api or --url
        name: String,
        #[arg(long, value_parser = ["openai", "anthropic", "gemini"])]
        api: Option<String>,
        #[arg(long, value_name = "BASE")]
        url: Option<String>,
        /// Read the API key from standard input
        #[arg(long)]
        key_stdin: bool,
        /// Save it without calling it
        #[arg(long)]
        untested: bool,
    },
    /// List the providers
    List,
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
}

fn attached(chat: &Value) -> String {
    let all = list(&chat["prompts"]).iter().chain(list(&chat["contexts"]));
    Some(all.map(|it| fill("{kind} {id}: {title}\n", it)).collect::<String>())
        .filter(|text| !text.is_empty())
        .unwrap_or("Nothing is attached.".into())
}

impl Command {
    pub fn request(&self) -> Result<Request> {
        let call = |command, show| Request::new(command, self, show);
        let ids = |given: &Option<Vec<String>>| {
            json!(given.as_ref().map(|ids| ids.iter().filter(|id| !id.is_empty()).collect::<Vec<_>>()))
        };
        Ok(match self {
            Self::Provider(Provider::Add { key_stdin, .. }) => call("provider.add", Text("Added {name}."))
                .with("key", key_stdin.then(|| prompt::secret("API key")).transpose()?),
            Self::Provider(Provider::List) => call(
                "provider.list",
                Table(&["name", "api", "url", "has_key"], "There are no providers. `coterie provider add` adds one."),
            ),
            Self::Provider(Provider::Models { .. }) => {
                call("provider.models", Table(&["id", "window"], "It has no models."))
            }
            Self::Provider(Provider::Remove { .. }) => {
                call("provider.remove", Text("Erased the provider and its key."))
            }
            Self::Ask(ask) => {
                let text =
                    if ask.text.as_deref() == Some("-") { Some(prompt::standard_input()?) } else { ask.text.clone() };
                let request = if ask.preview {
                    call("chat.preview", With(|it| format!("{:#}", it["request"])))
                } else {
                    call("chat.send", Text(""))
                };
                request
                    .with("text", text)
                    .with("attachments", ask.attach.iter().map(|path| json!({"path": path})).collect::<Value>())
            }
            Self::Chat { contexts: None, prompts: None, branch: None, .. } => call("chat.settings", With(attached)),
            Self::Chat { contexts, prompts, .. } => {
                call("chat.configure", With(attached)).with("contexts", ids(contexts)).with("prompts", ids(prompts))
            }
            Self::Builtin(Builtin::List) => call("starter.list", Table(&["id", "kind", "title", "body"], "")),
            Self::Builtin(Builtin::Copy { .. }) => call("starter.copy", Text("{id}")),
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
            Self::McpServer(command) => command.request()?,
        })
    }
}
