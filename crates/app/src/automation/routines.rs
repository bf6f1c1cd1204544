//! Running routines, by hand and when they are due.

use coterie_assistant::schedule::Schedule;
use coterie_assistant::{Answer, Attendant, Image, Question, Reply, ToolCall, Turn, chores};
use coterie_content::view::View;
use coterie_content::view::presenter::parsed;
use coterie_content::writing;
use coterie_error::{ErrorCode, Result};
use coterie_model::{Id, Read, Unit, field, fields, kind};
use coterie_store::{Filter, Item};

use super::consent::{self, ENABLED};
use super::jobs;
use crate::conversations::messages;
use crate::memory::{quoting::Recalled, recall};
use crate::models::choosing::{self, Chosen};
use crate::models::pinning::{self, ANSWERED_BY, Stamp};
use crate::prompting::attached;
use crate::runtime::call::Call;
use crate::runtime::space::Space;
use crate::syncing::rounds;
use crate::tools::workspace_tools::{self, Step, Workbench};

pub const SCHEDULE: &str = "schedule";
/// The member on whose device, and with whose key, it runs.
pub const RUNNER: &str = "runner";
/// When the schedule was last set or switched on. Earlier times were not missed.
pub const SINCE: &str = "_since";
/// Whether the model is offered the tools that read the workspace.
pub const TOOLS: &str = "tools";
/// How long a person's other devices leave a run to the one that agreed to it.
const STAND_IN_AFTER_MS: i64 = 15 * 60_000;
const MOST_STEPS: usize = 50;

/// No one is there to be asked, so nothing is changed.
struct Reading<'a>(Option<Workbench<'a>>);

impl Attendant for Reading<'_> {
    fn goes_on(&mut self, _: &Answer, _: &Reply) -> bool {
        true
    }

    fn run(&mut self, call: &ToolCall, so_far: &Answer) -> (String, Vec<Image>) {
        let text = match self.0.as_ref().map(|bench| bench.plan(call, so_far)) {
            Some(Ok((_, Step::Answer(answer)))) => answer.to_string(),
            Some(Err(error)) => format!("Error: {error}"),
            Some(Ok((_, Step::Change(_)))) | None => "Error: There is no such tool.".into(),
        };
        (text, Vec::new())
    }
}

fn add_exchange(space: &Space, conversation: &Item, step: &str, answer: &str, chosen: &Chosen) -> Result<()> {
    space.transaction(|| {
        let (id, end) = (conversation.summary.id, messages::reply_point(space, &space.load(&conversation.summary)?, None)?);
        let asked = messages::append_message(space, id, end, fields! {field::ROLE => "user", field::BODY => step})?;
        // The model has not read the conversation, so this does not make it one of its readers.
        let held = pinning::last_used(space, conversation)?.unwrap_or_else(|| Stamp::of(space, chosen));
        let reply = fields! {field::ROLE => "assistant", field::BODY => answer, field::MODEL => chosen.model, ANSWERED_BY => held};
        messages::append_message(space, id, Some(asked), reply).map(drop)
    })
}

fn add_to_document(space: &Space, document: &Item, answer: &str) -> Result<()> {
    space.transaction(|| {
        let body = format!("{}\n\n{answer}\n", space.load(&document.summary)?.fields.text(field::BODY).trim_end());
        writing::save(
            space,
            Unit::item(document.summary.id),
            None,
            fields! {field::BODY => body.trim_start_matches('\n')},
        )
        .map(drop)
    })
}

/// Each step sees the earlier ones and their answers. It reads only what all who can read the routine can, since its
/// output is as readable as it is. False if this job has already run.
pub fn run_routine(space: &Space, routine: &Item, job: Id) -> Result<bool> {
    let (summary, fields) = (&routine.summary, &routine.fields);
    jobs::run_job(space, summary.id, job, summary, |kept, spent| {
        let (chosen, steps) =
            (choosing::choose(space, None, Some(fields.text("model")))?, chores::steps(fields.text(field::BODY)));
        ErrorCode::Invalid
            .unless((1..=MOST_STEPS).contains(&steps.len()), format!("A routine has 1 to {MOST_STEPS} steps."))?;
        jobs::target_of(space, routine, summary)?;
        chosen.find_where_it_runs(space);
        let (attached, mut asker) = (attached::read(space, fields, summary.scope, &[])?, chosen.asker(space, || true));
        spent.notices.clone_from(&attached.notices);
        let (call, mut prompt) =
            (Call::new(&space.app, "routine.run", Some(&space.entry.slug), None), attached.prompt(space));
        let bench = || Workbench::new(&call, &chosen, summary.scope, asker.window(&chosen.sampling), &attached);
        let (mut reading, reach) =
            (Reading(fields.flag(TOOLS).then(bench).transpose()?), attached.reach(space, &chosen)?);
        prompt.tools.extend(reading.0.iter().flat_map(|_| workspace_tools::offered(false)));
        for (number, step) in steps.iter().enumerate() {
            let notes =
                recall::passages_for(space, step, &reach, &mut spent.notices)?.iter().map(Recalled::note).collect();
            prompt.turns.push(Turn::User(Question { text: step.clone(), notes, ..Question::default() }));
            if number == 0 {
                attached.add_images(&mut prompt);
            }
            let answer = chosen.conclude(space, &mut asker, prompt.clone(), &mut reading, spent)?;
            kept.extend(fields! {field::OUTPUT => answer, field::SEARCHED => true});
            // Access may have changed while the model was at work.
            match jobs::target_of(space, routine, &space.find(&summary.id.to_string())?)? {
                Some(chat) if chat.summary.kind == kind::CONVERSATION => {
                    add_exchange(space, &chat, step, &answer, &chosen)?
                }
                Some(document) if number + 1 == steps.len() => add_to_document(space, &document, &answer)?,
                _ => {}
            }
            prompt.turns.push(Turn::Assistant(answer));
        }
        Ok(())
    })
}

/// This member's routines whose latest time has no job. A job's id follows from its time, so however many times
/// were missed there is one run.
pub fn due_routines(view: &View) -> Result<Vec<(Item, Id)>> {
    let mut due = Vec::new();
    for routine in view.store().list(&Filter { kind: Some(kind::ROUTINE.into()), ..Filter::default() })? {
        let routine = view.load(&routine)?;
        let (fields, summary) = (&routine.fields, &routine.summary);
        let is_mine = fields.flag(ENABLED)
            && parsed(fields, RUNNER).is_some_and(|runner| view.is_me(&runner))
            && summary.conflict.is_none();
        let time = parsed::<Schedule>(fields, SCHEDULE).and_then(|schedule| schedule.latest_by(view.now()));
        let Some(time) =
            time.filter(|time| is_mine && Some(*time) >= fields.number(SINCE) && view.may_write(summary.scope))
        else {
            continue;
        };
        let job = Id::named(&format!("{} {time}", summary.id));
        if view.store().state(Unit::record(summary.id, job))?.is_none() && consent::is_agreed(view, &routine)? {
            let is_lead =
                consent::given_to(view, &routine)?.map(|consent| consent.device) == Some(view.account.device.id()?);
            due.extend((is_lead || view.now() - time >= STAND_IN_AFTER_MS).then_some((routine, job)));
        }
    }
    Ok(due)
}

/// Says how many ran.
pub fn run_due_routines(space: &Space) -> Result<usize> {
    if !due_routines(space)?.is_empty() {
        rounds::catch_up(space)?;
    }
    due_routines(space)?.iter().map(|(routine, job)| run_routine(space, routine, *job).map(usize::from)).sum()
}
