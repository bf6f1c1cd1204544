//! The workspace database, its migrations and search.
//!
//! Revisions are the truth. Items, records, folders and the search index are derived from them in the same
//! transaction, by [`Store::show_again`], whether the revision was written here or arrived by sync.

mod carrying;
mod conflict_copies;
mod connection;
mod database;

mod editors;
mod error;
mod folders;
mod forms;
mod hidden_history;
mod index;
mod item_locations;
mod items;
mod library;
mod linear_history;
mod mentions;
mod newer;
mod outbox;
mod own_work;
mod passages;
mod query;
mod readings;
mod records;
mod rekeying;
mod revisions;
mod search;
mod show;
mod store;
mod sync_tables;
mod thread_ends;
mod unread;
mod vectors;
mod words;
mod write;

pub use database::{beside, create_private_dir, private_file};
pub use error::{Error, Result};
pub use item_locations::Home;
pub use items::{Filter, Item, Summary};
pub use library::set_up_sqlite;
pub use mentions::{Mentioning, signs_in};
pub use outbox::{SignedHistory, as_last_written};
pub use own_work::{own_work, whole};
pub use passages::{Passage, Text, item_row};
pub use query::{Grid, QueryError, query};
pub use records::{Link, Record};
pub use rekeying::{rekey, rekey_with_index};
pub use revisions::{Arrival, Sealable};
pub use search::{Hit, Narrowing, Query, Snippet, Written};
pub use show::preview_of;
pub use store::{Edition, RELEASE, Store, now};
pub use sync_tables::{
    Batches, BlobTable, Encoded, InventoryTables, JudgedPart, LedgerTables, NewBatch, PartTables, SealedWrite,
    SignedPart, SizedEntries, StoredBatch, UnopenedPart, WriteAndStep,
};
pub use thread_ends::ThreadEnd;
pub use vectors::{LoadedVectors, Waiting};
pub use words::fold;
pub use write::{MAX_REVISION_BYTES, Writer};
