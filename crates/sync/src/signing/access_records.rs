//! Signing access records, with what has to go with each.

use coterie_access::{Action, CloseReason, InviteKind, Note, Permission, Role, ScopeId, State, Upkeep};
use coterie_keys::{Hash, Identity, ScopeKey, Signer};
use serde::Serialize;

use crate::batch::MAX_PARENTS;
use crate::error::{Error, Result};
use crate::workspace::Workspace;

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
        Action::Remove(_) | Action::Leave | Action::Archive | Action::Delete | Action::SetScope { .. } => true,
        _ => false,
    }
}

impl Workspace {
    /// Signs a record if this member may, along with everything that follows from it. Gives its hash.
    pub fn sign(&self, action: Action) -> Result<Hash> {
        self.transaction(|| {
            let hash = self.enact(action)?;
            self.keep_up()?;
            Ok(hash)
        })
    }

    /// Signs one record and nothing more, as this member or as a link.
    pub fn sign_as(&self, author: &Identity, action: Action) -> Result<Hash> {
        self.transaction(|| {
            self.require_understood()?;
            self.append(author, action)
        })
    }

    /// Call inside a transaction, behind [`Self::require_understood`].
    fn append(&self, author: &Identity, action: Action) -> Result<Hash> {
        let cutoff = takes_rights_away(self.access().state(), &action).then(|| self.cutoff(&action)).transpose()?;
        let mut hash = Hash::default();
        self.change_log(|access| {
            hash = access.log.append(author, self.now(), cutoff, action)?.hash();
            Ok(())
        })?;
        Ok(hash)
    }

    /// Someone who leaves names their last batches, which may reach an admin's device after the record does.
    fn cutoff(&self, action: &Action) -> Result<Vec<Hash>> {
        let mut last = self.last_batches()?;
        if last.len() > MAX_PARENTS {
            last = self.join_batches().and_then(|()| self.heads())?;
        }
        let access = self.access();
        let left = access
            .log
            .general()
            .filter(|it| access.log.stands(it))
            .find(|it| it.record.action == Action::Leave && *action == Action::Remove(it.record.author));
        last.extend(left.iter().flat_map(|it| &it.record.cutoff).flatten().take(MAX_PARENTS));
        Ok(last)
    }

    fn enact(&self, action: Action) -> Result<Hash> {
        match action {
            Action::Remove(target) => return self.remove(target),
            // Work that is still in the outbox would otherwise be on the wrong side of one's own record.
            Action::Archive => self.seal()?,
            Action::SetRole { target, .. } if target == self.me.id() => self.seal()?,
            _ => {}
        }
        self.sign_as(&self.me, action)
    }

    /// The person may hold any share link, and any invitation that they made, so those close with them.
    fn remove(&self, target: Signer) -> Result<Hash> {
        let hash = self.sign_as(&self.me, Action::Remove(target))?;
        let invites = self.access().state().invites.clone();
        for (id, invite) in invites.into_iter().filter(|(_, invite)| invite.closed.is_none()) {
            if invite.terms.kind == InviteKind::Link || invite.by == target {
                match self
                    .sign_as(&self.me, Action::Close { invite: id, reason: CloseReason::Revoked, joins: invite.joins })
                {
                    // This admin came by that very invitation, and another will close it.
                    Err(Error::Refused(_)) => {}
                    result => drop(result?),
                }
            }
        }
        self.rotate(None, true)?;
        Ok(hash)
    }

    /// Replaces a scope's key. With `rewrite`, the next sync also replaces the packs.
    pub fn rotate(&self, scope: ScopeId, rewrite: bool) -> Result<()> {
        self.transaction(|| {
            let rotation = self.access().keys().rotation(scope, rewrite);
            self.sign_as(&self.me, rotation).map(drop)
        })
    }

    fn next_duty(&self, now: i64) -> Option<Action> {
        let access = self.access();
        Upkeep { log: &access.log, keyring: &access.keyring, me: &self.me, now }.next_on(&mut self.agenda.borrow_mut())
    }

    /// Signs what this device owes without being asked: confirmations, closings, wraps and rotations.
    pub fn keep_up(&self) -> Result<()> {
        let now = self.believed_time()?;
        if self.next_duty(now).is_none() {
            return Ok(());
        }
        self.transaction(|| {
            self.require_understood()?;
            let most = MOST_UPKEEP + UPKEEP_PER_SCOPE * self.access().state().scopes.len();
            std::iter::from_fn(|| self.next_duty(now)).take(most).try_for_each(|duty| match duty {
                Action::Remove(target) => self.remove(target).map(drop),
                duty => self.append(&self.me, duty).map(drop),
            })
        })
    }

    /// The key to seal with now, made first if the present one is tainted.
    pub fn sealing_key(&self, scope: ScopeId) -> Result<ScopeKey> {
        let scope = self.access().state().key_scope(scope);
        let current = || self.access().keys().current(scope).cloned();
        if current().is_none() && self.access().state().permission(&self.me.id(), scope) == Some(Permission::Write) {
            self.rotate(scope, false)?;
        }
        current().ok_or(Error::NoKey)
    }

    /// Seals names or settings for a record. A viewer cannot replace a tainted key, and so uses the newest one.
    pub fn note(&self, content: &impl Serialize) -> Result<Note> {
        let key = match self.sealing_key(None) {
            Err(Error::NoKey) if self.access().state().role(&self.me.id()) == Some(Role::Viewer) => {
                self.access().keys().latest(None).first().copied().cloned().ok_or(Error::NoKey)
            }
            key => key,
        };
        Ok(Note::seal(&key?, &self.me.id(), content))
    }

    /// Joins with a link's key pair, and wraps the workspace key for this member so that the link can be forgotten.
    pub fn join(&self, link: &Identity) -> Result<()> {
        self.transaction(|| {
            self.change_log(|access| {
                access.keyring.gather(&access.log, link);
                self.agenda.take();
                Ok(())
            })?;
            if self.access().keys().latest(None).is_empty() {
                return Err(Error::NoKey);
            }
            self.sign(self.joiner().join(&self.id, link)).map(drop)
        })
    }
}
