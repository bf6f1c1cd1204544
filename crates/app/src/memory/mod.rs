//! Facts, taking them from conversations, and recall.
//!
//! It may use `runtime`, `account`, `conversations` and `models`.

pub mod embedding_models;
pub mod extracting;
mod facts;
pub mod recall;

use crate::runtime::command::commands;

commands! {
    /// The built-in embedding models, and which of them this device has.
    "memory.model_list" READS_HERE Nothing => embedding_models::list;
    /// Downloads an embedding model or reads it from a folder, and turns it on. It also mends a damaged one.
    "memory.model_install" CHANGES_HERE Nothing => embedding_models::install;
    /// Deletes an embedding model from this device.
    "memory.model_remove" CHANGES_HERE Nothing => embedding_models::remove;
    /// The facts that are remembered, newest first.
    "memory.list" READS Read => facts::list;
    /// One fact.
    "memory.show" READS Read => facts::show;
    /// Adds a fact, or changes one.
    "memory.save" CHANGES Write => facts::save;
    /// What the facts are about.
    "memory.entities" READS Read => facts::entities;
    /// Renames an entity, or takes it off its facts.
    "memory.rename_entity" CHANGES Write => facts::rename_entity;
    /// Has a model take facts from a conversation's last messages.
    "memory.extract" CHANGES Write => facts::extract;
    /// What a question would recall into a conversation that every member reads.
    "memory.recall" READS Read => facts::recall;
}
