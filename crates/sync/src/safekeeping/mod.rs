pub mod custody;
pub mod rescue;
pub mod undelivered;
