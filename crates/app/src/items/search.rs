//! Search, in one workspace or in all.

use coterie_assistant::schedule::local_zone;
use coterie_content::input::same_name;
use coterie_content::view::people::{self, People};
use coterie_content::view::presenter::Presenter;
use coterie_keys::Signer;
use coterie_model::{Read, field, kind};
use coterie_store::{Filter, Query, Written};

use super::by_meaning;
use super::period::period;
use crate::runtime::indexing;
use crate::runtime::prelude::*;

const USUAL_LIMIT: u32 = 50;

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct Search {
    /// A hit has all its words. Those between double quotes must follow one another.
    pub text: String,
    pub all_workspaces: Option<bool>,
    pub kind: Option<String>,
    /// The name of whoever wrote the message, or made the item.
    pub person: Option<String>,
    pub tag: Option<String>,
    /// The first day, such as `2026-03-01`, in this device's zone. A month, a year or an RFC 3339 time will do too.
    pub since: Option<String>,
    /// The last day, in the same forms.
    pub until: Option<String>,
    pub limit: Option<u32>,
    /// Without this the last word may be unfinished, as while typing.
    pub whole_words: Option<bool>,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct SnippetPart {
    pub text: String,
    pub hit: bool,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct SearchHit {
    pub id: String,
    pub kind: String,
    pub title: String,
    pub snippet: String,
    pub parts: Vec<SnippetPart>,
    /// Its slug.
    pub workspace: String,
    /// The message that matched.
    pub message: Option<String>,
    /// `message` names a comment.
    pub in_comment: bool,
    /// When that message was written, or else the item was last changed.
    pub at: String,
    /// It was found by the built-in model, and may have none of the words.
    pub by_meaning: bool,
}

/// A filter that is left empty is none.
fn given(filter: &Option<String>) -> Option<&str> {
    filter.as_deref().map(str::trim).filter(|filter| !filter.is_empty())
}

/// Those who have left are among them, since what they wrote stays.
fn called(people: &People, name: &str) -> Vec<Signer> {
    people.all.keys().copied().filter(|id| same_name(&people.name(id), name)).collect()
}

fn search_in(call: &Call, view: &Space, args: &Search, limit: usize) -> Result<Vec<SearchHit>> {
    indexing::read_some_files(view);
    let presenter = Presenter::new(view)?;
    let [kind, tag] = [&args.kind, &args.tag].map(|filter| given(filter).map(String::from));
    let filter = Filter { kind, tag, ..view.filter()? };
    let written = Written {
        by: given(&args.person).map(|name| called(&presenter.people, name)),
        during: period(given(&args.since), given(&args.until), local_zone())?,
    };
    let query =
        Query { text: &args.text, prefix: args.whole_words != Some(true), limit, filter: &filter, written: &written };
    let hits = view.store().search(&query)?;
    let found: Vec<_> = hits.iter().map(|hit| hit.item.id).collect();
    let meant = by_meaning::more_hits(view, &query, &found).unwrap_or_else(|error| {
        call.notice(format!("Search went by words alone. {error}"));
        Vec::new()
    });
    let present = |hit: coterie_store::Hit| {
        let record = hit.record.map(|id| view.store().find_record(hit.item.id, id)).transpose()?.flatten();
        Ok(SearchHit {
            in_comment: record.as_ref().is_some_and(|it| it.fields.text(field::KIND) == kind::COMMENT),
            at: input::time(record.map_or(hit.item.updated, |it| it.link.created)),
            by_meaning: !found.contains(&hit.item.id),
            id: hit.item.id.to_string(),
            title: presenter.title(&hit.item),
            kind: hit.item.kind,
            snippet: hit.snippet.text(),
            parts: hit.snippet.0.into_iter().map(|(text, hit)| SnippetPart { text, hit }).collect(),
            workspace: view.entry.slug.clone(),
            message: hit.record.map(|id| id.to_string()),
        })
    };
    hits.into_iter().chain(meant).map(present).collect()
}

pub fn search(call: &Call, args: Search) -> Result<Vec<SearchHit>> {
    let (space, limit) = (call.space()?, args.limit.unwrap_or(USUAL_LIMIT) as usize);
    if let Some(name) = given(&args.person).filter(|_| args.all_workspaces != Some(true)) {
        let people = people::of(space)?;
        if called(&people, name).is_empty() {
            people.find(name)?;
        }
    }
    let mut ranked: Vec<(usize, SearchHit)> = search_in(call, space, &args, limit)?.into_iter().enumerate().collect();
    if args.all_workspaces == Some(true) {
        call.require_unconfined()?;
        for entry in
            space.account.entries(&space.account.registry()?).into_iter().filter(|entry| entry.id != space.entry.id)
        {
            let other = Space::open(call.app, entry)?;
            if other.require_member().and_then(|()| other.require_unarchived()).is_ok() {
                ranked.extend(search_in(call, &other, &args, limit)?.into_iter().enumerate());
            }
        }
    }
    // Each workspace's best comes before any one's second.
    ranked.sort_by_key(|(rank, _)| *rank);
    Ok(ranked.into_iter().take(limit).map(|(_, hit)| hit).collect())
}
