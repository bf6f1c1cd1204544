//! Running routines, by hand and when they are due.

use coterie_assistant::schedule::Schedule;
use coterie_assistant::{Prompt, Turn, chores};
use coterie_content::view::View;
use coterie_content::view::presenter::parsed;
use coterie_content::writing;
use coterie_error::{ErrorCode, Result};
use coterie_model::{Id, Read, Unit, field, fields, kind};
use coterie_store::{Filter, Item};

use super::consent::{self, ENABLED};
use super::jobs::{self, OUTPUT};
use crate::conversations::messages;
use crate::runtime::space::Space;
use crate::syncing::rounds;

pub const SCHEDULE: &str = "schedule";
/// The member on whose device, and with whose key, it runs.
pub const RUNNER: &str = "runner";
/// When the schedule was last set or switched on. Earlier times were not missed.
pub const SINCE: &str = "_since";
/// How long a person's other devices leave a run to the one that agreed to it.
const STAND_IN_AFTER_MS: i64 = 15 * 60_000;
const MOST_STEPS: usize = 50;

/// Each step sees the earlier ones and their answers. False if this job has already run.
pub fn run_routine(space: &Space, routine: &Item, job: Id) -> Result<bool> {
    jobs::run_job(space, routine.summary.id, job, &routine.summary, |kept, usage| {
        let (chosen, steps) = (jobs::model_of(space, routine, None)?, chores::steps(routine.fields.text(field::BODY)));
        ErrorCode::Invalid
            .unless((1..=MOST_STEPS).contains(&steps.len()), format!("A routine has 1 to {MOST_STEPS} steps."))?;
        let (target, mut prompt, mut answer) =
            (jobs::target_of(space, routine, &routine.summary)?, Prompt::default(), String::new());
        let into = |kind: &str| {
            target.as_ref().filter(|it| (it.summary.kind == kind::CONVERSATION) == (kind == kind::CONVERSATION))
        };
        for step in steps {
            prompt.turns.push(Turn::user(&step));
            let reply = chosen.ask(prompt.clone())?;
            *usage += reply.usage;
            answer = reply.text;
            prompt.turns.push(Turn::Assistant(answer.clone()));
            kept.insert(OUTPUT.into(), answer.clone().into());
            if let Some(conversation) = into(kind::CONVERSATION) {
                space.transaction(|| {
                    let (id, end) = (
                        conversation.summary.id,
                        messages::reply_point(space, &space.load(&conversation.summary)?, None)?,
                    );
                    let asked =
                        messages::append_message(space, id, end, fields! {field::ROLE => "user", field::BODY => step})?;
                    messages::append_message(
                        space,
                        id,
                        Some(asked),
                        fields! {field::ROLE => "assistant", field::BODY => answer, field::MODEL => chosen.model},
                    )
                })?;
            }
        }
        let Some(document) = into(kind::DOCUMENT) else { return Ok(()) };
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
    })
}

/// This member's routines whose latest time has no job. A job's id follows from its time, so however many times
/// were missed there is one run.
pub fn due_routines(view: &View) -> Result<Vec<(Item, Id)>> {
    let mut due = Vec::new();
    for routine in view.store().list(&Filter { kind: Some(kind::ROUTINE.into()), ..Filter::default() })? {
        let routine = view.load(&routine)?;
        let (fields, summary) = (&routine.fields, &routine.summary);
        let is_mine =
            fields.flag(ENABLED) && fields.text(RUNNER) == view.me().id().to_string() && summary.conflict.is_none();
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
