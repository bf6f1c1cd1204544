//! Keeping Drive's permissions in step with the access log. Any admin's device does it, until it has succeeded.

use std::collections::BTreeMap;

use coterie_access::{InviteKind, Role};
use coterie_content::view::{View, description, people};

use coterie_device::place::Place;
use coterie_drive::{Audience, Drive, Shares, Sharing};
use coterie_error::{ErrorCode, Result};
use coterie_keys::Signer;
use serde::{Deserialize, Serialize};

use super::remotes::{self, Connection};
use super::{google_sign_in, rounds};
use crate::runtime::space::Space;

const SHARED: &str = "shared_on_drive";
/// It says nothing of the workspace, and holds no link, since Google sends it.
const MESSAGE: &str = "These are the encrypted files of a Coterie workspace. Open Coterie, and use the invitation link that you were given, or choose \"Ask to join\".";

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

fn wanted_on_drive(view: &View) -> Result<Audience> {
    let (access, people, about) = (view.access(), people::of(view)?, description::of(view));
    let (state, mut audience) = (access.state(), Audience::default());
    for (id, person) in &people.all {
        let open = state.invites.get(id).filter(|invite| invite.is_open());
        let replies = about.shared_for.iter().filter(|(whose, _)| whose == id).map(|(_, address)| address);
        if state.role(id).is_some() || open.is_some() { &mut audience.invited } else { &mut audience.removed }
            .extend(person.addresses.iter().chain(replies).cloned());
        audience
            .in_use
            .extend(person.card.google.iter().filter(|_| state.role(id).is_some()).map(|it| it.to_lowercase()));
        audience.anyone_with_the_link |=
            open.is_some_and(|invite| invite.terms.kind == InviteKind::Link || person.addresses.is_empty());
    }
    audience.from_the_start.extend(about.shared_with);
    audience.removed = &audience.removed - &audience.invited;
    Ok(audience)
}

#[derive(Default, Serialize, Deserialize)]
struct Shared {
    files: BTreeMap<String, String>,
    /// What has been brought about, but for what was refused, and after how many records. Another admin may have
    /// changed Drive since, even where the audience is the same again.
    done: Option<(Audience, usize)>,
    shares: Shares,
}

fn shared(view: &View) -> Result<Shared> {
    Ok(view.store().meta(SHARED)?.unwrap_or_default())
}

pub fn is_link_refused(view: &View) -> Result<bool> {
    Ok(shared(view)?.shares.is_link_refused())
}

/// Has the next sync repeat what Google has refused for single addresses, or look at everything afresh.
pub fn try_again(view: &View, even_all: bool) -> Result<()> {
    let mut last = shared(view)?;
    if !even_all && last.shares.next_try().is_none() {
        return Ok(());
    }
    last.shares.try_again(even_all);
    Ok(view.store().set_meta(SHARED, &Shared { done: None, ..last })?)
}

/// Changing who has access takes no room, so it goes on when nothing can be uploaded. What fails is tried again.
pub fn share_despite_failure(space: &Space) -> Result<()> {
    let Some(place @ Place::Drive(_)) = rounds::place(space)?.filter(|_| space.role() >= Some(Role::Admin)) else {
        return Ok(());
    };
    let Connection::Drive(drive) = remotes::connect(&place, &space.app)? else { return Ok(()) };
    share_on_drive(space, &drive).map(drop)
}

pub fn share_on_drive(space: &Space, drive: &Drive) -> Result<Sharing> {
    let (wanted, mut last) = ((wanted_on_drive(space)?, space.access().log.general().count()), shared(space)?);
    if last.files != drive.location.files {
        last = Shared { files: drive.location.files.clone(), ..Shared::default() };
    }
    let mut sharing = Sharing::default();
    if last.done.as_ref() != Some(&wanted) || last.shares.next_try().is_some_and(|at| at <= space.now()) {
        let mut share = || {
            // Taking someone's access must not wait for this, which a full Drive would stop.
            let written = space.workspace.write_empty_files(drive);
            let sharing = drive.share_with(&wanted.0, MESSAGE, &mut last.shares, space.now())?;
            if space.role() == Some(Role::Owner) {
                drive.accept_ownership(&google_sign_in::session(&space.app, &drive.location.client)?.1)?;
            }
            Result::<_>::Ok(written.map(|_| sharing)?)
        };
        sharing = share().unwrap_or_else(|error| Sharing {
            warnings: vec![format!(
                "Who can reach the files on Drive could not be updated. Coterie will keep trying. {error}"
            )],
            unfinished: true,
        });
        last.done = (!sharing.unfinished).then_some(wanted);
        space.store().set_meta(SHARED, &last)?;
    }
    sharing.warnings.extend(last.shares.warnings());
    Ok(Sharing { unfinished: sharing.unfinished || last.shares.next_try().is_some(), ..sharing })
}
