//! Replacing the account on this device, and how far that has got.
//!
//! Writing the account file is the one step that decides. Before it nothing has changed, and all that follows it can be
//! done again: each database is put under the new key when it is next opened.

use coterie_error::Result;
use coterie_keys::{Hash, Seed};
use serde::{Deserialize, Serialize};

use crate::account::{Account, personal_founding};
use crate::config::Config;
use crate::place::Place;
use crate::sealed_seed::AccountFile;
use crate::sign_ins::APP_DATA_ENDING;
use crate::tokens::{Kept, TOKENS};

/// The personal id of the account that was found to have been replaced on another device.
const STOPPED: &str = "replaced_elsewhere";

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Replacement {
    pub at: i64,
    /// The new seed was made here. Only this device claims places unasked, since two claims would race each other.
    pub leads: bool,
    /// The personal workspace on this device has been carried over.
    pub carried: bool,
    /// The person has been given the new phrase.
    pub told: bool,
    /// Where the former personal workspaces were shared.
    pub former_places: Vec<Place>,
    /// Those whose other devices have been told to stop.
    pub closed: Vec<Hash>,
    /// Those from which nothing more is to be had.
    pub finished: Vec<Hash>,
}

fn key(personal_id: Hash) -> String {
    format!("replacement {personal_id}")
}

impl Account {
    /// `None` if the account has never been replaced, as far as this device knows.
    pub fn replacement(&self) -> Result<Option<Replacement>> {
        if self.former_personal_ids.is_empty() { Ok(None) } else { self.device.get(&key(self.personal_id)) }
    }

    pub fn change_replacement(&self, change: impl FnOnce(&mut Replacement)) -> Result<()> {
        self.device.update(&key(self.personal_id), |it: &mut Option<Replacement>| {
            if let Some(it) = it {
                change(it);
            }
            Ok(())
        })
    }

    /// For a device that never held the former accounts, and so has nothing of theirs to carry.
    pub fn note_replacement_heard_of(&self, at: i64, former: Vec<Hash>) -> Result<()> {
        self.device.update(&key(self.personal_id), |it: &mut Option<Replacement>| {
            let it = it.get_or_insert(Replacement { at, carried: true, told: true, ..Replacement::default() });
            for id in former.iter().filter(|id| !self.former_personal_ids.contains(id)) {
                it.closed.push(*id);
                it.finished.push(*id);
            }
            Ok(())
        })
    }

    /// Makes `seed` this device's. This account is of no use afterwards.
    pub fn replace(&self, config: &Config, seed: Seed, passphrase: Option<&str>, leads: bool) -> Result<()> {
        let mut former_places = Vec::from_iter(self.entry_by_id(self.personal_id)?.and_then(|entry| entry.place));
        former_places.extend(self.replacement()?.into_iter().flat_map(|earlier| earlier.former_places));
        let replacement = Replacement { at: coterie_store::now(), leads, former_places, ..Replacement::default() };
        self.device.set(&key(personal_founding(&seed).hash()), &replacement)?;
        AccountFile::write(config, &seed.replacing(&self.seed), passphrase, true)
    }

    /// Points all that this device keeps for a former personal workspace at the new one.
    pub fn follow_personal_id(&self) -> Result<()> {
        self.former_personal_ids.iter().try_for_each(|old| self.device.rename(*old, self.personal_id))?;
        self.device.update(TOKENS, |all: &mut Vec<Kept>| {
            let limits = all.iter_mut().filter_map(|token| token.limits.workspace.as_mut());
            limits.filter(|id| self.former_personal_ids.contains(id)).for_each(|id| *id = self.personal_id);
            Ok(())
        })?;
        self.device.set(APP_DATA_ENDING, &self.app_data_ending())?;
        self.change_entry(self.personal_id, |entry, _| {
            // A fixed file holds one workspace, so the next sync finds or makes another set.
            if let Some(Place::AppData(location)) = &mut entry.place {
                location.files.clear();
            }
            entry.health = Default::default();
        })
    }

    /// For this account's files in Drive's app data, where another's are there already.
    pub fn app_data_ending(&self) -> String {
        format!(".{}", hex::encode(&self.personal_id.0[..8]))
    }

    pub fn is_replaced_elsewhere(&self) -> Result<bool> {
        Ok(self.device.get::<Option<Hash>>(STOPPED)? == Some(self.personal_id))
    }

    pub fn note_replaced_elsewhere(&self) -> Result<()> {
        self.device.set(STOPPED, &self.personal_id)
    }
}
