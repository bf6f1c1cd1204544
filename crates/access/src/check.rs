//! Whether a record's author was allowed to make it, in the state that they had seen.

use std::collections::BTreeSet;

use coterie_keys::{Hash, Signer};

use crate::{
    Action, Handover, InviteKind, Joiner, Log, Permission, Record, Role, ScopeId, ScopeKind, State, Target, Terms,
};

#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum Refusal {
    #[error("The change was signed by someone who was never in this workspace.")]
    Stranger,
    #[error("Only a member of this workspace can do that.")]
    Out,
    #[error("{}", match .0 {
        Role::Owner => "Only the owner can do that.",
        Role::Admin => "Only an admin or the owner can do that. Ask one of them.",
        _ => "A viewer can only read. Ask an admin for the member role.",
    })]
    Needs(Role),
    #[error("{0}")]
    Forbidden(&'static str),
    #[error("{0}")]
    Invalid(&'static str),
}

/// What an allowed record depends on, and what it takes away.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Claim {
    /// The least role that its author needed.
    pub needs: Role,
    /// Every record that it falls with: those that gave its author that role, and theirs in turn.
    pub rests_on: Vec<usize>,
    /// The invitation that its author came by.
    pub via: Option<Signer>,
    /// Someone whose role it lowers, and to what.
    pub lowers: Option<(Signer, Option<Role>)>,
}

type Checked<T = ()> = Result<T, Refusal>;

fn require(condition: bool, problem: &'static str) -> Checked {
    if condition { Ok(()) } else { Err(Refusal::Invalid(problem)) }
}

fn allow(condition: bool, problem: &'static str) -> Checked {
    if condition { Ok(()) } else { Err(Refusal::Forbidden(problem)) }
}

pub(crate) fn check(log: &Log, state: &State, record: &Record) -> Checked<Claim> {
    let checker = Checker { log, state, record, author: record.author };
    let mut claim = match &record.action {
        Action::Found(_) | Action::Join { .. } | Action::Decline | Action::Request { .. } => checker.outsider(),
        _ => checker.insider(),
    }?;
    let inherited = claim.rests_on.iter().filter_map(|index| log.entries[*index].claim.as_ref().ok());
    let all: BTreeSet<usize> = inherited.flat_map(|claim| &claim.rests_on).chain(&claim.rests_on).copied().collect();
    claim.rests_on = all.into_iter().collect();
    if let Action::Confirm { invite, .. } | Action::Close { invite, .. } = &record.action {
        checker.vouches_for_others(&claim, invite)?;
    }
    Ok(claim)
}

struct Checker<'a> {
    log: &'a Log,
    state: &'a State,
    record: &'a Record,
    author: Signer,
}

impl Checker<'_> {
    fn is_unused(&self, key: &Signer) -> bool {
        !self.state.members.contains_key(key) && !self.state.invites.contains_key(key)
    }

    /// The records that people sign before they are members.
    fn outsider(&self) -> Checked<Claim> {
        let is_new = |joiner: &Joiner| joiner.keys.signer == self.author && self.is_unused(&self.author);
        let open = |id| self.state.invites.get(id).filter(|invite| invite.is_open());
        let rests_on = match &self.record.action {
            Action::Found(joiner) => (self.record.parents.is_empty() && is_new(joiner)).then(Vec::new),
            Action::Join { invite, joiner, proof } => open(invite)
                .filter(|_| is_new(joiner) && invite.signed(&joiner.challenge(&self.log.workspace()), proof))
                .map(|invite| invite.rests_on.to_vec()),
            Action::Decline => {
                open(&self.author).filter(|invite| invite.terms.kind == InviteKind::Named).map(|_| vec![])
            }
            Action::Request { joiner, .. } => {
                let first = !self.record.parents.is_empty() && !self.state.requests.contains_key(&self.author);
                (first && is_new(joiner)).then(Vec::new)
            }
            _ => None,
        };
        Ok(Claim { needs: Role::Viewer, rests_on: rests_on.ok_or(Refusal::Stranger)?, via: None, lowers: None })
    }

    fn needs(&self) -> Role {
        let is_private =
            |scope: &Hash| self.state.scopes.get(scope).is_some_and(|scope| scope.kind == ScopeKind::Private);
        match &self.record.action {
            Action::Offer(_) | Action::Delete => Role::Owner,
            Action::Profile(_)
            | Action::Leave
            | Action::Accept { .. }
            | Action::Witness
            | Action::Wrap(_)
            | Action::Letter { .. } => Role::Viewer,
            Action::Rotate { rewrite: false, .. } | Action::MakeScope { kind: ScopeKind::Private, .. } => Role::Member,
            Action::SetScope { scope, .. } | Action::Grant { scope, .. } if is_private(scope) => Role::Member,
            _ => Role::Admin,
        }
    }

    fn insider(&self) -> Checked<Claim> {
        let member = self.state.members.get(&self.author).ok_or(Refusal::Stranger)?;
        let needs = self.needs();
        if member.role.ok_or(Refusal::Out)? < needs {
            return Err(Refusal::Needs(needs));
        }
        allow(
            !self.state.frozen || needs < Role::Admin,
            "Two transfers of ownership clash, so this workspace cannot be administered. Copy its content to a new one.",
        )?;
        let rests_on = vec![member.raised_by[0], member.raised_by[needs as usize]];
        let mut claim = Claim { needs, rests_on, via: member.invite, lowers: None };
        self.particulars(&mut claim)?;
        Ok(claim)
    }

    fn particulars(&self, claim: &mut Claim) -> Checked {
        let state = self.state;
        match &self.record.action {
            Action::Invite { terms, .. } => self.terms(terms),
            Action::Confirm { invite, .. } | Action::Close { invite, .. } => require(
                state.invites.get(invite).is_some_and(|invite| invite.closed.is_none()),
                "That link is already closed.",
            ),
            Action::Approve { joiner, role, .. } => {
                require(*role < Role::Owner, ONLY_BY_TRANSFER)?;
                let asked = state.requests.get(&joiner.keys.signer) == Some(&(*joiner, true));
                require(asked && self.is_unused(&joiner.keys.signer), "That person is not waiting to join.")
            }
            Action::SetRole { target, role } => {
                let direct = state.invites.get(target).filter(|it| it.terms.kind == InviteKind::Direct && it.is_open());
                let present = state.role(target).or(direct.map(|invite| invite.terms.role));
                require(present.is_some(), NOT_A_MEMBER)?;
                self.may_lower(target)?;
                require(*role < Role::Owner, ONLY_BY_TRANSFER)?;
                claim.lowers = (Some(*role) < present).then_some((*target, Some(*role)));
                Ok(())
            }
            Action::Remove(target) => {
                require(state.members.get(target).is_some_and(|member| !member.removed), NOT_A_MEMBER)?;
                self.may_lower(target)?;
                claim.lowers = Some((*target, None));
                require(*target != self.author, "To remove yourself, leave the workspace.")
            }
            Action::Leave => {
                allow(self.author != state.owner, "The owner can leave only after transferring the workspace.")
            }
            Action::Offer(to) => {
                let member = state.members.get(&to.keys.signer).filter(|member| member.role.is_some());
                require(member.is_some_and(|member| member.joiner == *to), NOT_A_MEMBER)?;
                require(to.keys.signer != self.author, "You already own this workspace.")
            }
            Action::Accept { offer } => {
                require(state.offer == Some((*offer, self.author)), "This workspace has not been offered to you.")?;
                claim.rests_on = self.log.get(offer).map(|offer| offer.index).into_iter().collect();
                Ok(())
            }
            Action::Rotate { handover, .. } => {
                allow(state.permission(&self.author, handover.scope) == Some(Permission::Write), NOT_YOURS)?;
                require(self.strays(handover) == (0, 0), "A new key must go to exactly those who may read.")
            }
            Action::Wrap(handover) => {
                allow(state.permission(&self.author, handover.scope).is_some(), NOT_YOURS)?;
                require(self.strays(handover).0 == 0, "A key can go only to those who may read.")
            }
            Action::Archive => require(!state.is_archived(), "This workspace is already archived."),
            Action::Unarchive => require(state.is_archived(), "This workspace is not archived."),
            Action::MakeScope { kind, parent, .. } => self.nests(*kind, *parent),
            Action::SetScope { scope, kind, parent } => {
                allow(state.manages(&self.author, Some(*scope)), NOT_YOURS)?;
                let stays = (state.scopes[scope].kind == ScopeKind::Private) == (*kind == ScopeKind::Private);
                require(stays, "To make something private or shared, move it into or out of your private area.")?;
                self.nests(*kind, *parent)
            }
            Action::Grant { scope, target, grant } => {
                allow(state.manages(&self.author, Some(*scope)), NOT_YOURS)?;
                let exists = match target {
                    Target::Member(member) => state.role(member).is_some(),
                    Target::Group(group) => state.groups.contains_key(group),
                };
                require(exists || grant.is_none(), NOT_A_MEMBER)
            }
            Action::NameGroup { group, .. } | Action::SetInGroup { group, .. } => {
                require(state.groups.contains_key(group), "That group no longer exists.")
            }
            _ => Ok(()),
        }
    }

    fn terms(&self, terms: &Terms) -> Checked {
        require(terms.role < Role::Owner, ONLY_BY_TRANSFER)?;
        require(self.is_unused(&terms.keys.signer), "That link already exists.")?;
        match terms.kind {
            InviteKind::Link => {
                require(terms.role < Role::Admin, "A share link gives the member or viewer role, never admin.")
            }
            _ => require(terms.max_uses == Some(1), "An invitation is for one person."),
        }
    }

    fn may_lower(&self, target: &Signer) -> Checked {
        allow(*target != self.state.owner, "No one can remove or demote the owner.")?;
        let offered = self.state.offer.is_some_and(|(_, to)| to == *target);
        allow(!offered || self.author == self.state.owner, "The workspace is being transferred to that person.")
    }

    /// A private scope lies only in its maker's private scopes, and nothing else lies in one.
    fn nests(&self, kind: ScopeKind, parent: ScopeId) -> Checked {
        let Some(id) = parent else { return Ok(()) };
        allow(self.state.manages(&self.author, parent), NOT_YOURS)?;
        let alike = (self.state.scopes[&id].kind == ScopeKind::Private) == (kind == ScopeKind::Private);
        require(alike, "Private and shared items cannot lie inside one another.")
    }

    /// How many recipients of a key should not have it, and how many who should are left out.
    fn strays(&self, handover: &Handover) -> (usize, usize) {
        let given: BTreeSet<Signer> = handover.wraps.iter().map(|(to, _)| *to).collect();
        let due: BTreeSet<Signer> = self.state.recipients(handover.scope).iter().map(|keys| keys.signer).collect();
        (given.difference(&due).count(), due.difference(&given).count())
    }

    /// Someone who came by a link cannot be the one to say that their own join counts.
    fn vouches_for_others(&self, claim: &Claim, invite: &Signer) -> Checked {
        let unconfirmed = |index: &usize| {
            let record = &self.log.entries[*index].record;
            matches!(&record.action, Action::Join { invite: used, .. } if used == invite)
                && self.state.members.get(&record.author).is_none_or(|member| !member.confirmed)
        };
        allow(!claim.rests_on.iter().any(unconfirmed), "Another admin has to confirm your own join first.")
    }
}

const NOT_A_MEMBER: &str = "That person is not a member of this workspace.";
const NOT_YOURS: &str = "Only an admin, or the owner of a private item, can change who has access to it.";
const ONLY_BY_TRANSFER: &str = "The owner role can only be passed on by transferring the workspace.";
