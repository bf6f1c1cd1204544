//! Listing and counting items.

use coterie_access::ScopeKind;
use coterie_assistant::schedule::local_zone;
use coterie_content::view::presenter::{ItemSummary, Presenter};
use coterie_content::view::{own_scopes, people, threads};
use coterie_model::kind;
use coterie_store::Filter;

use super::period::heading_of;
use crate::runtime::prelude::*;

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct ListItems {
    pub kind: Option<String>,
    /// Any of these kinds.
    pub kinds: Option<Vec<String>>,
    pub except_kinds: Option<Vec<String>>,
    pub parent: Option<String>,
    pub top_level: Option<bool>,
    pub tag: Option<String>,
    /// Lists the trash in place of everything else.
    pub trashed: Option<bool>,
    pub favourite: Option<bool>,
    pub archived: Option<bool>,
    /// The topmost items that this member, or with an empty name anyone, shares from their private area.
    pub shared_by: Option<String>,
    /// Leaves out facts, and the folder that is this member's private area.
    pub everyday: Option<bool>,
    /// Gives a conversation the start of its last message as its preview.
    pub last_words: Option<bool>,
    /// Goes by `edited_at`, so that tidying an item leaves it in its place.
    pub by_edit: Option<bool>,
    pub offset: Option<u32>,
    pub limit: Option<u32>,
}

impl ListItems {
    fn filter(&self, space: &Space) -> Result<Filter> {
        ErrorCode::Invalid
            .unless(!self.kind.as_deref().is_some_and(kind::is_setting), "There is no such kind of item.")?;
        let folder = self.parent.as_deref().map(|id| space.find(id)).transpose()?;
        let (access, is_everyday) = (space.access(), self.everyday == Some(true));
        let private = || access.state().scopes.iter().filter(|(_, scope)| scope.kind == ScopeKind::Private);
        let people = self.shared_by.as_ref().map(|_| people::of(space)).transpose()?;
        let scopes = people.zip(self.shared_by.as_deref()).map(|(people, name)| {
            let is_theirs =
                |maker| maker != space.me().id() && (name.is_empty() || input::same_name(&people.name(&maker), name));
            private().filter(|(_, scope)| is_theirs(scope.maker)).map(|(id, _)| *id).collect()
        });
        let areas =
            private().filter(|(_, scope)| is_everyday && scope.parent.is_none() && scope.maker == space.me().id());
        Ok(Filter {
            kind: self.kind.clone(),
            parent: folder
                .map(|folder| Some(folder.id))
                .or((self.top_level == Some(true) || scopes.is_some()).then_some(None)),
            scopes,
            left_out: areas.filter_map(|(id, _)| own_scopes::item_of(space, id)).collect(),
            kinds: self.kinds.clone(),
            left_out_kinds: self
                .except_kinds
                .iter()
                .flatten()
                .cloned()
                .chain(is_everyday.then(|| kind::FACT.into()))
                .collect(),
            tag: self.tag.clone(),
            trashed: self.trashed == Some(true),
            by_edit: self.by_edit == Some(true),
            favourite: self.favourite,
            archived: self.archived,
            ..space.filter()?
        })
    }
}

pub fn list(call: &Call, args: ListItems) -> Result<Vec<ItemSummary>> {
    let space = call.space()?;
    space.store().reading(|| {
        let mut items = space.store().page(&args.filter(space)?, args.offset.unwrap_or_default(), args.limit)?;
        for item in items.iter_mut().filter(|item| args.last_words == Some(true) && item.kind == kind::CONVERSATION) {
            item.preview = threads::last_words(space, item)?;
        }
        Ok(Presenter::new(space)?.summaries(items))
    })
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Period {
    /// `today`, `yesterday`, `week`, `month`, or an earlier month such as `2026-03`, in this device's zone.
    pub period: String,
    pub count: usize,
}

pub fn periods(call: &Call, args: ListItems) -> Result<Vec<Period>> {
    let (space, zone) = (call.space()?, local_zone());
    let (times, now) = (space.store().times(&args.filter(space)?)?, space.now());
    let (mut rest, mut periods) = (&times[..], Vec::new());
    while let Some(first) = rest.first() {
        let period = heading_of(*first, now, zone);
        let count = rest.partition_point(|at| heading_of(*at, now, zone) == period).max(1);
        periods.push(Period { period, count });
        rest = &rest[count..];
    }
    Ok(periods)
}

pub fn count(call: &Call, args: ListItems) -> Result<Count> {
    let space = call.space()?;
    Ok(Count { count: space.store().count(&args.filter(space)?)? as usize })
}

pub fn tags(call: &Call, _: Empty) -> Result<Vec<String>> {
    let space = call.space()?;
    Ok(space.store().tags(&space.filter()?)?)
}
