//! HTTP clients, and trusting one certificate by its fingerprint.
//!
//! The system's TLS has no hook for a check of our own. So a pinned client lets the handshake finish, which proves that
//! the server has the certificate's key, and then drops any connection with another certificate before a byte is sent.

use std::collections::BTreeMap;
use std::error::Error;
use std::time::Duration;

use hyper_util::client::legacy::connect::Connection;
use parking_lot::Mutex;
use reqwest::blocking::Client;
use reqwest::tls::TlsInfo;
use sha2::{Digest, Sha256};
use tower::util::MapResultLayer;

use crate::{Cause, Result};

/// For an answer, or for the next part of one.
pub const PATIENCE: Duration = Duration::from_secs(60);

#[derive(Debug, thiserror::Error)]
#[error("another certificate")]
struct Other(String);

pub fn written(digest: &[u8]) -> String {
    digest.iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(":")
}

fn require_pinned<C: Connection>(connection: C, pin: &str) -> std::result::Result<C, Box<dyn Error + Send + Sync>> {
    let mut extras = http::Extensions::new();
    connection.connected().get_extras(&mut extras);
    let certificate = extras.get::<TlsInfo>().and_then(TlsInfo::peer_certificate).ok_or("no certificate was shown")?;
    match written(&Sha256::digest(certificate)) {
        shown if shown == pin => Ok(connection),
        shown => Err(Other(shown).into()),
    }
}

/// With a `pin`, it accepts that certificate and no other. An empty one accepts none, and only finds out which is shown.
pub fn client(is_loopback: bool, pin: Option<&str>) -> Result<Client> {
    static CLIENTS: Mutex<BTreeMap<(bool, Option<String>), Client>> = Mutex::new(BTreeMap::new());
    let (mut clients, key) = (CLIENTS.lock(), (is_loopback, pin.map(String::from)));
    if let Some(client) = clients.get(&key) {
        return Ok(client.clone());
    }
    let mut builder = Client::builder().redirect(reqwest::redirect::Policy::none()).user_agent("Coterie");
    builder =
        builder.connect_timeout(Duration::from_secs(15)).timeout(PATIENCE).pool_idle_timeout(Duration::from_secs(4));
    if is_loopback {
        builder = builder.no_proxy();
    }
    if let Some(pin) = pin.map(String::from) {
        let check = MapResultLayer::new(move |made: std::result::Result<_, _>| require_pinned(made?, &pin));
        builder = builder.tls_danger_accept_invalid_certs(true).tls_info(true).connector_layer(check);
    }
    let client =
        builder.build().map_err(|error| Cause::Local.because(format!("No connection could be prepared: {error}.")))?;
    Ok(clients.entry(key).or_insert(client).clone())
}

fn causes<'a>(error: &'a (dyn Error + 'static)) -> impl Iterator<Item = &'a (dyn Error + 'static)> {
    std::iter::successors(Some(error), |error| (*error).source())
}

/// The fingerprint of the certificate that a pinned client has refused.
pub fn shown_in(error: &reqwest::Error) -> Option<String> {
    causes(error).find_map(|cause| cause.downcast_ref::<Other>()).map(|other| other.0.clone())
}

/// Whether the connection was made, and failed afterwards, in the handshake.
pub fn may_be_the_handshake(error: &reqwest::Error) -> bool {
    let is_of_tcp = |cause: String| ["tcp connect", "dns error"].iter().any(|it| cause.starts_with(it));
    error.is_connect() && !error.is_timeout() && !causes(error).map(ToString::to_string).any(is_of_tcp)
}

/// The deepest cause. The outermost holds the address.
pub fn in_words(error: &reqwest::Error) -> String {
    let deepest = causes(error).skip(1).last().filter(|_| !error.is_timeout());
    deepest.map_or("no answer came in time".into(), |cause| cause.to_string().trim_end_matches('.').to_lowercase())
}
