//! Requests to Drive as one account: refreshing its token, pacing, backing off, and reading errors.

use std::sync::OnceLock;
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use reqwest::Method;
use reqwest::blocking::{RequestBuilder, Response};
use serde_json::Value;

use crate::{Client, Endpoints, Error, Result, Tokens};

/// Doubling from here, the waits add up to about a minute.
const FIRST_WAIT: Duration = Duration::from_millis(200);
/// For an answer, or for the next part of one.
pub(crate) const PATIENCE: Duration = Duration::from_secs(180);
const MOST_RETRIES: u32 = 8;
/// Drive sustains three writes a second for an account. A short burst is fine.
const WRITE_INTERVAL: Duration = Duration::from_millis(340);
const WRITE_BURST: u32 = 12;
const RETRIED: [&str; 2] = ["rateLimitExceeded", "userRateLimitExceeded"];

pub(crate) fn http() -> Result<&'static reqwest::blocking::Client> {
    static CLIENT: OnceLock<Result<reqwest::blocking::Client>> = OnceLock::new();
    // In a resumable upload 308 means "incomplete", and no token should follow a redirect anyway.
    let build = || {
        let builder = reqwest::blocking::Client::builder().redirect(reqwest::redirect::Policy::none());
        Ok(builder.connect_timeout(Duration::from_secs(15)).timeout(PATIENCE).build()?)
    };
    CLIENT.get_or_init(build).as_ref().map_err(Error::clone)
}

pub struct Session {
    pub endpoints: Endpoints,
    pub client: Client,
    tokens: Mutex<Tokens>,
    on_refresh: Box<dyn Fn(&Tokens) + Send + Sync>,
    /// When the writes so far would have ended, had they been evenly spaced.
    paced_until: Mutex<Instant>,
    /// `id/key` pairs, which files that are shared by link may need.
    pub(crate) resource_keys: Mutex<String>,
}

impl Session {
    pub fn new(
        endpoints: Endpoints,
        client: Client,
        tokens: Tokens,
        on_refresh: impl Fn(&Tokens) + Send + Sync + 'static,
    ) -> Self {
        let (tokens, on_refresh) = (Mutex::new(tokens), Box::new(on_refresh));
        Self {
            endpoints,
            client,
            tokens,
            on_refresh,
            paced_until: Mutex::new(Instant::now()),
            resource_keys: Mutex::default(),
        }
    }

    pub fn require(&self, scope: &str) -> Result<()> {
        self.tokens.lock().require(scope)
    }

    /// A live access token other than `rejected`.
    fn access_token(&self, rejected: Option<&str>) -> Result<String> {
        let mut tokens = self.tokens.lock();
        if rejected == Some(&tokens.access) || tokens.expires < chrono::Utc::now().timestamp() + 30 {
            *tokens = tokens.refreshed(&self.endpoints, &self.client)?;
            (self.on_refresh)(&tokens);
        }
        Ok(tokens.access.clone())
    }

    fn pace(&self) {
        let mut until = self.paced_until.lock();
        *until = (*until).max(Instant::now()) + WRITE_INTERVAL;
        std::thread::sleep(
            until.saturating_duration_since(Instant::now()).saturating_sub(WRITE_INTERVAL * WRITE_BURST),
        );
    }

    pub(crate) fn back_off(attempt: u32) -> bool {
        let may_retry = attempt < MOST_RETRIES;
        if may_retry {
            std::thread::sleep((FIRST_WAIT * 2u32.pow(attempt)).mul_f64(0.5 + fastrand::f64()));
        }
        may_retry
    }

    /// `path` follows the API's base. Ids in it are checked where they enter, by [`crate::Location::check`].
    pub(crate) fn send(
        &self,
        method: Method,
        path: &str,
        build: impl Fn(RequestBuilder) -> RequestBuilder,
    ) -> Result<Response> {
        let url = format!("{}{path}", self.endpoints.api);
        for attempt in 0.. {
            if method != Method::GET {
                self.pace();
            }
            match self.send_once(method.clone(), &url, &build) {
                Err(Failure::Passing(_)) if Self::back_off(attempt) => {}
                // One more try covers a connection that the server had closed. More would only delay "offline".
                Err(Failure::Connection(_)) if attempt == 0 => {}
                result => return result.map_err(Error::from),
            }
        }
        unreachable!("the loop returns")
    }

    pub(crate) fn send_once(
        &self,
        method: Method,
        url: &str,
        build: &impl Fn(RequestBuilder) -> RequestBuilder,
    ) -> Result<Response, Failure> {
        let attempt = |token: &str| {
            let mut request = http()?.request(method.clone(), url).bearer_auth(token);
            if let Some(keys) = Some(self.resource_keys.lock().clone()).filter(|keys| !keys.is_empty()) {
                request = request.header("X-Goog-Drive-Resource-Keys", keys);
            }
            build(request).send().map_err(|error| Failure::Connection(error.into()))
        };
        let token = self.access_token(None)?;
        let mut response = attempt(&token)?;
        if response.status() == 401 {
            response = attempt(&self.access_token(Some(&token))?)?;
        }
        if response.status().is_success() || response.status() == 308 { Ok(response) } else { Err(classify(response)) }
    }

    pub(crate) fn json(
        &self,
        method: Method,
        path: &str,
        query: &[(&str, &str)],
        body: Option<&Value>,
    ) -> Result<Value> {
        let response = self.send(method, path, |request| match body {
            Some(body) => request.query(query).json(body),
            None => request.query(query),
        })?;
        if response.status() == 204 { Ok(Value::Null) } else { Ok(response.json()?) }
    }
}

pub(crate) enum Failure {
    /// Worth trying again after a wait.
    Passing(Error),
    Connection(Error),
    Final(Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Final(error)
    }
}

impl From<Failure> for Error {
    fn from((Failure::Passing(error) | Failure::Connection(error) | Failure::Final(error)): Failure) -> Self {
        error
    }
}

fn classify(response: Response) -> Failure {
    let status = response.status();
    let body: Value = response.json().unwrap_or_default();
    let reason = body["error"]["errors"][0]["reason"].as_str().unwrap_or(status.as_str());
    Failure::Final(match status.as_u16() {
        429 | 500 | 502 | 503 | 504 => {
            return Failure::Passing(Error::Unreachable(format!("it keeps answering {status}")));
        }
        403 if RETRIED.contains(&reason) => {
            return Failure::Passing(Error::Unreachable("it is limiting requests".into()));
        }
        401 => Error::SignInNeeded,
        403 if reason == "insufficientPermissions" => Error::ScopeNeeded("do this"),
        403 if reason == "appNotAuthorizedToFile" => Error::NotVisible,
        404 => Error::NotVisible,
        409 => Error::Exists,
        412 | 416 => Error::Changed,
        _ => Error::Refused {
            reason: reason.into(),
            message: body["error"]["message"].as_str().unwrap_or_default().into(),
        },
    })
}
