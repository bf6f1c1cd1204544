//! Seeing what is recalled, and saying what may be.

use std::collections::BTreeMap;

use coterie_content::view::presenter::{Presenter, Reference};
use coterie_content::view::settings::{self, PREFERENCE};
use coterie_content::writing;
use coterie_model::{Read, Unit, fields};

use super::keeping_back::{self, NEVER_RECALLED, ONLY_LOCAL};
use super::limits::{AGREED, Reach};
use super::quoting::Recalled;
use crate::models::choosing;
use crate::models::consulting::mark_of;
use crate::runtime::prelude::*;

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct Recall {
    pub text: String,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct RecalledPassage {
    /// The message, or the table's row.
    pub message: Option<String>,
    pub speaker: Option<String>,
    pub at: String,
    pub text: String,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Recollection {
    #[serde(flatten)]
    pub item: Reference,
    /// All its passages.
    pub text: String,
    pub passages: Vec<RecalledPassage>,
}

impl Recalled {
    pub fn shown(&self, presenter: &Presenter) -> Recollection {
        let passages = self.in_order().into_iter().map(|it| RecalledPassage {
            message: it.record.map(|id| id.to_string()),
            speaker: it.speaker.clone(),
            at: input::time(it.at),
            text: it.text.clone(),
        });
        let passages: Vec<_> = passages.collect();
        let text = passages.iter().map(|it| &*it.text).collect::<Vec<_>>().join("\n[…]\n");
        Recollection { item: presenter.reference(&self.item), text, passages }
    }
}

/// Whoever asks may pass it to any model, so it is taken to be for a hosted one.
pub fn recall(call: &Call, args: Recall) -> Result<Vec<Recollection>> {
    let (space, presenter) = (call.space()?, Presenter::new(call.space()?)?);
    let mut notices = Vec::new();
    let found = super::recall::passages_for(space, &args.text, &Reach::new(space, Some(None), true)?, &mut notices)?;
    notices.into_iter().for_each(|notice| call.notice(notice));
    Ok(found.iter().map(|it| it.shown(&presenter)).collect())
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct WhichPassage {
    pub id: String,
    pub message: Option<String>,
    pub start: usize,
    pub end: usize,
    pub mark: Option<u32>,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct PassageText {
    /// Empty if nothing is there any more.
    pub text: String,
}

pub fn passage(call: &Call, args: WhichPassage) -> Result<PassageText> {
    let space = call.space()?;
    let unit = Unit { item: space.find(&args.id)?.id, record: args.message.and_then(|id| id.parse().ok()) };
    let Some(whole) = space.store().text_of(unit)? else { return Ok(PassageText { text: String::new() }) };
    let middle = args.start.midpoint(args.end);
    let all = whole.passages();
    let found = all.iter().find(|it| Some(it.mark) == args.mark).or(all.iter().find(|it| middle <= it.range.end));
    Ok(PassageText { text: found.map(|it| whole.text[it.range.clone()].into()).unwrap_or_default() })
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Exclusion {
    pub excluded: bool,
    /// The folder around it that is marked, if it is not itself.
    pub through: Option<Reference>,
    /// It was made from a chat with a local model, and is recalled to no hosted one until it is included.
    pub only_local: bool,
}

pub fn exclusion(call: &Call, args: ById) -> Result<Exclusion> {
    let (space, presenter) = (call.space()?, Presenter::new(call.space()?)?);
    let item = space.find(&args.id)?;
    let marked = keeping_back::excluded_through(space, &item)?;
    let through =
        marked.as_ref().filter(|it| it.id != item.id).map(|it| presenter.reference_to(it.id)).transpose()?.flatten();
    Ok(Exclusion { excluded: marked.is_some(), through, only_local: space.load(&item)?.fields.flag(ONLY_LOCAL) })
}

#[derive(Deserialize, TS, JsonSchema)]
pub struct Exclude {
    pub id: String,
    pub excluded: bool,
}

pub fn exclude(call: &Call, args: Exclude) -> Result<Exclusion> {
    let space = call.space()?;
    writing::save(
        space,
        Unit::item(space.find(&args.id)?.id),
        None,
        if args.excluded {
            fields! {NEVER_RECALLED => true}
        } else {
            fields! {NEVER_RECALLED => (), ONLY_LOCAL => ()}
        },
    )?;
    exclusion(call, ById { id: args.id })
}

#[derive(Serialize, Deserialize, TS, JsonSchema)]
pub struct Agreement {
    pub provider: String,
    /// Null until the person has answered.
    pub agreed: Option<bool>,
}

fn answers(personal: &View) -> Result<BTreeMap<String, bool>> {
    Ok(settings::get(personal, PREFERENCE, AGREED)?.unwrap_or_default())
}

pub fn agreements(call: &Call, _: Empty) -> Result<Vec<Agreement>> {
    let personal = call.personal()?;
    let answers = answers(&personal)?;
    // A local server is asked about too, once it relays a model to a hosted one.
    let agreement = |(name, it)| {
        Some(answers.get(&mark_of(&it)).copied())
            .filter(|answer| answer.is_some() || !it.is_local())
            .map(|agreed| Agreement { provider: name, agreed })
    };
    Ok(choosing::providers(&personal)?.into_iter().filter_map(agreement).collect())
}

pub fn agree(call: &Call, args: Agreement) -> Result<Empty> {
    let personal = call.personal()?;
    let (mut answers, mark) = (answers(&personal)?, mark_of(&choosing::provider_named(&personal, &args.provider)?.1));
    answers.remove(&mark);
    answers.extend(args.agreed.map(|agreed| (mark, agreed)));
    settings::set(&personal, PREFERENCE, AGREED, &answers).map(|()| Empty {})
}
