pub mod preferences;
pub mod profiles;
pub mod unlocking;
