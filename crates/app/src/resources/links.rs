//! Where a note's links lead, and which notes link to an item.

use std::collections::HashMap;

use coterie_content::attachments::is_image;
use coterie_content::view::presenter::{Presenter, Reference};
use coterie_exchange::notes::links;
use coterie_model::{Fields, Read, field, kind};
use coterie_store::{Filter, Summary};

use crate::runtime::prelude::*;

#[derive(Serialize, TS, JsonSchema)]
pub struct NoteLink {
    /// As Markdown reads it, or as it stands between double brackets before any `|`.
    pub address: String,
    pub item: Reference,
    /// `file.read` gives it as a picture.
    pub is_image: bool,
    /// It is between double brackets, and leads to the item that has that title now. Any other was fixed by an import.
    pub by_title: bool,
}

/// The item, if this member can see it.
pub fn linked(view: &View, note: &Fields, target: &str) -> Result<Option<Summary>> {
    let id = note.get(field::LINKS).and_then(|links| links.as_object()?.id(target));
    Ok(id.map(|id| view.visible(id)).transpose()?.flatten().filter(|item| item.trashed.is_none()))
}

fn folded(title: &str) -> String {
    let title = title.trim().to_lowercase();
    title.strip_suffix(".md").unwrap_or(&title).into()
}

/// Follows links. It reads the titles once, and only if a link needs them.
struct Follower<'a> {
    view: &'a View,
    titles: Option<HashMap<String, Summary>>,
}

impl Follower<'_> {
    /// Of several items with one title, a note counts first, and then the oldest.
    fn titled(&mut self, target: &str) -> Result<Option<Summary>> {
        if self.titles.is_none() {
            let left_out_kinds = vec![kind::FACT.into()];
            let mut all = self.view.store().list(&Filter { left_out_kinds, ..self.view.filter()? })?;
            all.retain(|item| item.conflict.is_none());
            all.sort_by_key(|item| std::cmp::Reverse((item.kind != kind::DOCUMENT, item.created, item.id)));
            self.titles = Some(all.into_iter().map(|item| (folded(&item.title), item)).collect());
        }
        let names = [Some(target), target.rsplit('/').next()];
        Ok(names.into_iter().flatten().find_map(|name| self.titles.as_ref()?.get(&folded(name))).cloned())
    }

    /// Each address once, with its item and whether that was found by its title.
    fn all_in(&mut self, note: &Fields) -> Result<Vec<(String, Summary, bool)>> {
        let (mut written, mut all) = (links::all_in(note.text(field::BODY)), Vec::new());
        written.sort_by(|a, b| (&a.address, b.is_wiki).cmp(&(&b.address, a.is_wiki)));
        written.dedup_by(|a, b| a.address == b.address);
        for link in written {
            if let Some(item) = linked(self.view, note, &link.target)? {
                all.push((link.address, item, false));
            } else if link.is_wiki {
                all.extend(self.titled(&link.target)?.map(|item| (link.address, item, true)));
            }
        }
        Ok(all)
    }
}

pub fn links(call: &Call, args: ById) -> Result<Vec<NoteLink>> {
    let (space, presenter) = (call.space()?, Presenter::new(call.space()?)?);
    let shown = |(address, item, by_title): (String, Summary, bool)| {
        let is_image = item.kind == kind::FILE && is_image(&space.load(&item)?.fields);
        Ok(NoteLink { address, item: presenter.reference(&item), is_image, by_title })
    };
    let note = space.load(&space.find(&args.id)?)?.fields;
    Follower { view: space, titles: None }.all_in(&note)?.into_iter().map(shown).collect()
}

pub fn backlinks(call: &Call, args: ById) -> Result<Vec<Reference>> {
    let (space, presenter) = (call.space()?, Presenter::new(call.space()?)?);
    let (item, mut follower) = (space.find(&args.id)?, Follower { view: space, titles: None });
    let (id, title) = (item.id.to_string(), folded(&item.title));
    let word = title.split(|it: char| !it.is_alphanumeric()).max_by_key(|word| word.len()).unwrap_or_default();
    let in_brackets = |part: &str| part.split_once("]]").is_some_and(|(link, _)| link.to_lowercase().contains(word));
    let may_link = |stored: &str| stored.contains(&id) || stored.split("[[").skip(1).any(in_brackets);
    let notes = Filter { kind: Some(kind::DOCUMENT.into()), ..space.filter()? };
    space.store().reading(|| {
        let mut all = Vec::new();
        for note in space.store().sift(&notes, may_link)?.into_iter().filter(|note| *note != item.id) {
            let Some(note) = space.store().item(note)? else { continue };
            if follower.all_in(&note.fields)?.iter().any(|(_, target, _)| target.id == item.id) {
                all.push(presenter.reference(&note.summary));
            }
        }
        all.sort_by_cached_key(|note| note.title.to_lowercase());
        Ok(all)
    })
}
