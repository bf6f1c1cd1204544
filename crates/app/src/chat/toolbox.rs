//! The tools that one reply may call, and asking the person before one acts.

use std::time::{Duration, Instant};

use coterie_assistant::mcp::{Connection, Server};
use coterie_assistant::{Tool, ToolCall};
use coterie_content::view::settings::MCP_SERVER;
use coterie_error::Result;
use coterie_model::Id;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::approvals::Live;
use super::streaming::Replying;
use super::workspace_tools::{self, Workbench};
use crate::account::preferences;
use crate::conversations::showing::{ToolOutcome, ToolUse};
use crate::runtime::call::Call;
use crate::runtime::events::{Approval, Event};

const MOST_RESULT_BYTES: usize = 48 << 10;
const MOST_NAME_CHARS: usize = 64;
const LONGEST_WAIT: Duration = Duration::from_secs(600);

/// What happens when the model wants to change something, or to call an MCP server that is not trusted.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, TS, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum ToolPolicy {
    Ask,
    Allow,
    Refuse,
}

struct Connected {
    name: String,
    trusted: bool,
    connection: Connection,
}

impl Connected {
    /// Providers allow few characters in a tool's name.
    fn offered_as(&self, tool: &Tool) -> String {
        format!("{}__{}", self.name, tool.name)
            .replace(|c: char| !c.is_ascii_alphanumeric() && c != '-', "_")
            .chars()
            .take(MOST_NAME_CHARS)
            .collect()
    }
}

pub struct Toolbox {
    policy: Option<ToolPolicy>,
    servers: Vec<Connected>,
}

impl Toolbox {
    /// With no policy the model is offered no tools.
    pub fn open(
        call: &Call,
        policy: Option<ToolPolicy>,
        go_on: &dyn Fn() -> bool,
        notices: &mut Vec<String>,
    ) -> Result<Self> {
        let mut servers = Vec::new();
        for (name, server) in preferences::own_settings::<Server>(call.space()?, MCP_SERVER)?
            .into_iter()
            .filter(|_| policy.is_some() && call.confined_to().is_none())
        {
            match server.connect(go_on) {
                Ok(connection) => servers.push(Connected { name, trusted: server.trusted, connection }),
                Err(_) => notices.push(format!(
                    "The tools of {name} were left out, because it did not start. Check it in the settings."
                )),
            }
        }
        Ok(Self { policy, servers })
    }

    pub fn offered(&self) -> Vec<Tool> {
        let own = self.policy.iter().flat_map(|_| workspace_tools::offered());
        let others = self
            .servers
            .iter()
            .flat_map(|it| it.connection.tools.iter().map(|tool| Tool { name: it.offered_as(tool), ..tool.clone() }));
        own.chain(others).collect()
    }

    fn permits(&self, replying: &Replying, action: &str, call: &ToolCall) -> bool {
        if self.policy != Some(ToolPolicy::Ask) {
            return self.policy == Some(ToolPolicy::Allow);
        }
        let (app, id, start) = (replying.call.app, Id::random().to_string(), Instant::now());
        let approval = Approval {
            id: id.clone(),
            workspace: replying.space.entry.slug.clone(),
            conversation: replying.conversation.id.to_string(),
            action: action.into(),
            arguments: call.arguments.clone(),
        };
        app.state::<Live>().approvals.lock().insert(id.clone(), (approval.clone(), None));
        app.events.emit(Event::Approval { approval });
        while app.state::<Live>().approvals.lock()[&id].1.is_none()
            && replying.goes_on()
            && start.elapsed() < LONGEST_WAIT
        {
            std::thread::sleep(Duration::from_millis(30));
        }
        app.state::<Live>().approvals.lock().remove(&id).is_some_and(|(_, answer)| answer == Some(true))
    }

    /// Gives what to show in the conversation, and what to tell the model.
    pub fn run(&self, replying: &Replying, call: &ToolCall) -> (ToolUse, String) {
        let mut offered = self.servers.iter().flat_map(|it| it.connection.tools.iter().map(move |tool| (it, tool)));
        let (action, result) = match offered.find(|(server, tool)| server.offered_as(tool) == call.name) {
            Some((server, tool)) => {
                let action = format!("Call {} on {}", tool.name, server.name);
                let is_allowed = server.trusted || self.permits(replying, &action, call);
                (
                    action,
                    is_allowed
                        .then(|| Ok(server.connection.call(&tool.name, &call.arguments, || replying.goes_on())?)),
                )
            }
            None => {
                let bench =
                    Workbench { call: replying.call, space: replying.space, scope: replying.conversation.scope };
                match bench.plan(call, self.policy.is_some()) {
                    Ok(plan) => {
                        let is_allowed = !plan.writes || self.permits(replying, &plan.action, call);
                        (plan.action.clone(), is_allowed.then(|| bench.carry_out(plan)))
                    }
                    Err(error) => (format!("Use {}", call.name), Some(Err(error))),
                }
            }
        };
        let (outcome, mut text) = match result {
            None => (ToolOutcome::Refused, "The user did not allow this.".into()),
            Some(Ok(text)) => (ToolOutcome::Done, text),
            Some(Err(error)) => (ToolOutcome::Failed, format!("Error: {error}")),
        };
        if text.len() > MOST_RESULT_BYTES {
            text.replace_range(text.floor_char_boundary(MOST_RESULT_BYTES).., "\n[The rest was left out.]");
        }
        (ToolUse { action, outcome }, text)
    }
}
