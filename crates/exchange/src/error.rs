pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("{0}")]
    Invalid(String),
    #[error("{0}")]
    TooLarge(String),
    #[error("This was exported by a newer Coterie. Update Coterie to import it.")]
    Newer,
    #[error("{0}.")]
    Io(#[from] std::io::Error),
    #[error("Stopped.")]
    Stopped,
}

impl From<zip::result::ZipError> for Error {
    fn from(error: zip::result::ZipError) -> Self {
        if matches!(error, zip::result::ZipError::UnsupportedArchive(zip::result::ZipError::PASSWORD_REQUIRED)) {
            return Self::Invalid("It is protected by a password. Unpack the zip, and import its folder.".into());
        }
        let cause = match error {
            zip::result::ZipError::InvalidArchive(_) => "it is damaged, or ends too early".into(),
            other => other.to_string(),
        };
        Self::Invalid(format!("The zip file cannot be read ({cause}). If it is a download, download it again."))
    }
}
