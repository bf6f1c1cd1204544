//! What can be asked of a [`Workspace`] whose account has been replaced, and opening one that is under the old key.

use std::path::Path;

use coterie_access::Joiner;
use coterie_keys::{Hash, Identity, Seed, Signer, random};
use coterie_model::Id;
use coterie_store::Store;
use serde::Serialize;

use super::Workspace;
use crate::Result;
use crate::recovery::from_former_account::{self, Carrying};
use crate::replica::database_copies::DATABASE;
use crate::replica::succession::{self, ACTING_AS, ASKED, SALT};
use crate::replica::{ledger, scratch};
use crate::signing::taking_over;

/// A database that is still under a replaced seed's key is put under the present one's. It goes on as the same member.
pub(super) fn open_store(dir: &Path, id: Hash, seed: &Seed) -> Result<Store> {
    let (path, key) = (dir.join(DATABASE), |seed: &Seed| seed.database_key(&id.to_string()));
    match Store::open(&path, &key(seed)) {
        Err(coterie_store::Error::Damaged) if seed.former().len() > 0 => {}
        store => return Ok(store?),
    }
    let _lock = scratch::exclusively(dir, "rekey")?;
    for old in seed.former() {
        let store = match Store::open(&path, &key(&old)) {
            Err(coterie_store::Error::Damaged) => continue,
            store => store?,
        };
        if let (None, Some(salt)) = (store.meta::<Signer>(ACTING_AS)?, store.meta(SALT)?) {
            store.set_meta(ACTING_AS, &old.identity(&salt).id())?;
        }
        drop(store);
        coterie_store::rekey_with_index(&path, &key(&old), &key(seed))?;
    }
    Ok(Store::open(&path, &key(seed))?)
}

fn identity_of(seed: &Seed, joiner: &Joiner) -> Option<Identity> {
    Some(seed.identity(&joiner.salt)).filter(|identity| identity.public() == joiner.keys)
}

impl Workspace {
    pub(super) fn recall_former_selves(&mut self, seed: &Seed) {
        let access = self.access();
        for old in seed.former() {
            let members = access.state().members.values().filter_map(|member| identity_of(&old, &member.joiner));
            self.former.extend(members.filter(|former| former.id() != self.me.id()));
        }
        drop(access);
        self.member().gather_former_keys();
    }

    /// Whether this device still acts as an identity from a replaced seed.
    pub fn is_former(&self) -> bool {
        self.member().is_former()
    }

    /// The other members that this person was, under seeds that have been replaced.
    pub fn former_selves(&self) -> impl Iterator<Item = &Identity> {
        self.member().selves().skip(1)
    }

    pub fn require_may_sign(&self) -> Result<()> {
        succession::require_may_sign(self.member())
    }

    /// The claim that this seed has made: one that was approved, or else one that waits, or else one that was denied.
    pub fn own_claim(&self, seed: &Seed) -> Option<Joiner> {
        let access = self.access();
        let state = access.state();
        let own = state.claims.keys().map(|heir| state.requests[heir].0).filter(|it| identity_of(seed, it).is_some());
        let rank = |id: Signer| (state.role(&id).is_some(), state.members.contains_key(&id), state.awaits_answer(&id));
        own.max_by_key(|joiner| rank(joiner.keys.signer))
    }

    /// Whether this seed has claimed this member's place, or that of an heir of theirs.
    pub fn is_claimed_by(&self, seed: &Seed) -> bool {
        let access = self.access();
        let claimed = self.own_claim(seed).map(|heir| access.state().claims[&heir.keys.signer]);
        claimed.is_some_and(|old| access.state().line_of(&self.me.id()).any(|id| id == old))
    }

    /// The identity with which this seed would claim the place. The first is known ahead, so that its safety code can be
    /// shown while the remote is out of reach. A key can ask only once.
    pub fn next_heir(&self, seed: &Seed) -> Joiner {
        let joiner = |salt| Joiner { keys: seed.identity(&salt).public(), salt };
        let first = joiner(Hash::of("coterie heir salt v1", &[&self.me.id().0]).prefix());
        if self.access().state().requests.contains_key(&first.keys.signer) { joiner(random()) } else { first }
    }

    /// Stops this device, since another of the account's has made the claim.
    pub fn note_claim(&self) -> Result<()> {
        Ok(self.store.set_meta(ASKED, &succession::asked(self.member())?.unwrap_or_default())?)
    }

    /// Lets a former personal workspace be read again, since nothing in it is dropped for a removal.
    pub fn forget_claim(&self) -> Result<()> {
        Ok(self.store.set_meta(ASKED, &())?)
    }

    pub fn has_claimed(&self) -> Result<bool> {
        Ok(succession::asked(self.member())?.is_some())
    }

    pub fn claim(&self, seed: &Seed, heir: Joiner, names: Vec<(Signer, Vec<u8>)>) -> Result<()> {
        taking_over::claim(self.replica(), &seed.identity(&heir.salt), heir, names)
    }

    pub fn approve_own(&self, heir: Joiner, card: &impl Serialize) -> Result<bool> {
        taking_over::approve_own(self.replica(), heir, card)
    }

    pub fn take_over(&self, seed: &Seed, heir: Joiner) -> Result<()> {
        taking_over::take_over(self.replica(), &seed.identity(&heir.salt), heir)
    }

    pub fn successor(&self, item: Id) -> Result<Option<Id>> {
        succession::successor(self.member(), item)
    }

    pub fn carry_from(&self, old: &Self, carrying: &Carrying, wanted: &dyn Fn(&str, bool) -> bool) -> Result<bool> {
        from_former_account::carry(self.replica(), old.replica(), carrying, wanted)
    }

    pub fn carry_blobs_from(&self, old: &Self) -> Result<bool> {
        from_former_account::carry_blobs(self.replica(), old.replica())
    }

    /// Whether it uses a file that has not reached this device.
    pub fn lacks_blobs(&self) -> Result<bool> {
        Ok(self.store.blobs().in_use()?.iter().any(|(id, _)| !self.blob_dir().path(id).exists()))
    }

    /// What this device's batches name it by.
    pub fn device(&self) -> Result<[u8; 8]> {
        ledger::device(&self.store)
    }
}
