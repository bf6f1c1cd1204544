//! The tools that one reply may call, and asking the person before one acts.

use std::time::{Duration, Instant};

use crate::prompting::assembly::{Gathered, Situation};
use coterie_assistant::{Answer, Image, Tool, ToolCall};
use coterie_model::Id;
use serde_json::{Value, json};

use super::approvals::Live;
use super::ask::Ask;
use crate::conversations::showing::{ToolOutcome, ToolUse};
use crate::runtime::events::{Approval, Event};
use crate::runtime::prelude::*;
use crate::tools::mcp_tools::McpTools;
use crate::tools::workspace_tools::{self, Step, Workbench};

const LONGEST_WAIT: Duration = Duration::from_secs(600);
/// Of each argument, as a conversation keeps it.
const MOST_ARGUMENT_BYTES: usize = 200;

/// What happens when the model wants to change something, or to call an MCP server that is not trusted.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, TS, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum ToolPolicy {
    Ask,
    Allow,
    Refuse,
}

pub struct Toolbox<'a> {
    space: &'a Space,
    /// With none, the model is offered no tools.
    policy: Option<ToolPolicy>,
    bench: Workbench<'a>,
    servers: McpTools,
}

fn in_brief(arguments: &Value) -> String {
    let brief = |(name, value): (&String, &Value)| {
        let text = value.as_str().map_or_else(|| value.to_string(), String::from);
        let start = &text[..text.floor_char_boundary(MOST_ARGUMENT_BYTES)];
        (name.clone(), if start == text { value.clone() } else { format!("{start}…").into() })
    };
    Value::Object(arguments.as_object().into_iter().flatten().map(brief).collect()).to_string()
}

impl<'a> Toolbox<'a> {
    pub fn open(
        call: &'a Call<'a>,
        args: &Ask,
        situation: &Situation,
        window: u32,
        go_on: &dyn Fn() -> bool,
        gathered: &mut Gathered,
    ) -> Result<Self> {
        let space = call.space()?;
        let conversation = situation.conversation.map(|it| space.load(it)).transpose()?;
        let (policy, only) = args.tools(space, conversation.as_ref())?;
        let servers = policy
            .map(|_| McpTools::open(call, only.as_deref(), go_on, &mut gathered.notices))
            .transpose()?
            .unwrap_or_default();
        let bench = Workbench::new(call, situation.chosen, situation.scope, window, &gathered.attached)?;
        Ok(Self { space, policy, bench, servers })
    }

    pub fn offered(&self) -> Vec<Tool> {
        self.policy.iter().flat_map(|_| workspace_tools::offered(true)).chain(self.servers.offered()).collect()
    }

    fn permits(&self, conversation: Id, action: &str, call: &ToolCall, go_on: &dyn Fn() -> bool) -> bool {
        if self.policy != Some(ToolPolicy::Ask) {
            return self.policy == Some(ToolPolicy::Allow);
        }
        let (app, id, start) = (&self.space.app, Id::random().to_string(), Instant::now());
        let approval = Approval {
            id: id.clone(),
            workspace: self.space.entry.slug.clone(),
            conversation: conversation.to_string(),
            action: action.into(),
            arguments: call.arguments.clone(),
        };
        app.state::<Live>().approvals.lock().insert(id.clone(), (approval.clone(), None));
        app.events.emit(Event::Approval { approval });
        while app.state::<Live>().approvals.lock()[&id].1.is_none() && go_on() && start.elapsed() < LONGEST_WAIT {
            std::thread::sleep(Duration::from_millis(30));
        }
        app.state::<Live>().approvals.lock().remove(&id).is_some_and(|(_, answer)| answer == Some(true))
    }

    /// Gives what to show in the conversation, and what to tell the model.
    pub fn run(
        &self,
        call: &ToolCall,
        so_far: &Answer,
        conversation: Id,
        go_on: &dyn Fn() -> bool,
    ) -> (ToolUse, (String, Vec<Image>)) {
        let (permits, mut item) = (|action: &str| self.permits(conversation, action, call, go_on), None);
        let plan = || {
            ErrorCode::Invalid
                .unless(self.policy.is_some(), "No tools were offered.")
                .and_then(|()| self.bench.plan(call, so_far))
        };
        let (action, result) = match self.servers.find(&call.name).ok_or_else(plan) {
            Ok(tool) => (tool.action(), (tool.is_trusted() || permits(&tool.action())).then(|| tool.call(call, go_on))),
            Err(Ok((action, Step::Answer(answer)))) => (action, Some(Ok((answer.to_string(), Vec::new())))),
            Err(Ok((action, Step::Change(change)))) => {
                let saved = permits(&action).then(|| self.bench.carry_out(change));
                item = saved.iter().flatten().find_map(Value::as_str).map(String::from);
                (action, saved.map(|saved| Ok((json!({"saved": saved?}).to_string(), Vec::new()))))
            }
            Err(Err(error)) => (format!("Use {}", call.name), Some(Err(error))),
        };
        let (outcome, result) = match result {
            None => (ToolOutcome::Refused, ("The user did not allow this.".into(), Vec::new())),
            Some(Ok(result)) => (ToolOutcome::Done, result),
            Some(Err(error)) => (ToolOutcome::Failed, (format!("Error: {error}"), Vec::new())),
        };
        (
            ToolUse {
                action,
                outcome,
                name: Some(call.name.clone()),
                arguments: Some(in_brief(&call.arguments)),
                item,
            },
            result,
        )
    }
}
