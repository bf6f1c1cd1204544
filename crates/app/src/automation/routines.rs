//! Running routines, by hand and when they are due.

use coterie_assistant::schedule::Schedule;
use coterie_assistant::{Prompt, Turn, chores};
use coterie_model::{Id, Read, Unit, field, fields, kind};
use coterie_store::{Filter, Item};

use super::consent::ENABLED;
use super::jobs::OUTPUT;
use crate::error::{ErrorCode, Result};
use crate::presenter::parsed;
use crate::runtime::space::Space;

pub const SCHEDULE: &str = "schedule";
/// The member on whose device, and with whose key, it runs.
pub const RUNNER: &str = "runner";
/// When the schedule was last set or switched on. Earlier times were not missed.
pub const SINCE: &str = "_since";
/// How long a person's other devices leave a run to the one that agreed to it.
const STAND_IN_AFTER_MS: i64 = 15 * 60_000;
const MOST_STEPS: usize = 50;

impl Space {
    /// Each step sees the earlier ones and their answers. False if this job has already run.
    pub fn run_routine(&self, routine: &Item, job: Id) -> Result<bool> {
        self.run_job(routine.summary.id, job, &routine.summary, |kept, usage| {
            let (chosen, steps) = (self.model_of(routine, None)?, chores::steps(routine.fields.text(field::BODY)));
            ErrorCode::Invalid
                .unless((1..=MOST_STEPS).contains(&steps.len()), format!("A routine has 1 to {MOST_STEPS} steps."))?;
            let (target, mut prompt, mut answer) =
                (self.target_of(routine, &routine.summary)?, Prompt::default(), String::new());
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
                    self.transaction(|| {
                        let (id, end) =
                            (conversation.summary.id, self.reply_point(&self.load(&conversation.summary)?, None)?);
                        let asked =
                            self.append_message(id, end, fields! {field::ROLE => "user", field::BODY => step})?;
                        self.append_message(
                            id,
                            Some(asked),
                            fields! {field::ROLE => "assistant", field::BODY => answer, field::MODEL => chosen.model},
                        )
                    })?;
                }
            }
            let Some(document) = into(kind::DOCUMENT) else { return Ok(()) };
            self.transaction(|| {
                let body =
                    format!("{}\n\n{answer}\n", self.load(&document.summary)?.fields.text(field::BODY).trim_end());
                self.save(Unit::item(document.summary.id), None, fields! {field::BODY => body.trim_start_matches('\n')})
                    .map(drop)
            })
        })
    }

    /// This member's routines whose latest time has no job. A job's id follows from its time, so however many times
    /// were missed there is one run.
    pub fn due_routines(&self) -> Result<Vec<(Item, Id)>> {
        let mut due = Vec::new();
        for routine in self.store.list(&Filter { kind: Some(kind::ROUTINE.into()), ..Filter::default() })? {
            let routine = self.load(&routine)?;
            let (fields, summary) = (&routine.fields, &routine.summary);
            let is_mine =
                fields.flag(ENABLED) && fields.text(RUNNER) == self.me.id().to_string() && summary.conflict.is_none();
            let time = parsed::<Schedule>(fields, SCHEDULE).and_then(|schedule| schedule.latest_by(self.now()));
            let Some(time) =
                time.filter(|time| is_mine && Some(*time) >= fields.number(SINCE) && self.may_write(summary.scope))
            else {
                continue;
            };
            let job = Id::named(&format!("{} {time}", summary.id));
            if self.store.state(Unit::record(summary.id, job))?.is_none() && self.is_agreed(&routine)? {
                let is_lead = self.consent(&routine)?.map(|consent| consent.device) == Some(self.account.device.id()?);
                due.extend((is_lead || self.now() - time >= STAND_IN_AFTER_MS).then_some((routine, job)));
            }
        }
        Ok(due)
    }

    /// Says how many ran.
    pub fn run_due_routines(&self) -> Result<usize> {
        if !self.due_routines()?.is_empty() {
            self.catch_up()?;
        }
        self.due_routines()?.iter().map(|(routine, job)| self.run_routine(routine, *job).map(usize::from)).sum()
    }
}
