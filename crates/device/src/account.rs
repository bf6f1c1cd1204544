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
        Self::with(config, file.open(config, passphrase)?, file)
    }

    fn with(config: &Config, seed: Seed, file: AccountFile) -> Result<Self> {
        let device = Arc::new(Device::open(&config.home, &seed)?);
        let former_personal_ids = seed.former().map(|old| personal_founding(&old).hash()).collect();
        let (personal_id, home) = (personal_founding(&seed).hash(), config.home.clone());
        Ok(Self { personal_id, former_personal_ids, seed, device, home, sealed_former: file.former })
    }

    /// Another process may have replaced the account, or told it of former seeds. This gives the file if so.
    pub fn changed_file(&self, config: &Config) -> Option<AccountFile> {
        AccountFile::read(config).ok().flatten().filter(|file| file.former != self.sealed_former)
    }

    /// The account as that file has it. `None` if it has another seed, and has to be unsealed.
    pub fn as_in(&self, config: &Config, file: AccountFile) -> Result<Option<Self>> {
        file.with_former(&self.seed).map(|seed| Self::with(config, seed, file)).transpose()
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
    /// Those of the accounts that this one has replaced, the latest first.
    pub former_personal_ids: Vec<Hash>,
    pub home: PathBuf,
    sealed_former: String,
}
