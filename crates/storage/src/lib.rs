//! WebDAV servers and S3 buckets as remotes. Both hold files that are written once, as a folder does.
//!
//! `Storage` is the remote, on either `protocol`. Each of those builds its requests and reads its answers, and
//! `transport` sends them. No error holds a request's address, since on S3 that is signed.

mod address;
mod check;
mod fault;
pub mod listings;
mod login;
mod pace;
mod protocol;
mod remote;
mod s3;
mod tls;
mod transport;
mod webdav;

pub use address::{Address, Kind};
pub use check::Step;
pub use fault::{Cause, Fault, Result};
pub use login::Login;
pub use pace::Pace;
pub use remote::Storage;
