//! Making, restoring, locking and unlocking the account.

use coterie_content::view::settings::{self, ACCOUNT};
use coterie_device::local_store::{Device, FILE};
use coterie_device::sealed_seed::{AccountFile, Protection, keyring_available};
use coterie_device::sign_ins::RESTORED;
use coterie_keys::{Seed, Zeroizing};

use crate::runtime::prelude::*;

#[derive(Serialize, TS, JsonSchema)]
pub struct AccountStatus {
    pub exists: bool,
    pub unlocked: bool,
    pub name: Option<String>,
    pub protection: Option<Protection>,
    pub keyring_available: bool,
    /// It has been replaced on another device, and this one waits for the new phrase.
    pub replaced: bool,
}

pub fn status(call: &Call, _: Empty) -> Result<AccountStatus> {
    let protection = AccountFile::read(&call.app.config)?.map(|file| file.protection);
    let unlocked = match call.account() {
        Err(error) if matches!(error.code, ErrorCode::Locked | ErrorCode::NoAccount) => false,
        account => account.map(|_| true)?,
    };
    Ok(AccountStatus {
        exists: protection.is_some(),
        replaced: unlocked && call.account()?.is_replaced_elsewhere()?,
        unlocked,
        // A damaged personal workspace must not keep the window from the screen that repairs it.
        name: unlocked
            .then(|| call.personal().and_then(|personal| settings::account_name(&personal)).unwrap_or_default()),
        protection,
        keyring_available: protection
            .map_or_else(|| keyring_available(&call.app.config), |it| it == Protection::Keyring),
    })
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct NewAccount {
    pub name: String,
    pub passphrase: Option<String>,
}

pub fn create(call: &Call, args: NewAccount) -> Result<Named> {
    let (config, name, passphrase) = (&call.app.config, input::name(&args.name)?, args.passphrase.map(Zeroizing::new));
    let is_new = AccountFile::read(config)?.is_none() && !config.home.join(FILE).exists();
    ErrorCode::Conflict.unless(is_new, format!("There is already an account in {}.", config.home.display()))?;
    let passphrase = passphrase.as_deref().map(String::as_str);
    AccountFile::write(config, &Seed::generate(), passphrase, false)?;
    call.app.unlock(passphrase)?;
    rename(call, Named { name })
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct Restore {
    pub phrase: String,
    pub name: Option<String>,
    pub passphrase: Option<String>,
}

pub fn seed_of(phrase: &str) -> Result<Seed> {
    Seed::from_phrase(phrase).map_err(|error| ErrorCode::Invalid.because(error))
}

pub fn restore(call: &Call, args: Restore) -> Result<Empty> {
    let (config, passphrase) = (&call.app.config, args.passphrase.map(Zeroizing::new));
    let seed = seed_of(&Zeroizing::new(args.phrase))?;
    let seed = AccountFile::read(config).ok().flatten().and_then(|file| file.with_former(&seed)).unwrap_or(seed);
    let name = args.name.filter(|name| !name.trim().is_empty()).map(|name| input::name(&name)).transpose()?;
    let has_data = config.home.join(FILE).exists();
    if has_data {
        Device::open(&config.home, &seed).map_err(|error| match error.code {
            ErrorCode::Damaged => ErrorCode::Conflict
                .because("That phrase is for another account than the one on this device. Nothing was changed."),
            _ => error,
        })?;
    }
    let passphrase = passphrase.as_deref().map(String::as_str);
    AccountFile::write(config, &seed, passphrase, has_data)?;
    call.app.unlock(passphrase)?;
    call.account()?.device.set(RESTORED, &!has_data)?;
    name.map_or(Ok(Empty {}), |name| rename(call, Named { name }).map(|_| Empty {}))
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct Unlock {
    pub passphrase: Option<String>,
}

pub fn unlock(call: &Call, args: Unlock) -> Result<Empty> {
    call.app.unlock(args.passphrase.map(Zeroizing::new).as_deref().map(String::as_str)).map(|()| Empty {})
}

pub fn lock(call: &Call, _: Empty) -> Result<Empty> {
    call.app.lock();
    Ok(Empty {})
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Phrase {
    pub phrase: String,
}

pub fn recovery_phrase(call: &Call, _: Empty) -> Result<Phrase> {
    Ok(Phrase { phrase: call.account()?.seed.phrase().to_string() })
}

pub fn rename(call: &Call, args: Named) -> Result<Named> {
    let name = input::name(&args.name)?;
    settings::set(&*call.personal()?, ACCOUNT, "name", &name)?;
    Ok(Named { name })
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct NewPassphrase {
    pub passphrase: String,
}

pub fn set_passphrase(call: &Call, args: NewPassphrase) -> Result<Empty> {
    AccountFile::write(&call.app.config, &call.account()?.seed, Some(&Zeroizing::new(args.passphrase)), true)
        .map(|()| Empty {})
}
