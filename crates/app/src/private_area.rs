//! Each member's private area: a folder in a scope that no admin can open.

use coterie_access::{Action, ScopeKind};
use coterie_keys::Hash;
use coterie_model::{Id, Origin, field, fields, kind};
use coterie_store::Summary;

use crate::error::Result;
use crate::runtime::space::Space;

/// Stands for the area wherever a folder's id is taken.
pub const PRIVATE: &str = "private";

impl Space {
    /// The item that a scope was made for. An area's folder is born in its scope, so that record cannot name it.
    pub fn item_of(&self, scope: &Hash) -> Option<Id> {
        let access = self.access();
        let made = access.state().scopes.get(scope)?;
        let area = || Origin { creator: made.maker, scope: Some(*scope), nonce: Id::named(PRIVATE) }.id();
        Some(if made.item == [0; 16] { area() } else { Id(made.item) })
    }

    pub fn is_private_area(&self, item: &Summary) -> bool {
        // Once it has been shared it may have moved on from the scope that it was born in.
        let born_as_one =
            || self.store.home(item.id).is_ok_and(|home| home.origin.is_some_and(|it| it.nonce == Id::named(PRIVATE)));
        item.kind == kind::FOLDER && self.own_scope(item).is_some() && self.is_private(item.scope) && born_as_one()
    }

    /// It is made when it is first needed.
    pub fn private_area(&self) -> Result<Summary> {
        self.require_shared()?;
        self.transaction(|| {
            let access = self.access();
            let mine = access
                .state()
                .scopes
                .iter()
                .find(|(_, it)| it.item == [0; 16] && it.kind == ScopeKind::Private && it.maker == self.me.id());
            let make = || self.sign(Action::MakeScope { item: [0; 16], kind: ScopeKind::Private, parent: None });
            let scope = mine.map_or_else(make, |(scope, _)| Ok(*scope))?;
            let id = self.item_of(&scope).unwrap_or_default();
            if self.store.summary(id)?.is_none() {
                let fields =
                    fields! {field::KIND => kind::FOLDER, field::TITLE => "Private", field::PRIVATE_AREA => true};
                self.create_in(None, Some(scope), Id::named(PRIVATE), fields)?;
            }
            self.find(&id.to_string())
        })
    }
}
