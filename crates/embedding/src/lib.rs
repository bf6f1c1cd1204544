//! The built-in embedding models, which turn a text into a vector on this device's CPU.
//!
//! The catalog pins each model's files. A [`Library`] installs them from a [`Source`], remembers which one is on, and
//! loads it as a [`Model`].

mod catalog;
mod encoder;
mod error;
mod folder;
mod hub;
mod library;
mod model;
mod source;
mod tokenizer;
mod weights;

pub use catalog::{DEFAULT, MODELS, Pinned, Spec};
pub use error::{Error, Result};
pub use hub::Hub;
pub use library::{Kept, Library};
pub use model::{Model, Role};
pub use source::{Progress, Source};
