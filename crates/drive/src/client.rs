//! Which OAuth client is speaking, and to where.

use serde::{Deserialize, Serialize};
use url::{Host, Url};

use crate::{Error, Result};

/// Google does not treat a Desktop client's secret as confidential, so an invitation may carry it.
#[derive(Clone, Serialize, Deserialize)]
pub struct Client {
    pub id: String,
    pub secret: String,
    /// Secrets that may have replaced that one. They are tried first.
    #[serde(skip)]
    pub other_secrets: Vec<String>,
}

impl PartialEq for Client {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id && self.secret == other.secret
    }
}

impl Client {
    pub fn new(id: &str, secret: &str) -> Self {
        Self { id: id.into(), secret: secret.into(), other_secrets: Vec::new() }
    }

    /// The client given by `COTERIE_BUILT_IN_CLIENT_ID` and `COTERIE_BUILT_IN_CLIENT_SECRET` at compile time.
    pub fn built_in() -> Option<Self> {
        let (id, secret) =
            option_env!("COTERIE_BUILT_IN_CLIENT_ID").zip(option_env!("COTERIE_BUILT_IN_CLIENT_SECRET"))?;
        (!id.is_empty()).then(|| Self::new(id, secret))
    }

    /// Reads the file that Google's console gives. The endpoints in it are ignored.
    pub fn from_json(text: &str) -> Result<Self> {
        let json: serde_json::Value = serde_json::from_str(text.trim_start_matches('\u{feff}')).unwrap_or_default();
        match (json["installed"]["client_id"].as_str(), json["installed"]["client_secret"].as_str()) {
            (Some(id), Some(secret)) => Ok(Self::new(id, secret)),
            _ if json["web"].is_object() => {
                Err(Error::Invalid("That client is for a web application. Make one of the type \"Desktop app\".".into()))
            }
            _ => Err(Error::Invalid("That is not a Google client file. Download the JSON of a \"Desktop app\" client from Google's console.".into())),
        }
    }
}

#[derive(Clone)]
pub struct Endpoints {
    pub authorise: String,
    pub token: String,
    pub api: String,
}

impl Endpoints {
    pub fn google() -> Self {
        Self {
            authorise: "https://accounts.google.com/o/oauth2/v2/auth".into(),
            token: "https://oauth2.googleapis.com/token".into(),
            api: "https://www.googleapis.com".into(),
        }
    }

    /// One base in place of all of Google's hosts. Tokens go there, so it must be on this machine.
    pub fn on_loopback(base: &str) -> Result<Self> {
        let is_loopback = |url: Url| match url.host() {
            Some(Host::Ipv4(address)) => address.is_loopback(),
            Some(Host::Ipv6(address)) => address.is_loopback(),
            host => host == Some(Host::Domain("localhost")),
        };
        if !Url::parse(base).is_ok_and(is_loopback) {
            return Err(Error::Invalid(
                "COTERIE_GOOGLE_URL must be an address on this machine, such as http://127.0.0.1:8080.".into(),
            ));
        }
        let base = base.trim_end_matches('/');
        Ok(Self { authorise: format!("{base}/o/oauth2/v2/auth"), token: format!("{base}/token"), api: base.into() })
    }
}
