//! Reminders, and telling their assignee when one is due.

use std::collections::BTreeMap;

use coterie_assistant::schedule::Schedule;
use coterie_content::view::presenter::{Presenter, parsed};
use coterie_content::view::readers;
use coterie_keys::Signer;
use coterie_model::{Fields, Id, Read, field, fields, kind};
use coterie_store::{Filter, Item};

use super::routines::SCHEDULE;
use crate::runtime::events::Event;
use crate::runtime::prelude::*;
use crate::runtime::shapes::{Basics, all_of_kind, one_of_kind};

const ASSIGNEE: &str = "assignee";
/// Every time up to this one has been dealt with.
const DONE_TO: &str = "_done_to";
const TOLD: &str = "reminders_told";

#[derive(Serialize, TS, JsonSchema)]
pub struct Reminder {
    pub id: String,
    pub title: String,
    pub body: String,
    pub schedule: Option<Schedule>,
    /// The first time that has not been dealt with.
    pub due: Option<String>,
    pub overdue: bool,
    pub done: bool,
    pub assignee: String,
    pub writable: bool,
}

fn due(fields: &Fields) -> Option<i64> {
    parsed::<Schedule>(fields, SCHEDULE)?.next_after(fields.number(DONE_TO).unwrap_or(i64::MIN))
}

fn assignee(item: &Item) -> Signer {
    parsed(&item.fields, ASSIGNEE).unwrap_or(item.summary.author)
}

fn reminder(presenter: &Presenter, item: &Item) -> Result<Reminder> {
    let due = due(&item.fields);
    Ok(Reminder {
        id: item.summary.id.to_string(),
        title: presenter.title(&item.summary),
        body: item.fields.text(field::BODY).into(),
        schedule: parsed(&item.fields, SCHEDULE),
        due: due.map(input::time),
        overdue: due.is_some_and(|due| due <= presenter.view.now()),
        done: due.is_none() && item.fields.contains_key(DONE_TO),
        assignee: presenter.people.name(&assignee(item)),
        writable: presenter.view.may_write(item.summary.scope),
    })
}

pub fn list(call: &Call, _: Empty) -> Result<Vec<Reminder>> {
    let mut all = all_of_kind(call, kind::REMINDER, reminder)?;
    all.sort_by_key(|it| (it.done, it.due.is_none(), it.due.clone()));
    Ok(all)
}

pub fn show(call: &Call, args: ById) -> Result<Reminder> {
    one_of_kind(call, &args.id, kind::REMINDER, reminder)
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct SaveReminder {
    #[serde(flatten)]
    pub basics: Basics,
    pub schedule: Option<Schedule>,
    /// A member's name. Without one, its author.
    pub assignee: Option<String>,
    /// One that repeats moves on to its next time.
    pub done: Option<bool>,
}

pub fn save(call: &Call, args: SaveReminder) -> Result<Reminder> {
    let (space, presenter) = (call.space()?, Presenter::new(call.space()?)?);
    space.transaction(|| {
        let before = args
            .basics
            .id
            .as_deref()
            .map(|id| space.load(&space.find(id)?))
            .transpose()?
            .map(|it| it.fields)
            .unwrap_or_default();
        let mut changes = Fields::new();
        if let Some(schedule) = args
            .schedule
            .map(Schedule::checked)
            .transpose()?
            .filter(|new| Some(new) != parsed(&before, SCHEDULE).as_ref())
        {
            changes.extend(fields! {SCHEDULE => schedule, DONE_TO => ()});
        }
        changes.extend(
            args.done
                .into_iter()
                .flat_map(|done| fields! {DONE_TO => done.then(|| due(&before).unwrap_or_default().max(space.now()))}),
        );
        let who = args.assignee.map(|name| presenter.people.find(&name)).transpose()?;
        changes.extend(who.into_iter().flat_map(|who| fields! {ASSIGNEE => who}));
        let item = args.basics.save(space, kind::REMINDER, changes)?;
        let can_see = who.is_none_or(|who| readers::of(space, item.summary.scope).contains(&who));
        ErrorCode::Invalid.unless(can_see, "That member cannot see this reminder. Give them access first.")?;
        reminder(&presenter, &item)
    })
}

/// Each time is told once on each of the assignee's devices.
pub fn tell_due_reminders(space: &Space) -> Result<()> {
    let (told, mut due_now): (BTreeMap<Id, i64>, _) = (space.store().meta(TOLD)?.unwrap_or_default(), BTreeMap::new());
    for summary in space.store().list(&Filter { kind: Some(kind::REMINDER.into()), ..Filter::default() })? {
        let item = space.load(&summary)?;
        let latest = parsed::<Schedule>(&item.fields, SCHEDULE).and_then(|schedule| schedule.latest_by(space.now()));
        let is_mine = space.is_me(&assignee(&item)) && space.may_read(summary.scope) && summary.conflict.is_none();
        let Some(latest) = latest.filter(|latest| is_mine && Some(*latest) > item.fields.number(DONE_TO)) else {
            continue;
        };
        due_now.insert(summary.id, latest);
        if told.get(&summary.id) != Some(&latest) {
            space.app.events.emit(Event::Reminder {
                workspace: space.entry.slug.clone(),
                id: summary.id.to_string(),
                title: summary.title,
            });
        }
    }
    if due_now == told { Ok(()) } else { Ok(space.store().set_meta(TOLD, &due_now)?) }
}
