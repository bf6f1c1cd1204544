//! Replacing the account after a device has been lost, and following that on the other devices.
//!
//! It may use `runtime`, `account`, `syncing`, `sharing`, `models` and `tools`.

mod left_to_do;
mod new_seed;
mod standing;

use crate::runtime::command::commands;

commands! {
    /// Gives the account a new seed and recovery phrase, and moves each workspace to it. While any is still waiting, it goes on with that replacement instead.
    "account.replace" CHANGES_HERE Account => new_seed::replace;
    /// How the last replacement of the account stands. Null if this device has had none.
    "account.replacement" READS_HERE Account => standing::show;
    /// Takes the new recovery phrase of an account that has been replaced on another device.
    "account.follow" CHANGES_HERE Account => new_seed::follow;
    /// Brings an account to this device from its recovery phrase, or replaces a lost passphrase.
    "account.restore" CHANGES_HERE Nothing => new_seed::restore;
}
