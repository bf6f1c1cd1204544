//! Model providers, choosing which model to ask, and asking it.
//!
//! It may use `runtime` and `account`.

pub mod choosing;
pub mod consulting;
pub mod pinning;
mod presets;
pub mod providers;

use crate::runtime::command::commands;

commands! {
    /// The providers whose addresses are known.
    "provider.presets" READS Nothing => presets::list;
/// Looks for Ollama, LM Studio and llama.cpp at their usual ports on this machine. It adds none of them.
"provider.find_local" READS_HERE Account => presets::find_local;
    /// This person's model providers, without their keys.
    "provider.list" READS Account => providers::list;
    /// Adds a provider, or replaces one, and tests its key.
    "provider.add" CHANGES_HERE Account => providers::add;
    /// Changes a provider, and tests it. What is not given stays.
    "provider.edit" CHANGES_HERE Account => providers::edit;
    /// Erases a provider and its key.
    "provider.remove" CHANGES_HERE Account => providers::remove;
    /// Asks a provider for its models.
    "provider.models" CHANGES Account => providers::models;
}
