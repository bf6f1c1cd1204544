//! The access log, and its replay into members, roles, grants and keys. No I/O, and no clock.
//!
//! Anyone can sign a record against old heads, so a record is judged twice. [`check`] asks whether its author was
//! allowed to make it, given only what it says they had seen; that never changes. [`resolve`] then asks whether it
//! still stands beside the records that were made at the same time, and that can change as more arrive.

mod action;
mod bits;
pub mod bundle;
mod changes;
mod check;
mod excerpt;
mod index;
mod judge;
mod keyring;
mod keys;
mod log;
mod note;
mod record;
mod resolve;
mod scope_rights;
mod state;
mod succession;
mod upkeep;
mod withdrawal;

pub use action::{
    Action, CloseReason, Grant, Handover, InviteKind, Joiner, Permission, Role, ScopeId, ScopeKind, Target, Terms,
};
pub use changes::Unreadable;
pub use check::Refusal;
pub use judge::{Judge, Verdict};
pub use keyring::Keyring;
pub use keys::Keys;
pub use log::{Entry, Log, MOST_HEADS};
pub use note::Note;
pub use record::Record;
pub use state::{Invite, Member, Scope, State};
pub use succession::{Grants, Succession};
pub use upkeep::{Agenda, Upkeep};
