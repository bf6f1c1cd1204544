//! No device seals anything under a key that, by the records it had, an outsider holds.
//!
//! Each batch names the access records that its author had seen. Everyone whom those leave out, such as a former
//! grantee, a demoted admin or the bearer of a used invitation, tries every key that the same records give them.

use std::collections::{BTreeMap, BTreeSet};

use coterie_access::{Keyring, Log};
use coterie_keys::{Hash, Identity, Signer};
use coterie_sync::Workspace;
use coterie_sync::batch::{Header, Parcel, open_body, position};

use super::Simulation;

/// The log as someone had it whose heads were these.
fn as_seen(log: &Log, heads: &[Hash]) -> Log {
    let mut wanted: BTreeSet<Hash> = heads.iter().copied().collect();
    let mut records = Vec::new();
    for record in log.all().rev().map(|entry| &entry.record) {
        if wanted.contains(&record.hash()) {
            wanted.extend(&record.parents);
            records.push(record.clone());
        }
    }
    let mut seen = Log::new(log.workspace());
    seen.extend(records.into_iter().rev());
    seen
}

fn check_outsider(seen: &Log, batches: &[(Header, Parcel)], who: &Identity) {
    let (state, mut keyring) = (seen.state(), None);
    let is_invited = state.invites.get(&who.id()).is_some_and(|invite| invite.is_open());
    for (header, parcel) in batches {
        for (index, (part, body)) in header.parts.iter().zip(&parcel.bodies).enumerate() {
            let scope = part.place.scope;
            let is_let_in = state.permission(&who.id(), scope).is_some() || (is_invited && scope.is_none());
            let Some(body) = body.as_ref().filter(|_| !is_let_in) else { continue };
            let keyring: &Keyring = keyring.get_or_insert_with(|| {
                let mut keyring = Keyring::default();
                keyring.gather(seen, who);
                keyring
            });
            let position = position(&header.workspace, &header.author, &header.links, index, part.item, part.place);
            assert!(
                keyring.all().all(|(_, key)| open_body(key, &position, body).is_none()),
                "{:?} sealed {:?} under a key that they knew {:?} to hold, who was shut out",
                header.author,
                part.item,
                who.id()
            );
        }
    }
}

impl Simulation {
    pub(super) fn check_outsiders(&self, reference: &Workspace) {
        let members = self.devices().into_iter().map(|device| device.workspace().me.clone());
        let everyone: BTreeMap<Signer, Identity> =
            members.chain(self.links.borrow().clone()).map(|it| (it.id(), it)).collect();
        let mut by_heads: BTreeMap<Vec<Hash>, Vec<(Header, Parcel)>> = BTreeMap::new();
        for parcel in reference.parcels().unwrap() {
            let (header, _) = Header::decode(&parcel.signed).unwrap();
            by_heads.entry(header.links.access.clone()).or_default().push((header, parcel));
        }
        for (heads, batches) in by_heads {
            let seen = as_seen(&reference.access().log, &heads);
            everyone.values().for_each(|who| check_outsider(&seen, &batches, who));
        }
    }
}
