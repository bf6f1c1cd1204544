pub mod comments;
pub mod messages;
pub mod reactions;
pub mod receipts;
pub mod showing;
pub mod transcript;
