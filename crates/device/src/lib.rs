//! What an installation holds: the sealed account, its settings, the registry of workspaces, sign-ins, tokens and the log.
//!
//! It opens no workspace.

pub mod account;
pub mod config;
mod data_directory;
pub mod fault_log;
pub mod local_store;
pub mod place;
pub mod registry;
pub mod replacement;
pub mod sealed_seed;
pub mod sign_ins;
pub mod tokens;
