//! The MCP servers whose tools a chat may use. They are personal settings, so no workspace can bring one. A token, a
//! header's value or a variable's goes in here, and no command gives it back.

use std::collections::BTreeMap;
use std::sync::Arc;

use coterie_assistant::command_line;
use coterie_assistant::mcp::{Checked, Endpoint, Program, Reach, Server, Session};
use coterie_content::view::settings::{self, MCP_SERVER};

use super::mcp_running;
use crate::runtime::prelude::*;

#[derive(Default, Serialize, TS, JsonSchema)]
pub struct McpServer {
    pub name: String,
    /// Empty for a server that has an address.
    pub command: String,
    /// The names of its environment variables. Their values may be secrets.
    pub env: Vec<String>,
    /// Its address, without the query.
    pub url: Option<String>,
    /// The names of its headers. A token is the header Authorization.
    pub headers: Vec<String>,
    pub trusted: bool,
}

pub fn list(call: &Call, _: Empty) -> Result<Vec<McpServer>> {
    let describe = |(name, Server { reach, trusted })| {
        let server = McpServer { name, trusted, ..McpServer::default() };
        match reach {
            Reach::Program(Program { command, args, env }) => McpServer {
                command: command_line::join([&command].into_iter().chain(&args).map(String::as_str)),
                env: env.into_keys().collect(),
                ..server
            },
            Reach::Endpoint(endpoint) => McpServer {
                url: Some(endpoint.shown_url()),
                headers: endpoint.header_names().map(String::from).collect(),
                ..server
            },
        }
    };
    Ok(settings::all(&*call.personal()?, MCP_SERVER)?.into_iter().map(describe).collect())
}

/// It has either a command or an address.
#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct NewMcpServer {
    /// One that is taken replaces that server.
    pub name: String,
    /// The program and its arguments, quoted as in a shell. No shell runs it.
    pub command: Option<String>,
    pub env: Option<BTreeMap<String, String>>,
    /// The address of a server that speaks streamable HTTP.
    pub url: Option<String>,
    /// Sent as `Authorization: Bearer`.
    pub token: Option<String>,
    pub headers: Option<BTreeMap<String, String>>,
    /// Its tools are called without asking.
    pub trusted: Option<bool>,
}

impl NewMcpServer {
    fn server(self) -> Result<Server> {
        let (env, headers) = (self.env.unwrap_or_default(), self.headers.unwrap_or_default());
        let reach = match (self.command, self.url) {
            (Some(command), None) if headers.is_empty() && self.token.is_none() => {
                let mut words = command_line::split(&command).unwrap_or_default().into_iter();
                let command = words.next().ok_or_else(|| {
                    ErrorCode::Invalid.because("Give the command that starts the server, with its quotes closed.")
                })?;
                Reach::Program(Program { command, args: words.collect(), env })
            }
            (None, Some(url)) if env.is_empty() => {
                Reach::Endpoint(Endpoint::new(&url, headers, self.token.as_deref())?)
            }
            _ => {
                return Err(ErrorCode::Invalid
                    .because("Give either a command, with any variables, or an address, with any token and headers."));
            }
        };
        Ok(Server { reach, trusted: self.trusted == Some(true) })
    }
}

#[derive(Serialize, TS, JsonSchema)]
pub struct McpTools {
    pub tools: Vec<String>,
    pub warnings: Vec<String>,
}

/// What a failure says here is for the person alone.
fn examine(call: &Call, name: &str, session: &Arc<Session>) -> Result<McpTools> {
    let warning = session.reach().warning();
    let Checked { tools, lapse } = session.check().wait(&|| !call.is_cancelled())?.map_err(|failure| {
        let warning = warning.map(|warning| format!(" {warning}")).unwrap_or_default();
        ErrorCode::Invalid.because(failure.explained(name) + &warning)
    })?;
    let lapse = lapse.map(|failure| format!("It has been started again. Before that, {}", failure.explained(name)));
    Ok(McpTools {
        tools: tools.into_iter().map(|tool| tool.name).collect(),
        warnings: warning.map(String::from).into_iter().chain(lapse).collect(),
    })
}

pub fn add(call: &Call, args: NewMcpServer) -> Result<McpTools> {
    let (personal, name, go_on) = (call.personal()?, input::name(&args.name)?, || !call.is_cancelled());
    let server = args.server()?;
    // Some servers cannot run twice at once.
    for replaced in mcp_running::stop(call.app, &name)? {
        replaced.finish().wait(&go_on)?;
    }
    let trial = Session::start(server.reach.clone(), None);
    let found = examine(call, &name, &trial)?;
    trial.finish().wait(&go_on)?;
    personal.transaction(|| {
        settings::erase(&personal, MCP_SERVER, &name)
            .and_then(|()| settings::set(&personal, MCP_SERVER, &name, &server))
    })?;
    personal.workspace.settle(call)?;
    Ok(found)
}

fn named(personal: &View, name: &str) -> Result<Server> {
    settings::get(personal, MCP_SERVER, name)?
        .ok_or_else(|| ErrorCode::NotFound.because("There is no MCP server of that name."))
}

pub fn check(call: &Call, args: Named) -> Result<McpTools> {
    let server = named(&*call.personal()?, &args.name)?;
    examine(call, &args.name, &mcp_running::session(call, &args.name, &server.reach)?)
}

pub fn remove(call: &Call, args: Named) -> Result<Empty> {
    let personal = call.personal()?;
    named(&personal, &args.name)?;
    settings::erase(&personal, MCP_SERVER, &args.name)?;
    mcp_running::stop(call.app, &args.name)?;
    personal.workspace.settle(call)?;
    Ok(Empty {})
}
