use std::io;

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Error {
    #[error("There is no embedding model \"{0}\". Choose one from the list (`coterie memory model list`).")]
    Unknown(String),
    #[error("The embedding model {0} is not installed.")]
    NotInstalled(&'static str),
    #[error(
        "The embedding model {model} is missing or damaged: {fault}. Install it again \
         (`coterie memory model install {model}`)."
    )]
    Damaged { model: &'static str, fault: String },
    #[error(
        "The embedding model that is turned on is not one that this version knows. Install one \
         (`coterie memory model install`)."
    )]
    UnknownChoice,
    /// The folder to install from does not hold the model.
    #[error("{0} Nothing was installed.")]
    Folder(String),
    #[error(
        "{file} could not be downloaded from {host}: {fault}. Nothing was installed. Try again, or install from a \
         folder (`coterie memory model install --from DIR`)."
    )]
    Download { file: &'static str, host: String, fault: String },
    #[error("The disk is too full for the embedding model, so nothing was changed. Free some space and try again.")]
    DiskFull,
    #[error("The embedding model could not be read or written: {0}.")]
    Io(String),
    #[error("Cancelled. Nothing was changed.")]
    Cancelled,
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => Self::DiskFull,
            _ => Self::Io(error.to_string()),
        }
    }
}
