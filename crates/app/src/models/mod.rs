pub mod choosing;
pub mod providers;
