//! The scope that was made for an item, and the one around it.

use coterie_access::ScopeId;
use coterie_keys::Hash;
use coterie_store::Summary;

use super::View;
use crate::private_area;

/// The scope that was made for this very item, if it is in one.
pub fn own_scope(view: &View, item: &Summary) -> Option<Hash> {
    item.scope.filter(|scope| private_area::item_of(view, scope) == Some(item.id))
}

/// The scope that the item would be in if it had none of its own.
pub fn outer_scope(view: &View, item: &Summary) -> ScopeId {
    own_scope(view, item).map_or(item.scope, |own| view.access().state().scopes[&own].parent)
}
