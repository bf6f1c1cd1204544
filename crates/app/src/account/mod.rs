pub mod profiles;
pub mod unlocking;
