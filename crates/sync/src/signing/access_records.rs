//! Signing access records, with what has to go with each.

use crate::replica::succession;
use coterie_access::{Action, CloseReason, InviteKind, Joiner, Note, Permission, Role, ScopeId, State, Upkeep};
use coterie_keys::{Hash, Identity, ScopeKey, Signer};
use serde::Serialize;

use super::{batches, clock};
use crate::batch::MAX_PARENTS;
use crate::error::{Error, Result};
use crate::replica::member::Member;
use crate::replica::{Replica, ledger, newer_access};

/// Far more than honest upkeep needs at once. It stops a log that some flaw keeps from settling from growing for ever.
const MOST_UPKEEP: usize = 2000;
const UPKEEP_PER_SCOPE: usize = 4;

fn takes_rights_away(state: &State, action: &Action) -> bool {
    match action {
        Action::SetRole { target, role } => state.role(target).is_none_or(|present| *role < present),
        Action::Grant { scope, target, .. } => state.scopes.get(scope).is_some_and(|scope| {
            scope.grants.get(target).is_some_and(|present| present.permission == Permission::Write)
        }),
        Action::SetInGroup { inside, .. } => !inside,
        Action::NameGroup { note, .. } => note.is_none(),
        // A late batch is judged with the records that name last batches. Without this one its author would still be the
        // owner there, whom no removal touches.
        Action::Accept { .. } => true,
        Action::Remove(_) | Action::Leave | Action::Archive | Action::Delete | Action::SetScope { .. } => true,
        _ => false,
    }
}

/// Signs a record if this member may, along with everything that follows from it. Gives its hash.
pub fn sign(replica: Replica, action: Action) -> Result<Hash> {
    replica.member.transaction(|| {
        let hash = enact(replica, action)?;
        keep_up(replica)?;
        Ok(hash)
    })
}

/// Signs one record and nothing more, as this member or as a link.
pub fn sign_as(replica: Replica, author: &Identity, action: Action) -> Result<Hash> {
    replica.member.transaction(|| {
        require_may_sign(replica)?;
        append(replica, author, action)
    })
}

/// Every batch and every access record is signed behind this check, but for those of a takeover.
pub fn require_may_sign(replica: Replica) -> Result<()> {
    succession::require_may_sign(replica.member).and_then(|()| newer_access::require_understood(replica))
}

/// Call inside a transaction, behind `require_understood`.
pub(super) fn append(replica: Replica, author: &Identity, action: Action) -> Result<Hash> {
    let member = replica.member;
    let cutoff = takes_rights_away(member.access().state(), &action).then(|| cutoff(replica, &action)).transpose()?;
    let mut hash = Hash::default();
    member.change_log(|access| {
        hash = access.log.append(author, member.now(), cutoff, action)?.hash();
        Ok(())
    })?;
    Ok(hash)
}

/// Someone who leaves or is replaced names their last batches, which may reach an admin's device after the record does.
fn cutoff(replica: Replica, action: &Action) -> Result<Vec<Hash>> {
    let store = replica.store;
    let mut last = ledger::last_batches(store)?;
    if last.len() > MAX_PARENTS {
        last = batches::join_batches(replica).and_then(|()| ledger::heads(store))?;
    }
    let access = replica.member.access();
    let left = access
        .log
        .standing_general()
        .find(|it| it.record.action == Action::Leave && *action == Action::Remove(it.record.author));
    last.extend(left.iter().flat_map(|it| &it.record.cutoff).flatten().take(MAX_PARENTS));
    if let Action::Remove(target) = action {
        let claim = access.state().line_of(target).nth(1).and_then(|heir| access.log.claim_by(&heir));
        last.extend(claim.into_iter().flat_map(|claim| claim.last).take(MAX_PARENTS));
    }
    Ok(last)
}

fn enact(replica: Replica, action: Action) -> Result<Hash> {
    let member = replica.member;
    match action {
        Action::Remove(target) => return remove(replica, target),
        // Work that is still in the outbox would otherwise be on the wrong side of one's own record.
        Action::Archive => batches::seal(replica)?,
        Action::SetRole { target, .. } if target == member.id() => batches::seal(replica)?,
        _ => {}
    }
    sign_as(replica, member.identity, action)
}

/// The person may hold any share link, and any invitation that they made, so those close with them.
fn remove(replica: Replica, target: Signer) -> Result<Hash> {
    let member = replica.member;
    let hash = sign_as(replica, member.identity, Action::Remove(target))?;
    let invites = member.access().state().invites.clone();
    for (id, invite) in invites.into_iter().filter(|(_, invite)| invite.closed.is_none()) {
        if invite.terms.kind == InviteKind::Link || invite.by == target {
            match sign_as(
                replica,
                member.identity,
                Action::Close { invite: id, reason: CloseReason::Revoked, joins: invite.joins },
            ) {
                // This admin came by that very invitation, and another will close it.
                Err(Error::Refused(_)) => {}
                result => drop(result?),
            }
        }
    }
    rotate(replica, None, true)?;
    Ok(hash)
}

/// Replaces a scope's key. With `rewrite`, the next sync also replaces the packs.
pub fn rotate(replica: Replica, scope: ScopeId, rewrite: bool) -> Result<()> {
    let member = replica.member;
    member.transaction(|| {
        let rotation = member.access().keys().rotation(scope, rewrite);
        sign_as(replica, member.identity, rotation).map(drop)
    })
}

fn next_duty(member: Member, now: i64) -> Option<Action> {
    let access = member.access();
    Upkeep { log: &access.log, keyring: &access.keyring, me: member.identity, now }
        .next_on(&mut member.agenda().borrow_mut())
}

/// Signs what this device owes without being asked: confirmations, closings, wraps and rotations.
pub fn keep_up(replica: Replica) -> Result<()> {
    let member = replica.member;
    let now = clock::believed_time(member)?;
    if next_duty(member, now).is_none() {
        return Ok(());
    }
    member.transaction(|| {
        require_may_sign(replica)?;
        let most = MOST_UPKEEP + UPKEEP_PER_SCOPE * member.access().state().scopes.len();
        std::iter::from_fn(|| next_duty(member, now)).take(most).try_for_each(|duty| match duty {
            Action::Remove(target) => remove(replica, target).map(drop),
            duty => append(replica, member.identity, duty).map(drop),
        })
    })
}

/// The key to seal with now, made first if the present one is tainted.
pub fn sealing_key(replica: Replica, scope: ScopeId) -> Result<ScopeKey> {
    let member = replica.member;
    let scope = member.access().state().key_scope(scope);
    let current = || member.access().keys().current(scope).cloned();
    if current().is_none() && member.access().state().permission(&member.id(), scope) == Some(Permission::Write) {
        rotate(replica, scope, false)?;
    }
    current().ok_or(Error::NoKey)
}

/// Seals names or settings for a record. A viewer cannot replace a tainted key, and so uses the newest one.
pub fn note(replica: Replica, content: &impl Serialize) -> Result<Note> {
    let member = replica.member;
    let key = match sealing_key(replica, None) {
        Err(Error::NoKey) if member.access().state().role(&member.id()) == Some(Role::Viewer) => {
            member.access().keys().latest(None).first().copied().cloned().ok_or(Error::NoKey)
        }
        key => key,
    };
    Ok(Note::seal(&key?, &member.id(), content))
}

/// Joins with a link's key pair, and wraps the workspace key for this member so that the link can be forgotten.
pub fn join(replica: Replica, joiner: &Joiner, link: &Identity) -> Result<()> {
    let member = replica.member;
    member.transaction(|| {
        member.change_log(|access| {
            access.keyring.gather(&access.log, link);
            member.agenda().take();
            Ok(())
        })?;
        if member.access().keys().latest(None).is_empty() {
            return Err(Error::NoKey);
        }
        sign(replica, joiner.join(&member.workspace, link)).map(drop)
    })
}
