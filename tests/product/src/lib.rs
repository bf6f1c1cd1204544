//! What the whole-product tests, the simulators and the benchmark share.

pub mod command_simulator;
pub mod embedding;
pub mod forging;
pub mod models;
pub mod relay;
pub mod servers;
pub mod simulator;
pub mod stories;
mod world;

pub use world::{Device, Remote, World, copy_tree, files_under, texts};
