//! Folders: finding one, what is in it, and putting an item there.

use coterie_error::{ErrorCode, Result};
use coterie_model::{Unit, field, fields, kind};
use coterie_store::Summary;

use crate::audience::{self, Change};
use crate::private_area::{self, PRIVATE};
use crate::view::View;
use crate::view::own_scopes::outer_scope;
use crate::writing::save;

/// A live folder, or `None` for the top level.
pub fn folder(view: &View, id: Option<&str>) -> Result<Option<Summary>> {
    if id == Some(PRIVATE) {
        return private_area::folder_of_mine(view).map(Some);
    }
    let folder = id.filter(|id| !id.is_empty()).map(|id| view.find_kind(id, kind::FOLDER)).transpose()?;
    ErrorCode::Invalid.unless(
        folder.as_ref().is_none_or(|folder| folder.trashed.is_none()),
        "That folder is in the trash. Restore it first.",
    )?;
    Ok(folder)
}

/// The change of audience that putting the item in a folder would be, if any.
pub fn moving<'a>(view: &View, item: &'a Summary, folder: Option<&Summary>) -> Result<Option<Change<'a>>> {
    let (parent, scope) = (folder.map(|folder| folder.id), folder.and_then(|folder| folder.scope));
    if item.parent == parent && view.store().filed_under(item.id)?.is_some() == parent.is_some() {
        return Ok(None);
    }
    let inside = view.store().subtree(item.clone())?;
    ErrorCode::Invalid
        .unless(!inside.iter().any(|it| Some(it.id) == parent), "A folder cannot be moved into itself.")?;
    ErrorCode::Invalid.unless(!private_area::is_private_area(view, item), "Your private area stays where it is.")?;
    view.require_writable(scope).and_then(|()| view.require_writable(item.scope))?;
    Ok((outer_scope(view, item) != scope).then_some(Change::Move(item, scope)))
}

/// Puts the item in a folder, and says who gained and who lost by it.
pub fn move_into(view: &View, item: &Summary, folder: Option<&Summary>) -> Result<Vec<String>> {
    view.transaction(|| {
        let change = moving(view, item, folder)?;
        save(view, Unit::item(item.id), None, fields! {field::PARENT => folder.map(|folder| folder.id)})?;
        change.map_or(Ok(Vec::new()), |change| audience::change(view, &change))
    })
}

/// The item and the live items under it that this member may see, each folder before its contents.
pub fn visible_subtree(view: &View, item: Summary) -> Result<Vec<Summary>> {
    let filter = view.filter()?;
    Ok(view.store().subtree(item)?.into_iter().filter(|it| filter.admits(it)).collect())
}
