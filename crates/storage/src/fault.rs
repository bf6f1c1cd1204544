//! What can be wrong with a server, by what would mend it.

use coterie_sync::RemoteError;

pub type Result<T> = std::result::Result<T, Fault>;

#[derive(Clone, Debug, PartialEq)]
pub enum Cause {
    /// It is no address of this kind at all.
    Malformed,
    /// Nothing answers there, or the connection broke.
    Unreachable,
    /// Something answers, and it is not the folder.
    Address,
    /// The address is not encrypted, and the person has not agreed to that.
    PlainHttp,
    /// With the fingerprint of the one that the server shows.
    Certificate(String),
    Password,
    Bucket,
    Region,
    Permission,
    SizeLimit,
    Full,
    /// The server has asked to be left alone, or has failed.
    Busy,
    /// The one file that was asked for has gone, or is locked.
    NotHere,
    Local,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{message}")]
pub struct Fault {
    pub cause: Cause,
    pub message: String,
}

impl Cause {
    pub fn because(self, message: impl Into<String>) -> Fault {
        Fault { cause: self, message: message.into() }
    }
}

impl From<std::io::Error> for Fault {
    fn from(error: std::io::Error) -> Self {
        Cause::Local.because(RemoteError::local(error).to_string())
    }
}

impl From<Fault> for RemoteError {
    fn from(Fault { cause, message }: Fault) -> Self {
        match cause {
            Cause::Unreachable | Cause::Busy => Self::Unavailable(message),
            Cause::NotHere => Self::NotHere,
            Cause::SizeLimit => Self::TooLarge(message),
            Cause::Password | Cause::PlainHttp => Self::LoginNeeded { message, certificate: None },
            Cause::Certificate(fingerprint) => Self::LoginNeeded { message, certificate: Some(fingerprint) },
            _ => Self::Refused(message),
        }
    }
}
