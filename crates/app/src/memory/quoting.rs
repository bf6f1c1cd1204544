//! Recalled passages as a model reads them, and as a reply remembers them.

use coterie_assistant::schedule::local_time;
use coterie_assistant::{Document, NOTES};
use coterie_content::view::View;
use coterie_content::view::people::People;
use coterie_error::Result;
use coterie_model::{Id, Unit};
use coterie_store::{Passage, Summary, Text};
use serde::{Deserialize, Serialize};

use super::limits::Reach;

/// On a reply: the [`Kept`] notes that were added for its question.
pub const RECALLED: &str = "_recalled";
const MOST_TITLE_CHARS: usize = 80;

#[derive(Clone)]
pub struct Quote {
    pub record: Option<Id>,
    pub speaker: Option<String>,
    pub at: i64,
    pub text: String,
    pub score: f32,
    /// Its text's row, and its place among that text's passages.
    place: (i64, usize),
    bytes: (usize, usize),
    mark: u32,
}

impl Quote {
    pub fn new(people: &People, text: &Text, place: usize, passage: &Passage, score: f32) -> Self {
        let speaker = match &*text.role {
            "" => None,
            "user" => Some(people.name(&text.author)),
            _ => Some("Assistant".into()),
        };
        let (range, mark) = (&passage.range, passage.mark);
        Self {
            record: text.record,
            speaker,
            at: text.at,
            text: text.text[range.clone()].into(),
            score,
            place: (text.row, place),
            bytes: (range.start, range.end),
            mark,
        }
    }

    pub fn is(&self, other: &Self) -> bool {
        (self.place.0, self.mark) == (other.place.0, other.mark)
    }
}

/// The passages of one item, best first.
#[derive(Clone)]
pub struct Recalled {
    pub item: Summary,
    pub quotes: Vec<Quote>,
}

/// It names passages and holds no text. They are read again each time, so that what has since been restricted, changed
/// or deleted is not sent, and the conversation never has a copy.
#[derive(Serialize, Deserialize)]
pub struct Kept {
    pub item: Id,
    /// Each one's record and mark, best first.
    pub passages: Vec<(Option<Id>, u32)>,
    /// Where the best one lay in its text, in bytes.
    pub bytes: (usize, usize),
}

impl Recalled {
    pub fn in_order(&self) -> Vec<&Quote> {
        let mut all: Vec<&Quote> = self.quotes.iter().collect();
        all.sort_by_key(|it| it.place);
        all
    }

    /// With the date wherever it changes, and each message's speaker.
    pub fn note(&self) -> Document {
        let (mut lines, mut last) = (Vec::new(), None::<&Quote>);
        let day = |it: &Quote| local_time(it.at).format("[%Y-%m-%d]").to_string();
        for quote in self.in_order() {
            let is_same_text = last.is_some_and(|last| last.place.0 == quote.place.0);
            let follows = last.is_none_or(|last| {
                quote.place == (last.place.0, last.place.1 + 1) || quote.place == (last.place.0 + 1, 0)
            });
            lines.extend((!follows).then(|| "…".into()));
            lines.extend((last.map(day) != Some(day(quote))).then(|| day(quote)));
            let speaker = quote.speaker.as_ref().filter(|_| !is_same_text).map(|name| format!("{name}: "));
            lines.push(speaker.unwrap_or_default() + &quote.text);
            last = Some(quote);
        }
        let title: String = self.item.title.chars().take(MOST_TITLE_CHARS).collect();
        Document::new(
            &self.item.kind,
            if self.item.kind == coterie_model::kind::FACT { "" } else { &title },
            lines.join("\n"),
        )
    }

    fn chars(&self) -> usize {
        self.note().tagged().chars().count() + "\n\n".len()
    }

    pub fn kept(&self) -> Kept {
        let bytes = self.quotes.first().map(|it| it.bytes).unwrap_or_default();
        Kept { item: self.item.id, passages: self.quotes.iter().map(|it| (it.record, it.mark)).collect(), bytes }
    }
}

impl Kept {
    /// What is still there, and within reach.
    pub fn read(&self, view: &View, people: &People, reach: &Reach) -> Result<Option<Recalled>> {
        let Some(item) = view.store().summary(self.item)? else { return Ok(None) };
        let (mut quotes, mut texts) = (Vec::new(), std::collections::HashMap::new());
        for (record, mark) in if reach.admits(&item)? { &self.passages[..] } else { &[] } {
            if !texts.contains_key(record) {
                let text = view.store().text_of(Unit { item: item.id, record: *record })?;
                texts.insert(*record, text.map(|text| (text.passages(), text)));
            }
            let Some((passages, text)) = &texts[record] else { continue };
            let place = passages.iter().position(|it| it.mark == *mark);
            quotes.extend(place.map(|place| Quote::new(people, text, place, &passages[place], 0.0)));
        }
        Ok((!quotes.is_empty()).then_some(Recalled { item, quotes }))
    }
}

/// What one question's notes add to a request.
pub fn chars_of(notes: &[Recalled]) -> usize {
    if notes.is_empty() { 0 } else { NOTES.len() + "\n\n".len() + notes.iter().map(Recalled::chars).sum::<usize>() }
}

/// Takes passages, best first, for as long as they fit.
pub fn within<'a>(chars: usize, best_first: impl IntoIterator<Item = (&'a Summary, Quote)>) -> Vec<Recalled> {
    let (mut notes, mut left): (Vec<Recalled>, _) = (Vec::new(), chars.saturating_sub(NOTES.len() + "\n\n".len()));
    for (item, quote) in best_first {
        let known = notes.iter().position(|it| it.item.id == item.id);
        let is_repeated = notes.iter().flat_map(|it| &it.quotes).any(|other| other.text == quote.text);
        if is_repeated || quote.text.chars().count() > left {
            continue;
        }
        let mut note =
            known.map_or_else(|| Recalled { item: item.clone(), quotes: Vec::new() }, |at| notes[at].clone());
        let before = known.map_or(0, |_| note.chars());
        note.quotes.push(quote);
        if let Some(rest) = (left + before).checked_sub(note.chars()) {
            left = rest;
            match known {
                Some(at) => notes[at] = note,
                None => notes.push(note),
            }
        }
    }
    notes
}
