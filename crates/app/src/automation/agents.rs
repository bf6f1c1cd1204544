//! Running an agent on a conversation.

use coterie_assistant::chores;
use coterie_content::view::presenter::parsed;
use coterie_content::view::readers;
use coterie_content::writing;
use coterie_error::{ErrorCode, Result};
use coterie_model::{Id, Read, Unit, field, fields, kind};
use coterie_store::{Item, Summary};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::jobs::{self, ALERT, target_of};
use crate::conversations::transcript;
use crate::memory::keeping_back;
use crate::models::choosing::{self, Chosen};
use crate::models::pinning;
use crate::runtime::space::Space;

pub const MOST_WINDOW: u32 = 200;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, TS, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum AgentAction {
    Alert,
    Document,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, TS, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Severity {
    Low,
    Medium,
    High,
}

#[derive(Serialize, Deserialize, TS, JsonSchema)]
pub struct Alert {
    /// From 0 to 100.
    pub rating: u8,
    pub severity: Severity,
    pub message: String,
}

/// An agent's settings, with the usual values for what is not set.
#[derive(Serialize, TS, JsonSchema)]
pub struct Conduct {
    pub action: AgentAction,
    /// It runs after every this many replies.
    pub every: u32,
    /// It reads this many of the last messages.
    pub window: u32,
    /// The least rating that raises an alert.
    pub threshold: u8,
}

impl Conduct {
    pub fn of(agent: &Item) -> Self {
        let fields = &agent.fields;
        Self {
            action: parsed(fields, "action").unwrap_or(AgentAction::Alert),
            every: parsed(fields, "every").unwrap_or(1).max(1),
            window: parsed(fields, "window").unwrap_or(6).clamp(1, MOST_WINDOW),
            threshold: parsed(fields, "threshold").unwrap_or(50).min(100),
        }
    }
}

/// Its own model if it names one, and otherwise the one that the conversation is held with.
fn model_of(space: &Space, agent: &Item, conversation: &Item, in_use: Option<&Chosen>) -> Result<Chosen> {
    match (agent.fields.text("model"), in_use) {
        ("", Some(chosen)) => Ok(chosen.clone()),
        ("", None) => pinning::choose_unasked(space, conversation),
        (model, _) => {
            let chosen = choosing::choose(space, None, Some(model))?;
            pinning::require_within_pin(space, conversation, &chosen).map(|()| chosen)
        }
    }
}

/// The agent's settings decide what is touched. The model only ever supplies text. Gives the job.
pub fn run_agent(
    space: &Space,
    agent: &Item,
    conversation: &Summary,
    last: Option<Id>,
    in_use: Option<&Chosen>,
) -> Result<Id> {
    let (conduct, instructions, job) = (Conduct::of(agent), agent.fields.text(field::BODY), Id::random());
    jobs::run_job(space, conversation.id, job, &agent.summary, |kept, spent| {
        let (chosen, transcript) = (
            model_of(space, agent, &space.load(conversation)?, in_use)?,
            transcript::transcript(space, conversation, last, conduct.window as usize)?,
        );
        if conduct.action == AgentAction::Alert {
            let answer = chosen.ask(space, chores::rating(instructions, &transcript).dated(space.now()), spent)?;
            let no_rating = || ErrorCode::Provider.because("The model's answer held no rating. Try another model.");
            let (rating, message) = chores::read_rating(&answer).ok_or_else(no_rating)?;
            let severity = [Severity::Low, Severity::Medium, Severity::High]
                [usize::from(rating >= 50) + usize::from(rating >= 80)];
            kept.extend(fields! {field::OUTPUT => format!("Rated {rating}. {message}")});
            kept.extend(
                fields! {ALERT => (rating >= conduct.threshold).then_some(Alert { rating, severity, message })},
            );
            return Ok(());
        }
        let document = target_of(space, agent, conversation)?.filter(|it| it.summary.kind != kind::CONVERSATION);
        let document =
            document.ok_or_else(|| ErrorCode::Invalid.because("Choose the document that this agent writes to."))?;
        let prompt = chores::revision(instructions, document.fields.text(field::BODY), &transcript);
        let text = chosen.ask(space, prompt.dated(space.now()), spent)?;
        let mut changes = keeping_back::passed_on(space, conversation, chosen.is_local(space))?;
        changes.extend(fields! {field::BODY => text});
        writing::save(space, Unit::item(document.summary.id), Some(&document.heads), changes)?;
        // The job goes wherever the conversation does, which may later be to everyone.
        kept.extend(fields! {field::OUTPUT => if readers::may_flow(space, document.summary.scope, None) { &text } else { "Updated its document." }});
        Ok(())
    })?;
    Ok(job)
}
