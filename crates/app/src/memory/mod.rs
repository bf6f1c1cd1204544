//! Facts, taking them from conversations, and recall.
//!
//! It may use `runtime`, `account`, `conversations` and `models`.

pub mod embedding_models;
pub mod embedding_queue;
pub mod extracting;
mod facts;
pub mod keeping_back;
pub mod limits;
pub mod meaning;
mod pool;
pub mod quoting;
pub mod recall;
pub mod steering;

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
    "memory.recall" READS Read => steering::recall;
    /// The text of a passage that a reply names as a source.
    "memory.passage" READS Read => steering::passage;
    /// Whether an item is kept out of recall, and by which folder.
    "memory.exclusion" READS Read => steering::exclusion;
    /// Keeps an item, or all that is under a folder, out of recall, or lets it back.
    "memory.exclude" CHANGES Write => steering::exclude;
    /// The hosted providers, and whether each may be sent what is recalled.
    "memory.agreements" READS_HERE Account => steering::agreements;
    /// Says whether a hosted provider may be sent what is recalled.
    "memory.agree" CHANGES_HERE Account => steering::agree;
    /// How far embedding has come.
    "memory.status" READS Read => embedding_queue::status;
    /// Embeds what is waiting, to the end.
    "memory.index" READS_HERE Read => embedding_queue::index;
}
