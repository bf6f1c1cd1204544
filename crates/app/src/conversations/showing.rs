//! A conversation's messages as people see them.

use std::collections::HashMap;

use coterie_access::{Role, ScopeId};
use coterie_assistant::Usage;
use coterie_content::attachments::{MEDIA_TYPE, NAME, attachments, blob_of};
use coterie_content::input::time;
use coterie_content::view::View;
use coterie_content::view::mentions::Names;
use coterie_content::view::presenter::{Presenter, Reference, optional, parsed};
use coterie_content::view::threads::Tree;
use coterie_error::{Remedy, Result};
use coterie_keys::Signer;
use coterie_model::{Fields, Id, Read, field, kind};
use coterie_store::Link;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::{receipts, references};
use crate::runtime::working;

pub const STREAMING: &str = "streaming";
pub const ERROR: &str = "_error";
pub const REMEDY: &str = "_remedy";
/// On a reply: the facts that were taken from it and its question.
pub const REMEMBERED: &str = "_remembered";
pub const USAGE: &str = "_usage";
pub const NOTICES: &str = "_notices";
pub const USED: &str = "_used";
/// For each item that was recalled: it, and the record, the mark and the bytes of its best passage.
pub const SOURCES: &str = "_sources";
pub const TOOLS: &str = "_tools";
pub const EDITED: &str = "_edited";
/// On a reply that did not fail, and that the provider did not call whole.
pub const UNFINISHED: &str = "_unfinished";
pub const EMOJI: &str = "emoji";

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
    pub name: Option<String>,
    /// As JSON, with long texts shortened.
    pub arguments: Option<String>,
    /// The id of what it saved.
    pub item: Option<String>,
}

/// `memory.passage` gives its text.
#[derive(Serialize, TS, JsonSchema)]
pub struct Source {
    #[serde(flatten)]
    pub item: Reference,
    pub message: Option<String>,
    /// Where it lay in the text, in bytes.
    pub start: usize,
    pub end: usize,
    /// It finds the passage again if that has moved.
    pub mark: u32,
}

fn sources(presenter: &Presenter, reply: &Fields) -> Result<Vec<Source>> {
    let source = |(item, (record, mark), (start, end)): (Id, (Option<Id>, u32), (usize, usize))| {
        Ok(presenter.reference_to(item)?.map(|item| Source {
            item,
            message: record.map(|id| id.to_string()),
            start,
            end,
            mark,
        }))
    };
    parsed::<Vec<_>>(reply, SOURCES).into_iter().flatten().filter_map(|it| source(it).transpose()).collect()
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
    /// What would mend that, for the member who asked.
    pub remedy: Option<Remedy>,
    pub edited: bool,
    /// A reply that has text, and ended before the model had finished.
    pub unfinished: bool,
    pub deletable: bool,
    pub at: String,
    pub model: Option<String>,
    pub reasoning: Option<String>,
    pub usage: Option<Usage>,
    /// What was attached or recalled for this reply, as far as this member may see it.
    pub used: Vec<Reference>,
    /// The best passage of each of those that were recalled.
    pub sources: Vec<Source>,
    /// The facts that were saved after this reply.
    pub remembered: Vec<Reference>,
    /// The mentions of members in its text, as they are written.
    pub mentions: Vec<String>,
    pub notices: Vec<String>,
    pub tools: Vec<ToolUse>,
    pub attachments: Vec<Attachment>,
    pub reactions: Vec<Reaction>,
    /// The other members who have read up to exactly here.
    pub seen_by: Vec<String>,
    /// All the alternatives at this point of the tree, this message included, oldest first.
    pub branches: Vec<Branch>,
}

/// Names the author of each of an item's records. Whoever moves an item signs all that is in it, so where that was
/// no admin, the name says so.
pub fn record_authors(presenter: &Presenter, item: Id) -> Result<impl Fn(&Link) -> String> {
    let copied = presenter.view.store().copied_by(item)?.into_iter().map(|(unit, by)| (unit.id(), by));
    let copied: HashMap<Id, Signer> = copied
        .filter(|(_, by)| {
            let access = presenter.view.access();
            !presenter.view.is_me(by) && !access.state().is_at_least(&access.state().present_self(by), Role::Admin)
        })
        .collect();
    Ok(move |link: &Link| match copied.get(&link.id) {
        Some(by) => format!("{}, as copied by {}", presenter.people.name(&link.author), presenter.people.name(by)),
        None => presenter.people.name(&link.author),
    })
}

/// A message or a comment is for its author or an admin to remove.
pub fn may_remove(view: &View, scope: ScopeId, record: &Link) -> bool {
    view.may_write(scope) && (view.is_me(&record.author) || view.role() >= Some(Role::Admin))
}

fn reactions(presenter: &Presenter, conversation: Id) -> Result<HashMap<Id, Vec<Reaction>>> {
    let mut all: HashMap<Id, Vec<Reaction>> = HashMap::new();
    for record in presenter.view.store().records(conversation, Some(kind::REACTION))? {
        let Some(message) = record.link.parent.filter(|_| !record.fields.contains_key(field::TRASHED)) else {
            continue;
        };
        let (given, emoji) = (all.entry(message).or_default(), record.fields.text(EMOJI).chars().take(16).collect());
        let at = given.iter().position(|reaction| reaction.emoji == emoji).unwrap_or_else(|| {
            given.push(Reaction { emoji, by: Vec::new(), mine: false });
            given.len() - 1
        });
        given[at].by.push(presenter.people.name(&record.link.author));
        given[at].mine |= presenter.view.is_me(&record.link.author);
    }
    Ok(all)
}

pub fn messages(presenter: &Presenter, tree: &Tree, branch: &[Id]) -> Result<Vec<Message>> {
    let (space, mut reactions, read_to) =
        (presenter.view, reactions(presenter, tree.item)?, receipts::read_to(presenter.view, tree.item)?);
    let author = record_authors(presenter, tree.item)?;
    let branch_of = |id: &Id| Branch { id: id.to_string(), author: author(&tree.links[id]) };
    let attachment = |file: &Fields| Attachment {
        name: file.text(NAME).into(),
        media_type: file.text(MEDIA_TYPE).into(),
        id: blob_of(file).map(|blob| blob.id.to_string()),
    };
    let (scope, names) = (space.store().home(tree.item)?.place.scope, Names::of(&presenter.people));
    let message = |id: &Id| {
        let record = space.store().record(tree.links[id])?;
        let fields = &record.fields;
        let status = match fields.text(field::STATUS) {
            "" => "complete",
            STREAMING if !working::is_being_worked_on(space, &record.link) => "interrupted",
            status => status,
        };
        Ok(Message {
            id: id.to_string(),
            parent: tree.thread.parent(id).map(|id| id.to_string()),
            role: fields.text(field::ROLE).into(),
            text: fields.text(field::BODY).into(),
            author: author(&record.link),
            mine: space.is_me(&record.link.author),
            status: status.into(),
            error: optional(fields, ERROR),
            remedy: parsed(fields, REMEDY).filter(|_| fields.contains_key(ERROR) && space.is_me(&record.link.author)),
            edited: fields.flag(EDITED),
            unfinished: !fields.text(field::BODY).is_empty()
                && (["stopped", "interrupted"].contains(&status) || fields.flag(UNFINISHED)),
            deletable: status != STREAMING && may_remove(space, scope, &record.link),
            at: time(record.link.created),
            model: optional(fields, field::MODEL),
            reasoning: optional(fields, field::REASONING),
            usage: parsed(fields, USAGE),
            used: references::to(presenter, &fields.texts(USED))?,
            sources: sources(presenter, fields)?,
            remembered: references::to(presenter, &fields.texts(REMEMBERED))?,
            mentions: if fields.text(field::ROLE) == "user" {
                names.written_in(fields.text(field::BODY))
            } else {
                Vec::new()
            },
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
