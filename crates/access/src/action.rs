//! What an access record can say. The order of variants and fields is the wire format.

use coterie_keys::{Hash, Identity, KeyId, PublicKeys, Signature, Signer};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::Note;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, TS, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Role {
    Viewer,
    #[serde(alias = "subuser")]
    Member,
    Admin,
    Owner,
}

impl std::fmt::Display for Role {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(["viewer", "member", "admin", "owner"][*self as usize])
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, TS, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Permission {
    Read,
    Write,
}

/// The hash of the record that made a scope. `None` is the workspace itself.
pub type ScopeId = Option<Hash>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, TS, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum ScopeKind {
    /// As the scope around it, plus its own grants.
    Open,
    /// Read by whoever reads the scope around it; written by admins and grantees.
    ReadOnly,
    /// Admins and grantees only.
    Restricted,
    /// Its maker and those whom they name, and no admin.
    Private,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Target {
    Member(Signer),
    Group(Hash),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Grant {
    pub permission: Permission,
    pub expires: Option<i64>,
    /// In a private scope, the members of the target group whom the owner has let in.
    pub members: Vec<Signer>,
}

/// A person's keys, and the salt from which their other devices derive the same ones.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Joiner {
    pub keys: PublicKeys,
    pub salt: [u8; 16],
}

impl Joiner {
    /// What a link's key signs to let exactly these keys into exactly this workspace.
    pub(crate) fn challenge(&self, workspace: &Hash) -> Hash {
        Hash::of("coterie join proof v1", &[&workspace.0, &self.keys.signer.0, &self.keys.wrapping])
    }

    pub fn join(self, workspace: &Hash, link: &Identity) -> Action {
        Action::Join { invite: link.id(), proof: link.sign(&self.challenge(workspace)), joiner: self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum InviteKind {
    Named,
    Link,
    /// The person counts as a member before they first sign in.
    Direct,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Terms {
    pub keys: PublicKeys,
    pub kind: InviteKind,
    pub role: Role,
    pub max_uses: Option<u32>,
    pub expires: Option<i64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum CloseReason {
    UsedUp,
    Revoked,
    Expired,
    Declined,
}

/// Hands on a scope's key: to people and links, and older keys under it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Handover {
    pub scope: ScopeId,
    pub key: KeyId,
    pub wraps: Vec<(Signer, Vec<u8>)>,
    pub older: Vec<(ScopeId, KeyId, Vec<u8>)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Action {
    /// The first record. Its hash is the workspace's id.
    Found(Joiner),
    Invite {
        terms: Terms,
        note: Note,
    },
    Join {
        invite: Signer,
        joiner: Joiner,
        proof: Signature,
    },
    /// Signed with the invitation's own key.
    Decline,
    Confirm {
        invite: Signer,
        joins: Vec<Signer>,
    },
    /// Lists the only joins that count.
    Close {
        invite: Signer,
        reason: CloseReason,
        joins: Vec<Signer>,
    },
    /// Asks to join. The person's name is sealed to each admin.
    Request {
        joiner: Joiner,
        names: Vec<(Signer, Vec<u8>)>,
    },
    Approve {
        joiner: Joiner,
        role: Role,
        note: Note,
    },
    Deny(Signer),
    Profile(Note),
    /// The target is a member, or the invitation of someone who was added directly.
    SetRole {
        target: Signer,
        role: Role,
    },
    Remove(Signer),
    Leave,
    Offer(Joiner),
    Accept {
        offer: Hash,
    },
    /// Says only what its author has seen. After a transfer, it stops the old owner from backdating its undoing.
    Witness,
    /// A new key. With `rewrite`, the packs under older keys are replaced.
    Rotate {
        handover: Handover,
        rewrite: bool,
    },
    Wrap(Handover),
    Describe(Note),
    Relocate(Note),
    Archive,
    Unarchive,
    Delete,
    TakeIn(Vec<Hash>),
    /// An invitation to another workspace, sealed to one member.
    Letter {
        to: Signer,
        sealed: Vec<u8>,
    },
    MakeScope {
        item: [u8; 16],
        kind: ScopeKind,
        parent: ScopeId,
    },
    SetScope {
        scope: Hash,
        kind: ScopeKind,
        parent: ScopeId,
    },
    /// `None` revokes.
    Grant {
        scope: Hash,
        target: Target,
        grant: Option<Grant>,
    },
    MakeGroup(Note),
    /// `None` deletes the group.
    NameGroup {
        group: Hash,
        note: Option<Note>,
    },
    SetInGroup {
        group: Hash,
        member: Signer,
        inside: bool,
    },
}

impl Action {
    /// The person whom this record lets in.
    pub fn admits(&self) -> Option<&Joiner> {
        match self {
            Self::Found(joiner) | Self::Join { joiner, .. } | Self::Approve { joiner, .. } => Some(joiner),
            _ => None,
        }
    }

    pub fn handover(&self) -> Option<&Handover> {
        match self {
            Self::Rotate { handover, .. } | Self::Wrap(handover) => Some(handover),
            _ => None,
        }
    }
}
