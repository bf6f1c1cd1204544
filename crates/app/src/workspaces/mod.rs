pub mod administering;
pub mod creating;
pub mod leaving;
pub mod listing;
pub mod settings;
pub mod switching;
