//! Finding the earlier import that a zip of notes continues.

use std::collections::{BTreeMap, HashSet};

use coterie_error::Result;
use coterie_exchange::notes::{Arrival, Earlier, Origin};
use coterie_model::{Id, Read, field, kind};
use coterie_store::{Filter, Summary};

use crate::folders;
use crate::view::View;
use crate::view::presenter::parsed;

/// `folder` is where the zip is to go.
pub fn continued_by(view: &View, arrival: &Arrival, folder: Option<&Summary>) -> Result<Option<String>> {
    let inside = folder.map(|folder| folders::visible_subtree(view, folder.clone())).transpose()?;
    let inside: Option<HashSet<Id>> = inside.map(|all| all.iter().map(|it| it.id).collect());
    let is_mine = |item: &Summary| view.is_me(&item.author) && view.may_read(item.scope) && item.conflict.is_none();
    let (mut earlier, mut sizes) = (Vec::new(), BTreeMap::new());
    let mut add = |item: &Summary, origin: Origin, text: &str| {
        earlier.push(Earlier {
            origin,
            text: text.into(),
            is_here: inside.as_ref().is_none_or(|all| all.contains(&item.id)),
        });
    };
    for kind in [kind::DOCUMENT, kind::FILE, kind::PROMPT, kind::CONTEXT] {
        for item in view
            .store()
            .list_with_trash(&Filter { kind: Some(kind.into()), ..view.filter()? })?
            .iter()
            .filter(|it| is_mine(it))
        {
            let fields = view.load(item)?.fields;
            let Some(origin) = parsed::<Origin>(&fields, field::ORIGIN) else { continue };
            *sizes.entry(origin.set.clone()).or_default() += usize::from(kind != kind::FILE);
            if arrival.0.iter().any(|note| note.path == origin.path) {
                add(item, origin, fields.text(field::BODY));
            }
        }
    }
    for (note, (set, source)) in arrival.0.iter().flat_map(|note| note.by_name.iter().map(move |it| (note, it))) {
        for item in view.store().imported_from(&source.to_string())?.iter().filter(|it| is_mine(it)) {
            let fields = view.load(item)?.fields;
            if !fields.contains_key(field::ORIGIN) {
                add(
                    item,
                    Origin { set: set.clone(), path: note.path.clone(), mark: Id::default() },
                    fields.text(field::BODY),
                );
            }
        }
    }
    Ok(arrival.continues(&earlier, &sizes))
}
