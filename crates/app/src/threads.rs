//! A conversation's messages as people see them.

use std::collections::HashMap;

use coterie_access::Role;
use coterie_assistant::Usage;
use coterie_keys::Signer;
use coterie_model::tree::Thread;
use coterie_model::{Fields, Id, Read, Unit, drop_deleted, field, kind};
use coterie_store::{Link, Summary};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::attachments::{MEDIA_TYPE, NAME, attachments, blob_of};
use crate::chat::approvals;
use crate::conversations::receipts;
use crate::error::{ErrorCode, Result};
use crate::input::time;
use crate::presenter::{Presenter, Reference, optional, parsed};
use crate::runtime::space::Space;
use crate::{audience, scopes};

pub const STREAMING: &str = "streaming";
pub const ERROR: &str = "_error";
pub const USAGE: &str = "_usage";
pub const NOTICES: &str = "_notices";
pub const USED: &str = "_used";
pub const TOOLS: &str = "_tools";
pub const EMOJI: &str = "emoji";
/// On a conversation between people, with no model.
pub const PEOPLE: &str = "_people";

#[derive(Serialize, TS, JsonSchema)]
pub struct Attachment {
    pub name: String,
    pub media_type: String,
    /// For `file.read` and `file.save`. Null where only the name or the text was kept.
    pub id: Option<String>,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Branch {
    pub id: String,
    pub author: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, TS, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum ToolOutcome {
    Done,
    Refused,
    Failed,
}

#[derive(Serialize, Deserialize, TS, JsonSchema)]
pub struct ToolUse {
    pub action: String,
    pub outcome: ToolOutcome,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Reaction {
    pub emoji: String,
    pub by: Vec<String>,
    pub mine: bool,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Message {
    pub id: String,
    pub parent: Option<String>,
    pub role: String,
    pub text: String,
    pub author: String,
    pub mine: bool,
    /// `complete`, `streaming`, `stopped` or `interrupted`.
    pub status: String,
    /// Why it was interrupted.
    pub error: Option<String>,
    pub at: String,
    pub model: Option<String>,
    pub reasoning: Option<String>,
    pub usage: Option<Usage>,
    /// What was attached or recalled for this reply, as far as this member may see it.
    pub used: Vec<Reference>,
    pub notices: Vec<String>,
    pub tools: Vec<ToolUse>,
    pub attachments: Vec<Attachment>,
    pub reactions: Vec<Reaction>,
    /// The other members who have read up to exactly here.
    pub seen_by: Vec<String>,
    /// All the alternatives at this point of the tree, this message included, oldest first.
    pub branches: Vec<Branch>,
}

/// A conversation's messages, without their text.
pub struct Tree {
    pub item: Id,
    pub thread: Thread,
    pub links: HashMap<Id, Link>,
}

impl Tree {
    pub fn find(&self, message: &str) -> Result<Id> {
        let found = message.parse().ok().filter(|id| self.links.contains_key(id));
        found.ok_or_else(|| ErrorCode::NotFound.because("There is no such message in this conversation."))
    }
}

/// The item whose records this one shows. A copy shows its original's until it is kept, unless it has more
/// readers.
pub fn records_of(space: &Space, item: &Summary) -> Result<Id> {
    let original = item.conflict.as_ref().map(|conflict| space.visible(conflict.from)).transpose()?.flatten();
    Ok(original
        .filter(|original| audience::may_flow(space, original.scope, item.scope))
        .map_or(item.id, |original| original.id))
}

/// Gives `to` the records of this kind that `from` shows and it lacks, unless that would give them more readers.
pub fn take_records(space: &Space, from: &Summary, to: &Summary, kind: Option<&str>) -> Result<()> {
    let (shown, may_flow) = (space.load(to)?.fields, audience::may_flow(space, from.scope, to.scope));
    for mut record in space.store.records(from.id, kind)?.into_iter().filter(|_| may_flow) {
        let unit = Unit::record(to.id, record.link.id);
        if drop_deleted(&shown, &mut record.fields) && space.store.state(unit)?.is_none() {
            record.fields.insert(field::CREATED.into(), record.link.created.into());
            scopes::save(space, unit, None, record.fields)?;
        }
    }
    Ok(())
}

/// People who write at once have not made alternatives, so their conversation is shown as one line, with each
/// message after the one that it followed.
pub fn tree(space: &Space, conversation: &Summary) -> Result<Tree> {
    let item = records_of(space, conversation)?;
    let mut links = space.store.links(item, Some(kind::MESSAGE))?;
    let mut thread = Thread::new(&links.iter().map(|link| (link.id, link.parent)).collect::<Vec<_>>());
    if space.load(conversation)?.fields.flag(PEOPLE) {
        let depths = thread.depths();
        links.sort_by_key(|link| depths[&link.id]);
        let before = [None].into_iter().chain(links.iter().map(|link| Some(link.id)));
        thread = Thread::new(&links.iter().map(|link| link.id).zip(before).collect::<Vec<_>>());
    }
    Ok(Tree { item, thread, links: links.into_iter().map(|link| (link.id, link)).collect() })
}

/// Names the author of each of an item's records. Whoever moves an item signs all that is in it, so where that was
/// no admin, the name says so.
pub fn record_authors(presenter: &Presenter, item: Id) -> Result<impl Fn(&Link) -> String> {
    let copied = presenter.space.store.copied_by(item)?.into_iter().map(|(unit, by)| (unit.id(), by));
    let copied: HashMap<Id, Signer> = copied
        .filter(|(_, by)| {
            *by != presenter.space.me.id() && !presenter.space.access().state().is_at_least(by, Role::Admin)
        })
        .collect();
    Ok(move |link: &Link| match copied.get(&link.id) {
        Some(by) => format!("{}, as copied by {}", presenter.people.name(&link.author), presenter.people.name(by)),
        None => presenter.people.name(&link.author),
    })
}

fn reactions(presenter: &Presenter, conversation: Id) -> Result<HashMap<Id, Vec<Reaction>>> {
    let mut all: HashMap<Id, Vec<Reaction>> = HashMap::new();
    for record in presenter.space.store.records(conversation, Some(kind::REACTION))? {
        let Some(message) = record.link.parent.filter(|_| !record.fields.contains_key(field::TRASHED)) else {
            continue;
        };
        let (given, emoji) = (all.entry(message).or_default(), record.fields.text(EMOJI).chars().take(16).collect());
        let at = given.iter().position(|reaction| reaction.emoji == emoji).unwrap_or_else(|| {
            given.push(Reaction { emoji, by: Vec::new(), mine: false });
            given.len() - 1
        });
        given[at].by.push(presenter.people.name(&record.link.author));
        given[at].mine |= record.link.author == presenter.space.me.id();
    }
    Ok(all)
}

pub fn messages(presenter: &Presenter, tree: &Tree, branch: &[Id]) -> Result<Vec<Message>> {
    let (space, mut reactions, read_to) =
        (presenter.space, reactions(presenter, tree.item)?, receipts::read_to(presenter.space, tree.item)?);
    let author = record_authors(presenter, tree.item)?;
    let branch_of = |id: &Id| Branch { id: id.to_string(), author: author(&tree.links[id]) };
    let attachment = |file: &Fields| Attachment {
        name: file.text(NAME).into(),
        media_type: file.text(MEDIA_TYPE).into(),
        id: blob_of(file).map(|blob| blob.id.to_string()),
    };
    let message = |id: &Id| {
        let record = space.store.record(tree.links[id])?;
        let fields = &record.fields;
        let status = match fields.text(field::STATUS) {
            "" => "complete",
            STREAMING if !approvals::is_being_worked_on(space, &record.link) => "interrupted",
            status => status,
        };
        Ok(Message {
            id: id.to_string(),
            parent: tree.thread.parent(id).map(|id| id.to_string()),
            role: fields.text(field::ROLE).into(),
            text: fields.text(field::BODY).into(),
            author: author(&record.link),
            mine: record.link.author == space.me.id(),
            status: status.into(),
            error: optional(fields, ERROR),
            at: time(record.link.created),
            model: optional(fields, field::MODEL),
            reasoning: optional(fields, field::REASONING),
            usage: parsed(fields, USAGE),
            used: presenter.references(&fields.texts(USED))?,
            notices: parsed(fields, NOTICES).unwrap_or_default(),
            tools: parsed(fields, TOOLS).unwrap_or_default(),
            attachments: attachments(fields).map(attachment).collect(),
            reactions: reactions.remove(id).unwrap_or_default(),
            seen_by: read_to.iter().filter(|(_, last)| last == id).map(|(who, _)| presenter.people.name(who)).collect(),
            branches: tree.thread.alternatives(id).iter().map(branch_of).collect(),
        })
    };
    branch.iter().map(message).collect()
}
