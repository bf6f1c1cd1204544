pub mod attachments_on_disk;
pub mod inventory;
pub mod ledger;
pub mod newer_access;
