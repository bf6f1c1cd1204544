//! Why a server could not be used.

use std::error::Error;

use rmcp::ServiceError;
use rmcp::service::ClientInitializeError;
use rmcp::transport::DynamicTransportError;

const MOST_DETAIL_CHARS: usize = 400;

/// Its words hold nothing of the server's or of its settings, so they may be kept in a shared chat.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum Cause {
    #[error("its program could not be started")]
    NotStarted,
    #[error("it stopped running")]
    Ended,
    #[error("it did not answer in time")]
    Silent,
    #[error("it could not be reached")]
    Unreachable,
    #[error("it refused access")]
    Denied,
    #[error("its address redirects to another")]
    Redirected,
    #[error("it reported an error")]
    Reported,
    #[error("it did not answer as an MCP server does")]
    Improper,
    #[error("it was shut down")]
    ShutDown,
}

/// Only the cause is for anyone but the person whose server it is.
#[derive(Clone)]
pub struct Failure {
    pub cause: Cause,
    pub(super) detail: String,
    /// The end of the program's standard error.
    pub(super) output: String,
}

impl From<Cause> for Failure {
    fn from(cause: Cause) -> Self {
        cause.with("")
    }
}

impl Cause {
    pub(super) fn with(self, detail: impl ToString) -> Failure {
        Failure { cause: self, detail: detail.to_string(), output: String::new() }
    }

    fn advice(self) -> &'static str {
        match self {
            Self::NotStarted => " Check that it is installed, or give its full path.",
            Self::Ended | Self::Silent | Self::Improper | Self::Reported => " Check its settings.",
            Self::Unreachable => " Check its address and your connection.",
            Self::Denied => " Check its token or headers.",
            Self::Redirected => " If you trust that address, add the server with it.",
            Self::ShutDown => "",
        }
    }
}

impl Failure {
    /// For the person alone: what happened and then, after an empty line, what the program wrote.
    pub fn explained(&self, server: &str) -> String {
        let detail = self.detail.split_whitespace().collect::<Vec<_>>().join(" ");
        let detail: String = detail.chars().take(MOST_DETAIL_CHARS).collect();
        let detail = if detail.is_empty() { detail } else { format!(" ({detail})") };
        let output = if self.output.is_empty() { String::new() } else { format!(" It wrote:\n\n{}", self.output) };
        format!("{server} failed, because {}{detail}.{}{output}", self.cause, self.cause.advice())
    }
}

pub(super) fn innermost<'a>(error: &'a (dyn Error + 'static)) -> &'a (dyn Error + 'static) {
    error.source().map_or(error, innermost)
}

impl From<DynamicTransportError> for Failure {
    fn from(error: DynamicTransportError) -> Self {
        error.error.downcast().map_or(Cause::Ended.into(), |error| super::http::failure(*error))
    }
}

impl From<ClientInitializeError> for Failure {
    fn from(error: ClientInitializeError) -> Self {
        match error {
            ClientInitializeError::TransportError { error, .. } => error.into(),
            ClientInitializeError::ConnectionClosed(_) => Cause::Ended.into(),
            ClientInitializeError::JsonRpcError(error) => Cause::Reported.with(error.message),
            other => Cause::Improper.with(other),
        }
    }
}

impl From<ServiceError> for Failure {
    fn from(error: ServiceError) -> Self {
        match error {
            ServiceError::TransportSend(error) => error.into(),
            ServiceError::TransportClosed => Cause::Ended.into(),
            ServiceError::McpError(error) => Cause::Reported.with(error.message),
            ServiceError::ResponseTooLarge { .. } => Cause::Improper.with("its answer was too large"),
            other => Cause::Improper.with(other),
        }
    }
}
