//! Items, revisions and the merge. No I/O.
//!
//! An item, and each record under it (a message, say), is a set of fields with a history of [`Revision`]s. What a
//! device shows is a pure function of the revisions that it holds: see [`History`]. The merge knows no kinds. It
//! treats a field by its name and its value's type, so a version that has never heard of a kind merges it alike.

mod draft;
mod fields;
mod fork;
mod history;
mod ids;
mod merge;
mod revision;
mod text;
pub mod tree;

pub use draft::{Draft, drop_deleted};
pub use fields::{Fields, Read, field, kind, set_all};
pub use fork::{Conflict, Fork};
pub use history::{Entry, History, Merged, Order};
pub use ids::{Id, Origin, Place, Unit};
pub use revision::{Revision, revision_id};
pub use text::merge_text;
