//! Search, in one workspace or in all.

use coterie_content::view::presenter::Presenter;
use coterie_store::{Filter, Query};

use crate::runtime::prelude::*;

const USUAL_LIMIT: u32 = 50;

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct Search {
    pub text: String,
    pub all_workspaces: Option<bool>,
    pub kind: Option<String>,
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
}

fn search_in(view: &View, args: &Search, limit: usize) -> Result<Vec<SearchHit>> {
    let filter = Filter { kind: args.kind.clone(), ..view.filter()? };
    let hits = view.store().search(&Query {
        text: &args.text,
        prefix: args.whole_words != Some(true),
        limit,
        filter: &filter,
    })?;
    let presenter = Presenter::new(view)?;
    let present = |hit: coterie_store::Hit| SearchHit {
        id: hit.item.id.to_string(),
        title: presenter.title(&hit.item),
        kind: hit.item.kind,
        snippet: hit.snippet.text(),
        parts: hit.snippet.0.into_iter().map(|(text, hit)| SnippetPart { text, hit }).collect(),
        workspace: view.entry.slug.clone(),
        message: hit.record.map(|id| id.to_string()),
    };
    Ok(hits.into_iter().map(present).collect())
}

pub fn search(call: &Call, args: Search) -> Result<Vec<SearchHit>> {
    let (space, limit) = (call.space()?, args.limit.unwrap_or(USUAL_LIMIT) as usize);
    let mut ranked: Vec<(usize, SearchHit)> = search_in(space, &args, limit)?.into_iter().enumerate().collect();
    if args.all_workspaces == Some(true) {
        call.require_unconfined()?;
        for entry in
            space.account.entries(&space.account.registry()?).into_iter().filter(|entry| entry.id != space.entry.id)
        {
            let other = Space::open(call.app, entry)?;
            if other.require_member().and_then(|()| other.require_unarchived()).is_ok() {
                ranked.extend(search_in(&other, &args, limit)?.into_iter().enumerate());
            }
        }
    }
    // Each workspace's best comes before any one's second.
    ranked.sort_by_key(|(rank, _)| *rank);
    Ok(ranked.into_iter().take(limit).map(|(_, hit)| hit).collect())
}
