//! Members, invitations, scopes and groups, and the effect of each record on them.

use std::collections::{BTreeMap, BTreeSet};

use coterie_keys::{Hash, Signer};

use crate::withdrawal::withdrawn_at;
use crate::{Action, CloseReason, Entry, Grant, Joiner, Role, ScopeId, ScopeKind, Target, Terms};

#[derive(Clone, Debug)]
pub struct Member {
    pub joiner: Joiner,
    /// `None` once they are out.
    pub role: Option<Role>,
    /// The role that they had when they went out.
    pub(crate) last_role: Role,
    /// The identity that has been approved in their place.
    pub heir: Option<Signer>,
    /// They left of their own accord.
    pub left: bool,
    /// An admin's record has named their last batches.
    pub removed: bool,
    /// An admin's device has seen the join.
    pub confirmed: bool,
    pub joined_at: i64,
    pub invite: Option<Signer>,
    pub invited_by: Option<Signer>,
    /// For each role up to theirs, the record that raised them to it.
    pub(crate) raised_by: [usize; 4],
}

#[derive(Clone, Debug)]
pub struct Invite {
    pub terms: Terms,
    pub by: Signer,
    pub at: i64,
    pub joins: Vec<Signer>,
    pub declined: bool,
    pub closed: Option<CloseReason>,
    /// The record that made it and, where its role has been changed, the one that changed it.
    pub(crate) rests_on: [usize; 2],
}

impl Invite {
    pub fn is_used_up(&self) -> bool {
        self.terms.max_uses.is_some_and(|most| self.joins.len() >= most as usize)
    }

    pub fn is_open(&self) -> bool {
        self.closed.is_none() && !self.declined && !self.is_used_up()
    }

    pub fn has_expired(&self, now: i64) -> bool {
        self.terms.expires.is_some_and(|expires| expires <= now)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Scope {
    pub item: [u8; 16],
    pub kind: ScopeKind,
    pub parent: ScopeId,
    pub maker: Signer,
    pub grants: BTreeMap<Target, Grant>,
}

/// What two records must both be about for the stricter to win when they are concurrent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Subject {
    Role(Signer),
    Grant(Hash, Target),
    InGroup(Hash, Signer),
    Scope(Hash),
}

#[derive(Clone, Debug, Default)]
pub struct State {
    pub members: BTreeMap<Signer, Member>,
    pub owner: Signer,
    pub invites: BTreeMap<Signer, Invite>,
    /// Those who have asked to join, and whether they still wait for an answer.
    pub requests: BTreeMap<Signer, (Joiner, bool)>,
    /// For each of those who ask in the place of a member, that member.
    pub claims: BTreeMap<Signer, Signer>,
    /// The transfer that waits for its countersignature: its record and its recipient.
    pub offer: Option<(Hash, Signer)>,
    /// Two rival transfers were both countersigned.
    pub frozen: bool,
    pub deleted: bool,
    pub scopes: BTreeMap<Hash, Scope>,
    pub groups: BTreeMap<Hash, BTreeSet<Signer>>,
    pub taken_in: BTreeSet<Hash>,
    archivings: Vec<usize>,
    decided: BTreeMap<Subject, (usize, u8)>,
    /// Kept apart from `decided`, so that a withdrawal never changes which record prevails.
    withdrawals: BTreeMap<(Hash, Target), Vec<usize>>,
}

impl State {
    pub fn is_archived(&self) -> bool {
        !self.archivings.is_empty()
    }

    /// Records are applied in replay order, and only if they stand.
    pub(crate) fn apply(&mut self, entries: &[Entry], entry: &Entry) {
        let (author, hash) = (entry.record.author, entry.record.hash());
        match &entry.record.action {
            Action::Found(joiner) => {
                self.owner = author;
                self.admit(entry, joiner, Role::Owner, None);
            }
            Action::Invite { terms, .. } => {
                let (at, rests_on) = (entry.record.at, [entry.index; 2]);
                let invite =
                    Invite { terms: *terms, by: author, at, joins: vec![], declined: false, closed: None, rests_on };
                self.invites.entry(terms.keys.signer).or_insert(invite);
            }
            Action::Join { invite: id, joiner, .. } => {
                let Some(invite) = self.invites.get_mut(id).filter(|_| !self.members.contains_key(&author)) else {
                    return;
                };
                invite.joins.push(author);
                let (role, by) = (invite.terms.role, invite.by);
                let member = self.admit(entry, joiner, role, Some(by));
                (member.invite, member.confirmed) = (Some(*id), false);
            }
            Action::Decline => self.invites.get_mut(&author).into_iter().for_each(|invite| invite.declined = true),
            Action::Confirm { joins, .. } => self.confirm(joins),
            Action::Close { invite, reason, joins } => {
                self.confirm(joins);
                self.invites.get_mut(invite).map(|invite| invite.closed.get_or_insert(*reason));
            }
            Action::Request { joiner, .. } => {
                if self.requests.entry(author).or_insert((*joiner, true)).1
                    && let Some(claim) = entry.record.claims().filter(|claim| self.members.contains_key(&claim.old))
                {
                    self.claims.entry(author).or_insert(claim.old);
                }
            }
            Action::Approve { joiner, role, .. } => {
                self.requests.insert(joiner.keys.signer, (*joiner, false));
                self.succeed(joiner.keys.signer);
                self.admit(entry, joiner, *role, Some(author));
            }
            Action::Deny(who) => self.requests.get_mut(who).into_iter().for_each(|request| request.1 = false),
            Action::SetRole { target, role } => {
                if self.prevails(entries, entry, Subject::Role(*target), *role as u8) {
                    self.set_role(entry, target, *role);
                }
            }
            Action::Remove(target) => self.depart(target, |member| member.removed = true),
            Action::Leave => self.depart(&author, |member| member.left = true),
            Action::Offer(to) if author == self.owner => self.offer = Some((hash, to.keys.signer)),
            Action::Accept { offer } => {
                let offer = entries.iter().find(|other| other.record.hash() == *offer).map(|offer| &offer.record);
                if let Some((from, Action::Offer(to))) = offer.map(|offer| (offer.author, &offer.action)) {
                    self.transfer(entry, from, to);
                }
            }
            Action::Archive => self.archivings.push(entry.index),
            Action::Unarchive => self.archivings.retain(|archiving| !entry.past.has(*archiving)),
            Action::Delete => self.deleted |= author == self.owner,
            Action::TakeIn(batches) => self.taken_in.extend(batches),
            Action::MakeScope { item, kind, parent } => {
                let scope = Scope { item: *item, kind: *kind, parent: *parent, maker: author, grants: BTreeMap::new() };
                self.scopes.insert(hash, scope);
            }
            Action::SetScope { scope, kind, parent } => {
                let loops = self.lineage(*parent).any(|(id, _)| id == *scope);
                if self.prevails(entries, entry, Subject::Scope(*scope), u8::MAX - *kind as u8)
                    && let Some(scope) = self.scopes.get_mut(scope)
                {
                    (scope.kind, scope.parent) = (*kind, if loops { scope.parent } else { *parent });
                }
            }
            Action::Grant { scope, target, grant } => {
                let breadth = grant.as_ref().map_or(0, |grant| grant.permission as u8 + 1);
                let mut withdrawals = self.withdrawals.get(&(*scope, *target)).into_iter().flatten();
                let withdrawn = withdrawals.any(|index| !entry.past.has(*index));
                let grant = grant.clone().map(|grant| Grant {
                    expires: if withdrawn { Some(withdrawn_at(grant.expires)) } else { grant.expires },
                    ..grant
                });
                if self.prevails(entries, entry, Subject::Grant(*scope, *target), breadth)
                    && let Some(scope) = self.scopes.get_mut(scope)
                {
                    scope.grants.remove(target);
                    scope.grants.extend(grant.map(|grant| (*target, grant)));
                }
            }
            Action::MakeGroup(_) => drop(self.groups.insert(hash, BTreeSet::new())),
            Action::NameGroup { group, note: None } => drop(self.groups.remove(group)),
            Action::SetInGroup { group, member, inside } => {
                if self.prevails(entries, entry, Subject::InGroup(*group, *member), u8::from(*inside))
                    && let Some(group) = self.groups.get_mut(group)
                {
                    group.remove(member);
                    group.extend(inside.then_some(*member));
                }
            }
            Action::Letter { .. } => self.withdraw(entry),
            // These are read from the log itself.
            Action::Offer(_)
            | Action::Profile(_)
            | Action::Witness
            | Action::Rotate { .. }
            | Action::Wrap(_)
            | Action::Describe(_)
            | Action::Relocate(_)
            | Action::NameGroup { .. } => {}
        }
    }

    /// A later record replaces an earlier one that its author had seen. Of two concurrent ones, the narrower wins.
    fn prevails(&mut self, entries: &[Entry], entry: &Entry, subject: Subject, breadth: u8) -> bool {
        let beaten = |(last, narrower): &(usize, u8)| *narrower < breadth && !entry.follows(&entries[*last]);
        let prevails = !self.decided.get(&subject).is_some_and(beaten);
        if prevails {
            self.decided.insert(subject, (entry.index, breadth));
        }
        prevails
    }

    fn withdraw(&mut self, entry: &Entry) {
        let author = entry.record.author;
        if let Some((id, target)) = entry.record.action.withdraws(&author)
            && let Some(scope) =
                self.scopes.get_mut(&id).filter(|it| it.kind == ScopeKind::Private && it.maker == author)
        {
            scope
                .grants
                .get_mut(&target)
                .into_iter()
                .for_each(|grant| grant.expires = Some(withdrawn_at(grant.expires)));
            self.withdrawals.entry((id, target)).or_default().push(entry.index);
        }
    }

    fn admit(&mut self, entry: &Entry, joiner: &Joiner, role: Role, invited_by: Option<Signer>) -> &mut Member {
        self.members.entry(joiner.keys.signer).or_insert(Member {
            joiner: *joiner,
            role: Some(role),
            last_role: role,
            heir: None,
            left: false,
            removed: false,
            confirmed: true,
            joined_at: entry.record.at,
            invite: None,
            invited_by,
            raised_by: [entry.index; 4],
        })
    }

    fn confirm(&mut self, joins: &[Signer]) {
        for id in joins {
            self.members.get_mut(id).into_iter().for_each(|member| member.confirmed = true);
        }
    }

    fn set_role(&mut self, entry: &Entry, target: &Signer, role: Role) {
        let mut targets = vec![*target];
        if let Some(invite) = self.invites.get_mut(target) {
            (invite.terms.role, invite.rests_on[1]) = (role, entry.index);
            targets.extend(&invite.joins);
        }
        for id in targets.iter().filter(|id| **id != self.owner) {
            if let Some(Member { role: Some(present), raised_by, .. }) = self.members.get_mut(id) {
                raised_by[*present as usize + 1..].fill(entry.index);
                *present = role;
            }
        }
    }

    fn depart(&mut self, who: &Signer, mark: impl FnOnce(&mut Member)) {
        if let Some(member) = self.members.get_mut(who).filter(|_| *who != self.owner) {
            member.last_role = member.role.take().unwrap_or(member.last_role);
            mark(member);
            self.offer.take_if(|(_, to)| to == who);
        }
    }

    fn transfer(&mut self, entry: &Entry, from: Signer, to: &Joiner) {
        if self.owner != from {
            self.frozen |= self.owner != to.keys.signer;
            return;
        }
        (self.owner, self.offer) = (to.keys.signer, None);
        self.members.get_mut(&from).into_iter().for_each(|old| old.role = Some(Role::Admin));
        // From here the owner's standing rests on the transfer alone, not on whoever once invited them.
        let new = self.admit(entry, to, Role::Owner, Some(from));
        (new.role, new.left, new.raised_by) = (Some(Role::Owner), false, [entry.index; 4]);
    }
}
