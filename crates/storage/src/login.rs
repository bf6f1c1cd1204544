//! What one person has given for one server.

use serde::{Deserialize, Serialize};

use crate::{Cause, Result};

/// It holds a secret, so it has no `Debug`.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Login {
    pub(crate) user: String,
    pub(crate) secret: String,
    /// The person has agreed to an address that is not encrypted.
    pub allows_http: bool,
    /// The fingerprint of a certificate that the person trusts, though it does not verify.
    pub(crate) certificate: Option<String>,
    /// How the server took the password, if as it is. Knowing that saves a request, and otherwise it is never volunteered.
    pub(crate) basic: Option<Basic>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) enum Basic {
    Utf8,
    Latin1,
}

impl Login {
    /// With another user, or secret.
    pub fn of(self, user: Option<String>, secret: Option<String>) -> Self {
        let user = user.map_or(self.user, |user| user.trim().into());
        Self { user, secret: secret.unwrap_or(self.secret), basic: None, ..self }
    }

    /// Takes a SHA-256 fingerprint in any case, with or without colons.
    pub fn trusting(self, fingerprint: &str) -> Result<Self> {
        let digits: String = fingerprint
            .rsplit('=')
            .next()
            .unwrap_or_default()
            .chars()
            .filter(|c| *c != ':' && !c.is_whitespace())
            .collect();
        let bytes = hex::decode(digits).ok().filter(|bytes| bytes.len() == 32);
        let bytes = bytes.ok_or_else(|| {
            Cause::Malformed.because("A certificate's SHA-256 fingerprint has 64 hexadecimal digits.")
        })?;
        Ok(Self { certificate: Some(crate::tls::written(&bytes)), ..self })
    }
}
