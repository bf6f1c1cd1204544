//! Each member's private area: a folder in a scope that no admin can open.

use coterie_access::{Action, ScopeKind};
use coterie_error::Result;
use coterie_model::Origin;
use coterie_model::{field, fields, kind};
use coterie_store::Summary;

use crate::view::View;
use crate::view::own_scopes::item_of;
use crate::writing;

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
            writing::create_in(view, None, Some(scope), Origin::of_private_area(view.me().id(), scope).nonce, fields)?;
        }
        view.find(&id.to_string())
    })
}
