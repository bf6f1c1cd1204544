//! Writing and moving items where their scope allows.

use coterie_access::{Permission, Role, ScopeId};
use coterie_keys::Hash;
use coterie_model::{Fields, Id, Unit, field, fields, kind};
use coterie_store::Summary;

use crate::audience::{self, Change};
use crate::error::{ErrorCode, Result};
use crate::private_area::{self, PRIVATE};
use crate::runtime::space::Space;
use crate::{attachments, settings};

pub fn active_profile(space: &Space) -> Result<String> {
    Ok(if space.entry.is_personal() { settings::profiles(space)?.active } else { String::new() })
}

/// A live folder, or `None` for the top level.
pub fn folder(space: &Space, id: Option<&str>) -> Result<Option<Summary>> {
    if id == Some(PRIVATE) {
        return private_area::folder_of_mine(space).map(Some);
    }
    let folder = id.filter(|id| !id.is_empty()).map(|id| space.find_kind(id, kind::FOLDER)).transpose()?;
    ErrorCode::Invalid.unless(
        folder.as_ref().is_none_or(|folder| folder.trashed.is_none()),
        "That folder is in the trash. Restore it first.",
    )?;
    Ok(folder)
}

/// Makes an item in a folder, and so in that folder's scope.
pub fn create(space: &Space, folder: Option<&Summary>, fields: Fields) -> Result<(Id, Vec<Hash>)> {
    create_in(space, folder.map(|folder| folder.id), folder.and_then(|folder| folder.scope), Id::random(), fields)
}

pub fn create_in(
    space: &Space,
    parent: Option<Id>,
    scope: ScopeId,
    nonce: Id,
    mut fields: Fields,
) -> Result<(Id, Vec<Hash>)> {
    space.transaction(|| {
        space.require_writable(scope)?;
        fields.extend(fields! {field::PARENT => parent, field::PROFILE => Some(active_profile(space)?).filter(|profile| !profile.is_empty())});
        let (id, version) = space.writer().create(scope, nonce, fields.clone())?;
        attachments::use_blobs(space, id, &fields)?;
        Ok((id, version))
    })
}

pub fn save(space: &Space, unit: Unit, base: Option<&[Hash]>, changes: Fields) -> Result<Vec<Hash>> {
    space.transaction(|| {
        space.require_writable(space.store.home(unit.item)?.place.scope)?;
        attachments::use_blobs(space, unit.item, &changes)?;
        Ok(space.writer().save(unit, base, changes)?)
    })
}

/// The scope that was made for this very item, if it is in one.
pub fn own_scope(space: &Space, item: &Summary) -> Option<Hash> {
    item.scope.filter(|scope| private_area::item_of(space, scope) == Some(item.id))
}

/// The scope that the item would be in if it had none of its own.
pub fn outer_scope(space: &Space, item: &Summary) -> ScopeId {
    own_scope(space, item).map_or(item.scope, |own| space.access().state().scopes[&own].parent)
}

/// The change of audience that putting the item in a folder would be, if any.
pub fn moving<'a>(space: &Space, item: &'a Summary, folder: Option<&Summary>) -> Result<Option<Change<'a>>> {
    let (parent, scope) = (folder.map(|folder| folder.id), folder.and_then(|folder| folder.scope));
    if item.parent == parent && space.store.filed_under(item.id)?.is_some() == parent.is_some() {
        return Ok(None);
    }
    let inside = space.store.subtree(item.clone())?;
    ErrorCode::Invalid
        .unless(!inside.iter().any(|it| Some(it.id) == parent), "A folder cannot be moved into itself.")?;
    ErrorCode::Invalid.unless(!private_area::is_private_area(space, item), "Your private area stays where it is.")?;
    space.require_writable(scope).and_then(|()| space.require_writable(item.scope))?;
    Ok((outer_scope(space, item) != scope).then_some(Change::Move(item, scope)))
}

/// Puts the item in a folder, and says who gained and who lost by it.
pub fn move_into(space: &Space, item: &Summary, folder: Option<&Summary>) -> Result<Vec<String>> {
    space.transaction(|| {
        let change = moving(space, item, folder)?;
        save(space, Unit::item(item.id), None, fields! {field::PARENT => folder.map(|folder| folder.id)})?;
        change.map_or(Ok(Vec::new()), |change| audience::change(space, &change))
    })
}

/// A change to a record is also one to its item: it moves the item up the list, and beats a concurrent deletion.
pub fn touch(space: &Space, item: Id) -> Result<()> {
    save(space, Unit::item(item), None, fields! {field::UPDATED => space.now(), field::TRASHED => ()}).map(drop)
}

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
}
