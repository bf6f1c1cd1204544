//! What follows a reply without holding it up: a title, facts to remember, and the agents.

use coterie_assistant::chores;
use coterie_model::{Id, Read, Unit, field, fields, kind};
use coterie_store::{Filter, Item, Summary, fold};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::prompt_assembly;
use crate::audience::{self, AS_TAKEN, as_taken};
use crate::automation::consent::{self, ENABLED};
use crate::automation::jobs::{self, ALERT, OUTPUT};
use crate::error::{ErrorCode, Result};
use crate::models::choosing::{self, Chosen};
use crate::presenter::parsed;
use crate::runtime::space::Space;
use crate::workspaces::settings;
use crate::{input, scopes, threads};

pub const ENTITIES: &str = "entity_set";
/// On a fact: the message that it was taken from.
pub const SAID_IN: &str = "message";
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

/// `untitled` is the stand-in title, if this was the conversation's first reply.
pub fn follow_reply(
    space: &Space,
    conversation: Id,
    reply: Id,
    chosen: &Chosen,
    untitled: Option<String>,
) -> Result<()> {
    let (settings, conversation) = (settings::in_force(space)?, space.find(&conversation.to_string())?);
    let tree = threads::tree(space, &conversation)?;
    let titled = untitled
        .filter(|_| settings.flag("model_titles"))
        .map(|title| retitle(space, &conversation, reply, &title, chosen));
    let question = tree.thread.parent(&reply).filter(|_| settings.flag("memory"));
    let remembered = question.map(|question| extract_facts(space, &conversation, question, 2, chosen).map(drop));
    space.announce();
    let mut agents = space.store.list(&Filter { kind: Some(kind::AGENT.into()), ..space.filter()? })?;
    agents.retain(|agent| agent.conflict.is_none() && audience::may_flow(space, agent.scope, conversation.scope));
    let mut replies = 0;
    for id in tree.thread.path_to(reply).iter().take_while(|_| !agents.is_empty()) {
        replies += u32::from(space.store.record(tree.links[id])?.fields.text(field::ROLE) == "assistant");
    }
    for agent in &agents {
        let agent = space.load(agent)?;
        if agent.fields.flag(ENABLED)
            && replies.is_multiple_of(Conduct::of(&agent).every)
            && consent::is_agreed(space, &agent)?
        {
            run_agent(space, &agent, &conversation, Some(reply), Some(chosen))?;
        }
    }
    titled.into_iter().chain(remembered).collect()
}

fn retitle(space: &Space, conversation: &Summary, reply: Id, stand_in: &str, chosen: &Chosen) -> Result<()> {
    let title = chores::as_title(
        &chosen.ask(chores::title(&prompt_assembly::transcript(space, conversation, Some(reply), 2)?))?.text,
    );
    space.transaction(|| {
        if !title.is_empty() && space.load(conversation)?.summary.title == stand_in {
            scopes::save(space, Unit::item(conversation.id), None, fields! {field::TITLE => title})?;
        }
        Ok(())
    })
}

/// Facts are made in the conversation's scope, so they are as readable as it is. Says how many are new.
pub fn extract_facts(
    space: &Space,
    conversation: &Summary,
    message: Id,
    count: usize,
    chosen: &Chosen,
) -> Result<usize> {
    let found = chores::read_facts(
        &chosen.ask(chores::facts(&prompt_assembly::transcript(space, conversation, Some(message), count)?))?.text,
    );
    space.store.index_pending()?;
    space.transaction(|| {
        // The conversation may have been moved or deleted while the model was at work.
let Some(conversation) = &space.visible(conversation.id)?.filter(|it| it.trashed.is_none()) else { return Ok(0) };
let (filter, mut added) = (space.filter()?, 0);
        for fact in found {
            let (folded, title) = (fold(&fact.text), chores::as_title(&fact.text));
            let alike = space.store.related(std::slice::from_ref(&folded), 10, |it| {
                it.kind == kind::FACT && filter.admits(it) && audience::may_flow(space, it.scope, conversation.scope)
            })?;
            if !alike.iter().any(|hit| fold(&hit.text) == folded) {
                let entities: Vec<String> = fact
                    .entities
                    .iter()
                    .map(|name| input::tidy_name(name))
                    .filter(|name| !name.is_empty())
                    .collect();
                let fields = fields! {
                    field::KIND => kind::FACT, field::TITLE => title, field::BODY => fact.text,
                    field::FROM => conversation.id, SAID_IN => message, AS_TAKEN => as_taken(&fact.text), ENTITIES => entities,
                };
                scopes::create_in(space, None, conversation.scope, Id::random(), fields)?;
                added += 1;
            }
        }
        Ok(added)
    })
}

/// Its own model if it names one, and otherwise the one that is in use.
pub fn model_of(space: &Space, item: &Item, in_use: Option<&Chosen>) -> Result<Chosen> {
    match (item.fields.text("model"), in_use) {
        ("", Some(chosen)) => Ok(chosen.clone()),
        (model, _) => choosing::choose(space, None, Some(model)),
    }
}

/// What an agent or a routine writes to, if text from `source` may go there.
pub fn target_of(space: &Space, item: &Item, source: &Summary) -> Result<Option<Item>> {
    let Some(id) = item.fields.id(field::TARGET) else { return Ok(None) };
    let target = space.visible(id)?.filter(|it| {
        it.trashed.is_none() && [kind::DOCUMENT, kind::CONTEXT, kind::CONVERSATION].contains(&it.kind.as_str())
    });
    let target = target.ok_or_else(|| ErrorCode::NotFound.because("What it writes to is gone. Choose another."))?;
    space.require_writable(target.scope)?;
    let message = "It wrote nothing, because people who cannot read its source could read what it writes to.";
    ErrorCode::Forbidden.unless(audience::may_flow(space, source.scope, target.scope), message)?;
    space.load(&target).map(Some)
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
            prompt_assembly::transcript(space, conversation, last, conduct.window as usize)?,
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
        scopes::save(
            space,
            Unit::item(document.summary.id),
            Some(&document.heads),
            fields! {field::BODY => reply.text},
        )?;
        // The job goes wherever the conversation does, which may later be to everyone.
        kept.extend(fields! {OUTPUT => if audience::may_flow(space, document.summary.scope, None) { &reply.text } else { "Updated its document." }});
        Ok(())
    })?;
    Ok(job)
}
