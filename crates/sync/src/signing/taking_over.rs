//! The records by which a new identity claims the place of the one that this device acts as, and then takes it.

use coterie_access::{Action, Joiner, Note, Role};
use coterie_keys::{Identity, Signer};
use serde::Serialize;

use super::{access_records, inheriting};
use crate::batch::MAX_PARENTS;
use crate::replica::inventory::Inventory;
use crate::replica::member::Member;
use crate::replica::succession::{self, ACTING_AS, ASKED, SALT};
use crate::replica::{Replica, ledger, newer_access};
use crate::{Error, Result, Silent, merging};

/// Signs the record if its author may. True if so.
fn sign_if_allowed(replica: Replica, author: &Identity, action: Action) -> Result<bool> {
    let is_allowed = replica.member.access().log.check(author, action.clone()).is_ok();
    if is_allowed { access_records::append(replica, author, action).map(|_| true) } else { Ok(false) }
}

/// Claims this member's place for `heir`. What was granted from the private area is revoked first, so that no one
/// writes in it while it waits to be brought over.
pub fn claim(replica: Replica, heir: &Identity, joiner: Joiner, names: Vec<(Signer, Vec<u8>)>) -> Result<()> {
    let Replica { store, member, .. } = replica;
    member.transaction(|| {
        newer_access::require_understood(replica)?;
        let mut revoked = succession::asked(member)?.unwrap_or_default();
        let may_inherit = member.access().state().may_write(&member.id(), None);
        for scope in succession::private_scopes(member, &member.id()).into_iter().filter(|_| may_inherit) {
            let grants = member.access().state().scopes[&scope].grants.clone();
            for (target, grant) in grants {
                sign_if_allowed(replica, member.identity, Action::Grant { scope, target, grant: None })?;
                revoked.push((scope, target, grant));
            }
        }
        let mut last = ledger::last_batches(store)?;
        if last.len() > MAX_PARENTS {
            last = ledger::heads(store)?;
        }
        access_records::append(
            replica,
            heir,
            joiner.claim(&member.workspace, member.identity, (last, revoked.clone()), names),
        )?;
        Ok(store.set_meta(ASKED, &revoked)?)
    })
}

/// An admin, or someone who has been offered the workspace, approves their own claim. True if this member could.
pub fn approve_own(replica: Replica, joiner: Joiner, card: &impl Serialize) -> Result<bool> {
    let member = replica.member;
    member.transaction(|| {
        newer_access::require_understood(replica)?;
        accept_offer(replica, member.identity)?;
        if !member.access().state().is_at_least(&member.id(), Role::Admin) {
            return Ok(false);
        }
        let note = Note::seal(member.access().keys().latest(None).first().ok_or(Error::NoKey)?, &member.id(), card);
        sign_if_allowed(replica, member.identity, Action::Approve { joiner, role: Role::Admin, note })
    })
}

fn accept_offer(replica: Replica, who: &Identity) -> Result<bool> {
    let offer = replica.member.access().state().offer;
    offer.map_or(Ok(false), |(offer, _)| sign_if_allowed(replica, who, Action::Accept { offer }))
}

/// Once the claim is approved: the heir gets all that the old identity still has to give, and this device acts as the
/// heir from then on. Open the workspace again afterwards.
pub fn take_over(replica: Replica, heir: &Identity, joiner: Joiner) -> Result<()> {
    let (old, store) = (replica.member.identity, replica.store);
    let member = Member { identity: heir, ..replica.member };
    let as_heir = Replica { member, inventory: Inventory { member, ..replica.inventory }, ..replica };
    let result = replica.member.transaction(|| {
        if store.meta::<Signer>(ACTING_AS)?.is_none() {
            return Ok(());
        }
        newer_access::require_understood(replica)?;

        hand_on_role(replica, heir, joiner)?;
        store.set_meta(SALT, &joiner.salt)?;
        [ACTING_AS, ASKED].iter().try_for_each(|key| store.set_meta(key, &()))?;
        store.pass_outbox_to(&heir.id())?;
        as_heir.member.reload()?;
        if !succession::is_claimed(as_heir.member) {
            access_records::keep_up(as_heir)?;
            // An admin on the first release lets the heir in as anyone else, and removes whoever has left.
            sign_if_allowed(as_heir, old, Action::Leave)?;
            inheriting::inherit_private_area(as_heir, old)?;
        }
        merging::settle(as_heir, &Silent)
    });
    replica.member.reload().and(result)
}

fn hand_on_role(replica: Replica, heir: &Identity, joiner: Joiner) -> Result<()> {
    let old = replica.member.identity;
    accept_offer(replica, old)?;
    if !replica.member.access().state().is_at_least(&heir.id(), Role::Admin) {
        sign_if_allowed(replica, old, Action::SetRole { target: heir.id(), role: Role::Admin })?;
    }
    // Having shown that it saw the transfer, the old key can no longer backdate its undoing.
    if sign_if_allowed(replica, old, Action::Offer(joiner))? && accept_offer(replica, heir)? {
        sign_if_allowed(replica, old, Action::Witness)?;
    }
    Ok(())
}
