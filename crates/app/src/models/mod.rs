//! Model providers, and choosing which model to ask.
//!
//! It may use `runtime` and `account`.

pub mod choosing;
mod providers;

use crate::runtime::command::commands;

commands! {
    /// The providers whose addresses are known.
    "provider.presets" READS Nothing => providers::presets;
    /// This person's model providers, without their keys.
    "provider.list" READS Account => providers::list;
    /// Adds a provider, or replaces one, and tests its key.
    "provider.add" CHANGES_HERE Account => providers::add;
    /// Erases a provider and its key.
    "provider.remove" CHANGES_HERE Account => providers::remove;
    /// Asks a provider for its models.
    "provider.models" CHANGES Account => providers::models;
}
