//! The runs of agents and routines.

use coterie_assistant::Usage;
use coterie_content::view::presenter::{Presenter, Reference, optional, parsed};
use coterie_model::{Id, Read, field};
use coterie_store::{Record, Summary};

use super::agents::Alert;
use super::jobs::{ALERT, RAN, RUNNING};
use crate::conversations::references;
use crate::conversations::showing::{ERROR, NOTICES, USAGE};
use crate::runtime::prelude::*;
use crate::runtime::working;

const USUAL_LIMIT: u32 = 200;

#[derive(Serialize, TS, JsonSchema)]
pub struct Job {
    pub id: String,
    /// The agent or the routine, unless it is gone.
    pub ran: Option<Reference>,
    /// The conversation that an agent read, or the routine itself.
    pub on: Reference,
    pub by: String,
    pub at: String,
    /// `running`, `done`, `failed` or `interrupted`.
    pub status: String,
    pub output: Option<String>,
    pub error: Option<String>,
    /// What was adapted or left out for the model.
    pub notices: Vec<String>,
    pub usage: Option<Usage>,
    pub alert: Option<Alert>,
}

impl Job {
    fn new(presenter: &Presenter, under: &Summary, Record { link, fields, .. }: Record) -> Result<Self> {
        let is_abandoned = fields.text(field::STATUS) == RUNNING && !working::is_being_worked_on(presenter.view, &link);
        Ok(Self {
            id: link.id.to_string(),
            ran: references::to(presenter, &[fields.text(RAN)])?.pop(),
            on: presenter.reference(under),
            by: presenter.people.name(&link.author),
            at: input::time(link.created),
            status: if is_abandoned { "interrupted" } else { fields.text(field::STATUS) }.into(),
            output: optional(&fields, field::OUTPUT),
            error: optional(&fields, ERROR),
            notices: parsed(&fields, NOTICES).unwrap_or_default(),
            usage: parsed(&fields, USAGE),
            alert: parsed(&fields, ALERT),
        })
    }

    pub fn last_under(presenter: &Presenter, under: &Summary) -> Result<Option<Self>> {
        let store = presenter.view.store();
        let last = store.links(under.id, Some(coterie_model::kind::JOB))?.pop();
        last.map(|link| Self::new(presenter, under, store.record(link)?)).transpose()
    }

    pub fn find(space: &Space, under: &Summary, id: Id) -> Result<Self> {
        Self::new(
            &Presenter::new(space)?,
            under,
            space.store().find_record(under.id, id)?.ok_or(coterie_store::Error::Erased)?,
        )
    }
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct ListJobs {
    /// Only those of this agent, routine or conversation.
    pub item: Option<String>,
    pub alerts_only: Option<bool>,
    pub limit: Option<u32>,
}

pub fn list(call: &Call, args: ListJobs) -> Result<Vec<Job>> {
    let space = call.space()?;
    let (presenter, filter, mut jobs) = (Presenter::new(space)?, space.filter()?, Vec::new());
    let wanted = args.item.map(|id| space.find(&id)).transpose()?;
    space.store().reading(|| {
        for (under, link) in space.store().jobs()? {
            if jobs.len() >= args.limit.unwrap_or(USUAL_LIMIT) as usize {
                break;
            }
            if wanted.as_ref().is_some_and(|it| it.id != under && it.kind != coterie_model::kind::AGENT) {
                continue;
            }
            let record = space.store().record(link)?;
            let is_wanted = wanted.as_ref().is_none_or(|it| it.id == under || Some(it.id) == record.fields.id(RAN));
            if is_wanted
                && (args.alerts_only != Some(true) || record.fields.contains_key(ALERT))
                && let Some(under) = space.store().summary(under)?.filter(|item| filter.admits(item))
            {
                jobs.push(Job::new(&presenter, &under, record)?);
            }
        }
        Ok(jobs)
    })
}
