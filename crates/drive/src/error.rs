use coterie_sync::RemoteError;

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Error {
    #[error("{0}")]
    Invalid(String),
    #[error("Google could not be reached ({0}). Your changes are kept, and will be sent later.")]
    Unreachable(String),
    #[error("Your Google sign-in has ended. Sign in again (`coterie drive login`).")]
    SignInNeeded,
    #[error("Google did not give Coterie permission to {0}. Sign in again, and leave every box ticked.")]
    ScopeNeeded(&'static str),
    #[error("The page in the browser was closed or declined before it was finished. Try again.")]
    Cancelled,
    /// Drive answers alike for a file that is unshared, deleted or not yet picked.
    #[error(
        "Google Drive does not let this account see the workspace's files. They may need picking again \
         (`coterie drive pick`), or have been unshared or deleted. Everything on this device is kept."
    )]
    NotVisible,
    #[error("The workspace's files are in their owner's Drive bin. Ask them to restore the files.")]
    Trashed,
    #[error("The file changed on Drive while it was in use.")]
    Changed,
    #[error("That file already exists on Drive.")]
    Exists,
    #[error("{}", explain(reason, message))]
    Refused { reason: String, message: String },
}

fn explain(reason: &str, message: &str) -> String {
    match reason {
        "storageQuotaExceeded" => {
            "The Google Drive of the files' owner is full. No one can send changes until they free some space.".into()
        }
        "insufficientFilePermissions" => {
            "This Google account may not change the workspace's files. Ask their owner for edit access.".into()
        }
        "invalid_client" => "Google no longer takes this client's secret. If the client is yours, give Coterie its new file (`coterie drive client FILE`). Otherwise ask an admin for the link for members (`coterie drive link`), and open it.".into(),
"invalidSharingRequest" => "The address may have no Google account, or an organisation's policy may forbid it.".into(),
"domainPolicy" | "publishOutNotPermitted" | "shareOutNotPermitted" => "Your organisation's Google policy does not allow this. Ask its administrator.".into(),
        "sharingRateLimitExceeded" => {
            "Google has paused sharing for this account, which can last a day. Coterie will try again later.".into()
        }
        "dailyLimitExceeded" => "This Google client has used up today's quota. Coterie will try again later.".into(),
        "appNotAuthorizedToChild" => "The Drive folder holds a file that Coterie did not make.".into(),
        _ => format!("Google refused: {message} ({reason})"),
    }
}

impl Error {
    pub(crate) fn has_reason(&self, wanted: &str) -> bool {
        self.has_any_reason(&[wanted])
    }

    pub(crate) fn has_any_reason(&self, wanted: &[&str]) -> bool {
        matches!(self, Self::Refused { reason, .. } if wanted.contains(&&**reason))
    }
}

impl From<reqwest::Error> for Error {
    fn from(error: reqwest::Error) -> Self {
        // The address of an upload session is a credential.
        Self::Unreachable(if error.is_timeout() {
            "it did not answer in time".into()
        } else {
            error.without_url().to_string()
        })
    }
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Self::Unreachable(error.to_string())
    }
}

impl From<Error> for RemoteError {
    fn from(error: Error) -> Self {
        match error {
            Error::Changed => Self::Raced,
            Error::Unreachable(_) => Self::Unavailable(error.to_string()),
            Error::SignInNeeded | Error::ScopeNeeded(_) => Self::SignInNeeded(error.to_string()),
            Error::NotVisible | Error::Trashed => Self::AccessLost(error.to_string()),
            _ if error.has_reason("dailyLimitExceeded") => Self::Unavailable(error.to_string()),
            _ => Self::Refused(error.to_string()),
        }
    }
}
