//! Items as people see them: with names for keys, and labels on copies.

use std::collections::{HashMap, HashSet};

use coterie_access::ScopeKind;
use coterie_error::{ErrorCode, Result};
use coterie_keys::Hash;
use coterie_model::{Fields, Id, kind};
use coterie_store::{Filter, Summary};
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::Value;
use ts_rs::TS;

use super::people::{self, People};
use super::{View, own_scopes};
use crate::input::time;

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
    /// Who last changed what it says, and when. Pinning, filing, archiving and commenting do not count.
    pub edited_by: String,
    pub edited_at: String,
    /// A conversation between people, with no model.
    pub people: bool,
    pub conflict: Option<Conflict>,
    /// The strictest of its own setting and its folders'.
    pub access: ScopeKind,
    /// This member may change it.
    pub writable: bool,
    /// For something in another member's private area: their name. It is shown under `Shared/<name>`.
    pub shared_by: Option<String>,
    /// For such an item, where it is shown: `Shared/<name>/<folders>/<title>`.
    pub path: Option<String>,
    /// The folder that is a member's private area.
    pub private_area: bool,
    /// Another member has changed it since this one last opened it.
    pub unread: bool,
}

/// Another item, or a built-in prompt, that something refers to.
#[derive(Serialize, TS, JsonSchema)]
pub struct Reference {
    pub id: String,
    pub kind: String,
    pub title: String,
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

/// `None` for a field that is absent, or of another shape.
pub fn parsed<T: serde::de::DeserializeOwned>(fields: &Fields, name: &str) -> Option<T> {
    T::deserialize(fields.get(name)?).ok()
}

pub struct Presenter<'a> {
    pub view: &'a View,
    filter: Filter,
    pub people: People,
    labels: HashMap<Id, String>,
}

impl<'a> Presenter<'a> {
    /// Labels are worked out here, not stored, so that a copy is the same on every device whatever people are called.
    pub fn new(view: &'a View) -> Result<Self> {
        let people = people::of(view)?;
        let mut copies = view.store().list_with_trash(&Filter { copies_only: true, ..Filter::default() })?;
        copies
            .sort_by_key(|copy| (copy.trashed.is_some(), copy.conflict.as_ref().map(|conflict| conflict.at), copy.id));
        let (mut labels, mut taken) = (HashMap::new(), HashSet::new());
        for copy in copies {
            let Some(conflict) = copy.conflict.filter(|conflict| conflict.title == copy.title) else { continue };
            let mut label = format!("[{}'s copy] {}", people.name(&conflict.by), copy.title);
            for number in (1..).take_while(|_| view.entry.is_personal()) {
                label = format!("{} ({number})", copy.title);
                if !view.store().has_title(&label)? && taken.insert(label.clone()) {
                    break;
                }
            }
            labels.insert(copy.id, label);
        }
        Ok(Self { view, filter: view.filter()?, people, labels })
    }

    pub fn title(&self, item: &Summary) -> String {
        self.labels.get(&item.id).unwrap_or(&item.title).clone()
    }

    pub fn summary(&self, item: Summary) -> ItemSummary {
        let access = self.view.access();
        let strictest = access.state().lineage(item.scope).map(|(_, scope)| scope).max_by_key(|scope| scope.kind as u8);
        let owner = strictest.filter(|scope| scope.kind == ScopeKind::Private && scope.maker != self.view.me().id());
        ItemSummary {
            id: item.id.to_string(),
            title: self.title(&item),
            path: owner.map(|scope| self.shared_path(&item, &self.people.name(&scope.maker))),
            private_area: own_scopes::is_private_area(self.view, &item),
            unread: !self.view.entry.is_personal() && self.view.store().is_unread(item.id).unwrap_or_default(),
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
            edited_by: self.people.name(&item.editor),
            edited_at: time(item.edited),
            people: item.is_discussion,
            conflict: item.conflict.map(|conflict| Conflict {
                forked_from: conflict.from.to_string(),
                original_title: conflict.title,
                forked_by_user: self.people.name(&conflict.by),
                conflict_timestamp: time(conflict.at),
            }),
            access: strictest.map_or(ScopeKind::Open, |scope| scope.kind),
            writable: self.view.may_write(item.scope),
            shared_by: owner.map(|scope| self.people.name(&scope.maker)),
        }
    }

    pub fn summaries(&self, items: Vec<Summary>) -> Vec<ItemSummary> {
        items.into_iter().map(|item| self.summary(item)).collect()
    }

    pub fn reference(&self, item: &Summary) -> Reference {
        Reference { id: item.id.to_string(), kind: item.kind.clone(), title: self.title(item) }
    }

    /// `None` for what is gone, and for what this member may not see.
    pub fn reference_to(&self, id: Id) -> Result<Option<Reference>> {
        let item = self.view.store().summary(id)?.filter(|it| self.filter.admits(it) && !kind::is_setting(&it.kind));
        Ok(item.map(|it| self.reference(&it)))
    }

    fn shared_path(&self, item: &Summary, owner: &str) -> String {
        let above = |it: &Summary| self.view.store().summary(it.parent?).ok().flatten();
        let mut names: Vec<String> = std::iter::successors(Some(item.clone()), above).map(|it| it.title).collect();
        names.extend([owner.into(), "Shared".into()]);
        names.reverse();
        names.join("/")
    }
}
