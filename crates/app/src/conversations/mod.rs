pub mod comments;
pub mod messages;
pub mod reactions;
pub mod receipts;
pub mod references;
pub mod showing;
pub mod transcript;
