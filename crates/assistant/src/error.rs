//! Why a provider gave no whole answer, in words that say what to do next.

use serde_json::Value;

pub type Result<T, E = Error> = std::result::Result<T, E>;

const MOST_DETAIL_CHARS: usize = 400;

const TOO_LONG: [&str; 13] = [
    "context_length",
    "context_size",
    "context length",
    "context size",
    "context window",
    "context limit",
    "prompt is too long",
    "input is too long",
    "input token count",
    "`max_new_tokens` must be",
    "reduce the length",
    "token limit",
    "n_ctx",
];

/// Each text is what the provider said.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Error {
    #[error("The provider did not accept the API key. Edit the provider, and give it a working key. It said: {0}")]
    WrongKey(String),
    #[error("The provider's account has no credit left. Add credit there, or use another provider. It said: {0}")]
    NoCredit(String),
    #[error("The provider's rate limit was reached. Wait, then retry. It said: {0}")]
    RateLimited(String),
    #[error("The provider is busy. Retry in a while, or try another model. It said: {0}")]
    Busy(String),
    #[error("The provider found the prompt too long. Attach less, or set a smaller window for the chat. It said: {0}")]
    TooLong(String),
    #[error("What has to be sent whole does not fit this model's window. Choose a model with a larger one.")]
    NoRoom,
    #[error(
        "The provider has no such model or address. Check the model's name and the provider's address. It said: {0}"
    )]
    NotFound(String),
    #[error("The provider refused the request. Check the chat's settings, or try another model. It said: {0}")]
    Refused(String),
    #[error(
        "The provider declined to go on with this ({0}). Reword the message, delete an earlier one that it may object to, or try another model."
    )]
    Declined(String),
    #[error("The provider could not be reached. Check that it is running, its address and your connection. ({0})")]
    Unreachable(String),
    #[error("The provider's reply was cut off before its end. What had arrived is kept; continue it, or retry.")]
    Cut,
    #[error("The provider ended the reply early ({0}). What had arrived is kept; continue it, or retry.")]
    EndedEarly(String),
    #[error("The provider sent an empty reply. The prompt may be too long for the model; retry, or try another.")]
    Empty,
    #[error("The provider reported an error. Retry, or try another model. It said: {0}")]
    Reported(String),
    #[error("{0}")]
    Invalid(String),
    #[error("Stopped.")]
    Stopped,
}

/// The part of a body that describes the error. A router has the real one inside its own.
pub(crate) fn error_in(body: &Value) -> Value {
    let body = body.get(0).unwrap_or(body);
    let error = body.get("error").filter(|error| !error.is_null()).unwrap_or(body);
    match &error["metadata"]["raw"] {
        Value::String(raw) => error_in(&serde_json::from_str(raw).unwrap_or_else(|_| raw.as_str().into())),
        raw @ Value::Object(_) => error_in(raw),
        _ => error.clone(),
    }
}

/// Validators list each fault with its place.
fn message_of(error: &Value) -> Option<String> {
    let fault = |it: &Value| Some(format!("{} at {}.", it["msg"].as_str()?, it["loc"]));
    let faults = [&error["detail"], &error["message"]["detail"]].into_iter().find_map(Value::as_array);
    let text = [&error["message"], error, &error["detail"]].into_iter().find_map(Value::as_str).map(String::from);
    text.or_else(|| Some(faults?.iter().filter_map(fault).collect::<Vec<_>>().join(" ")))
        .filter(|it| !it.trim().is_empty())
}

impl Error {
    /// Reads a provider's error body. Inside a stream the status is 200, and the body may name another.
    pub(crate) fn reported(status: u16, body: &Value) -> Self {
        let error = error_in(body);
        let detail = message_of(&error).unwrap_or_else(|| format!("HTTP {status}"));
        let code = body["error"]["code"].as_u64().or(error["code"].as_u64());
        let status = code.filter(|_| status == 200).unwrap_or(status.into());
        let all = error.to_string().to_lowercase();
        let says = |phrases: &[&str]| phrases.iter().any(|phrase| all.contains(phrase));
        let kind = match status {
            _ if status == 402 || says(&["insufficient_quota", "credit balance", "billing_error"]) => Self::NoCredit,
            _ if status == 401
                || says(&["api_key_invalid", "invalid_api_key", "authentication_error", "api key not valid"]) =>
            {
                Self::WrongKey
            }
            _ if status == 429 || says(&["rate_limit", "resource_exhausted"]) => Self::RateLimited,
            _ if says(&TOO_LONG) => Self::TooLong,
            _ if says(&[
                "content_filter",
                "content_policy",
                "invalid_prompt",
                "was flagged",
                "content exists risk",
            ]) =>
            {
                Self::Declined
            }
            _ if [503, 529].contains(&status) || says(&["overloaded"]) => Self::Busy,
            404 => Self::NotFound,
            400 | 413 | 415 | 422 => Self::Refused,
            _ => Self::Reported,
        };
        kind(detail)
    }

    pub(crate) fn said(&mut self) -> Option<&mut String> {
        match self {
            Self::WrongKey(text)
            | Self::NoCredit(text)
            | Self::RateLimited(text)
            | Self::Busy(text)
            | Self::TooLong(text)
            | Self::NotFound(text)
            | Self::Refused(text)
            | Self::Declined(text)
            | Self::Unreachable(text)
            | Self::EndedEarly(text)
            | Self::Reported(text) => Some(text),
            Self::NoRoom | Self::Cut | Self::Empty | Self::Invalid(_) | Self::Stopped => None,
        }
    }

    /// Providers quote a key that they refuse, and the message may be kept in a shared chat.
    pub(crate) fn without(mut self, secrets: &[&str]) -> Self {
        if let Some(text) = self.said() {
            let starts: Vec<String> = secrets.iter().map(|secret| secret.chars().take(8).collect()).collect();
            let quotes = |word: &str| starts.iter().any(|start| word.contains(start) || word.contains("****"));
            let words: Vec<&str> =
                text.split_whitespace().map(|word| if quotes(word) { "[key]" } else { word }).collect();
            *text = words.join(" ").chars().take(MOST_DETAIL_CHARS).collect();
        }
        self
    }

    /// The message, with the provider's name in it.
    pub fn of_provider(&self, name: &str) -> String {
        let message = self.to_string();
        message
            .strip_prefix("The provider")
            .map_or_else(|| format!("{name}: {message}"), |rest| format!("{name}{rest}"))
    }
}

impl From<reqwest::Error> for Error {
    fn from(error: reqwest::Error) -> Self {
        let error = error.without_url();
        let causes = std::iter::successors(Some(&error as &dyn std::error::Error), |error| error.source());
        Self::Unreachable(causes.last().map(ToString::to_string).unwrap_or_default())
    }
}
