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

use super::jobs::{self, ALERT, OUTPUT, model_of, target_of};
use crate::conversations::transcript;
use crate::models::choosing::Chosen;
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

/// The agent's settings decide what is touched. The model only ever supplies text. Gives the job.
pub fn run_agent(
    space: &Space,
    agent: &Item,
    conversation: &Summary,
    last: Option<Id>,
    in_use: Option<&Chosen>,
) -> Result<Id> {
    let (conduct, instructions, job) = (Conduct::of(agent), agent.fields.text(field::BODY), Id::random());
    jobs::run_job(space, conversation.id, job, &agent.summary, |kept, usage| {
        let (chosen, transcript) = (
            model_of(space, agent, in_use)?,
            transcript::transcript(space, conversation, last, conduct.window as usize)?,
        );
        if conduct.action == AgentAction::Alert {
            let reply = chosen.ask(chores::rating(instructions, &transcript))?;
            *usage = reply.usage;
            let no_rating = || ErrorCode::Provider.because("The model's answer held no rating. Try another model.");
            let (rating, message) = chores::read_rating(&reply.text).ok_or_else(no_rating)?;
            let severity = [Severity::Low, Severity::Medium, Severity::High]
                [usize::from(rating >= 50) + usize::from(rating >= 80)];
            kept.extend(fields! {OUTPUT => format!("Rated {rating}. {message}")});
            kept.extend(
                fields! {ALERT => (rating >= conduct.threshold).then_some(Alert { rating, severity, message })},
            );
            return Ok(());
        }
        let document = target_of(space, agent, conversation)?.filter(|it| it.summary.kind != kind::CONVERSATION);
        let document =
            document.ok_or_else(|| ErrorCode::Invalid.because("Choose the document that this agent writes to."))?;
        let reply = chosen.ask(chores::revision(instructions, document.fields.text(field::BODY), &transcript))?;
        *usage = reply.usage;
        ErrorCode::Provider.unless(
            !reply.hit_limit,
            "The document is too long for this model to write out, so it was left as it is.",
        )?;
        writing::save(
            space,
            Unit::item(document.summary.id),
            Some(&document.heads),
            fields! {field::BODY => reply.text},
        )?;
        // The job goes wherever the conversation does, which may later be to everyone.
        kept.extend(fields! {OUTPUT => if readers::may_flow(space, document.summary.scope, None) { &reply.text } else { "Updated its document." }});
        Ok(())
    })?;
    Ok(job)
}
