//! Giving this device a new seed, and syncing every workspace under it.

use coterie_content::custody::former_personal;
use coterie_device::sealed_seed::AccountFile;
use coterie_device::sign_ins::RESTORED;
use coterie_keys::{Seed, Zeroizing};
use coterie_sync::Progress;

use super::standing::{self, AccountReplacement};
use crate::account::unlocking::{self, Restore};
use crate::runtime::events::Event;
use crate::runtime::prelude::*;
use crate::syncing::{remotes, rounds, taking_over, workspace_list};

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct ReplaceAccount {
    /// Protects the new account on this device. It is needed where the old one had a passphrase that is typed.
    pub passphrase: Option<String>,
    /// Makes another new seed even though workspaces are still waiting, as when a second device has been lost.
    pub again: Option<bool>,
    /// Only goes on with the last replacement, and makes no new seed even if that has ended.
    pub resume: Option<bool>,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Replaced {
    #[serde(flatten)]
    pub replacement: AccountReplacement,
    pub phrase: String,
    /// It went on with an earlier replacement, and made no new phrase.
    pub resumed: bool,
    pub warnings: Vec<String>,
}

const RESUMED: &str = "This went on with the replacement that was under way, and the recovery phrase is the same. If another device has been lost since, replace the account again (`coterie account replace --again`).";

const UNCONNECTED: &str = "This device has not been connected to your personal workspace, which lists the shared ones, so those have not moved and the lost device still reads them. Connect it now (`coterie -w personal workspace connect`).";

pub fn replace(call: &Call, args: ReplaceAccount) -> Result<Replaced> {
    let is_asked_to = args.resume == Some(true);
    ErrorCode::Invalid
        .unless(!is_asked_to || call.account()?.replacement()?.is_some(), "The account has not been replaced.")?;
    let resumed = is_asked_to
        || (args.again != Some(true) && !call.account()?.is_replaced_elsewhere()? && standing::is_under_way(call)?);
    if !resumed {
        take_seed(call, Seed::generate(), args.passphrase, true)?;
    }
    let mut warnings = sync_all(call, true)?;
    warnings.extend((resumed && !is_asked_to).then(|| RESUMED.into()));
    let (account, replacement) = (call.account()?, standing::of(call)?);
    let is_unconnected = account.device.get(RESTORED)? && call.personal()?.entry.place.is_none();
    warnings.extend(is_unconnected.then(|| UNCONNECTED.into()));
    account.change_replacement(|it| it.told = true)?;
    Ok(Replaced { replacement, phrase: account.seed.phrase().to_string(), resumed, warnings })
}

fn take_seed(call: &Call, seed: Seed, passphrase: Option<String>, leads: bool) -> Result<()> {
    let (app, old, passphrase) = (call.app, call.account()?, passphrase.map(Zeroizing::new));
    let passphrase = passphrase.as_deref().map(String::as_str);
    let needs_one = AccountFile::read(&app.config)?.is_some_and(|file| app.is_typed(&file));
    ErrorCode::Locked.unless(passphrase.is_some() || !needs_one, "Give a passphrase for the new account.")?;
    call.report("Putting this device under a new key", 0, None)?;
    app.replace_account(passphrase, || old.replace(&app.config, seed, passphrase, leads))?;
    app.events.emit(Event::Workspaces);
    Ok(())
}

/// Opening a workspace puts it under the new key, and each sync takes it as far as it can go. A failure is kept in the
/// registry, where the report finds it. Gives what there is to tell.
fn sync_all(call: &Call, asks: bool) -> Result<Vec<String>> {
    let (account, mut told) = (call.account()?, Vec::new());
    workspace_list::register_known(&*call.personal()?)?;
    let mut entries = account.entries(&account.registry()?);
    // The shared workspaces are where the thief can still read what others write.
    entries.rotate_left(1);
    for entry in entries {
        call.report("Moving your workspaces to the new account", 0, None).ok();
        let Ok(space) = Space::open(call.app, entry) else { continue };
        if asks && space.workspace.is_former() {
            space.store().set_meta(taking_over::ASK_AGAIN, &true)?;
        }
        told.extend(rounds::sync_fully(&space, call).into_iter().flat_map(|synced| synced.report.warnings));
        space.announce();
    }
    former_personal::drop_finished(&*call.personal()?)?;
    told.retain(|it| *it != coterie_sync::Error::AwaitsTakeover.to_string());
    told.dedup();
    Ok(told)
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct FollowAccount {
    pub phrase: String,
    /// As for `account.replace`.
    pub passphrase: Option<String>,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Followed {
    #[serde(flatten)]
    pub replacement: AccountReplacement,
    pub warnings: Vec<String>,
}

pub fn follow(call: &Call, args: FollowAccount) -> Result<Followed> {
    let seed = unlocking::seed_of(&Zeroizing::new(args.phrase))?;
    let message = "That is not the phrase of an account that has replaced this one, as far as the shared files show. Check the phrase, and that the other device has synced. Nothing was changed.";
    ErrorCode::Conflict.unless(has_replaced_this(call, &seed)?, message)?;
    take_seed(call, seed, args.passphrase, false)?;
    let warnings = sync_all(call, false)?;
    call.account()?.change_replacement(|it| it.told = true)?;
    Ok(Followed { replacement: standing::of(call)?, warnings })
}

/// A mistaken phrase must not pour this account's work into another's, so some workspace has to show the claim.
fn has_replaced_this(call: &Call, seed: &Seed) -> Result<bool> {
    let account = call.account()?;
    if [account.seed.clone()].into_iter().chain(account.seed.former()).any(|known| known.phrase() == seed.phrase()) {
        return Ok(false);
    }
    for entry in account.entries(&account.registry()?) {
        let Ok(space) = Space::open(call.app, entry) else { continue };
        if let Some(Ok(connection)) =
            space.entry.place.as_ref().map(|it| remotes::connect_even_if_stopped(it, call.app))
        {
            space.workspace.pull_access(connection.remote()).ok();
        }
        if space.workspace.is_claimed_by(seed) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The phrase of an account that has replaced the one here is followed.
pub fn restore(call: &Call, args: Restore) -> Result<Empty> {
    let (phrase, passphrase) = (Zeroizing::new(args.phrase.clone()), args.passphrase.clone().map(Zeroizing::new));
    match unlocking::restore(call, args) {
        Err(error) if error.code == ErrorCode::Conflict => {
            let passphrase = passphrase.as_deref().map(String::as_str);
            let is_open = call.account().is_ok() || call.app.unlock(passphrase).is_ok();
            if !is_open || !has_replaced_this(call, &unlocking::seed_of(&phrase)?)? {
                return Err(error);
            }
            follow(call, FollowAccount { phrase: phrase.to_string(), passphrase: passphrase.map(String::from) })
                .map(|_| Empty {})
        }
        restored => restored,
    }
}
