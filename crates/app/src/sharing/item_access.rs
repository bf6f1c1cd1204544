//! Who may reach one item: restricting it, and granting it to members and groups.

use coterie_access::{Grant, Permission, Role, ScopeKind, Target};
use coterie_content::audience::{self, Change, Plan, Survey, moving};
use coterie_content::view::presenter::{Presenter, Reference};
use coterie_content::view::{own_scopes, people, readers};
use coterie_content::{folders, private_area};
use coterie_keys::Hash;
use coterie_store::Summary;

use crate::runtime::prelude::*;
use crate::syncing::rounds;

#[derive(Serialize, TS, JsonSchema)]
pub struct GrantInfo {
    pub item: Reference,
    pub to: String,
    pub is_group: bool,
    pub permission: Permission,
    pub expires_at: Option<String>,
}

/// A grant goes when its resource, its member or its group does.
fn grants_of(presenter: &Presenter, survey: &Survey, scope: &Hash) -> Result<Vec<GrantInfo>> {
    let (space, access, groups) = (presenter.view, presenter.view.access(), people::group_names(presenter.view));
    let item = own_scopes::item_of(space, scope).map(|id| space.visible(id)).transpose()?.flatten();
    let (state, Some(item)) = (access.state(), item) else { return Ok(Vec::new()) };
    if survey.granting_scope(&item)? != Some(*scope) {
        return Ok(Vec::new());
    }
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
    let (presenter, survey) = (Presenter::new(call.space()?)?, Survey::of(call.space()?));
    let all = presenter
        .view
        .access()
        .state()
        .scopes
        .keys()
        .map(|scope| grants_of(&presenter, &survey, scope))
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
    let (state, readers) = (access.state(), readers::of(space, item.scope));
    let survey = Survey::of(space);
    let waiting = survey.granting_scope(&item)?.filter(|scope| Some(*scope) != item.scope);
    let scopes = waiting.into_iter().chain(state.lineage(item.scope).map(|(scope, _)| scope));
    let grants = scopes.map(|scope| grants_of(&presenter, &survey, &scope)).collect::<Result<Vec<_>>>()?;
    let writers =
        readers.iter().filter(|id| state.permission_at(id, item.scope, space.now()) == Some(Permission::Write));
    let if_none = if readers::is_private(space, item.scope) { ScopeKind::Private } else { ScopeKind::Open };
    Ok(ItemAccess {
        own: own_scopes::own_scope(space, &item).map_or(if_none, |scope| state.scopes[&scope].kind),
        grants: grants.into_iter().flatten().collect(),
        writers: writers.map(|id| presenter.people.name(id)).collect(),
        readers: readers.iter().map(|id| presenter.people.name(id)).collect(),
        manageable: !space.entry.is_personal()
            && (state.manages(&space.me().id(), item.scope)
                || space.workspace.private_to(item.scope) == Some(space.me().id())),
    })
}

fn find_target(view: &View, name: &str, is_group: Option<bool>) -> Result<Target> {
    let member = people::of(view)?.named(name).filter(|_| is_group != Some(true)).map(Target::Member);
    let group = || people::find_group(view, name).ok().filter(|_| is_group != Some(false)).map(Target::Group);
    member
        .or_else(group)
        .ok_or_else(|| ErrorCode::NotFound.because(format!("No member or group is called \"{name}\".")))
}

/// Makes one change to an item's access, sends it, and says who gained and who lost.
fn change(call: &Call, id: &str, work: impl FnOnce(&Space, &Summary) -> Result<Vec<String>>) -> Result<Outcome> {
    let space = call.space()?;
    space.require_unarchived()?;
    let told = space.transaction(|| work(space, &space.find(id)?))?;
    Ok(rounds::publish(space, call)?.after(told))
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct SetAccess {
    pub id: String,
    /// `private` moves it to this member's private area.
    pub access: ScopeKind,
}

pub fn set(call: &Call, args: SetAccess) -> Result<Outcome> {
    change(call, &args.id, |space, item| match (args.access, readers::is_private(space, item.scope)) {
        (ScopeKind::Private, true) => Ok(Vec::new()),
        (ScopeKind::Private, false) => moving::move_into(space, item, Some(&private_area::folder_of_mine(space)?)),
        (_, true) => Err(ErrorCode::Invalid
            .because("This is private. Grant it to someone, or move it out of the private area first.")),
        (kind, false) => audience::change(space, &Change::Limit(item, kind)),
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
            (find_target(space, &args.to, args.is_group)?, input::expiry(args.expires_in.as_deref(), space.now())?);
        let members = match target {
            Target::Group(group) if readers::is_private(space, item.scope) => {
                space.access().state().groups[&group].iter().copied().collect()
            }
            Target::Member(member) if space.access().state().role(&member).is_none() => {
                return Err(ErrorCode::Invalid.because(format!("{} has not signed in yet.", args.to)));
            }
            _ => Vec::new(),
        };
        let message = "Only an admin, or the owner of a private item, can change who has access to it.";
        ErrorCode::Forbidden.unless(space.access().state().manages(&space.me().id(), item.scope), message)?;
        audience::change(space, &Change::Grant(item, target, Grant { permission: args.permission, expires, members }))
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
        let target = find_target(space, &args.from, args.is_group)?;
        let scope = Survey::of(space)
            .granting_scope(item)?
            .filter(|scope| space.access().state().scopes[scope].grants.contains_key(&target));
        let none = || {
            ErrorCode::NotFound.because(format!(
                "{} has no grant on this item. One on a folder around it is revoked there.",
                args.from
            ))
        };
        let is_others =
            space.workspace.private_to(Some(scope.ok_or_else(none)?)).is_some_and(|owner| owner != space.me().id());
        ErrorCode::Forbidden.unless(!is_others, "Only the owner of a private item can change who has access to it.")?;
        let mut told = audience::change(space, &Change::Revoke(item, target))?;
        told.extend((space.role() == Some(Role::Viewer)).then(|| {
"As a viewer you cannot replace its key. An older or modified Coterie goes on showing it until you are a member again.".into()
}));
        Ok(told)
    })
}

pub fn private_area(call: &Call, _: Empty) -> Result<Reference> {
    Ok(Presenter::new(call.space()?)?.reference(&private_area::folder_of_mine(call.space()?)?))
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct PreviewMove {
    pub id: String,
    /// An empty one is the top level.
    pub parent: String,
}

pub fn preview_move(call: &Call, args: PreviewMove) -> Result<Vec<String>> {
    let (space, mut told) = (call.space()?, Vec::new());
    // Naming the private area makes it, and a preview leaves nothing behind.
    let tried: Result<()> = space.transaction(|| {
        let (item, folder) = (space.find(&args.id)?, folders::folder(space, Some(&args.parent))?);
        if let Some(change) = moving::change_for(space, &item, folder.as_ref())? {
            told = Plan::of(space, &change)?.told(space)?;
        }
        Err(ErrorCode::Cancelled.because("It was only a trial."))
    });
    tried.err().filter(|error| error.code != ErrorCode::Cancelled).map_or(Ok(told), Err)
}
