//! Writing items where their scope allows.

use coterie_access::{Permission, Role, ScopeId};
use coterie_keys::Hash;
use coterie_model::{Fields, Id, Unit, field, fields};
use coterie_store::Summary;

use crate::runtime::prelude::*;
use crate::{attachments, settings};

pub fn active_profile(space: &Space) -> Result<String> {
    Ok(if space.entry.is_personal() { settings::profiles(space)?.active } else { String::new() })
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
