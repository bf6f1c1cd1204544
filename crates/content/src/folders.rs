//! Finding the folder that a command names, and what is in one.

use coterie_error::{ErrorCode, Result};
use coterie_model::kind;
use coterie_store::Summary;

use crate::private_area;
use crate::view::View;
use crate::view::own_scopes::PRIVATE;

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

/// The item and the live items under it that this member may see, each folder before its contents.
pub fn visible_subtree(view: &View, item: Summary) -> Result<Vec<Summary>> {
    let filter = view.filter()?;
    Ok(view.store().subtree(item)?.into_iter().filter(|it| filter.admits(it)).collect())
}
