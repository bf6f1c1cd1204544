//! One request to a provider, and whether its failure is worth waiting out.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use reqwest::{Client, Method, Response};
use serde_json::Value;
use url::{Host, Url};

use crate::error::error_in;
use crate::{Error, Provider, Result};

const LONGEST_CONNECTING: Duration = Duration::from_secs(30);
const RETRIES: u32 = 2;
/// A longer wait is the person's to decide on.
const LONGEST_RETRY_WAIT: Duration = Duration::from_secs(20);
/// llama.cpp answers nothing else until it has read its model from disk.
const LONGEST_LOADING: Duration = Duration::from_mins(10);
const LOADING_STEP: Duration = Duration::from_millis(500);
const MAX_BODY_BYTES: usize = 32 << 20;

pub(crate) fn is_loopback(address: &str) -> bool {
    Url::parse(address).is_ok_and(|url| match url.host() {
        Some(Host::Ipv4(address)) => address.is_loopback(),
        Some(Host::Ipv6(address)) => address.is_loopback(),
        host => host == Some(Host::Domain("localhost")),
    })
}

pub(crate) struct Failure {
    pub error: Error,
    /// 0 where there was no answer, or the error came inside a stream.
    pub status: u16,
    /// All that the provider said, in lower case.
    pub words: String,
    /// How long it asked to be left alone.
    wait: Option<Duration>,
    /// The connection was made, and broke.
    was_dropped: bool,
}

impl From<Error> for Failure {
    fn from(mut error: Error) -> Self {
        let words = error.said().map(|said| said.to_lowercase()).unwrap_or_default();
        Self { was_dropped: error == Error::Cut, error, status: 0, words, wait: None }
    }
}

impl From<reqwest::Error> for Failure {
    fn from(error: reqwest::Error) -> Self {
        Self { was_dropped: !error.is_connect() && !error.is_timeout(), ..Error::from(error).into() }
    }
}

impl From<Failure> for Error {
    fn from(Failure { mut error, wait, .. }: Failure) -> Self {
        if let (Some(said), Some(seconds @ 1..)) = (error.said(), wait.map(|wait| wait.as_secs_f64().round() as u64)) {
            *said = format!("Try again in {seconds} seconds. {said}");
        }
        error
    }
}

impl Failure {
    /// Waits if this may pass, and says whether to try again. `waits` counts the times for one request.
    pub async fn wait_out(&self, waits: &mut u32) -> bool {
        let is_loading = self.status == 503 && self.words.contains("loading model");
        let may_pass = self.was_dropped
            || matches!(
                (&self.error, self.status),
                (Error::RateLimited(_) | Error::Busy(_), _) | (Error::Reported(_), 408 | 500..)
            );
        let wait = match self.wait {
            _ if is_loading && LOADING_STEP * *waits < LONGEST_LOADING => LOADING_STEP,
            _ if !may_pass || *waits >= RETRIES || self.words.contains("perday") => return false,
            Some(wait) if wait > LONGEST_RETRY_WAIT => return false,
            told => told.unwrap_or(Duration::from_millis(500 << *waits)),
        };
        *waits += 1;
        tokio::time::sleep(wait).await;
        true
    }
}

/// Making one reads the system's certificates, which takes longer than a local model's first word, so they are kept.
fn client(is_local: bool, patience: Duration) -> Result<Client> {
    static MADE: Mutex<BTreeMap<(bool, Duration), Client>> = Mutex::new(BTreeMap::new());
    let mut made = MADE.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(client) = made.get(&(is_local, patience)) {
        return Ok(client.clone());
    }
    // A redirect would carry the key to another host. A connection belongs to the runtime of one request.
    let client = Client::builder().redirect(reqwest::redirect::Policy::none()).pool_max_idle_per_host(0);
    let client = if is_local { client.no_proxy() } else { client };
    let client = client.connect_timeout(LONGEST_CONNECTING).read_timeout(patience).build()?;
    made.insert((is_local, patience), client.clone());
    Ok(client)
}

pub(crate) struct Link<'a> {
    pub provider: &'a Provider,
    client: Client,
    patience: Duration,
}

impl<'a> Link<'a> {
    /// `patience` is how long the provider may be silent in a stream, and may take over anything else.
    pub fn to(provider: &'a Provider, patience: Duration) -> Result<Self> {
        Ok(Self { provider, client: client(provider.is_local(), patience)?, patience })
    }

    pub async fn send(&self, url: Url, body: Option<&Value>) -> Result<Response, Failure> {
        let request = self.client.request(if body.is_some() { Method::POST } else { Method::GET }, url);
        let request = request.headers(self.provider.request_headers());
        let response = body.into_iter().fold(request, |request, body| request.json(body)).send().await?;
        let status = response.status().as_u16();
        if response.status().is_success() {
            return Ok(response);
        }
        let told = response.headers().get("retry-after").and_then(|value| value.to_str().ok()).map(String::from);
        let problem = read_json(response).await.unwrap_or_default();
        let (error, wait) = (Error::reported(status, &problem), wait_asked(told.as_deref(), &problem));
        Err(Failure { error, status, words: words_of(&error_in(&problem)).to_lowercase(), wait, was_dropped: false })
    }

    pub async fn look_up(&self, url: Url, body: Option<&Value>) -> Result<Value, Failure> {
        let once = async { read_json(self.send(url, body).await?).await };
        tokio::time::timeout(self.patience, once)
            .await
            .unwrap_or_else(|_| Err(Error::Unreachable("no answer".into()).into()))
    }

    /// As [`Self::look_up`], waiting out the failures that `is_worth_it` picks.
    pub async fn keep_looking_up(
        &self,
        url: Url,
        body: Option<&Value>,
        is_worth_it: fn(&Failure) -> bool,
    ) -> Result<Value, Failure> {
        let mut waits = 0;
        loop {
            match self.look_up(url.clone(), body).await {
                Err(failure) if is_worth_it(&failure) && failure.wait_out(&mut waits).await => {}
                result => return result,
            }
        }
    }
}

/// A validator quotes the request under `input`, and those words are not its own.
fn words_of(error: &Value) -> String {
    match error {
        Value::String(text) => text.clone(),
        Value::Array(all) => all.iter().map(words_of).collect::<Vec<_>>().join("."),
        Value::Object(all) => {
            let own = all.iter().filter(|(name, _)| *name != "input");
            own.map(|(name, value)| format!("{name}: {}\n", words_of(value))).collect()
        }
        other => other.to_string(),
    }
}

/// A body that is not JSON comes as text.
async fn read_json(mut response: Response) -> Result<Value, Failure> {
    let mut bytes = Vec::new();
    while let Some(chunk) = response.chunk().await?.filter(|_| bytes.len() < MAX_BODY_BYTES) {
        bytes.extend(chunk);
    }
    Ok(serde_json::from_slice(&bytes).unwrap_or_else(|_| String::from_utf8_lossy(&bytes).into()))
}

/// By `Retry-After`, in seconds or as a date, or by Gemini's `retryDelay`.
fn wait_asked(header: Option<&str>, body: &Value) -> Option<Duration> {
    let details = body["error"]["details"].as_array().into_iter().flatten();
    let told = header.or(details.filter_map(|detail| detail["retryDelay"].as_str()).next())?;
    let until =
        || Some((chrono::DateTime::parse_from_rfc2822(told).ok()?.timestamp() - chrono::Utc::now().timestamp()) as f64);
    let seconds: f64 = told.trim().trim_end_matches('s').parse().ok().or_else(until)?;
    Duration::try_from_secs_f64(seconds.max(0.0)).ok()
}
