pub mod comments;
pub mod messages;
pub mod receipts;
