//! Where an imported note's links lead.

use coterie_content::attachments::is_image;
use coterie_content::view::presenter::{Presenter, Reference};
use coterie_exchange::notes::links;
use coterie_model::{Fields, Read, field, kind};
use coterie_store::Summary;

use crate::runtime::prelude::*;

#[derive(Serialize, TS, JsonSchema)]
pub struct NoteLink {
    /// As Markdown reads it, or as it stands between double brackets before any `|`.
    pub address: String,
    pub item: Reference,
    /// `file.read` gives it as a picture.
    pub is_image: bool,
}

/// The item, if this member can see it.
pub fn linked(view: &View, note: &Fields, target: &str) -> Result<Option<Summary>> {
    let id = note.get(field::LINKS).and_then(|links| links.as_object()?.id(target));
    Ok(id.map(|id| view.visible(id)).transpose()?.flatten().filter(|item| item.trashed.is_none()))
}

pub fn links(call: &Call, args: ById) -> Result<Vec<NoteLink>> {
    let (space, presenter) = (call.space()?, Presenter::new(call.space()?)?);
    let (note, mut all) = (space.load(&space.find(&args.id)?)?.fields, Vec::new());
    let mut written = if note.contains_key(field::LINKS) { links::all_in(note.text(field::BODY)) } else { Vec::new() };
    written.sort_by(|a, b| a.address.cmp(&b.address));
    written.dedup_by(|a, b| a.address == b.address);
    for link in written {
        let Some(item) = linked(space, &note, &link.target)? else { continue };
        let is_image = item.kind == kind::FILE && is_image(&space.load(&item)?.fields);
        all.push(NoteLink { address: link.address, item: presenter.reference(&item), is_image });
    }
    Ok(all)
}
