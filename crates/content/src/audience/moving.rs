//! Putting an item in a folder, which may change who reads it.

use coterie_error::{ErrorCode, Result};
use coterie_model::{Unit, field, fields};
use coterie_store::Summary;

use super::Change;
use crate::audience;
use crate::view::View;
use crate::view::own_scopes::{self, outer_scope};
use crate::writing::save;

/// The change of audience that putting the item in a folder would be, if any.
pub fn change_for<'a>(view: &View, item: &'a Summary, folder: Option<&Summary>) -> Result<Option<Change<'a>>> {
    let (parent, scope) = (folder.map(|folder| folder.id), folder.and_then(|folder| folder.scope));
    if item.parent == parent && view.store().filed_under(item.id)?.is_some() == parent.is_some() {
        return Ok(None);
    }
    let inside = view.store().subtree(item.clone())?;
    ErrorCode::Invalid
        .unless(!inside.iter().any(|it| Some(it.id) == parent), "A folder cannot be moved into itself.")?;
    ErrorCode::Invalid.unless(!own_scopes::is_private_area(view, item), "Your private area stays where it is.")?;
    view.require_writable(scope).and_then(|()| view.require_writable(item.scope))?;
    Ok((outer_scope(view, item) != scope).then_some(Change::Move(item, scope)))
}

/// Puts the item in a folder, and says who gained and who lost by it.
pub fn move_into(view: &View, item: &Summary, folder: Option<&Summary>) -> Result<Vec<String>> {
    view.transaction(|| {
        let change = change_for(view, item, folder)?;
        save(view, Unit::item(item.id), None, fields! {field::PARENT => folder.map(|folder| folder.id)})?;
        change.map_or(Ok(Vec::new()), |change| audience::change(view, &change))
    })
}
