//! The hits that have what was meant, and not the words.

use coterie_embedding::Role;
use coterie_error::Result;
use coterie_model::Id;
use coterie_store::{Hit, Query, Snippet};

use crate::memory::embedding_models;
use crate::memory::meaning::{self, Embedder};
use crate::runtime::space::Space;

const MOST_HITS: usize = 10;
const MOST_PASSAGES_TRIED: usize = 500;
const SNIPPET_CHARS: usize = 180;
/// Less than this is the start of a word.
const LEAST_BYTES: usize = 3;

/// Up to the query's limit, after the items that were `found`. What is typed here never goes to a provider, and a phrase
/// or a symbol is meant as it is written.
pub fn more_hits(space: &Space, query: &Query, found: &[Id]) -> Result<Vec<Hit>> {
    let (store, wanted) = (space.store(), query.limit.saturating_sub(found.len()).min(MOST_HITS));
    let is_words = query.text.chars().all(|c| c.is_alphanumeric() || c.is_whitespace() || ",.?!'’-？。，".contains(c));
    if wanted == 0
        || !is_words
        || query.text.trim().len() < LEAST_BYTES
        || embedding_models::active_name(&space.app)?.is_none()
    {
        return Ok(Vec::new());
    }
    let Some(embedder @ Embedder::BuiltIn(_)) = Embedder::of(space)? else { return Ok(Vec::new()) };
    let cosines = meaning::compare(space, &embedder.embed(&[query.text], Role::Question)?.concat())?;
    let near = meaning::nearest(&cosines, embedder.likeness().beyond_chance(cosines.len()));
    let (narrowing, mut hits) = (store.narrowing(query.filter, query.written)?, Vec::<Hit>::new());
    for ((row, mark), _) in near.into_iter().filter(|((row, _), _)| narrowing.has(*row)).take(MOST_PASSAGES_TRIED) {
        let is_new = |id: Id| !found.contains(&id) && hits.iter().all(|hit| hit.item.id != id);
        let item = store.item_at(row)?.filter(|it| is_new(it.id) && it.trashed.is_none() && query.filter.admits(it));
        let Some((item, text)) = item.zip(store.text_in(row)?) else { continue };
        let Some(passage) = text.passages().into_iter().find(|it| it.mark == mark) else { continue };
        let line = text.text[passage.range].split_whitespace().collect::<Vec<_>>().join(" ");
        let cut = line.char_indices().nth(SNIPPET_CHARS).map(|(end, _)| format!("{}…", &line[..end]));
        hits.push(Hit {
            item,
            record: text.record,
            snippet: Snippet(vec![(cut.unwrap_or(line), false)]),
            text: text.text,
        });
        if hits.len() == wanted {
            break;
        }
    }
    Ok(hits)
}
