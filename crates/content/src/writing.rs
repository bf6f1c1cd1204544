//! Writing items where their scope allows.

use coterie_access::ScopeId;
use coterie_error::Result;
use coterie_keys::Hash;
use coterie_model::{Fields, Id, Unit, drop_deleted, field, fields};
use coterie_store::Summary;

use crate::attachments;
use crate::view::{View, readers, settings};

pub fn active_profile(view: &View) -> Result<String> {
    Ok(if view.entry.is_personal() { settings::profiles(view)?.active } else { String::new() })
}

/// Makes an item in a folder, and so in that folder's scope.
pub fn create(view: &View, folder: Option<&Summary>, fields: Fields) -> Result<(Id, Vec<Hash>)> {
    create_in(view, folder.map(|folder| folder.id), folder.and_then(|folder| folder.scope), Id::random(), fields)
}

pub fn create_in(
    view: &View,
    parent: Option<Id>,
    scope: ScopeId,
    nonce: Id,
    mut fields: Fields,
) -> Result<(Id, Vec<Hash>)> {
    view.transaction(|| {
        view.require_writable(scope)?;
        fields.extend(fields! {field::PARENT => parent, field::PROFILE => Some(active_profile(view)?).filter(|profile| !profile.is_empty())});
        let (id, version) = view.workspace.writer().create(scope, nonce, fields.clone())?;
        attachments::use_blobs(view, id, &fields)?;
        Ok((id, version))
    })
}

pub fn save(view: &View, unit: Unit, base: Option<&[Hash]>, changes: Fields) -> Result<Vec<Hash>> {
    view.transaction(|| {
        view.require_writable(view.store().home(unit.item)?.place.scope)?;
        attachments::use_blobs(view, unit.item, &changes)?;
        Ok(view.workspace.writer().save(unit, base, changes)?)
    })
}

/// A change to a record is also one to its item: it moves the item up the list, and beats a concurrent deletion.
pub fn touch(view: &View, item: Id) -> Result<()> {
    save(view, Unit::item(item), None, fields! {field::UPDATED => view.now(), field::TRASHED => ()}).map(drop)
}

/// Gives `to` the records of this kind that `from` shows and it lacks, unless that would give them more readers.
pub fn take_records(view: &View, from: &Summary, to: &Summary, kind: Option<&str>) -> Result<()> {
    let (shown, may_flow) = (view.load(to)?.fields, readers::may_flow(view, from.scope, to.scope));
    for mut record in view.store().records_mended(from.id, kind)?.into_iter().filter(|_| may_flow) {
        let unit = Unit::record(to.id, record.link.id);
        if drop_deleted(&shown, &mut record.fields) && view.store().state(unit)?.is_none() {
            record.fields.insert(field::CREATED.into(), record.link.created.into());
            save(view, unit, None, record.fields)?;
        }
    }
    Ok(())
}
