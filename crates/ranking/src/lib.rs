//! Choosing the passages that bear on a question. It knows nothing of storage, or of who may read what.
//!
//! The caller looks up a question's [`terms`] in its index, takes a [`shortlist`] of texts, cuts those into
//! [`passages`], and has them [`rank`]ed. Words come folded: in lower case, without accents, and with a space between.

mod language;
mod passages;
mod question;
mod restraint;
mod scoring;
mod vectors;

pub use language::Language;
pub use passages::passages;
pub use question::{Term, shortlist, terms};
pub use scoring::{Likeness, Passage, Pool, rank};
pub use vectors::{Vectors, quantise};
