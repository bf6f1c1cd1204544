//! An item's earlier versions.

use std::collections::HashMap;

use coterie_content::view::people;
use coterie_content::writing;
use coterie_model::{Fields, Read, Unit, field};
use serde_json::Value;

use crate::runtime::prelude::*;
use crate::runtime::shapes::Saved;

#[derive(Serialize, TS, JsonSchema)]
pub struct HistoryEntry {
    pub revision: String,
    pub at: String,
    pub author: String,
    pub title: String,
    /// The names of the fields that it changed.
    pub changed: Vec<String>,
}

pub fn list(call: &Call, args: ById) -> Result<Vec<HistoryEntry>> {
    let space = call.space()?;
    let (history, people) = (space.store().history(Unit::item(space.find(&args.id)?.id))?, people::of(space)?);
    let (mut titles, mut entries) = (HashMap::new(), Vec::new());
    for entry in history.leading_to(&history.heads()) {
        let inherited = entry.revision.parents.first().and_then(|parent| titles.get(parent).cloned());
        let retitled = entry.revision.changed().any(|name| name == field::TITLE);
        let title: String =
            inherited.filter(|_| !retitled).unwrap_or_else(|| history.fields_at(&entry.id).text(field::TITLE).into());
        titles.insert(entry.id, title.clone());
        let shown = entry
            .revision
            .changed()
            .filter(|name| *name == field::TRASHED || !(name.starts_with('_') || *name == field::KIND));
        let changed: Vec<String> = shown.map(|name| name.trim_start_matches('_').into()).collect();
        if !changed.is_empty() {
            entries.push(HistoryEntry {
                revision: entry.id.to_string(),
                at: input::time(entry.at),
                author: people.name(&entry.author),
                title,
                changed,
            });
        }
    }
    entries.reverse();
    Ok(entries)
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct AtRevision {
    pub id: String,
    /// Its id, or the start of it.
    pub revision: String,
}

fn fields_at(view: &View, args: &AtRevision) -> Result<Fields> {
    let history = view.store().history(Unit::item(view.find(&args.id)?.id))?;
    let line = history.leading_to(&history.heads());
    match line.iter().filter(|entry| entry.id.to_string().starts_with(&args.revision)).collect::<Vec<_>>()[..] {
        [entry] => Ok(history.fields_at(&entry.id)),
        _ => Err(ErrorCode::NotFound.because("This item has no such revision (`coterie history ID` lists them).")),
    }
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Version {
    pub title: String,
    pub body: String,
}

pub fn show(call: &Call, args: AtRevision) -> Result<Version> {
    let fields = fields_at(call.space()?, &args)?;
    Ok(Version { title: fields.text(field::TITLE).into(), body: fields.text(field::BODY).into() })
}

/// The changes that give `present` the content of `wanted`. Its place and its bookkeeping stay.
pub fn content_changes(present: &Fields, mut wanted: Fields) -> Fields {
    for name in present.keys() {
        wanted.entry(name).or_insert(Value::Null);
    }
    wanted.retain(|name, _| !name.starts_with('_') && name != field::PARENT);
    wanted
}

pub fn restore(call: &Call, args: AtRevision) -> Result<Saved> {
    let space = call.space()?;
    space.transaction(|| {
        let item = space.load(&space.find(&args.id)?)?;
        let changes = content_changes(&item.fields, fields_at(space, &args)?);
        Ok(Saved::new(item.summary.id, &writing::save(space, Unit::item(item.summary.id), None, changes)?))
    })
}
