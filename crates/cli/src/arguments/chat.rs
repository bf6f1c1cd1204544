//! Asking a model, and changing a conversation's settings and messages.

use clap::{Args, Subcommand};
use coterie_app::Result;
use serde::Serialize;
use serde_json::{Value, json};

use super::Plan;
use crate::output::{fill, list};
use crate::prompt;
use crate::request::Request;
use crate::request::Show::{Text, With};

#[derive(Subcommand, Serialize)]
#[serde(untagged)]
pub enum Command {
    /// Ask a model
    Ask(Box<Ask>),
    /// Hold a chat that is never stored, a message to each line of standard input
    Temporary(Setup),
    /// Show or change a conversation's model, sampling, tools and what it has attached
    Chat(Chat),
    /// List, edit, delete and compare a conversation's messages
    #[command(subcommand)]
    Message(Message),
}

#[derive(Args, Serialize)]
pub struct Setup {
    #[arg(long)]
    provider: Option<String>,
    #[arg(long)]
    model: Option<String>,
    /// A context, document, file or table; a folder is searched
    #[arg(long = "context", value_name = "ID")]
    contexts: Vec<String>,
    #[arg(long = "prompt", value_name = "ID")]
    prompts: Vec<String>,
    #[command(flatten)]
    sampling: Sampling,
}

#[derive(Args, Serialize)]
pub struct Ask {
    /// The message, or - for standard input; without it, --parent is answered again
    #[arg(required_unless_present_any = ["conversation", "attach"], allow_hyphen_values = true)]
    text: Option<String>,
    #[command(flatten)]
    #[serde(flatten)]
    setup: Setup,
    #[arg(long, value_name = "ID")]
    conversation: Option<String>,
    /// The message to follow, which makes a branch
    #[arg(long, value_name = "MESSAGE", requires = "conversation")]
    parent: Option<String>,
    /// The folder for a new conversation, or "private" for your private area
    #[arg(long = "in", value_name = "ID", conflicts_with = "conversation")]
    folder: Option<String>,
    /// Attach again what this message has attached
    #[arg(long, value_name = "MESSAGE", requires = "conversation")]
    attachments_of: Option<String>,
    /// Go on with this reply from where it stopped
    #[arg(long = "continue", value_name = "MESSAGE", requires = "conversation", conflicts_with_all = ["text", "parent", "attach"])]
    resume: Option<String>,
    /// Have the conversation keep this model and these tools
    #[arg(long)]
    pin: bool,
    /// A text file, a PDF or an image
    #[arg(long, value_name = "PATH")]
    attach: Vec<String>,
    /// Offer the model tools, and say what happens when one would change something
    #[arg(long, value_parser = ["ask", "allow", "refuse"])]
    tools: Option<String>,
    /// Offer the tools of only these MCP servers; "" for none
    #[arg(long = "mcp-server", value_name = "NAME")]
    mcp_servers: Option<Vec<String>>,
    /// Do not recall this item for this message
    #[arg(long, value_name = "ID")]
    leave_out: Vec<String>,
    /// Store nothing, and recall nothing
    #[arg(long, conflicts_with_all = ["conversation", "pin", "tools", "mcp_servers", "preview"])]
    temporary: bool,
    /// Print the request, and do not send it
    #[arg(long)]
    preview: bool,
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
    /// How hard the model thinks [default: as it does by itself]
    #[arg(long, value_parser = ["off", "low", "medium", "high"])]
    thinking: Option<String>,
}

#[derive(Args, Serialize)]
pub struct Chat {
    id: String,
    #[arg(long)]
    provider: Option<String>,
    /// The model that it keeps
    #[arg(long)]
    model: Option<String>,
    /// Go back to the usual model
    #[arg(long, conflicts_with_all = ["provider", "model"])]
    unpin: bool,
    /// Offer the model tools, asking before one changes anything
    #[arg(long, value_parser = ["on", "off"])]
    tools: Option<String>,
    /// Replaces its MCP servers; "" removes them all
    #[arg(long = "mcp-server", value_name = "NAME")]
    mcp_servers: Option<Vec<String>>,
    #[arg(long, conflicts_with = "mcp_servers")]
    all_mcp_servers: bool,
    /// Replaces its contexts; "" removes them all
    #[arg(long = "context", value_name = "ID")]
    contexts: Option<Vec<String>>,
    /// Replaces its system prompts; "" removes them all
    #[arg(long = "prompt", value_name = "ID")]
    prompts: Option<Vec<String>>,
    /// Make the branch through this message the active one
    #[arg(long, value_name = "MESSAGE")]
    branch: Option<String>,
    #[command(flatten)]
    more_sampling: Sampling,
    /// Go back to the usual sampling
    #[arg(long)]
    reset_sampling: bool,
}

#[derive(Subcommand, Serialize)]
#[serde(untagged)]
pub enum Message {
    /// List the messages of the active branch, with their ids
    List {
        #[arg(value_name = "CONVERSATION")]
        id: String,
    },
    /// Rewrite a reply; the text comes on standard input unless it is given
    Edit {
        conversation: String,
        message: String,
        #[arg(allow_hyphen_values = true)]
        text: Option<String>,
    },
    /// Take a message out of its conversation
    Delete { conversation: String, message: String },
    /// Make a note of a message
    Note { conversation: String, message: String },
    /// Bring back a deleted message
    Restore { conversation: String, message: String },
    /// Show all the answers to one question; `ask --parent QUESTION --model M` adds one
    Compare { conversation: String, message: String },
}

/// A list in which "" stands for none.
pub fn names(given: &Option<Vec<String>>) -> Value {
    json!(given.as_ref().map(|all| all.iter().filter(|name| !name.is_empty()).collect::<Vec<_>>()))
}

fn settings(chat: &Value) -> String {
    let model = match () {
        () if chat["pinned"] != true => "Model: your usual one\n",
        () if chat["model"].is_null() => "Model: {missing_model}, which none of your providers has\n",
        () => "Model: {model/model} at {model/provider}\n",
    };
    let tools = match () {
        () if chat["tools"] != true => "",
        () if chat["mcp_servers"].is_null() => "Tools: on\n",
        () => "Tools: on, with only these MCP servers: {mcp_servers}\n",
    };
    let set = chat["sampling"].as_object().into_iter().flatten().filter(|(_, value)| !value.is_null());
    let sampling: String = set.map(|(name, _)| format!("{name}: {{sampling/{name}}}\n")).collect();
    let all = list(&chat["prompts"]).iter().chain(list(&chat["contexts"]));
    let attached: String = all.map(|it| fill("{kind} {id}: {title}\n", it)).collect();
    fill(&[model, tools, &sampling].concat(), chat)
        + if attached.is_empty() { "Nothing is attached." } else { &attached }
}

fn messages(item: &Value) -> String {
    let line = |it: &Value| {
        fill("{id}  {role}: {text}", it).lines().next().unwrap_or_default().chars().take(110).collect::<String>() + "\n"
    };
    list(&item["messages"]).iter().map(line).collect()
}

fn answers(all: &Value) -> String {
    list(all).iter().map(|it| fill("[{model}] {id}\n{text}{error}\n\n", it)).collect()
}

impl Ask {
    fn plan(&self) -> Result<Plan> {
        let text = if self.text.as_deref() == Some("-") { Some(prompt::standard_input()?) } else { self.text.clone() };
        let attachments: Value = self.attach.iter().map(|path| json!({"path": path})).collect();
        if self.temporary {
            let message = json!({"role": "user", "text": text.unwrap_or_default(), "attachments": attachments});
            return Ok(Plan::Temporary(Request::new("chat.temporary", &self.setup, Text("")), Some(message)));
        }
        let call = |command, show| {
            Request::new(command, self, show)
                .with("text", text)
                .with("attachments", attachments)
                .with("mcp_servers", names(&self.mcp_servers))
        };
        Ok(match self.preview {
            true => Plan::Once(call("chat.preview", With(|it| format!("{:#}", it["request"])))),
            false => Plan::Stream(call("chat.send", Text(""))),
        })
    }
}

impl Chat {
    fn request(&self) -> Request {
        let sampling = json!(self.more_sampling);
        let is_set = sampling.as_object().is_some_and(|all| all.values().any(|value| !value.is_null()));
        let change = Request::new("chat.configure", self, With(settings))
            .with("model", if self.unpin { Some("") } else { self.model.as_deref() })
            .with("tools", self.tools.as_ref().map(|tools| tools == "on"))
            .with("all_mcp_servers", self.all_mcp_servers.then_some(true))
            .with("mcp_servers", names(&self.mcp_servers))
            .with("contexts", names(&self.contexts))
            .with("prompts", names(&self.prompts))
            .with("sampling", self.reset_sampling.then(|| json!({})))
            .with("more_sampling", is_set.then_some(sampling));
        let given =
            change.args.as_object().into_iter().flatten().filter(|(_, value)| !value.is_null() && **value != false);
        if given.count() == 1 && self.tools.is_none() { Request { command: "chat.settings", ..change } } else { change }
    }
}

impl Command {
    pub fn plan(&self) -> Result<Plan> {
        let call = |command, show| Request::new(command, self, show);
        Ok(Plan::Once(match self {
            Self::Ask(ask) => return ask.plan(),
            Self::Temporary(_) => return Ok(Plan::Temporary(call("chat.temporary", Text("")), None)),
            Self::Chat(chat) => chat.request(),
            Self::Message(Message::List { .. }) => call("item.show", With(messages)),
            Self::Message(Message::Edit { text, .. }) => {
                let text = text.clone().filter(|text| text != "-").map_or_else(prompt::standard_input, Ok)?;
                call("message.edit", Text("Saved.")).with("text", text)
            }
            Self::Message(Message::Delete { .. }) => {
                call("message.delete", Text("Deleted. `coterie message restore` brings it back."))
            }
            Self::Message(Message::Note { .. }) => call("message.save_as_note", Text("{id}")),
            Self::Message(Message::Restore { .. }) => call("message.restore", Text("Restored.")),
            Self::Message(Message::Compare { .. }) => call("message.alternatives", With(answers)),
        }))
    }
}
