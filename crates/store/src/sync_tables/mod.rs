//! The tables that sync works on, behind one gateway for each group of them.
//!
//! A gateway stores and finds rows. It knows nothing of rights, and nothing of wire formats beyond bytes and hashes.

mod blobs;
mod encoded;
mod inventory;
mod ledger;
mod parts;

pub use blobs::BlobTable;
pub use encoded::Encoded;
pub use inventory::{InventoryTables, SizedEntries};
pub use ledger::{Batches, LedgerTables, NewBatch, StoredBatch};
pub use parts::{JudgedPart, PartTables, SealedWrite, SignedPart, UnopenedPart, WriteAndStep};

use crate::Store;

impl Store {
    pub fn ledger(&self) -> LedgerTables<'_> {
        LedgerTables(self)
    }

    pub fn parts(&self) -> PartTables<'_> {
        PartTables(self)
    }

    pub fn inventory(&self) -> InventoryTables<'_> {
        InventoryTables(self)
    }

    pub fn blobs(&self) -> BlobTable<'_> {
        BlobTable(self)
    }
}
