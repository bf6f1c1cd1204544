//! The tools that one reply may call, and asking the person before one acts.

use std::time::{Duration, Instant};

use coterie_assistant::{Tool, ToolCall};

use coterie_error::Result;
use coterie_model::Id;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::approvals::Live;
use super::streaming::Replying;
use super::workspace_tools::{self, Workbench};
use crate::conversations::showing::{ToolOutcome, ToolUse};
use crate::runtime::call::Call;
use crate::runtime::events::{Approval, Event};
use crate::tools::mcp_tools::McpTools;

const MOST_RESULT_BYTES: usize = 48 << 10;

const LONGEST_WAIT: Duration = Duration::from_secs(600);

/// What happens when the model wants to change something, or to call an MCP server that is not trusted.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, TS, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum ToolPolicy {
    Ask,
    Allow,
    Refuse,
}

pub struct Toolbox {
    policy: Option<ToolPolicy>,
    servers: McpTools,
}

impl Toolbox {
    /// With no policy the model is offered no tools.
    pub fn open(
        call: &Call,
        policy: Option<ToolPolicy>,
        go_on: &dyn Fn() -> bool,
        notices: &mut Vec<String>,
    ) -> Result<Self> {
        let servers = policy.map(|_| McpTools::open(call, None, go_on, notices)).transpose()?.unwrap_or_default();
        Ok(Self { policy, servers })
    }

    pub fn offered(&self) -> Vec<Tool> {
        let own = self.policy.iter().flat_map(|_| workspace_tools::offered());
        let others = self.servers.offered();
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
        let (action, result) = match self.servers.find(&call.name) {
            Some(tool) => {
                let is_allowed = tool.is_trusted() || self.permits(replying, &tool.action(), call);
                (tool.action(), is_allowed.then(|| Ok(tool.call(call, &|| replying.goes_on())?.0)))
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
