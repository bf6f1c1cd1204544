//! Items as people see them: with names for keys, labels on copies, and the active branch of a conversation.

use std::collections::{HashMap, HashSet};

use coterie_access::ScopeKind;
use coterie_keys::Hash;
use coterie_model::tree::Thread;
use coterie_model::{Fields, Id, Read, field, kind};
use coterie_store::{Filter, Link, Summary};
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::Value;
use ts_rs::TS;

use crate::attachments::{MEDIA_TYPE, NAME, attachments, blob_of};
use crate::input::time;
use crate::people::People;
use crate::space::Space;
use crate::{ErrorCode, Result};

#[derive(Serialize, TS, JsonSchema)]
pub struct Conflict {
    pub forked_from: String,
    pub original_title: String,
    pub forked_by_user: String,
    pub conflict_timestamp: String,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct ItemSummary {
    pub id: String,
    pub kind: String,
    pub title: String,
    pub author: String,
    pub parent: Option<String>,
    pub tags: Vec<String>,
    pub preview: String,
    pub favourite: bool,
    pub archived: bool,
    pub trashed: bool,
    pub created_at: String,
    pub updated_at: String,
    pub conflict: Option<Conflict>,
    /// The strictest of its own setting and its folders'.
    pub access: ScopeKind,
    /// This member may change it.
    pub writable: bool,
    /// For something in another member's private area: their name. It is shown under `Shared/<name>`.
    pub shared_by: Option<String>,
}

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

#[derive(Serialize, TS, JsonSchema)]
pub struct Message {
    pub id: String,
    pub parent: Option<String>,
    pub role: String,
    pub text: String,
    pub author: String,
    /// `complete`, `streaming`, `stopped` or `interrupted`.
    pub status: String,
    pub at: String,
    pub model: Option<String>,
    pub reasoning: Option<String>,
    pub attachments: Vec<Attachment>,
    /// All the alternatives at this point of the tree, this message included, oldest first.
    pub branches: Vec<Branch>,
}

pub fn version_text(heads: &[Hash]) -> String {
    heads.iter().map(Hash::to_string).collect::<Vec<_>>().join(".")
}

pub fn parse_version(text: &str) -> Result<Vec<Hash>> {
    text.split('.')
        .map(str::parse)
        .collect::<Result<_, _>>()
        .map_err(|_| ErrorCode::Invalid.because("That is not a version of an item."))
}

pub fn optional(fields: &Fields, name: &str) -> Option<String> {
    fields.get(name).and_then(Value::as_str).filter(|text| !text.is_empty()).map(String::from)
}

pub struct Presenter<'a> {
    space: &'a Space,
    pub people: People,
    labels: HashMap<Id, String>,
}

impl<'a> Presenter<'a> {
    /// Labels are worked out here, not stored, so that a copy is the same on every device whatever people are called.
    pub fn new(space: &'a Space) -> Result<Self> {
        let people = space.people()?;
        let mut copies = space.store.list(&Filter { copies_only: true, ..Filter::default() })?;
        copies.extend(space.store.list(&Filter { copies_only: true, trashed: true, ..Filter::default() })?);
        copies
            .sort_by_key(|copy| (copy.trashed.is_some(), copy.conflict.as_ref().map(|conflict| conflict.at), copy.id));
        let (mut labels, mut taken) = (HashMap::new(), HashSet::new());
        for copy in copies {
            let Some(conflict) = copy.conflict.filter(|conflict| conflict.title == copy.title) else { continue };
            let mut label = format!("[{}'s copy] {}", people.name(&conflict.by), copy.title);
            for number in (1..).take_while(|_| space.entry.is_personal()) {
                label = format!("{} ({number})", copy.title);
                if !space.store.has_title(&label)? && taken.insert(label.clone()) {
                    break;
                }
            }
            labels.insert(copy.id, label);
        }
        Ok(Self { space, people, labels })
    }

    pub fn title(&self, item: &Summary) -> String {
        self.labels.get(&item.id).unwrap_or(&item.title).clone()
    }

    pub fn summary(&self, item: Summary) -> ItemSummary {
        let access = self.space.access();
        let strictest = access.state().lineage(item.scope).map(|(_, scope)| scope).max_by_key(|scope| scope.kind as u8);
        let owner = strictest.filter(|scope| scope.kind == ScopeKind::Private && scope.maker != self.space.me.id());
        ItemSummary {
            id: item.id.to_string(),
            title: self.title(&item),
            kind: item.kind,
            author: self.people.name(&item.author),
            parent: item.parent.map(|id| id.to_string()),
            tags: item.tags,
            preview: item.preview,
            favourite: item.favourite,
            archived: item.archived,
            trashed: item.trashed.is_some(),
            created_at: time(item.created),
            updated_at: time(item.updated),
            conflict: item.conflict.map(|conflict| Conflict {
                forked_from: conflict.from.to_string(),
                original_title: conflict.title,
                forked_by_user: self.people.name(&conflict.by),
                conflict_timestamp: time(conflict.at),
            }),
            access: strictest.map_or(ScopeKind::Open, |scope| scope.kind),
            writable: self.space.may_write(item.scope),
            shared_by: owner.map(|scope| self.people.name(&scope.maker)),
        }
    }

    pub fn summaries(&self, items: Vec<Summary>) -> Vec<ItemSummary> {
        items.into_iter().map(|item| self.summary(item)).collect()
    }

    pub fn messages(&self, tree: &Tree, branch: &[Id]) -> Result<Vec<Message>> {
        let branch_of = |id: &Id| Branch { id: id.to_string(), author: self.people.name(&tree.links[id].author) };
        let message = |id: &Id| {
            let record = self.space.store.record(tree.links[id])?;
            let fields = &record.fields;
            let attachment = |file: &Fields| Attachment {
                name: file.text(NAME).into(),
                media_type: file.text(MEDIA_TYPE).into(),
                id: blob_of(file).map(|blob| blob.id.to_string()),
            };
            Ok(Message {
                id: id.to_string(),
                parent: tree.thread.parent(id).map(|id| id.to_string()),
                role: fields.text(field::ROLE).into(),
                text: fields.text(field::BODY).into(),
                author: self.people.name(&record.link.author),
                status: optional(fields, field::STATUS).unwrap_or("complete".into()),
                at: time(record.link.created),
                model: optional(fields, field::MODEL),
                reasoning: optional(fields, field::REASONING),
                attachments: attachments(fields).map(attachment).collect(),
                branches: tree.thread.alternatives(id).iter().map(branch_of).collect(),
            })
        };
        branch.iter().map(message).collect()
    }
}

/// A conversation's messages, without their text.
pub struct Tree {
    pub thread: Thread,
    pub links: HashMap<Id, Link>,
}

impl Tree {
    pub fn find(&self, message: &str) -> Result<Id> {
        let found = message.parse().ok().filter(|id| self.links.contains_key(id));
        found.ok_or_else(|| ErrorCode::NotFound.because("There is no such message in this conversation."))
    }
}

impl Space {
    /// The item whose records this one shows. A copy has only its own fields until it is kept.
    pub fn records_of(&self, item: &Summary) -> Result<Id> {
        let original = item.conflict.as_ref().map(|conflict| self.visible(conflict.from)).transpose()?.flatten();
        Ok(original.map_or(item.id, |original| original.id))
    }

    pub fn tree(&self, conversation: &Summary) -> Result<Tree> {
        let links = self.store.links(self.records_of(conversation)?, Some(kind::MESSAGE))?;
        let thread = Thread::new(&links.iter().map(|link| (link.id, link.parent)).collect::<Vec<_>>());
        Ok(Tree { thread, links: links.into_iter().map(|link| (link.id, link)).collect() })
    }
}
