//! Finding the passages that bear on a question.

use std::collections::HashMap;

use coterie_content::view::people;
use coterie_embedding::Role;
use coterie_error::Result;
use coterie_ranking::{Likeness, Passage, Pool, Term};
use coterie_store::{Text, fold, item_row};

use super::embedding_queue::Step;
use super::limits::Reach;
use super::meaning::{self, Embedder};
use super::pool::Texts;
use super::quoting::{self, Quote, Recalled};
use crate::runtime::indexing;
use crate::runtime::space::Space;

/// Of a word that more texts have, only the last are looked at.
const MOST_ROWS_EACH: u32 = 20_000;
const MOST_ASKED_BYTES: usize = 2000;
/// The date and the zone are added to every request too.
const SLACK_CHARS: usize = 100;

type Cosines = Vec<((i64, u32), f32)>;

fn terms_of(space: &Space, question: &str) -> Result<Vec<Term>> {
    let (store, (language, mut terms)) = (space.store(), coterie_ranking::terms(&fold(question)));
    store.index_pending().ok();
    for term in &mut terms {
        term.forms = store.forms(&term.forms[0], &[language])?;
    }
    let rows = store.rows_with(terms.iter().map(|term| &term.forms[..]), MOST_ROWS_EACH)?;
    Ok(terms.into_iter().zip(rows).map(|(term, texts)| Term { texts, ..term }).collect())
}

/// A provider embeds some of what waits in the same request, since the command line has no background to do it.
fn by_meaning(space: &Space, question: &str, reach: &Reach) -> Result<Option<(Likeness, Cosines)>> {
    // What is said to a local model does not go to a hosted one.
    let Some(embedder) = Embedder::of(space)?.filter(|it| reach.is_hosted || !it.is_hosted(space)) else {
        return Ok(None);
    };
    let step =
        if let Embedder::Provided(_) = embedder { Step::take(space, Some(reach), &mut None)? } else { Step::default() };
    if step.texts.is_empty() && !space.store().has_vectors()? {
        return Ok(None);
    }
    let question = &question[..question.floor_char_boundary(MOST_ASKED_BYTES)];
    let texts: Vec<&str> = step.texts.iter().map(String::as_str).chain([question]).collect();
    let mut vectors = embedder.embed(&texts, Role::Question)?;
    let asked = vectors.pop().unwrap_or_default();
    step.save(space, vectors)?;
    Ok(Some((embedder.likeness(), meaning::compare(space, &asked)?)))
}

/// A transcript, in a document or a message, names its speakers before a colon.
fn named_speaker(passage: &str) -> Option<&str> {
    let name = passage[..passage.floor_char_boundary(32)].split_once(": ")?.0.trim_matches('*');
    (name.starts_with(char::is_uppercase) && name.split(' ').count() <= 2).then_some(name)
}

/// Within the reach's budget, and with the best item first.
pub fn passages_for(space: &Space, question: &str, reach: &Reach, notices: &mut Vec<String>) -> Result<Vec<Recalled>> {
    if reach.is_empty() || question.trim().is_empty() {
        return Ok(Vec::new());
    }
    indexing::read_some_files(space);
    let (terms, all_texts, people) = (terms_of(space, question)?, space.store().count_texts()?, people::of(space)?);
    let meaning = by_meaning(space, question, reach).unwrap_or_else(|error| {
        notices.push(format!("Recall went by words alone. {error}"));
        None
    });
    let mut read = Texts::new(space, reach);
    space.store().reading(|| {
        read.take(coterie_ranking::shortlist(&terms, all_texts))?;
        let near = meaning.iter().flat_map(|(limits, cosines)| meaning::nearest(cosines, limits.related));
        read.take(near.map(|((row, _), _)| row))
    })?;
    let cosines = meaning.iter().flat_map(|(_, cosines)| cosines).filter(|((row, _), _)| read.texts.contains_key(row));
    let cosines: HashMap<(i64, u32), f32> = cosines.copied().collect();

    let mut pool = Pool { all_texts, likeness: meaning.map(|(limits, _)| limits), ..Pool::default() };
    let (mut sources, mut found) = (Vec::new(), Vec::<(&Text, usize, coterie_store::Passage)>::new());
    for text in read.texts.values() {
        let Some(item) = &read.items[&item_row(text.row)] else { continue };
        if sources.last().is_none_or(|last: &&coterie_store::Summary| last.id != item.id) {
            pool.wanted.extend(reach.collected.contains(&item.id).then_some(sources.len()));
            pool.titles.push(fold(&item.title));
            sources.push(item);
        }
        let author = if text.role == "user" { people.name(&text.author) } else { String::new() };
        for (place, passage) in text.passages().into_iter().enumerate() {
            let own = &text.text[passage.range.clone()];
            let (speaker, likeness) =
                (fold(named_speaker(own).unwrap_or(&author)), cosines.get(&(text.row, passage.mark)).copied());
            pool.passages.push(Passage {
                source: sources.len() - 1,
                text: text.row,
                words: fold(own),
                speaker,
                likeness,
            });
            found.push((text, place, passage));
        }
    }
    let quote = |(at, score): (usize, f32)| {
        let (text, place, passage) = &found[at];
        (sources[pool.passages[at].source], Quote::new(&people, text, *place, passage, score))
    };
    let ranked = coterie_ranking::rank(&terms, &pool);
    Ok(quoting::within(reach.chars.saturating_sub(SLACK_CHARS.min(reach.chars / 10)), ranked.into_iter().map(quote)))
}
