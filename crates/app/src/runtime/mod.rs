pub mod app;
pub mod call;
pub mod events;
pub mod indexing;
pub mod prelude;
pub mod space;
