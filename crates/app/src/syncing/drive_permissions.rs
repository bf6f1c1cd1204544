//! Keeping Drive's permissions in step with the access log. Any admin's device does it, until it has succeeded.

use std::collections::BTreeSet;

use coterie_access::{InviteKind, Role};
use coterie_content::view::{View, description, people};
use coterie_device::place::Place;
use coterie_drive::{Audience, Drive, Sharing};
use coterie_error::{ErrorCode, Result};
use coterie_keys::Signer;

use super::remotes::{self, Connection};
use super::{google_sign_in, rounds};
use crate::runtime::space::Space;

const LAST_SHARED: &str = "last_shared";
/// It says nothing of the workspace, and holds no link, since Google sends it.
pub const MESSAGE: &str = "These are the encrypted files of a Coterie workspace. Open Coterie, and use the invitation link that you were given, or choose \"Ask to join\".";

/// Drive cannot unshare files from their owner, who could also delete them at will.
pub fn require_not_drive_owner(space: &Space, who: &Signer) -> Result<()> {
    let Some(Ok(Connection::Drive(drive))) = rounds::place(space)?.map(|place| remotes::connect(&place, &space.app))
    else {
        return Ok(());
    };
    let (people, owner) = (people::of(space)?, drive.owner().ok().flatten());
    let has_it = |id: &Signer| {
        owner.as_ref().is_some_and(|owner| people.all.get(id).is_some_and(|it| it.addresses.contains(owner)))
    };
    // Members state their own addresses, so claiming the owner's must not make anyone irremovable.
    let owns = people.present.iter().find(|id| has_it(id)) == Some(who);
    let message = format!(
        "{} owns this workspace's files on Google Drive. First move their ownership in Drive, or move the \
         workspace to a new place (`coterie workspace connect --drive`).",
        people.name(who)
    );
    ErrorCode::Conflict.unless(!owns, message)
}

pub fn wanted_on_drive(view: &View) -> Result<Audience> {
    let (access, people) = (view.access(), people::of(view)?);
    let (state, mut audience) = (access.state(), Audience::default());
    for (id, person) in &people.all {
        let open = state.invites.get(id).filter(|invite| invite.is_open());
        if state.role(id).is_some() || open.is_some() { &mut audience.invited } else { &mut audience.removed }
            .extend(person.addresses.clone());
        audience.anyone_with_the_link |=
            open.is_some_and(|invite| invite.terms.kind == InviteKind::Link || person.addresses.is_empty());
    }
    let from_the_start: BTreeSet<String> = description::of(view).shared_with.into_iter().collect();
    audience.invited.extend(&from_the_start - &audience.removed);
    audience.removed = &audience.removed - &audience.invited;
    Ok(audience)
}

pub fn share_on_drive(space: &Space, drive: &Drive, place: &Place) -> Result<Sharing> {
    if space.role() < Some(Role::Admin) || !matches!(place, Place::Drive(_)) {
        return Ok(Sharing::default());
    }
    let wanted = (wanted_on_drive(space)?, space.role(), drive.location.files.clone());
    if space.store().meta(LAST_SHARED)?.as_ref() == Some(&wanted) {
        return Ok(Sharing::default());
    }
    let share = || {
        let sharing = drive.share_with(&wanted.0, MESSAGE)?;
        if space.role() == Some(Role::Owner) {
            drive.accept_ownership(&google_sign_in::session(&space.app, &drive.location.client)?.1)?;
        }
        Result::<_>::Ok(sharing)
    };
    let sharing = share().unwrap_or_else(|error| Sharing {
        warnings: vec![format!(
            "Who can reach the files on Drive could not be updated. Coterie will keep trying. {error}"
        )],
        unfinished: true,
    });
    if !sharing.unfinished {
        space.store().set_meta(LAST_SHARED, &wanted)?;
    }
    Ok(sharing)
}
