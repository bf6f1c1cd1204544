//! A new identity taking the place of a member whose account has been replaced.
//!
//! Version 1 has no record for that, so the new identity asks to join, and adds to the names in its request an entry
//! that the old key has signed. That is a claim. A thief can make one too, so it gives nothing: it stops the old
//! identity's devices, and says what an approval would hand on. After the approval, upkeep does the rest with ordinary
//! records. A build that does not know the marker sees an ordinary request.

use coterie_keys::{Hash, Identity, Signature, Signer};
use serde::{Deserialize, Serialize};

use crate::{Action, Grant, Joiner, Log, Record, Role, Scope, State, Target};

const MARKER: &[u8] = b"coterie succession v1\n";

#[derive(Serialize, Deserialize)]
struct Signed {
    proof: Signature,
    last: Vec<Hash>,
    #[serde(default)]
    grants: Grants,
}

/// Each with its scope.
pub type Grants = Vec<(Hash, Target, Grant)>;

pub struct Succession {
    pub old: Signer,
    /// The last batches that the claiming device had.
    pub last: Vec<Hash>,
    /// What was granted from the private area. It is revoked until the heir has brought that over.
    pub grants: Grants,
}

impl Joiner {
    fn claim_challenge(&self, workspace: &Hash) -> Hash {
        Hash::of("coterie succession proof v1", &[&workspace.0, &self.keys.signer.0, &self.keys.wrapping])
    }

    /// A request to join in the place of `old`.
    pub fn claim(
        self,
        workspace: &Hash,
        old: &Identity,
        (last, grants): (Vec<Hash>, Grants),
        mut names: Vec<(Signer, Vec<u8>)>,
    ) -> Action {
        let signed = Signed { proof: old.sign(&self.claim_challenge(workspace)), last, grants };
        names.push((old.id(), [MARKER, &serde_json::to_vec(&signed).expect("ids are JSON")].concat()));
        Action::Request { joiner: self, names }
    }
}

impl Record {
    /// Whose place this request claims, if that key has signed for it.
    pub fn claims(&self) -> Option<Succession> {
        let Action::Request { joiner, names } = &self.action else { return None };
        let (old, json) = names.iter().find_map(|(old, bytes)| Some((*old, bytes.strip_prefix(MARKER)?)))?;
        let Signed { proof, last, grants } = serde_json::from_slice(json).ok()?;
        old.signed(&joiner.claim_challenge(&self.workspace), &proof).then_some(Succession { old, last, grants })
    }
}

impl Log {
    /// What this identity claimed when it asked to join.
    pub fn claim_by(&self, heir: &Signer) -> Option<Succession> {
        self.state().claims.get(heir)?;
        self.standing_general().filter(|it| it.record.author == *heir).find_map(|it| it.record.claims())
    }
}

impl State {
    /// The identity, and then each that has taken its place.
    pub fn line_of(&self, who: &Signer) -> impl Iterator<Item = Signer> {
        std::iter::successors(Some(*who), |id| self.members.get(id)?.heir)
    }

    /// The identity that this person has now, in or out.
    pub fn present_self(&self, who: &Signer) -> Signer {
        self.line_of(who).last().unwrap_or(*who)
    }

    /// The member who has taken this identity's place.
    pub fn heir_of(&self, who: &Signer) -> Option<Signer> {
        Some(self.present_self(who)).filter(|heir| heir != who && self.role(heir).is_some())
    }

    pub fn claims_on(&self, old: &Signer) -> impl Iterator<Item = Signer> {
        self.claims.iter().filter(move |(_, claimed)| *claimed == old).map(|(heir, _)| *heir)
    }

    /// Whether they have asked to join, and have had no answer.
    pub fn awaits_answer(&self, who: &Signer) -> bool {
        self.requests.get(who).is_some_and(|(_, waiting)| *waiting)
    }

    /// The role that an approval of this claim hands on. Ownership follows by a transfer.
    pub fn role_claimed_by(&self, heir: &Signer) -> Option<Role> {
        let old = self.members.get(&self.present_self(self.claims.get(heir)?))?;
        Some(old.role.unwrap_or(old.last_role).min(Role::Admin))
    }

    /// Only an approval makes an heir. A link would let the thief in with no one comparing codes.
    pub(crate) fn succeed(&mut self, heir: Signer) {
        let old =
            self.claims.get(&heir).filter(|_| !self.members.contains_key(&heir)).map(|old| self.present_self(old));
        old.and_then(|old| self.members.get_mut(&old)).into_iter().for_each(|old| old.heir = Some(heir));
    }

    /// What is left of putting replaced identities out, and their heirs in their groups.
    pub(crate) fn successions_due(&self) -> Vec<Action> {
        let mut due = Vec::new();
        for (old, member) in self.members.iter().filter(|(_, member)| member.heir.is_some()) {
            due.extend((!member.removed).then_some(Action::Remove(*old)));
            let Some(heir) = self.heir_of(old) else { continue };
            for (group, inside) in self.groups.iter().filter(|(_, inside)| inside.contains(old)) {
                let (member, inside) = if inside.contains(&heir) { (*old, false) } else { (heir, true) };
                due.push(Action::SetInGroup { group: *group, member, inside });
            }
        }
        due
    }

    /// The next step in passing a grant to an heir. The old one goes last, so that revoking the new one is for good.
    pub(crate) fn grant_due_to_heir(&self, id: Hash, scope: &Scope, target: &Target) -> Option<Action> {
        let Target::Member(old) = target else { return None };
        let heir = Target::Member(self.heir_of(old)?);
        Some(match scope.grants.contains_key(&heir) {
            true => Action::Grant { scope: id, target: *target, grant: None },
            false => Action::Grant { scope: id, target: heir, grant: scope.grants.get(target).cloned() },
        })
    }
}
