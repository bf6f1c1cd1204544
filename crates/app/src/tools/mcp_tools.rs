//! The tools of this person's MCP servers, as one reply sees them.

use std::sync::Arc;

use coterie_assistant::mcp::{Server, Session, offered_names};
use coterie_assistant::{Image, Tool, ToolCall};
use coterie_content::view::settings::MCP_SERVER;

use super::mcp_running;
use crate::account::preferences;
use crate::runtime::prelude::*;

struct Offer {
    offered_as: String,
    tool: Tool,
    server: String,
    trusted: bool,
    session: Arc<Session>,
}

/// By server and then by tool, so that the start of a prompt stays the same.
#[derive(Default)]
pub struct McpTools(Vec<Offer>);

pub struct McpTool<'a>(&'a Offer);

impl McpTools {
    /// Those of the servers that are named, or else of all. One that cannot be had is left out, with a notice.
    pub fn open(
        call: &Call,
        only: Option<&[String]>,
        go_on: &dyn Fn() -> bool,
        notices: &mut Vec<String>,
    ) -> Result<Self> {
        let mut servers = preferences::own_settings::<Server>(call.space()?, MCP_SERVER)?;
        servers.retain(|(name, _)| call.confined_to().is_none() && only.is_none_or(|only| only.contains(name)));
        servers.sort_by(|(one, _), (other, _)| one.cmp(other));
        // All are asked before any is waited for.
        let mut asked = Vec::new();
        for (name, server) in servers {
            let session = mcp_running::session(call, &name, &server.reach)?;
            asked.push((session.list(), name, server.trusted, session));
        }
        let mut offers = Vec::new();
        for (listing, server, trusted, session) in asked {
            // Notices are stored in the chat, which others may read, so they quote nothing that a server said.
            match listing.wait(go_on) {
                Ok(Ok(listing)) => {
                    if listing.is_restarted {
                        notices
                            .push(format!("{server} had to be started again, and may have forgotten earlier calls."));
                    }
                    offers.extend(listing.tools.into_iter().map(|tool| Offer {
                        offered_as: String::new(),
                        tool,
                        server: server.clone(),
                        trusted,
                        session: Arc::clone(&session),
                    }));
                }
                Ok(Err(failure)) => notices.push(format!(
                    "The tools of {server} were left out, because {}. Check it in the settings.",
                    failure.cause
                )),
                Err(_stopped) => break,
            }
        }
        let pairs: Vec<_> = offers.iter().map(|offer| (offer.server.as_str(), offer.tool.name.as_str())).collect();
        let names = offered_names(&pairs);
        Ok(Self(offers.into_iter().zip(names).map(|(offer, offered_as)| Offer { offered_as, ..offer }).collect()))
    }

    pub fn offered(&self) -> Vec<Tool> {
        let offered = |Offer { offered_as, tool, server, .. }: &Offer| {
            let mut offered = Tool { name: offered_as.clone(), ..tool.clone() };
            // The model may have nothing but the names to go by.
            if *offered_as != format!("{server}__{}", tool.name) {
                offered.description = format!("{} on {server}. {}", tool.name, tool.description).trim_end().into();
            }
            offered
        };
        self.0.iter().map(offered).collect()
    }

    pub fn find(&self, name: &str) -> Option<McpTool<'_>> {
        self.0.iter().find(|offer| offer.offered_as == name).map(McpTool)
    }
}

impl McpTool<'_> {
    /// In words, for the person who is asked.
    pub fn action(&self) -> String {
        format!("Call {} on {}", self.0.tool.name, self.0.server)
    }

    pub fn is_trusted(&self) -> bool {
        self.0.trusted
    }

    /// The result's text, and its images.
    pub fn call(&self, call: &ToolCall, go_on: &dyn Fn() -> bool) -> Result<(String, Vec<Image>)> {
        Ok(self.0.session.call(&self.0.tool.name, &call.arguments, go_on)?)
    }
}
