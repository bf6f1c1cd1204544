//! Which scope was made for which item, and which lies around it.

use coterie_access::ScopeId;
use coterie_keys::Hash;
use coterie_model::{Id, Origin, kind};
use coterie_store::Summary;

use super::{View, readers};

/// The scope that was made for this very item, if it is in one.
pub fn own_scope(view: &View, item: &Summary) -> Option<Hash> {
    item.scope.filter(|scope| item_of(view, scope) == Some(item.id))
}

/// The scope that the item would be in if it had none of its own.
pub fn outer_scope(view: &View, item: &Summary) -> ScopeId {
    own_scope(view, item).map_or(item.scope, |own| view.access().state().scopes[&own].parent)
}

/// Stands for the area wherever a folder's id is taken.
pub const PRIVATE: &str = "private";

/// The item that a scope was made for.
pub fn item_of(view: &View, scope: &Hash) -> Option<Id> {
    let access = view.access();
    let made = access.state().scopes.get(scope)?;
    let area = || Origin::of_private_area(made.maker, *scope).id();
    Some(if made.item == [0; 16] { area() } else { Id(made.item) })
}

pub fn is_private_area(view: &View, item: &Summary) -> bool {
    // Once it has been shared it may have moved on from the scope that it was born in.
    let born_as_one = || {
        view.store().home(item.id).is_ok_and(|home| {
            home.origin.is_some_and(|it| it.scope.is_some_and(|scope| it == Origin::of_private_area(it.creator, scope)))
        })
    };
    item.kind == kind::FOLDER
        && own_scope(view, item).is_some()
        && readers::is_private(view, item.scope)
        && born_as_one()
}
