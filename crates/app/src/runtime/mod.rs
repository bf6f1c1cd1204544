//! What a running command is given: the app, its call, its open workspace, events and progress.
//!
//! It knows no feature. `table.rs` hands it their commands.

pub mod app;
pub mod browser;
pub mod call;
pub mod command;
pub mod declarations;
pub mod events;
pub mod indexing;
pub mod prelude;
mod schedule;
pub mod shapes;
pub mod space;
pub mod working;
