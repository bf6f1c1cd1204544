//! Google sign-in, the Picker and the Drive remote.
//!
//! The app asks for `drive.file`, under which it sees only the files that it made for an account or that the account
//! has picked. Picking a folder grants nothing inside it. A workspace is therefore a fixed set of files, picked once,
//! addressed by id and only ever rewritten in place.

mod check;
mod client;
mod error;
mod files;
mod journey;
mod location;
mod oauth;
mod ownership;
mod permissions;
mod redirect;
mod remote;
mod session;
mod shares;
mod sharing;
mod upload;

pub use check::{Check, check};
pub use client::{Client, Endpoints};
pub use error::{Error, Result};
pub use journey::journey;
pub use location::{Location, Plan};
pub use oauth::{APP_DATA, Browser, DRIVE_FILE, Pick, SCOPES, Tokens, pick, sign_in};
pub use permissions::plain_address;
pub use remote::Drive;
pub use session::Session;
pub use shares::Shares;
pub use sharing::{Audience, Sharing};
