//! A server's settings. They hold secrets, so they have no `Debug`.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use url::Url;

use crate::{Error, Result};

/// Headers that HTTP or the protocol sets.
const RESERVED: [&str; 7] =
    ["accept", "connection", "content-length", "content-type", "host", "last-event-id", "transfer-encoding"];

#[derive(Clone, Serialize, Deserialize)]
pub struct Server {
    #[serde(flatten)]
    pub reach: Reach,
    /// Its tools are called without asking.
    pub trusted: bool,
}

/// An endpoint must never be stored with a `command`: its absence is what makes version 0.1 pass over the setting.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Reach {
    Program(Program),
    Endpoint(Endpoint),
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Program {
    pub command: String,
    pub args: Vec<String>,
    pub env: BTreeMap<String, String>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Endpoint {
    pub(super) url: String,
    pub(super) headers: BTreeMap<String, String>,
}

impl Endpoint {
    pub fn new(url: &str, headers: BTreeMap<String, String>, token: Option<&str>) -> Result<Self> {
        let url = Url::parse(url.trim()).ok().filter(|url| ["http", "https"].contains(&url.scheme()));
        let url = url.filter(|url| url.username().is_empty() && url.password().is_none()).ok_or_else(|| {
            Error::Invalid("A server's address begins with https:// or http://, and has no password in it.".into())
        })?;
        let token = token.map(str::trim).filter(|token| !token.is_empty());
        let bearer =
            token.map(|token| ("Authorization".into(), format!("Bearer {}", token.trim_start_matches("Bearer "))));
        let mut endpoint = Self { url: url.into(), headers: BTreeMap::new() };
        for (name, value) in headers.into_iter().chain(bearer) {
            let (name, value) = (name.trim(), value.trim());
            super::http::header(name, value)?;
            let lower = name.to_ascii_lowercase();
            if RESERVED.contains(&lower.as_str()) || lower.starts_with("mcp-") {
                return Err(Error::Invalid(format!("Coterie sets the header {name} itself. Leave it out.")));
            }
            if endpoint.header_names().any(|other| other.eq_ignore_ascii_case(name)) {
                return Err(Error::Invalid(format!(
                    "The header {name} is given twice. A token is sent as the header Authorization."
                )));
            }
            endpoint.headers.insert(name.into(), value.into());
        }
        Ok(endpoint)
    }

    /// Without its query, where some services put a key.
    pub fn shown_url(&self) -> String {
        without_query(&self.url)
    }

    pub fn header_names(&self) -> impl Iterator<Item = &str> {
        self.headers.keys().map(String::as_str)
    }

    pub(super) fn is_local(&self) -> bool {
        crate::http::is_loopback(&self.url)
    }
}

pub(super) fn without_query(url: &str) -> String {
    url.split_once(['?', '#']).map_or(url.into(), |(start, _)| format!("{start}?…"))
}

impl Reach {
    pub fn warning(&self) -> Option<&'static str> {
        let Self::Endpoint(endpoint) = self else { return None };
        let has_secret = !endpoint.headers.is_empty() || endpoint.url.contains('?');
        (has_secret && endpoint.url.starts_with("http:") && !endpoint.is_local()).then_some(
            "This address is not encrypted, so anyone on the network can read its token and headers. Use https:// if the server has it.",
        )
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn endpoint(url: &str, token: Option<&str>) -> Reach {
        Reach::Endpoint(Endpoint::new(url, BTreeMap::new(), token).unwrap())
    }

    #[test]
    fn only_a_secret_that_leaves_the_machine_in_the_clear_is_warned_of() {
        let warns = |url, token| endpoint(url, token).warning().is_some();
        assert!(warns("HTTP://notes.invalid/mcp", Some("t")) && warns("http://notes.invalid/mcp?key=k", None));
        assert!(!warns("http://notes.invalid/mcp", None) && !warns("https://notes.invalid/mcp", Some("t")));
        assert!(
            ["http://localhost:1", "http://127.0.0.1:1", "http://[::1]:1"].iter().all(|url| !warns(url, Some("t")))
        );
    }

    #[test]
    fn a_program_is_stored_as_it_always_was_and_an_endpoint_has_no_command() {
        let stored = json!({"command": "node", "args": ["a.js"], "env": {"A": "b"}, "trusted": true});
        assert_eq!(json!(serde_json::from_value::<Server>(stored.clone()).unwrap()), stored);
        assert_eq!(
            json!(Server { reach: endpoint("https://notes.invalid/mcp", Some(" Bearer t\n")), trusted: false }),
            json!({"url": "https://notes.invalid/mcp", "headers": {"Authorization": "Bearer t"}, "trusted": false})
        );
    }
}
