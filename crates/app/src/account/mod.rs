//! The account on this device: making and unlocking it, its profiles and its preferences.
//!
//! It may use `runtime`.

pub mod devices;
pub mod preferences;
mod profiles;
pub mod unlocking;

use crate::runtime::command::commands;

commands! {
    /// Whether there is an account here, and whether it is unlocked.
    "account.status" READS_HERE Nothing => unlocking::status;
    /// Makes an account. A passphrase is required where there is no keyring.
    "account.create" CHANGES_HERE Nothing => unlocking::create;
    /// Unlocks the account.
    "account.unlock" CHANGES_HERE Nothing => unlocking::unlock;
    /// Wipes the keys from memory until the account is unlocked again.
    "account.lock" READS_HERE Nothing => unlocking::lock;
    /// The 24 words that restore this account.
    "account.recovery_phrase" READS_HERE Account => unlocking::recovery_phrase;
    /// Changes the name that this account starts with in a workspace.
    "account.rename" CHANGES_HERE Account => unlocking::rename;
    /// Protects the account on this device with a new passphrase.
    "account.set_passphrase" CHANGES_HERE Account => unlocking::set_passphrase;
    /// The devices that have written as this account, and when each last did.
    "account.devices" READS_HERE Account => devices::list;
    /// Names this device in that list.
    "account.rename_device" CHANGES_HERE Account => devices::rename;
    /// The personal workspace's profiles.
    "profile.list" READS Account => profiles::list;
    /// Makes a profile.
    "profile.create" CHANGES Account => profiles::create;
    /// Makes a profile the active one.
    "profile.switch" CHANGES_HERE Account => profiles::switch;
    /// Renames a profile.
    "profile.rename" CHANGES Account => profiles::rename;
    /// Deletes a profile, and erases its items for good.
    "profile.delete" CHANGES_HERE Account => profiles::delete;
}
