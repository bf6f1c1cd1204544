//! An unlocked account on this device.

use std::path::PathBuf;
use std::sync::Arc;

use coterie_access::{Log, Record};
use coterie_keys::{Hash, Seed};
use coterie_sync::Workspace;
use parking_lot::Mutex;

use crate::device::Device;

pub const PERSONAL_SALT: [u8; 16] = *b"coterie personal";

/// Every device of an account signs this same record, so their personal workspaces are one from the start.
pub fn personal_founding(seed: &Seed) -> Record {
    Log::found(&seed.identity(&PERSONAL_SALT), PERSONAL_SALT, 0)
}

impl Account {
    pub fn directory(&self, id: Hash) -> PathBuf {
        self.home.join("workspaces").join(id.to_string())
    }
}

/// The keys, and the databases that they have opened. Dropping it wipes them.
pub struct Account {
    pub seed: Seed,
    pub device: Arc<Device>,
    pub personal_id: Hash,
    pub home: PathBuf,
    /// Idle connections to the active workspace or, while the API is served, to any.
    pub idle: Mutex<Vec<Workspace>>,
}
