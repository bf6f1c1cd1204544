//! Reviewing the copies that conflicts make.

use coterie_content::view::presenter::{ItemSummary, Presenter, parse_version};
use coterie_content::view::{people, readers};
use coterie_content::{attachments, writing};
use coterie_model::{Unit, field, fields, kind};
use coterie_store::{Filter, Item};

use super::history::content_changes;
use crate::runtime::prelude::*;

pub fn list(call: &Call, _: Empty) -> Result<Vec<ItemSummary>> {
    let space = call.space()?;
    Ok(Presenter::new(space)?.summaries(space.store().list(&Filter { copies_only: true, ..space.filter()? })?))
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Side {
    pub by: String,
    pub at: String,
    pub mine: bool,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Sides {
    /// Null where its history no longer says.
    pub original: Option<Side>,
    pub copy: Side,
}

/// The original's side is its last change that the losing one did not build on.
pub fn sides(call: &Call, args: ById) -> Result<Sides> {
    let (space, people) = (call.space()?, people::of(call.space()?)?);
    let conflict = space
        .find(&args.id)?
        .conflict
        .ok_or_else(|| ErrorCode::Invalid.because("That item is not a conflict's copy."))?;
    let side = |by, at| Side { by: people.name(&by), at: input::time(at), mine: space.is_me(&by) };
    let mut original = None;
    if space.visible(conflict.from)?.is_some() {
        let history = space.store().history(Unit::item(conflict.from))?;
        let all = history.leading_to(&history.heads());
        let lost: Vec<_> = all
            .iter()
            .rfind(|it| (it.author, it.at) == (conflict.by, conflict.at))
            .map(|it| it.id)
            .into_iter()
            .collect();
        let behind: std::collections::HashSet<_> = history.leading_to(&lost).iter().map(|it| it.id).collect();
        let is_worded = |name: &str| !name.starts_with('_') && ![field::FAVOURITE, field::ARCHIVED].contains(&name);
        let won = all.iter().rfind(|it| !behind.contains(&it.id) && it.revision.changed().any(is_worded));
        original = won.map(|it| side(it.author, it.at));
    }
    Ok(Sides { original, copy: side(conflict.by, conflict.at) })
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, TS, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Keep {
    Original,
    Copy,
    Both,
    Merged,
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct Resolve {
    /// The copy.
    pub id: String,
    pub keep: Keep,
    /// With `merged`: what the original becomes.
    pub title: Option<String>,
    pub body: Option<String>,
    /// The version of the original that was compared.
    pub base: Option<String>,
}

/// Gives the item that is left or, if both are kept, the copy.
pub fn resolve(call: &Call, args: Resolve) -> Result<ById> {
    let space = call.space()?;
    let base = args.base.as_deref().map(parse_version).transpose()?;
    space.transaction(|| {
        let copy = space.load(&space.find(&args.id)?)?;
        let conflict = copy.summary.conflict.clone().ok_or_else(|| ErrorCode::Invalid.because("That item is not a conflict's copy (`coterie conflicts` lists them)."))?;
        let (unit, label) = (Unit::item(copy.summary.id), Presenter::new(space)?.title(&copy.summary));
        let original = space.visible(conflict.from)?.map(|original| space.load(&original)).transpose()?;
        let widens = |from: &Item, to: &Item| !readers::may_flow(space, from.summary.scope, to.summary.scope);
let message = "More people read the original than the copy. Move the copy beside it first, to see who would gain.";
ErrorCode::Forbidden.unless(args.keep != Keep::Copy || !original.as_ref().is_some_and(|it| widens(&copy, it)), message)?;
let mut changes = match args.keep {
            Keep::Copy => content_changes(&original.as_ref().map(|it| it.fields.clone()).unwrap_or_default(), copy.fields.clone()),
            Keep::Merged => {
                ErrorCode::Invalid.unless(args.title.is_some() || args.body.is_some(), "Give the merged text.")?;
                let mut merged = fields! {field::TITLE => args.title.as_deref().map(input::title).transpose()?, field::BODY => args.body};
                merged.retain(|_, value| !value.is_null());
                merged
            }
            Keep::Original | Keep::Both => Default::default(),
        };

        let kept = match original {
            Some(original) if args.keep != Keep::Both => {
                if args.keep == Keep::Copy && copy.summary.scope == original.summary.scope {
                    changes.extend(fields! {field::PARENT => copy.fields.get(field::PARENT), field::TRASHED => ()});
                }
                writing::save(space, Unit::item(original.summary.id), base.as_deref(), changes)?;
                writing::take_records(space, &copy.summary, &original.summary, Some(kind::COMMENT))?;
                writing::save(space, unit, None, fields! {field::TRASHED => copy.summary.id})?;
                original.summary.id
            }
            None if args.keep == Keep::Original => return Err(ErrorCode::NotFound.because("The original has been erased. Keep the copy, or move it to the trash.")),
            original => {
                if let Some(original) = original {
                    writing::take_records(space, &original.summary, &copy.summary, None)?;
                    changes.insert(field::TITLE.into(), label.into());
                }
                changes.extend(fields! {field::CONFLICT => ()});
attachments::use_blobs(space, unit.item, &copy.fields)?;
                writing::save(space, unit, None, changes)?;
                unit.item
            }
        };
        Ok(ById { id: kept.to_string() })
    })
}
