//! Who may reach one item: restricting it, and granting it to members and groups.

use coterie_access::{Action, Grant, Permission, ScopeKind, Target};
use coterie_keys::Hash;
use coterie_store::Summary;

use super::prelude::*;
use crate::presenter::{Presenter, Reference};

#[derive(Serialize, TS, JsonSchema)]
pub struct GrantInfo {
    pub item: Reference,
    pub to: String,
    pub is_group: bool,
    pub permission: Permission,
    pub expires_at: Option<String>,
}

/// A grant goes when its resource, its member or its group does.
fn grants_of(presenter: &Presenter, scope: &Hash) -> Result<Vec<GrantInfo>> {
    let (space, access, groups) = (presenter.space, presenter.space.access(), presenter.space.group_names());
    let item = space.item_of(scope).map(|id| space.visible(id)).transpose()?.flatten();
    let (state, Some(item)) = (access.state(), item.filter(|item| item.scope == Some(*scope))) else {
        return Ok(Vec::new());
    };
    let info = |(target, grant): (&Target, &Grant)| {
        let to = match target {
            Target::Member(member) => state.role(member).map(|_| presenter.people.name(member)),
            Target::Group(group) => state.groups.get(group).and(groups.get(group).cloned()),
        };
        Some(GrantInfo {
            item: presenter.reference(&item),
            to: to.filter(|_| grant.expires.is_none_or(|expires| space.now() < expires))?,
            is_group: matches!(target, Target::Group(_)),
            permission: grant.permission,
            expires_at: grant.expires.map(input::time),
        })
    };
    Ok(state.scopes[scope].grants.iter().filter_map(info).collect())
}

pub fn list(call: &Call, _: Empty) -> Result<Vec<GrantInfo>> {
    let presenter = Presenter::new(call.space()?)?;
    let all = presenter
        .space
        .access()
        .state()
        .scopes
        .keys()
        .map(|scope| grants_of(&presenter, scope))
        .collect::<Result<Vec<_>>>()?;
    Ok(all.into_iter().flatten().collect())
}

#[derive(Serialize, TS, JsonSchema)]
pub struct ItemAccess {
    /// The item's own setting. A folder around it may be stricter.
    pub own: ScopeKind,
    /// Its own grants, then those of the folders around it.
    pub grants: Vec<GrantInfo>,
    pub readers: Vec<String>,
    pub writers: Vec<String>,
    /// This member may change its access.
    pub manageable: bool,
}

pub fn show(call: &Call, args: ById) -> Result<ItemAccess> {
    let (space, presenter) = (call.space()?, Presenter::new(call.space()?)?);
    let (item, access) = (space.find(&args.id)?, space.access());
    let (state, readers) = (access.state(), space.readers(item.scope));
    let grants =
        state.lineage(item.scope).map(|(scope, _)| grants_of(&presenter, &scope)).collect::<Result<Vec<_>>>()?;
    let writers =
        readers.iter().filter(|id| state.permission_at(id, item.scope, space.now()) == Some(Permission::Write));
    let if_none = if space.is_private(item.scope) { ScopeKind::Private } else { ScopeKind::Open };
    Ok(ItemAccess {
        own: space.own_scope(&item).map_or(if_none, |scope| state.scopes[&scope].kind),
        grants: grants.into_iter().flatten().collect(),
        writers: writers.map(|id| presenter.people.name(id)).collect(),
        readers: readers.iter().map(|id| presenter.people.name(id)).collect(),
        manageable: !space.entry.is_personal() && state.manages(&space.me.id(), item.scope),
    })
}

impl Space {
    /// Gives the item a scope of its own, of this kind, and moves it and all that goes with it there.
    fn scope_as(&self, item: &Summary, kind: ScopeKind) -> Result<Hash> {
        let Some(scope) = self.own_scope(item) else {
            let scope = self.sign(Action::MakeScope { item: item.id.0, kind, parent: item.scope })?;
            return self.rescope(item, Some(scope), true).map(|()| scope);
        };
        if self.access().state().scopes[&scope].kind != kind {
            self.sign(Action::SetScope { scope, kind, parent: self.outer_scope(item) })?;
        }
        Ok(scope)
    }

    fn target(&self, name: &str, is_group: Option<bool>) -> Result<Target> {
        let member = self.people()?.named(name).filter(|_| is_group != Some(true)).map(Target::Member);
        let group = || self.group(name).ok().filter(|_| is_group != Some(false)).map(Target::Group);
        member
            .or_else(group)
            .ok_or_else(|| ErrorCode::NotFound.because(format!("No member or group is called \"{name}\".")))
    }
}

/// Makes one change to an item's access, sends it, and says who gained and who lost.
fn change(call: &Call, id: &str, work: impl FnOnce(&Space, &Summary) -> Result<()>) -> Result<Outcome> {
    let space = call.space()?;
    space.require_unarchived()?;
    let told = space.transaction(|| {
        let item = space.find(id)?;
        let before = space.readers(item.scope);
        work(space, &item)?;
        space.describe_change(&before, &space.readers(space.store.home(item.id)?.place.scope))
    })?;
    let outcome = space.publish(call)?;
    Ok(Outcome { warnings: [told, outcome.warnings].concat(), ..outcome })
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct SetAccess {
    pub id: String,
    /// `private` moves it to this member's private area.
    pub access: ScopeKind,
}

pub fn set(call: &Call, args: SetAccess) -> Result<Outcome> {
    change(call, &args.id, |space, item| match (args.access, space.is_private(item.scope)) {
        (ScopeKind::Private, true) => Ok(()),
        (ScopeKind::Private, false) => space.move_into(item, Some(&space.private_area()?)).map(drop),
        (_, true) => Err(ErrorCode::Invalid
            .because("This is private. Grant it to someone, or move it out of the private area first.")),
        (ScopeKind::Open, false) if space.own_scope(item).is_none() => Ok(()),
        (kind, false) => space.scope_as(item, kind).map(drop),
    })
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct SetGrant {
    pub id: String,
    /// A member's name or a group's.
    pub to: String,
    /// Says which, where a member and a group share the name.
    pub is_group: Option<bool>,
    pub permission: Permission,
    pub expires_in: Option<String>,
}

pub fn grant(call: &Call, args: SetGrant) -> Result<Outcome> {
    change(call, &args.id, |space, item| {
        let (target, expires) =
            (space.target(&args.to, args.is_group)?, input::expiry(args.expires_in.as_deref(), space.now())?);
        let access = space.access();
        // Inside something hidden, a grant needs a key that opens this item and nothing around it.
        let kind = match space.own_scope(item).map(|scope| access.state().scopes[&scope].kind) {
            _ if space.is_private(item.scope) => ScopeKind::Private,
            _ if access.state().key_scope(item.scope).is_some() => ScopeKind::Restricted,
            own => own.unwrap_or(ScopeKind::Open),
        };
        let members = match target {
            Target::Group(group) if kind == ScopeKind::Private => {
                access.state().groups[&group].iter().copied().collect()
            }
            _ => Vec::new(),
        };
        let grant = Grant { permission: args.permission, expires, members };
        space.sign(Action::Grant { scope: space.scope_as(item, kind)?, target, grant: Some(grant) })?;
        Ok(())
    })
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct Revoke {
    pub id: String,
    pub from: String,
    pub is_group: Option<bool>,
}

pub fn revoke(call: &Call, args: Revoke) -> Result<Outcome> {
    change(call, &args.id, |space, item| {
        let target = space.target(&args.from, args.is_group)?;
        let scope =
            space.own_scope(item).filter(|scope| space.access().state().scopes[scope].grants.contains_key(&target));
        let none = || {
            ErrorCode::NotFound.because(format!(
                "{} has no grant on this item. One on a folder around it is revoked there.",
                args.from
            ))
        };
        space.sign(Action::Grant { scope: scope.ok_or_else(none)?, target, grant: None })?;
        Ok(())
    })
}

pub fn private_area(call: &Call, _: Empty) -> Result<Reference> {
    Ok(Presenter::new(call.space()?)?.reference(&call.space()?.private_area()?))
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct PreviewMove {
    pub id: String,
    /// An empty one is the top level.
    pub parent: String,
}

/// The move is made and rolled back, so that this cannot differ from the real one.
pub fn preview_move(call: &Call, args: PreviewMove) -> Result<Vec<String>> {
    let (space, mut told) = (call.space()?, Vec::new());
    let item = space.find(&args.id)?;
    let tried: Result<()> = space.transaction(|| {
        told = space.move_and_tell(&item, &args.parent)?;
        Err(ErrorCode::Cancelled.because("It was only a trial."))
    });
    tried.err().filter(|error| error.code != ErrorCode::Cancelled).map_or(Ok(told), Err)
}
