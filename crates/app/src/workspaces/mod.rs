pub mod leaving;
pub mod listing;
pub mod settings;
