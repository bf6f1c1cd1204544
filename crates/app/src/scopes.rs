//! Writing and moving items where their scope allows.

use coterie_access::{Permission, Role, ScopeId};
use coterie_keys::Hash;
use coterie_model::{Fields, Id, Unit, field, fields, kind};
use coterie_store::Summary;

use crate::audience::{self, Change};
use crate::error::{ErrorCode, Result};
use crate::private_area::PRIVATE;
use crate::runtime::space::Space;

impl Space {
    pub fn may_write(&self, scope: ScopeId) -> bool {
        let access = self.access();
        access.state().may_write(&self.me.id(), scope)
            && access.state().permission_at(&self.me.id(), scope, self.now()) == Some(Permission::Write)
    }

    pub fn require_writable(&self, scope: ScopeId) -> Result<()> {
        self.require_member()?;
        self.require_unarchived()?;
        self.require_role(Role::Member)?;
        ErrorCode::Forbidden.unless(
            self.may_write(scope),
            "You can read this, but not change it. Ask whoever shared it for write access.",
        )
    }

    pub fn active_profile(&self) -> Result<String> {
        Ok(if self.entry.is_personal() { self.profiles()?.active } else { String::new() })
    }

    /// A live folder, or `None` for the top level.
    pub fn folder(&self, id: Option<&str>) -> Result<Option<Summary>> {
        if id == Some(PRIVATE) {
            return self.private_area().map(Some);
        }
        let folder = id.filter(|id| !id.is_empty()).map(|id| self.find_kind(id, kind::FOLDER)).transpose()?;
        ErrorCode::Invalid.unless(
            folder.as_ref().is_none_or(|folder| folder.trashed.is_none()),
            "That folder is in the trash. Restore it first.",
        )?;
        Ok(folder)
    }

    /// Makes an item in a folder, and so in that folder's scope.
    pub fn create(&self, folder: Option<&Summary>, fields: Fields) -> Result<(Id, Vec<Hash>)> {
        self.create_in(folder.map(|folder| folder.id), folder.and_then(|folder| folder.scope), Id::random(), fields)
    }

    pub fn create_in(
        &self,
        parent: Option<Id>,
        scope: ScopeId,
        nonce: Id,
        mut fields: Fields,
    ) -> Result<(Id, Vec<Hash>)> {
        self.transaction(|| {
            self.require_writable(scope)?;
            fields.extend(fields! {field::PARENT => parent, field::PROFILE => Some(self.active_profile()?).filter(|profile| !profile.is_empty())});
            let (id, version) = self.writer().create(scope, nonce, fields.clone())?;
            self.use_blobs(id, &fields)?;
            Ok((id, version))
        })
    }

    pub fn save(&self, unit: Unit, base: Option<&[Hash]>, changes: Fields) -> Result<Vec<Hash>> {
        self.transaction(|| {
            self.require_writable(self.store.home(unit.item)?.place.scope)?;
            self.use_blobs(unit.item, &changes)?;
            Ok(self.writer().save(unit, base, changes)?)
        })
    }

    /// The scope that was made for this very item, if it is in one.
    pub fn own_scope(&self, item: &Summary) -> Option<Hash> {
        item.scope.filter(|scope| self.item_of(scope) == Some(item.id))
    }

    /// The scope that the item would be in if it had none of its own.
    pub fn outer_scope(&self, item: &Summary) -> ScopeId {
        self.own_scope(item).map_or(item.scope, |own| self.access().state().scopes[&own].parent)
    }

    /// The change of audience that putting the item in a folder would be, if any.
    pub fn moving<'a>(&self, item: &'a Summary, folder: Option<&Summary>) -> Result<Option<Change<'a>>> {
        let (parent, scope) = (folder.map(|folder| folder.id), folder.and_then(|folder| folder.scope));
        if item.parent == parent && self.store.filed_under(item.id)?.is_some() == parent.is_some() {
            return Ok(None);
        }
        let inside = self.store.subtree(item.clone())?;
        ErrorCode::Invalid
            .unless(!inside.iter().any(|it| Some(it.id) == parent), "A folder cannot be moved into itself.")?;
        ErrorCode::Invalid.unless(!self.is_private_area(item), "Your private area stays where it is.")?;
        self.require_writable(scope).and_then(|()| self.require_writable(item.scope))?;
        Ok((self.outer_scope(item) != scope).then_some(Change::Move(item, scope)))
    }

    /// Puts the item in a folder, and says who gained and who lost by it.
    pub fn move_into(&self, item: &Summary, folder: Option<&Summary>) -> Result<Vec<String>> {
        self.transaction(|| {
            let change = self.moving(item, folder)?;
            self.save(Unit::item(item.id), None, fields! {field::PARENT => folder.map(|folder| folder.id)})?;
            change.map_or(Ok(Vec::new()), |change| audience::change(self, &change))
        })
    }

    /// A change to a record is also one to its item: it moves the item up the list, and beats a concurrent deletion.
    pub fn touch(&self, item: Id) -> Result<()> {
        self.save(Unit::item(item), None, fields! {field::UPDATED => self.now(), field::TRASHED => ()}).map(drop)
    }
}
