//! An item as it leaves its workspace.

use std::collections::HashSet;

use coterie_content::intake::AS_IMPORTED;
use coterie_content::view::presenter::Presenter;
use coterie_content::view::threads;
use coterie_model::{Draft, Fields, Id, drop_deleted, field};
use coterie_store::Summary;

use crate::memory::keeping_back;
use crate::runtime::prelude::*;

/// The item as it is shown, with its dates, for use outside this workspace with the items that go `along`.
pub fn own_fields(view: &View, presenter: &Presenter, item: &Summary, along: &HashSet<Id>) -> Result<Fields> {
    let whole = view.load(item)?;
    let marks = keeping_back::when_parted(view, &whole, |id| along.contains(&id))?;
    let mut fields: Fields = whole.fields.into_iter().chain(marks).collect();
    fields.retain(|name, _| {
        ![field::IMPORTED, AS_IMPORTED, field::PROFILE, field::CONFLICT, field::PRIVATE_AREA, field::ORIGIN]
            .contains(&name.as_str())
    });
    let shown = coterie_model::fields! {field::TITLE => presenter.title(item), field::PARENT => item.parent, field::CREATED => item.created, field::UPDATED => item.updated};
    coterie_model::set_all(&mut fields, shown);
    Ok(fields)
}

/// Those fields with its records, and each record's author.
pub fn portable(
    view: &View,
    presenter: &Presenter,
    item: &Summary,
    along: &HashSet<Id>,
) -> Result<(Draft, Vec<String>)> {
    let fields = own_fields(view, presenter, item, along)?;
    let (mut records, mut authors) = (Vec::new(), Vec::new());
    let mut all = view.store().records_mended(item.id, None)?;
    if let Some(original) = Some(threads::records_of(view, item)?).filter(|original| *original != item.id) {
        let own: HashSet<Id> = all.iter().map(|record| record.link.id).collect();
        all.extend(
            view.store().records_mended(original, None)?.into_iter().filter(|record| !own.contains(&record.link.id)),
        );
    }
    for mut record in all {
        if !drop_deleted(&fields, &mut record.fields) {
            continue;
        }
        record.fields.insert(field::CREATED.into(), record.link.created.into());
        authors.push(presenter.people.name(&record.link.author));
        records.push((record.link.id, record.fields));
    }
    Ok((Draft { id: item.id, fields, records }, authors))
}
