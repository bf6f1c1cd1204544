//! Each member's private area: a folder in a scope that no admin can open.

use coterie_access::{Action, ScopeKind};
use coterie_error::Result;
use coterie_keys::Hash;
use coterie_model::{Id, Origin, field, fields, kind};
use coterie_store::Summary;

use crate::view::{View, own_scopes};
use crate::{audience, writing};

/// Stands for the area wherever a folder's id is taken.
pub const PRIVATE: &str = "private";

/// The item that a scope was made for. An area's folder is born in its scope, so that record cannot name it.
pub fn item_of(view: &View, scope: &Hash) -> Option<Id> {
    let access = view.access();
    let made = access.state().scopes.get(scope)?;
    let area = || Origin { creator: made.maker, scope: Some(*scope), nonce: Id::named(PRIVATE) }.id();
    Some(if made.item == [0; 16] { area() } else { Id(made.item) })
}

pub fn is_private_area(view: &View, item: &Summary) -> bool {
    // Once it has been shared it may have moved on from the scope that it was born in.
    let born_as_one =
        || view.store().home(item.id).is_ok_and(|home| home.origin.is_some_and(|it| it.nonce == Id::named(PRIVATE)));
    item.kind == kind::FOLDER
        && own_scopes::own_scope(view, item).is_some()
        && audience::is_private(view, item.scope)
        && born_as_one()
}

/// It is made when it is first needed.
pub fn folder_of_mine(view: &View) -> Result<Summary> {
    view.require_shared()?;
    view.transaction(|| {
        let access = view.access();
        let mine = access
            .state()
            .scopes
            .iter()
            .find(|(_, it)| it.item == [0; 16] && it.kind == ScopeKind::Private && it.maker == view.me().id());
        let make = || view.workspace.sign(Action::MakeScope { item: [0; 16], kind: ScopeKind::Private, parent: None });
        let scope = mine.map_or_else(make, |(scope, _)| Ok(*scope))?;
        let id = item_of(view, &scope).unwrap_or_default();
        if view.store().summary(id)?.is_none() {
            let fields = fields! {field::KIND => kind::FOLDER, field::TITLE => "Private", field::PRIVATE_AREA => true};
            writing::create_in(view, None, Some(scope), Id::named(PRIVATE), fields)?;
        }
        view.find(&id.to_string())
    })
}
