//! Finding the facts, documents and contexts that bear on a question.

use std::collections::HashSet;

use coterie_access::ScopeId;
use coterie_assistant::recall::{excerpt, fuse, similarity, telling_words};
use coterie_content::view::presenter::parsed;
use coterie_content::view::{View, readers};
use coterie_error::Result;
use coterie_keys::Hash;
use coterie_model::{Fields, Id, Read, field, kind};
use coterie_store::{Filter, Summary, fold};
use serde::{Deserialize, Serialize};

use crate::account::preferences;
use crate::models::{choosing, consulting};

const REMEMBERED: [&str; 3] = [kind::FACT, kind::DOCUMENT, kind::CONTEXT];
const MOST_RECALLED: usize = 6;
const PASSAGES_EACH: usize = 2;
/// Each question embeds this many more items, so a large workspace fills in without holding up a reply.
const EMBEDDED_AT_ONCE: usize = 63;
const MOST_COMPARED: usize = 3000;
const EMBEDDED_BYTES: usize = 2000;
const LEAST_SIMILARITY: f32 = 0.35;

#[derive(Serialize, Deserialize)]
struct EmbeddingModel {
    provider: String,
    model: String,
}

pub struct Recalled {
    pub item: Summary,
    pub text: String,
}

/// What a model reads of an item: its body or, for a file, the text taken from it.
pub fn readable_text(fields: &Fields) -> &str {
    Some(fields.text(field::BODY)).filter(|body| !body.is_empty()).unwrap_or(fields.text(field::TEXT))
}

/// What may be recalled.
pub struct Reach<'a> {
    /// The scope that memory would go to, if it is used at all.
    pub remembering: Option<ScopeId>,
    /// These are searched whatever their scope.
    pub collected: &'a HashSet<Id>,
}

impl Reach<'_> {
    fn test<'a>(&'a self, view: &'a View) -> Result<impl Fn(&Summary) -> bool + 'a> {
        let filter = view.filter()?;
        Ok(move |item: &Summary| {
            let is_memory = REMEMBERED.contains(&item.kind.as_str())
                && self.remembering.is_some_and(|to| readers::may_flow(view, item.scope, to));
            filter.admits(item)
                && !item.archived
                && item.conflict.is_none()
                && (is_memory || self.collected.contains(&item.id))
        })
    }
}

/// What these items give for the question, as far as they are still within reach.
pub fn passages_of(view: &View, question: &str, items: &[Id], reach: &Reach) -> Result<Vec<Recalled>> {
    let (keep, words, mut recalled) = (reach.test(view)?, telling_words(&fold(question)), Vec::new());
    for item in items.iter().take(MOST_RECALLED).filter_map(|id| view.store().item(*id).transpose()) {
        let item = item?;
        if keep(&item.summary) && item.summary.trashed.is_none() {
            let text = Some(readable_text(&item.fields)).filter(|text| !text.is_empty()).unwrap_or(&item.summary.title);
            recalled.push(Recalled { text: excerpt(text, &words, PASSAGES_EACH, fold), item: item.summary });
        }
    }
    Ok(recalled)
}

pub fn passages_for(view: &View, question: &str, reach: &Reach, notices: &mut Vec<String>) -> Result<Vec<Recalled>> {
    let (keep, words) = (reach.test(view)?, telling_words(&fold(question)));
    let by_words = view.store().related(&words, MOST_RECALLED * 2, &keep)?.into_iter().map(|hit| hit.item.id).collect();
    let by_meaning = nearest(view, question, &keep).unwrap_or_else(|error| {
        notices.push(format!("Recall went by words alone. {error}"));
        Vec::new()
    });
    let mut found = fuse(&[by_words, by_meaning]);
    found.sort_by_key(|id| !reach.collected.contains(id));
    passages_of(view, question, &found, reach)
}

fn nearest(view: &View, question: &str, keep: &dyn Fn(&Summary) -> bool) -> Result<Vec<Id>> {
    let Some(EmbeddingModel { provider, model }) = parsed(&preferences::in_force(view)?, "embedding_model") else {
        return Ok(Vec::new());
    };
    let (mut known, mut missing) = (Vec::new(), Vec::new());
    for kind in REMEMBERED.into_iter().chain([kind::FILE]) {
        let all = view.store().list(&Filter { kind: Some(kind.into()), ..Filter::default() })?;
        for item in all.into_iter().filter(|item| keep(item)).take(MOST_COMPARED) {
            let of = Hash::of("coterie embedding", &[model.as_bytes(), &item.updated.to_le_bytes()]);
            match view.store().embedding(item.id, &of)? {
                Some(vector) => known.push((item.id, vector)),
                None if missing.len() < EMBEDDED_AT_ONCE => {
                    missing.push((
                        item.id,
                        of,
                        format!("{}\n{}", item.title, readable_text(&view.load(&item)?.fields)),
                    ));
                }
                None => {}
            }
        }
    }
    if known.is_empty() && missing.is_empty() {
        return Ok(Vec::new());
    }
    let texts = missing.iter().map(|(.., text)| text.as_str()).chain([question]);
    let texts: Vec<&str> = texts.map(|text| &text[..text.floor_char_boundary(EMBEDDED_BYTES)]).collect();
    let vectors = choosing::provider_named(view, &provider)?.1.embed(&model, &texts);
    let mut vectors = vectors.map_err(|error| consulting::error_of(&provider, error))?;
    let asked = vectors.pop().unwrap_or_default();
    view.store().transaction(|| {
        missing.iter().zip(&vectors).try_for_each(|((id, of, _), vector)| view.store().set_embedding(*id, of, vector))
    })?;
    let all = known.into_iter().chain(missing.iter().map(|(id, ..)| *id).zip(vectors));
    let mut near: Vec<(f32, Id)> = all.map(|(id, vector)| (similarity(&asked, &vector), id)).collect();
    near.sort_by(|a, b| b.0.total_cmp(&a.0));
    Ok(near
        .into_iter()
        .filter(|(likeness, _)| *likeness >= LEAST_SIMILARITY)
        .take(MOST_RECALLED * 2)
        .map(|(_, id)| id)
        .collect())
}
