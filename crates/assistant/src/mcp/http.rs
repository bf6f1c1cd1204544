//! Reaching a server over streamable HTTP.

use std::time::Duration;

use reqwest::Client;
use reqwest::header::{HeaderName, HeaderValue};
use reqwest::redirect::Policy;
use rmcp::transport::StreamableHttpClientTransport;
use rmcp::transport::streamable_http_client::{StreamableHttpClientTransportConfig, StreamableHttpError};

use super::failure::innermost;
use super::server::without_query;
use super::{Cause, Endpoint, Failure};
use crate::{Error, Result};

const LONGEST_CONNECT: Duration = Duration::from_secs(10);

/// The error quotes neither part, since a secret may have been pasted as the name.
pub(super) fn header(name: &str, value: &str) -> Result<(HeaderName, HeaderValue)> {
    match (HeaderName::try_from(name), HeaderValue::try_from(value)) {
        (Ok(name), Ok(mut value)) if !value.is_empty() => {
            value.set_sensitive(true);
            Ok((name, value))
        }
        _ => Err(Error::Invalid(
            "A header is a name of one word and a value of one line, as in X-Api-Key: value.".into(),
        )),
    }
}

pub(super) fn transport(endpoint: &Endpoint) -> Result<StreamableHttpClientTransport<Client>, Failure> {
    // A redirect would carry the headers elsewhere.
    let refuse = Policy::custom(|attempt| {
        let target = without_query(attempt.url().as_str());
        attempt.error(target)
    });
    // A call that failed on a connection which had gone stale could not be sent again, so none is reused.
    let client = Client::builder().redirect(refuse).connect_timeout(LONGEST_CONNECT).pool_max_idle_per_host(0);
    let client = if endpoint.is_local() { client.no_proxy() } else { client };
    let client = client.build().map_err(|error| Cause::Unreachable.with(innermost(&error)))?;
    let headers = endpoint.headers.iter().map(|(name, value)| header(name, value)).collect::<Result<_>>();
    let config = StreamableHttpClientTransportConfig::with_uri(endpoint.url.as_str())
        .custom_headers(headers.map_err(|error| Cause::Unreachable.with(error))?);
    Ok(StreamableHttpClientTransport::with_client(client, config))
}

pub(super) fn failure(error: StreamableHttpError<reqwest::Error>) -> Failure {
    match error {
        StreamableHttpError::Client(error) => {
            let cause = if error.is_redirect() { Cause::Redirected } else { Cause::Unreachable };
            cause.with(innermost(&error.without_url()))
        }
        StreamableHttpError::AuthRequired(_) => Cause::Denied.with("HTTP 401"),
        StreamableHttpError::InsufficientScope(_) => Cause::Denied.with("HTTP 403"),
        StreamableHttpError::HttpStatus(status) => Cause::Reported.with(status),
        StreamableHttpError::UnexpectedServerResponse(text) => {
            let is_denied = text.starts_with("HTTP 401") || text.starts_with("HTTP 403");
            // A page of HTML explains nothing.
            let said = text.split('<').next().unwrap_or_default().trim_end_matches([':', ' ', '\n']);
            if is_denied { Cause::Denied } else { Cause::Improper }.with(said)
        }
        other => Cause::Improper.with(other),
    }
}
