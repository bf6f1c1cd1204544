//! How someone who has become a viewer takes back a grant on their private items.
//!
//! A viewer may not sign a grant, and version 1 of the format can gain no kind of record. So they send themselves a
//! letter, which any member may. A build that does not know the marker fails to open it, and ignores it. Here it makes
//! the grant expire at the beginning of time: replay, which reads no clock, still counts the grant as that build does,
//! while an honest device hides it at once, and upkeep closes it when its maker is a member again.

use coterie_keys::{Hash, Signer};
use serde::{Deserialize, Serialize};

use crate::{Action, Target};

const MARKER: &[u8] = b"coterie withdrawal v1\n";
/// Later than the time that replay asks about, and earlier than any that a clock gives.
const WITHDRAWN: i64 = i64::MIN + 1;

/// A grant that even replay takes to have expired has to stay so.
pub(crate) fn withdrawn_at(expires: Option<i64>) -> i64 {
    expires.unwrap_or(WITHDRAWN).min(WITHDRAWN)
}

#[derive(Serialize, Deserialize)]
struct Withdrawal {
    scope: Hash,
    target: Target,
}

impl Action {
    /// Takes back a grant on a private scope that `me` made. It needs only the viewer role.
    pub fn withdrawal(scope: Hash, target: Target, me: Signer) -> Self {
        let json = serde_json::to_vec(&Withdrawal { scope, target }).expect("ids are JSON");
        Self::Letter { to: me, sealed: [MARKER, &json].concat() }
    }

    /// The grant that this record takes back, if it is a withdrawal by `author`.
    pub fn withdraws(&self, author: &Signer) -> Option<(Hash, Target)> {
        let Self::Letter { to, sealed } = self else { return None };
        let Withdrawal { scope, target } = serde_json::from_slice(sealed.strip_prefix(MARKER)?).ok()?;
        (to == author).then_some((scope, target))
    }
}
