pub mod change_feed;
pub mod desktop;
pub mod local_api;
pub mod tokens;
