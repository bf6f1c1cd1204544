//! One error shape for every adapter: a code to match on, and a message for people.

use coterie_access::Refusal;
use coterie_sync::RemoteError;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, TS, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum ErrorCode {
    Invalid,
    Locked,
    NoAccount,
    Unauthorized,
    Forbidden,
    NotFound,
    Conflict,
    Archived,
    Removed,
    LinkExpired,
    LinkRevoked,
    LinkUsedUp,
    RemoteUnavailable,
    TooLarge,
    Provider,
    ProviderNeeded,
    Cancelled,
    NewerFormat,
    Damaged,
    Storage,
    FolderNeeded,
    PasswordNeeded,
    GoogleClientNeeded,
    GoogleSignInNeeded,
    GoogleScopeNeeded,
    PickerNeeded,
    PickerIncomplete,
    PickerWrongAccount,
    AccessLost,
    AccountReplaced,
}

/// What would mend a failure.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS, JsonSchema)]
#[serde(tag = "action", rename_all = "snake_case")]
pub enum Remedy {
    UpdateKey {
        provider: String,
    },
    EditProvider {
        provider: String,
    },
    ChooseModel,
    LocateFolder,
    /// Give a WebDAV or S3 server's user and secret.
    StorageLogin,
    /// Agree to an address that is not encrypted.
    AllowHttp,
    TrustCertificate {
        fingerprint: String,
    },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, TS, JsonSchema, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    pub code: ErrorCode,
    pub message: String,
    /// Waiting will not help: someone has to act.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    #[ts(as = "Option<bool>", optional)]
    pub needs_action: bool,
    /// Where Google's Picker gave nothing: what to send to an admin, for `drive.share`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[ts(optional)]
    pub reply: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[ts(optional)]
    pub remedy: Option<Remedy>,
}

impl Error {
    /// For an adapter whose command panicked.
    pub fn own_fault() -> Self {
        ErrorCode::Storage.because("Coterie hit a fault of its own, and that change was not made. Try again.")
    }
}

/// The system's words for a failure come with its number, which tells a person nothing.
pub fn in_plain_words(message: &str) -> String {
    let mut parts = message.split(" (os error ");
    let start = parts.next().into_iter();
    start.chain(parts.map(|part| part.split_once(')').map_or(part, |(_, rest)| rest))).collect()
}

impl ErrorCode {
    pub fn because(self, message: impl ToString) -> Error {
        Error {
            code: self,
            message: in_plain_words(&message.to_string()),
            needs_action: false,
            reply: None,
            remedy: None,
        }
    }

    pub fn unless(self, condition: bool, message: impl ToString) -> Result<()> {
        if condition { Ok(()) } else { Err(self.because(message)) }
    }
}

impl From<coterie_store::Error> for Error {
    fn from(error: coterie_store::Error) -> Self {
        use coterie_store::Error::*;
        let code = match error {
            DiskFull | Database(_) | Io(_) => ErrorCode::Storage,
            Damaged => ErrorCode::Damaged,
            Newer | NewerItem => ErrorCode::NewerFormat,
            UnknownVersion => ErrorCode::Conflict,
            Erased => ErrorCode::NotFound,
            TooLarge => ErrorCode::TooLarge,
        };
        code.because(error)
    }
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        coterie_store::Error::from(error).into()
    }
}

impl From<serde_json::Error> for Error {
    fn from(error: serde_json::Error) -> Self {
        ErrorCode::Invalid.because(format!("That is not valid: {error}."))
    }
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        if matches!(refusal, Refusal::Invalid(_)) { ErrorCode::Invalid } else { ErrorCode::Forbidden }.because(refusal)
    }
}

impl From<RemoteError> for Error {
    fn from(error: RemoteError) -> Self {
        let code = match error {
            RemoteError::SignInNeeded(_) => ErrorCode::GoogleSignInNeeded,
            RemoteError::AccessLost(_) => ErrorCode::AccessLost,
            RemoteError::TooLarge(_) => ErrorCode::TooLarge,
            _ => ErrorCode::RemoteUnavailable,
        };
        let remedy = match &error {
            RemoteError::NoFolder(_) => Some(Remedy::LocateFolder),
            RemoteError::LoginNeeded { certificate, .. } => Some(
                certificate
                    .clone()
                    .map_or(Remedy::StorageLogin, |fingerprint| Remedy::TrustCertificate { fingerprint }),
            ),
            _ => None,
        };
        let needs_action =
            matches!(error, RemoteError::Refused(_) | RemoteError::LoginNeeded { .. } | RemoteError::TooLarge(_));
        Self { remedy, needs_action, ..code.because(error) }
    }
}

impl From<coterie_storage::Fault> for Error {
    fn from(fault: coterie_storage::Fault) -> Self {
        match fault.cause {
            coterie_storage::Cause::Malformed => ErrorCode::Invalid.because(fault),
            coterie_storage::Cause::PlainHttp => {
                Self { remedy: Some(Remedy::AllowHttp), needs_action: true, ..ErrorCode::Invalid.because(fault) }
            }
            _ => RemoteError::from(fault).into(),
        }
    }
}

impl From<coterie_sync::Error> for Error {
    fn from(error: coterie_sync::Error) -> Self {
        use coterie_sync::Error::*;
        match error {
            Store(error) => error.into(),
            Remote(error) => error.into(),
            Refused(refusal) => refusal.into(),
            NoKey | BlobMissing => ErrorCode::RemoteUnavailable.because(error),
            NewerAccess | NewerFile(_) => ErrorCode::NewerFormat.because(error),
            BlobTooLarge => ErrorCode::TooLarge.because(error),
            Replaced => Self { needs_action: true, ..ErrorCode::AccountReplaced.because(error) },
            AwaitsTakeover => ErrorCode::Forbidden.because(error),
            Cancelled => ErrorCode::Cancelled.because(error),
        }
    }
}

impl From<coterie_drive::Error> for Error {
    fn from(error: coterie_drive::Error) -> Self {
        use coterie_drive::Error::*;
        match error {
            Invalid(_) => ErrorCode::Invalid.because(error),
            ScopeNeeded(_) => ErrorCode::GoogleScopeNeeded.because(error),
            Cancelled => ErrorCode::Cancelled.because(error),
            _ => RemoteError::from(error).into(),
        }
    }
}

impl From<coterie_embedding::Error> for Error {
    fn from(error: coterie_embedding::Error) -> Self {
        use coterie_embedding::Error::*;
        let code = match error {
            Unknown(_) | NotInstalled(_) => ErrorCode::NotFound,
            Damaged { .. } | UnknownChoice => ErrorCode::Damaged,
            Folder(_) => ErrorCode::Invalid,
            Download { .. } => ErrorCode::RemoteUnavailable,
            DiskFull | Io(_) => ErrorCode::Storage,
            Cancelled => ErrorCode::Cancelled,
        };
        code.because(error)
    }
}

impl From<coterie_exchange::Error> for Error {
    fn from(error: coterie_exchange::Error) -> Self {
        use coterie_exchange::Error::*;
        let code = match error {
            Invalid(_) | Io(_) => ErrorCode::Invalid,
            TooLarge(_) => ErrorCode::TooLarge,
            Newer => ErrorCode::NewerFormat,
            Stopped => ErrorCode::Cancelled,
        };
        code.because(error)
    }
}

impl From<coterie_assistant::Error> for Error {
    fn from(error: coterie_assistant::Error) -> Self {
        let code = match error {
            coterie_assistant::Error::Invalid(_) => ErrorCode::Invalid,
            coterie_assistant::Error::Stopped => ErrorCode::Cancelled,
            _ => ErrorCode::Provider,
        };
        code.because(error)
    }
}
