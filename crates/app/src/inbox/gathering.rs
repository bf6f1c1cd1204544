//! Gathering the inbox.

use crate::syncing::taking_over;
use coterie_access::Role;
use coterie_content::view::mentions::Names;
use coterie_content::view::presenter::{Presenter, Reference};
use coterie_model::{Read, field, kind};
use coterie_store::Filter;

use crate::automation::reminders;
use crate::runtime::events::Event;
use crate::runtime::prelude::*;
use crate::sharing::asking_to_join;

const MOST_SEEN: usize = 50;
const CHARS_BEFORE: usize = 60;
const CHARS: usize = 240;
const DISMISSED: &str = "replacements_dismissed";

#[derive(Clone, Copy, Serialize, TS, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Reason {
    Mention,
    CommentMention,
    Conflict,
    Request,
    Reminder,
    /// An admin or the owner has replaced their account, and the safety code is to be compared.
    Replacement,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct InboxEntry {
    /// The message's, the comment's, the copy's, the request's or the reminder's.
    pub id: String,
    pub reason: Reason,
    /// Null for a request to join, and for a replaced account.
    pub item: Option<Reference>,
    pub by: String,
    pub at: String,
    /// For a mention, the words around it. For a replaced account, what to do.
    pub text: String,
    /// False for a mention that has been seen. The others stay until they are dealt with.
    pub waiting: bool,
}

fn words_around(text: &str, mention: &str) -> String {
    let at = text.find(mention).unwrap_or_default();
    let start = text[..at].char_indices().rev().nth(CHARS_BEFORE).map_or(0, |(start, _)| start);
    (start > 0).then_some('…').into_iter().chain(text[start..].chars().take(CHARS)).collect()
}

fn mentions(presenter: &Presenter) -> Result<Vec<InboxEntry>> {
    let (view, names, me) = (presenter.view, Names::of(&presenter.people), presenter.view.me().id());
    let (mut all, mut seen) = (Vec::new(), 0);
    for it in view.store().mentioning(&me)? {
        if it.is_seen && seen == MOST_SEEN {
            continue;
        }
        let record = view.store().find_record(it.item, it.record)?.filter(|it| !it.fields.contains_key(field::TRASHED));
        let Some(record) = record else { continue };
        let text = record.fields.text(field::BODY);
        let Some(mention) = names.mentioned_in(text).into_iter().find(|mention| mention.member == me) else { continue };
        let Some(item) = view.visible(it.item)?.filter(|item| item.trashed.is_none()) else { continue };
        seen += usize::from(it.is_seen);
        all.push(InboxEntry {
            id: it.record.to_string(),
            reason: if record.fields.text(field::KIND) == kind::COMMENT {
                Reason::CommentMention
            } else {
                Reason::Mention
            },
            item: Some(presenter.reference(&item)),
            by: presenter.people.name(&record.link.author),
            at: input::time(record.link.created),
            text: words_around(text, mention.written),
            waiting: !it.is_seen,
        });
    }
    Ok(all)
}

pub fn list(call: &Call, _: Empty) -> Result<Vec<InboxEntry>> {
    let (space, presenter) = (call.space()?, Presenter::new(call.space()?)?);
    let entry = |reason, id, item, by, at| InboxEntry { id, reason, item, by, at, text: String::new(), waiting: true };
    let mut all = space.store().reading(|| mentions(&presenter))?;
    for copy in space.store().list(&Filter { copies_only: true, ..space.filter()? })? {
        if let Some(conflict) = copy.conflict.as_ref().filter(|_| space.may_write(copy.scope)) {
            let item = Reference { title: conflict.title.clone(), ..presenter.reference(&copy) };
            let by = presenter.people.name(&conflict.by);
            all.push(entry(Reason::Conflict, item.id.clone(), Some(item), by, input::time(conflict.at)));
        }
    }
    if space.role() >= Some(Role::Admin) {
        let requests = asking_to_join::list(call, Empty {})?;
        all.extend(requests.into_iter().map(|it| entry(Reason::Request, it.id, None, it.name, it.at)));
    }
    let dismissed: Vec<String> = space.store().meta(DISMISSED)?.unwrap_or_default();
    for it in taking_over::self_approved(space)?.into_iter().filter(|it| !dismissed.contains(&it.record.to_string())) {
        let (id, by) = (it.record.to_string(), presenter.people.name(&it.heir));
        all.push(InboxEntry { text: it.advice, ..entry(Reason::Replacement, id, None, by, input::time(it.at)) });
    }
    let me = presenter.people.name(&space.me().id());
    for it in reminders::list(call, Empty {})?.into_iter().filter(|it| it.overdue && it.assignee == me) {
        let item = Reference { id: it.id.clone(), kind: kind::REMINDER.into(), title: it.title };
        all.push(entry(Reason::Reminder, it.id, Some(item), it.assignee, it.due.unwrap_or_default()));
    }
    all.sort_by(|a, b| b.at.cmp(&a.at));
    Ok(all)
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct MarkSeen {
    pub id: Option<String>,
}

pub fn mark_seen(call: &Call, args: MarkSeen) -> Result<Empty> {
    let space = call.space()?;
    if space.store().mark_mentions_seen(args.id.map(|id| space.find(&id)).transpose()?.map(|item| item.id), None)? {
        call.app.events.emit(Event::Changed { workspace: space.entry.slug.clone() });
    }
    Ok(Empty {})
}

pub fn dismiss(call: &Call, args: ById) -> Result<Empty> {
    let space = call.space()?;
    let is_listed = taking_over::self_approved(space)?.iter().any(|it| it.record.to_string() == args.id);
    ErrorCode::NotFound.unless(is_listed, "No replaced account in the inbox has that id.")?;
    let dismissed: Vec<String> = space.store().meta(DISMISSED)?.unwrap_or_default();
    space.store().set_meta(DISMISSED, &[dismissed, vec![args.id]].concat())?;
    call.app.events.emit(Event::Changed { workspace: space.entry.slug.clone() });
    Ok(Empty {})
}
