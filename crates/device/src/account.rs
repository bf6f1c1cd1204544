//! An unlocked account on this device.

use std::path::PathBuf;
use std::sync::Arc;

use coterie_access::{Log, Record};
use coterie_error::{ErrorCode, Result};
use coterie_keys::{Hash, Seed};

use crate::config::Config;
use crate::local_store::Device;
use crate::sealed_seed::AccountFile;

pub const PERSONAL_SALT: [u8; 16] = *b"coterie personal";

/// Every device of an account signs this same record, so their personal workspaces are one from the start.
pub fn personal_founding(seed: &Seed) -> Record {
    Log::found(&seed.identity(&PERSONAL_SALT), PERSONAL_SALT, 0)
}

impl Account {
    pub fn unseal(config: &Config, passphrase: Option<&str>) -> Result<Self> {
        let file = AccountFile::read(config)?;
        let file = file.ok_or_else(|| {
            ErrorCode::NoAccount.because("There is no account here yet. Run `coterie init --name NAME`.")
        })?;
        let seed = file.open(config, passphrase)?;
        let device = Arc::new(Device::open(&config.home, &seed)?);
        Ok(Self { personal_id: personal_founding(&seed).hash(), seed, device, home: config.home.clone() })
    }

    pub fn directory(&self, id: Hash) -> PathBuf {
        self.home.join("workspaces").join(id.to_string())
    }
}

/// An unlocked account. Dropping it wipes its keys.
pub struct Account {
    pub seed: Seed,
    pub device: Arc<Device>,
    pub personal_id: Hash,
    pub home: PathBuf,
}
