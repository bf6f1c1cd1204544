//! Saving what only this person could supply, and only then dropping anything.
//!
//! It may use `replica`.

pub mod dropping;
pub mod refused_work;
pub mod rescue;
pub mod undelivered;
