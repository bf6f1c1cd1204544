//! The recalled notes in one request: the question's own, and those of earlier questions.
//!
//! A provider's cache holds only as far as a request begins as the last did. So earlier notes go again where they
//! were, for as long as they leave room for the better part of what the new question recalls.

use std::collections::BTreeMap;

use coterie_content::view::people;
use coterie_content::view::presenter::parsed;
use coterie_error::Result;
use coterie_model::{Id, Read};
use coterie_store::Link;

use crate::memory::limits::Reach;
use crate::memory::quoting::{self, Kept, Quote, RECALLED, Recalled};
use crate::memory::recall;
use crate::runtime::space::Space;

/// On a reply whose request had no earlier notes.
pub const AFRESH: &str = "_recalled_afresh";
const MOST_MESSAGES_BACK: usize = 100;
/// Of the score of what a question recalls.
const BETTER_PART: f32 = 0.75;

#[derive(Default)]
pub struct Notes {
    /// By their question's place in the conversation.
    pub earlier: BTreeMap<usize, Vec<Recalled>>,
    pub own: Vec<Recalled>,
    pub is_afresh: bool,
    /// Those that bear on the question, whichever they go with.
    pub bearing: Vec<Recalled>,
}

fn earlier(space: &Space, path: &[Link], reach: &Reach) -> Result<BTreeMap<usize, Vec<Recalled>>> {
    let (people, mut all) = (people::of(space)?, BTreeMap::new());
    for at in (1..path.len()).rev().take(if reach.is_empty() { 0 } else { MOST_MESSAGES_BACK }) {
        let reply = space.store().record(path[at])?.fields;
        let kept: Vec<Kept> = parsed(&reply, RECALLED).unwrap_or_default();
        let notes =
            kept.iter().filter_map(|it| it.read(space, &people, reach).transpose()).collect::<Result<Vec<_>>>()?;
        all.extend((!notes.is_empty()).then_some((at - 1, notes)));
        if reply.flag(AFRESH) {
            break;
        }
    }
    Ok(all)
}

fn quotes(notes: &[Recalled]) -> impl Iterator<Item = &Quote> {
    notes.iter().flat_map(|it| &it.quotes)
}

impl Notes {
    /// Nothing takes the place of what the person leaves out, since they would not have seen it.
    pub fn for_question(
        space: &Space,
        path: &[Link],
        question: &str,
        reach: &Reach,
        leave_out: &[Id],
        notices: &mut Vec<String>,
    ) -> Result<Self> {
        let (earlier, found) = (earlier(space, path, reach)?, recall::passages_for(space, question, reach, notices)?);
        let mut notes = Self::sharing(earlier, found, reach.chars);
        for notes in notes.earlier.values_mut().chain([&mut notes.own, &mut notes.bearing]) {
            notes.retain(|it| !leave_out.contains(&it.item.id));
        }
        Ok(notes)
    }

    fn sharing(earlier: BTreeMap<usize, Vec<Recalled>>, found: Vec<Recalled>, chars: usize) -> Self {
        let is_sent = |quote: &Quote| earlier.values().flat_map(|notes| quotes(notes)).any(|other| other.is(quote));
        let mut fresh: Vec<_> =
            found.iter().flat_map(|it| it.quotes.iter().map(|quote| (&it.item, quote.clone()))).collect();
        fresh.retain(|(_, quote)| !is_sent(quote));
        fresh.sort_by(|a, b| b.1.score.total_cmp(&a.1.score));
        let left = chars.checked_sub(earlier.values().map(|notes| quoting::chars_of(notes)).sum());
        let own = quoting::within(left.unwrap_or(0), fresh);
        let is_there = |quote: &Quote| is_sent(quote) || quotes(&own).any(|other| other.is(quote));
        let (all, there): (f32, f32) = (
            quotes(&found).map(|it| it.score).sum(),
            quotes(&found).filter(|it| is_there(it)).map(|it| it.score).sum(),
        );
        if earlier.is_empty() || left.is_none() || there < all * BETTER_PART || !quotes(&found).take(1).all(is_there) {
            return Self {
                earlier: BTreeMap::new(),
                own: found.clone(),
                is_afresh: !earlier.is_empty() || !found.is_empty(),
                bearing: found,
            };
        }
        let mut bearing = found.clone();
        bearing.iter_mut().for_each(|it| it.quotes.retain(is_there));
        bearing.retain(|it| !it.quotes.is_empty());
        Self { earlier, own, is_afresh: false, bearing }
    }

    /// All that go, with each item's together.
    pub fn by_item(&self) -> Vec<Recalled> {
        let mut all: Vec<Recalled> = Vec::new();
        for note in self.own.iter().chain(self.earlier.values().flatten()) {
            match all.iter_mut().find(|it| it.item.id == note.item.id) {
                Some(known) => known.quotes.extend(note.quotes.iter().cloned()),
                None => all.push(note.clone()),
            }
        }
        all
    }
}
