//! The assistant inside a workspace: what it may be told, what it may do, and whose key it spends.

pub mod afterwards;
pub mod assembly;
pub mod consent;
pub mod jobs;
pub mod live;
pub mod models;
pub mod recall;
pub mod replying;
pub mod routines;
pub mod toolbox;
pub mod tools;
