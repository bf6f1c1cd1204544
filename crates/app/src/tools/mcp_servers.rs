//! The MCP servers whose tools a chat may use. They are personal settings, so no workspace can bring one.

use std::collections::BTreeMap;

use coterie_assistant::mcp::Server;
use coterie_content::view::settings::{self, MCP_SERVER};

use crate::runtime::prelude::*;

#[derive(Serialize, TS, JsonSchema)]
pub struct McpServer {
    pub name: String,
    pub command: String,
    /// The names of its environment variables. Their values may be secrets.
    pub env: Vec<String>,
    pub trusted: bool,
}

pub fn list(call: &Call, _: Empty) -> Result<Vec<McpServer>> {
    let describe = |(name, server): (String, Server)| McpServer {
        name,
        command: shlex::try_join([&server.command].into_iter().chain(&server.args).map(String::as_str))
            .unwrap_or_default(),
        env: server.env.into_keys().collect(),
        trusted: server.trusted,
    };
    Ok(settings::all(&*call.personal()?, MCP_SERVER)?.into_iter().map(describe).collect())
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct NewMcpServer {
    pub name: String,
    /// The program and its arguments, quoted as in a shell. No shell runs it.
    pub command: String,
    pub env: Option<BTreeMap<String, String>>,
    /// Its tools are called without asking.
    pub trusted: Option<bool>,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct McpTools {
    pub tools: Vec<String>,
}

pub fn add(call: &Call, args: NewMcpServer) -> Result<McpTools> {
    let (personal, name) = (call.personal()?, input::name(&args.name)?);
    let mut words = shlex::split(&args.command).unwrap_or_default().into_iter();
    let command = words.next().ok_or_else(|| {
        ErrorCode::Invalid.because("Give the command that starts the server, with its quotes closed.")
    })?;
    let server = Server {
        command,
        args: words.collect(),
        env: args.env.unwrap_or_default(),
        trusted: args.trusted == Some(true),
    };
    let tools = server.connect(|| !call.is_cancelled())?.tools.iter().map(|tool| tool.name.clone()).collect();
    personal.transaction(|| {
        settings::erase(&personal, MCP_SERVER, &name)
            .and_then(|()| settings::set(&personal, MCP_SERVER, &name, &server))
    })?;
    Ok(McpTools { tools })
}

pub fn remove(call: &Call, args: Named) -> Result<Empty> {
    let personal = call.personal()?;
    ErrorCode::NotFound.unless(
        settings::get::<Server>(&personal, MCP_SERVER, &args.name)?.is_some(),
        "There is no MCP server of that name.",
    )?;
    settings::erase(&personal, MCP_SERVER, &args.name).map(|()| Empty {})
}
