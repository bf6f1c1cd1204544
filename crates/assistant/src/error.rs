//! Why a provider gave no whole answer, in words that say what to do next.

use serde_json::Value;

pub type Result<T, E = Error> = std::result::Result<T, E>;

const MOST_DETAIL_CHARS: usize = 400;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Error {
    #[error("The provider did not accept the API key. Add the provider again with a working key. It said: {0}")]
    WrongKey(String),
    #[error("The provider's account has no credit left. Add credit there, or use another provider. It said: {0}")]
    NoCredit(String),
    #[error("The provider's rate limit was reached. Wait a little, then retry. It said: {0}")]
    RateLimited(String),
    #[error("The prompt is too long for this model. Attach less, or set a smaller window for the chat. It said: {0}")]
    TooLong(String),
    #[error("The provider could not be reached. Check its address and your connection. ({0})")]
    Unreachable(String),
    #[error("The reply was cut off before its end. What had arrived is kept; retry for a whole one.")]
    Cut,
    #[error("The model sent an empty reply. The prompt may be too long for it; retry, or try another model.")]
    Empty,
    #[error("The provider reported an error. Retry, or try another model. It said: {0}")]
    Reported(String),
    #[error("{0}")]
    Invalid(String),
    #[error("Stopped.")]
    Stopped,
}

impl Error {
    /// Reads a provider's error body. Inside a stream the status is 200, and the body may name another.
    pub(crate) fn reported(status: u16, body: &Value) -> Self {
        let body = body.get(0).unwrap_or(body);
        let error = body.get("error").unwrap_or(body);
        let message = [&error["message"], error, &body["detail"]].into_iter().find_map(Value::as_str);
        let detail = message.filter(|it| !it.trim().is_empty()).map_or_else(|| format!("HTTP {status}"), String::from);
        let status = error["code"].as_u64().filter(|_| status == 200).unwrap_or(status.into());
        let all = error.to_string().to_lowercase();
        let says = |phrases: &[&str]| phrases.iter().any(|phrase| all.contains(phrase));
        match status {
            _ if status == 402 || says(&["insufficient_quota", "credit balance", "billing_error"]) => {
                Self::NoCredit(detail)
            }
            _ if status == 401
                || says(&["api_key_invalid", "invalid_api_key", "authentication_error", "api key not valid"]) =>
            {
                Self::WrongKey(detail)
            }
            _ if status == 429 || says(&["rate_limit", "resource_exhausted"]) => Self::RateLimited(detail),
            _ if says(&["context_length", "context_size", "context length", "prompt is too long"]) => {
                Self::TooLong(detail)
            }
            _ => Self::Reported(detail),
        }
    }

    /// Providers quote a key that they refuse, and the message may be kept in a shared chat.
    pub(crate) fn without(mut self, key: &str) -> Self {
        if let Self::WrongKey(text)
        | Self::NoCredit(text)
        | Self::RateLimited(text)
        | Self::TooLong(text)
        | Self::Unreachable(text)
        | Self::Reported(text) = &mut self
        {
            let start: String = key.chars().take(8).collect();
            let quotes_key = |word: &str| !key.is_empty() && (word.contains(&start) || word.contains("****"));
            let words: Vec<&str> =
                text.split_whitespace().map(|word| if quotes_key(word) { "[key]" } else { word }).collect();
            *text = words.join(" ").chars().take(MOST_DETAIL_CHARS).collect();
        }
        self
    }
}

impl From<reqwest::Error> for Error {
    fn from(error: reqwest::Error) -> Self {
        let error = error.without_url();
        let causes = std::iter::successors(Some(&error as &dyn std::error::Error), |error| error.source());
        Self::Unreachable(causes.last().map(ToString::to_string).unwrap_or_default())
    }
}
