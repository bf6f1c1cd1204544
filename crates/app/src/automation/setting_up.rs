//! Agents and routines: their settings, agreeing to them, and running them by hand.

use coterie_assistant::schedule::Schedule;
use coterie_content::audience::quoted_too_widely;
use coterie_content::view::presenter::{Presenter, Reference, optional, parsed};
use coterie_content::view::readers;
use coterie_model::{Fields, Id, Read, field, fields, kind};
use coterie_store::Item;

use super::agents::{self, AgentAction, Conduct, MOST_WINDOW};
use super::consent::{self, ENABLED, digest};
use super::job_list::Job;
use super::routines::{self, RUNNER, SCHEDULE, SINCE, TOOLS};
use crate::conversations::{messages, references};
use crate::prompting::attached;
use crate::runtime::prelude::*;
use crate::runtime::shapes::{self, Basics};

/// What agents and routines have in common.
#[derive(Serialize, TS, JsonSchema)]
pub struct Automation {
    pub id: String,
    pub title: String,
    /// An agent's instructions, or a routine's steps with a line of `---` between them.
    pub body: String,
    pub enabled: bool,
    pub model: Option<String>,
    pub target: Option<Reference>,
    /// Whether it may spend this person's key as it now stands.
    pub agreed: bool,
    /// Names this version, for `automation.agree`.
    pub digest: String,
}

fn automation(presenter: &Presenter, item: &Item) -> Result<Automation> {
    Ok(Automation {
        id: item.summary.id.to_string(),
        title: presenter.title(&item.summary),
        body: item.fields.text(field::BODY).into(),
        enabled: item.fields.flag(ENABLED),
        model: optional(&item.fields, "model"),
        target: references::to(presenter, &[item.fields.text(field::TARGET)])?.pop(),
        agreed: consent::is_agreed(presenter.view, item)?,
        digest: digest(item).to_string(),
    })
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct AutomationChanges {
    #[serde(flatten)]
    pub basics: Basics,
    pub enabled: Option<bool>,
    /// An empty one means the model in use.
    pub model: Option<String>,
    /// The document, or for a routine the conversation, that it writes to. An empty one means none.
    pub target: Option<String>,
}

impl AutomationChanges {
    /// One's own change to a version that one had agreed to needs no second yes.
    fn save(self, space: &Space, kind: &str, mut changes: Fields, check: impl Fn(&Item) -> Result<()>) -> Result<Item> {
        changes.retain(|_, value| !value.is_null());
        changes.extend(self.enabled.map(|enabled| (ENABLED.into(), enabled.into())));
        changes.extend(
            self.model
                .iter()
                .flat_map(|model| fields! {"model" => Some(model.trim()).filter(|model| !model.is_empty())}),
        );
        if let Some(target) = &self.target {
            let target = (!target.is_empty()).then(|| space.find(target)).transpose()?;
            let fits = |it: &coterie_store::Summary| {
                [kind::DOCUMENT, kind::CONTEXT].contains(&it.kind.as_str())
                    || (it.kind == kind::CONVERSATION && kind == kind::ROUTINE)
            };
            ErrorCode::Invalid.unless(
                target.as_ref().is_none_or(fits),
                "An agent writes to a document. A routine writes to a document or a conversation.",
            )?;
            changes.extend(fields! {field::TARGET => target.map(|it| it.id)});
        }
        if changes.get(SCHEDULE).is_some_and(|schedule| schedule == false) {
            changes.extend(fields! {SCHEDULE => ()});
        }
        let (was_agreed, item) = space.transaction(|| {
            let before = self.basics.id.as_deref().map(|id| space.load(&space.find_kind(id, kind)?)).transpose()?;
            Result::<_>::Ok((
                before.map_or(Ok(true), |before| consent::is_agreed(space, &before))?,
                self.basics.save(space, kind, changes).and_then(|item| check(&item).map(|()| item))?,
            ))
        })?;
        if was_agreed {
            consent::agree(space, &item)?;
        }
        Ok(item)
    }
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Agent {
    #[serde(flatten)]
    pub automation: Automation,
    #[serde(flatten)]
    pub conduct: Conduct,
}

fn agent(presenter: &Presenter, item: &Item) -> Result<Agent> {
    Ok(Agent { automation: automation(presenter, item)?, conduct: Conduct::of(item) })
}

pub fn list_agents(call: &Call, _: Empty) -> Result<Vec<Agent>> {
    shapes::all_of_kind(call, kind::AGENT, agent)
}

pub fn show_agent(call: &Call, args: ById) -> Result<Agent> {
    shapes::one_of_kind(call, &args.id, kind::AGENT, agent)
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct SaveAgent {
    #[serde(flatten)]
    pub changes: AutomationChanges,
    pub action: Option<AgentAction>,
    pub every: Option<u32>,
    pub window: Option<u32>,
    pub threshold: Option<u8>,
}

pub fn save_agent(call: &Call, SaveAgent { changes, action, every, window, threshold }: SaveAgent) -> Result<Agent> {
    let fits = every != Some(0) && window.is_none_or(|it| (1..=MOST_WINDOW).contains(&it)) && threshold <= Some(100);
    ErrorCode::Invalid.unless(
        fits,
        format!(
            "An agent runs every 1 or more replies, reads 1 to {MOST_WINDOW} messages, and has a threshold of 0 to 100."
        ),
    )?;
    let own = fields! {"action" => action, "every" => every, "window" => window, "threshold" => threshold};
    let item = changes.save(call.space()?, kind::AGENT, own, |_| Ok(()))?;
    agent(&Presenter::new(call.space()?)?, &item)
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Routine {
    #[serde(flatten)]
    pub automation: Automation,
    pub schedule: Option<Schedule>,
    pub next_run: Option<String>,
    /// The member whose device runs it on schedule.
    pub runner: Option<String>,
    pub contexts: Vec<Reference>,
    /// Whether the model is offered the tools that read the workspace.
    pub tools: bool,
    pub last_run: Option<Job>,
}

fn routine(presenter: &Presenter, item: &Item) -> Result<Routine> {
    let schedule: Option<Schedule> = parsed(&item.fields, SCHEDULE);
    let next =
        schedule.as_ref().filter(|_| item.fields.flag(ENABLED)).and_then(|it| it.next_after(presenter.view.now()));
    let runner = parsed(&item.fields, RUNNER).map(|runner| presenter.people.name(&runner));
    Ok(Routine {
        automation: automation(presenter, item)?,
        schedule,
        next_run: next.map(input::time),
        runner,
        contexts: references::to(presenter, &item.fields.texts(field::CONTEXTS))?,
        tools: item.fields.flag(TOOLS),
        last_run: Job::last_under(presenter, &item.summary)?,
    })
}

pub fn list_routines(call: &Call, _: Empty) -> Result<Vec<Routine>> {
    shapes::all_of_kind(call, kind::ROUTINE, routine)
}

pub fn show_routine(call: &Call, args: ById) -> Result<Routine> {
    shapes::one_of_kind(call, &args.id, kind::ROUTINE, routine)
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct SaveRoutine {
    #[serde(flatten)]
    pub changes: AutomationChanges,
    pub schedule: Option<Schedule>,
    /// Takes the schedule off, so that it runs only by hand.
    pub by_hand: Option<bool>,
    /// A member's name. Without one, whoever first gives it a schedule.
    pub runner: Option<String>,
    /// Replaces what it has attached. A folder is searched, not sent whole.
    pub contexts: Option<Vec<String>>,
    pub tools: Option<bool>,
}

pub fn save_routine(call: &Call, args: SaveRoutine) -> Result<Routine> {
    let (space, presenter) = (call.space()?, Presenter::new(call.space()?)?);
    let before = args
        .changes
        .basics
        .id
        .as_deref()
        .map(|id| space.load(&space.find(id)?))
        .transpose()?
        .map(|it| it.fields)
        .unwrap_or_default();
    let schedule = args.schedule.map(Schedule::checked).transpose()?;
    let has_runner = parsed(&before, RUNNER).is_some_and(|runner| {
        space.is_me(&runner) || space.access().state().role(&space.access().state().present_self(&runner)).is_some()
    });
    let runner =
        args.runner.map(|name| presenter.people.find(&name)).transpose()?.or((!has_runner).then(|| space.me().id()));
    let starts = (schedule.is_some() && schedule != parsed(&before, SCHEDULE))
        || (args.changes.enabled == Some(true) && !before.flag(ENABLED));
    let contexts = args.contexts.map(|ids| attached::attachable(space, &ids)).transpose()?;
    let listed = contexts.clone().map(|given| attached::replaced(space, &before, field::CONTEXTS, given));
    let mut own = fields! {field::CONTEXTS => listed, TOOLS => args.tools, SCHEDULE => schedule, RUNNER => runner, SINCE => starts.then(|| space.now())};
    own.extend((args.by_hand == Some(true)).then(|| (SCHEDULE.into(), false.into())));
    let check = |item: &Item| {
        let added: Vec<String> = contexts
            .iter()
            .flatten()
            .filter(|id| !before.texts(field::CONTEXTS).contains(&id.as_str()))
            .cloned()
            .collect();
        quoted_too_widely(space, &added, item.summary.scope).first().map_or(Ok(()), |it| {
Err(ErrorCode::Forbidden.because(format!("Not everyone who can read this routine's output may read \"{}\". Make the routine private or restricted first.", it.title)))
})
    };
    routine(&presenter, &args.changes.save(space, kind::ROUTINE, own, check)?)
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct Agree {
    pub id: String,
    /// The digest of the version that was read, or the start of it.
    pub digest: String,
}

pub fn agree(call: &Call, args: Agree) -> Result<Empty> {
    let space = call.space()?;
    let item = space.load(&space.find(&args.id)?)?;
    let is_same = args.digest.len() >= 16 && digest(&item).to_string().starts_with(&args.digest);
    ErrorCode::Conflict.unless(is_same, "It has changed since you read it. Read it again before you agree.")?;
    consent::agree(space, &item).map(|()| Empty {})
}

fn runnable(view: &View, id: &str, kind: &str) -> Result<Item> {
    let item = view.load(&view.find_kind(id, kind)?)?;
    let message = format!("Someone else wrote or changed this {kind}. Read it, and agree to that version first.");
    ErrorCode::Forbidden.unless(consent::is_agreed(view, &item)?, message).map(|()| item)
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct RunAgent {
    pub id: String,
    pub conversation: String,
}

pub fn run_agent(call: &Call, args: RunAgent) -> Result<Job> {
    let space = call.space()?;
    let (agent, conversation) = (
        runnable(space, &args.id, kind::AGENT)?,
        space.load(&space.find_kind(&args.conversation, kind::CONVERSATION)?)?,
    );
    ErrorCode::Forbidden.unless(
        readers::may_flow(space, agent.summary.scope, conversation.summary.scope),
        "Not everyone in that conversation may read this agent.",
    )?;
    let job = agents::run_agent(
        space,
        &agent,
        &conversation.summary,
        messages::reply_point(space, &conversation, None)?,
        None,
    )?;
    Job::find(space, &conversation.summary, job)
}

pub fn run_routine(call: &Call, args: ById) -> Result<Job> {
    let (space, job) = (call.space()?, Id::random());
    space.require_writable(space.find(&args.id)?.scope)?;
    let routine = runnable(space, &args.id, kind::ROUTINE)?;
    routines::run_routine(space, &routine, job)?;
    Job::find(space, &routine.summary, job)
}

pub fn run_due(call: &Call, _: Empty) -> Result<Count> {
    Ok(Count { count: routines::run_due_routines(call.space()?)? })
}
