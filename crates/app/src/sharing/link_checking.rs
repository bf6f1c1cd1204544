//! Whether a link still lets its bearer in.

use coterie_access::{Action, CloseReason, InviteKind};
use coterie_keys::Identity;

use super::link_format::Offer;
use crate::runtime::prelude::*;

/// The link's key pair, if the log still has it open.
pub fn open_link(view: &View, offer: &Offer, password: Option<&str>) -> Result<Identity> {
    let access = view.access();
    let record =
        access.log.get(&offer.record).filter(|entry| access.log.stands(entry)).map(|entry| &entry.record.action);
    let invite = if let Some(Action::Invite { terms, .. }) = record {
        access.state().invites.get(&terms.keys.signer)
    } else {
        None
    };
    let what = if invite.is_some_and(|invite| invite.terms.kind == InviteKind::Link) { "link" } else { "invitation" };
    let closed = |code: ErrorCode, why: &str| Err(code.because(format!("This {what} {why}. Ask for a new one.")));
    let Some(invite) = invite else {
        return closed(ErrorCode::LinkRevoked, "was made by someone who is no longer an admin");
    };
    match invite.closed {
        _ if invite.is_used_up() => closed(
            ErrorCode::LinkUsedUp,
            if what == "link" { "has been used as many times as it allows" } else { "has already been used" },
        ),
        _ if invite.declined => closed(ErrorCode::LinkRevoked, "has been declined"),
        Some(CloseReason::Expired) => closed(ErrorCode::LinkExpired, "has expired"),
        Some(_) => closed(ErrorCode::LinkRevoked, "has been revoked"),
        None if invite.has_expired(view.now()) => closed(ErrorCode::LinkExpired, "has expired"),
        None => match Some(offer.secret().identity(password.filter(|_| offer.needs_password)))
            .filter(|identity| identity.public() == invite.terms.keys)
        {
            Some(identity) => Ok(identity),
            None if offer.needs_password => {
                Err(ErrorCode::Forbidden.because("That is not the temporary password that came with this link."))
            }
            None => Err(ErrorCode::Invalid.because("This link has been changed. Ask for a new one.")),
        },
    }
}
