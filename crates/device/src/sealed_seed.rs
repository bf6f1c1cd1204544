//! The account's seed on disk, sealed by the system keyring, a passphrase or a key file.

use std::io::Write;
use std::path::{Path, PathBuf};

use coterie_error::{ErrorCode, Result};
use coterie_keys::{Seed, SeedKey, Zeroizing, random};
use coterie_store::create_private_dir;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use ts_rs::TS;
use unicode_normalization::UnicodeNormalization;

use crate::config::Config;

const VERSION: u32 = 1;
const KEYRING_SERVICE: &str = "coterie";
const LEAST_KEY_FILE_BYTES: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, TS, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Protection {
    Keyring,
    Passphrase,
    KeyFile,
}

#[derive(Serialize, Deserialize)]
pub struct AccountFile {
    version: u32,
    pub protection: Protection,
    salt: coterie_model::Id,
    sealed_seed: String,
    /// The seeds that it has replaced, sealed under it.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(crate) former: String,
}

fn path(config: &Config) -> PathBuf {
    config.home.join("account.json")
}

pub fn keyring_available(config: &Config) -> bool {
    !config.no_keyring && keyring::Entry::store_status().is_ok()
}

/// Written whole and flushed before it takes its name, readable by its owner only.
fn write_durably(path: &Path, bytes: &[u8], replace: bool) -> std::io::Result<()> {
    let path = std::path::absolute(path)?;
    let dir = path.parent().unwrap_or(&path);
    create_private_dir(dir)?;
    let mut file = tempfile::NamedTempFile::new_in(dir)?;
    file.write_all(bytes)?;
    file.as_file().sync_all()?;
    if replace {
        // Unlike `persist`, this replaces a file on Windows while someone is reading it.
        let (_, finished) = file.keep().map_err(|error| error.error)?;
        std::fs::rename(&finished, &path).inspect_err(|_| drop(std::fs::remove_file(&finished)))?;
    } else {
        file.persist_noclobber(&path)?;
    }
    // Not every system can sync a directory.
    std::fs::File::open(dir).and_then(|dir| dir.sync_all()).ok();
    Ok(())
}

pub fn write_private(path: &Path, bytes: &[u8]) -> std::io::Result<()> {
    write_durably(path, bytes, true)
}

impl AccountFile {
    pub fn read(config: &Config) -> Result<Option<Self>> {
        let json: serde_json::Value = match std::fs::read(path(config)) {
            Err(error) if error.kind() == std::io::ErrorKind::NotFound => return Ok(None),
            bytes => serde_json::from_slice(&bytes?).unwrap_or_default(),
        };
        if json["version"].as_u64() > Some(VERSION.into()) {
            return Err(coterie_store::Error::Newer.into());
        }
        let damaged = "The account file is damaged. Restore the account with your recovery phrase (`coterie restore`); your data stays.";
        Self::deserialize(json).map(Some).map_err(|_| ErrorCode::Damaged.because(damaged))
    }

    /// Seals the seed with the passphrase if one is given, or else with what the environment or the system offers.
    pub fn write(config: &Config, seed: &Seed, passphrase: Option<&str>, replace: bool) -> Result<()> {
        ErrorCode::Invalid.unless(passphrase != Some(""), "The passphrase cannot be empty.")?;
        let protection = match () {
            () if passphrase.is_some() => Protection::Passphrase,
            () if config.key_file.is_some() => Protection::KeyFile,
            () if config.passphrase.is_some() => Protection::Passphrase,
            () => Protection::Keyring,
        };
        let mut file = Self {
            version: VERSION,
            protection,
            salt: coterie_model::Id(random()),
            sealed_seed: String::new(),
            former: hex::encode(seed.seal_former()),
        };
        let material = Zeroizing::new(hex::encode(Zeroizing::new(random::<32>())));
        match (protection, &config.key_file) {
            (Protection::KeyFile, Some(path)) if !path.exists() => write_durably(path, material.as_bytes(), false)?,
            (Protection::Keyring, _) => ErrorCode::Locked.unless(
                keyring_available(config) && file.keyring_entry().and_then(|entry| entry.set_password(&material)).is_ok(),
                "This system has no keyring that Coterie can use. Choose a passphrase, or set COTERIE_PASSPHRASE or COTERIE_KEY_FILE.",
            )?,
            _ => {}
        }
        file.sealed_seed = hex::encode(seed.seal(&file.key(config, passphrase)?));
        Ok(write_durably(&path(config), &serde_json::to_vec_pretty(&file)?, replace)?)
    }

    /// The seed with those that it has replaced. `None` if the file has none, or is another seed's.
    pub fn with_former(&self, seed: &Seed) -> Option<Seed> {
        seed.with_former(&hex::decode(&self.former).ok()?)
    }

    /// Adds former seeds, which needs no passphrase.
    pub fn write_former(self, config: &Config, seed: &Seed) -> Result<()> {
        let file = Self { former: hex::encode(seed.seal_former()), ..self };
        Ok(write_private(&path(config), &serde_json::to_vec_pretty(&file)?)?)
    }

    fn keyring_entry(&self) -> keyring::Result<keyring::Entry> {
        keyring::Entry::new(KEYRING_SERVICE, &self.salt.to_string())
    }

    fn key(&self, config: &Config, passphrase: Option<&str>) -> Result<SeedKey> {
        let locked = |message: &str| ErrorCode::Locked.because(message);
        let material = match self.protection {
            Protection::Passphrase => {
                let given = passphrase.or(config.passphrase.as_deref().map(String::as_str));
                let given = given.ok_or_else(|| locked("Coterie is locked. Enter your passphrase, or set COTERIE_PASSPHRASE."))?;
                // Keyboards differ in how they compose accented letters.
                return Ok(SeedKey::from_passphrase(&Zeroizing::new(given.nfc().collect::<String>()), &self.salt.0));
            }
            Protection::KeyFile => {
                let path = config.key_file.as_ref().ok_or_else(|| locked("This account opens with a key file. Set COTERIE_KEY_FILE."))?;
                std::fs::read(path).map_err(|error| locked(&format!("The key file {} cannot be read: {error}.", path.display())))?
            }
            Protection::Keyring => (self.keyring_entry().and_then(|entry| entry.get_password()).map(String::into_bytes))
                .map_err(|error| locked(&format!("The system keyring did not give Coterie its key ({error}). Unlock the keyring, or restore from your recovery phrase.")))?,
        };
        let material = Zeroizing::new(material);
        let enough = material.trim_ascii().len() >= LEAST_KEY_FILE_BYTES;
        ErrorCode::Locked.unless(enough, format!("A key file needs at least {LEAST_KEY_FILE_BYTES} random bytes."))?;
        Ok(SeedKey::from_material(material.trim_ascii(), &self.salt.0))
    }

    pub fn open(&self, config: &Config, passphrase: Option<&str>) -> Result<Seed> {
        let seed = Seed::open(&self.key(config, passphrase)?, &hex::decode(&self.sealed_seed).unwrap_or_default());
        seed.map(|seed| self.with_former(&seed).unwrap_or(seed)).ok_or_else(|| match self.protection {
            Protection::Passphrase => {
                ErrorCode::Locked.because("That passphrase is wrong. If it is lost, restore from your recovery phrase.")
            }
            _ => ErrorCode::Locked
                .because("That key does not open this account. If it is lost, restore from your recovery phrase."),
        })
    }
}
