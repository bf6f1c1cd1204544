//! Sending one request to one server: its certificate, its pace, and trying again.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use reqwest::blocking::{Client, RequestBuilder, Response};
use reqwest::{Method, StatusCode};
use url::Url;

use crate::pace::now;
use crate::{Address, Cause, Fault, Login, Pace, Result, tls};

const MOST_TRIES: u32 = 4;
/// A longer pause fails the sync instead, and no request is sent until it is over.
const LONGEST_WAIT: Duration = Duration::from_secs(10);
/// After a server has kept refusing without saying for how long.
const USUAL_PAUSE: Duration = Duration::from_secs(120);
const SLOWEST_BYTES_PER_SECOND: u64 = 20_000;
const MOST_TEXT_BYTES: u64 = 64 << 20;

#[derive(Clone, Copy, Default)]
pub enum Body<'a> {
    #[default]
    None,
    Xml(&'static str),
    /// With its size, which is always sent: some servers store nothing of an upload in chunks.
    File(&'a Path, u64),
}

pub type Headers = Vec<(&'static str, String)>;

pub struct Transport {
    pub host: String,
    origin: Url,
    is_loopback: bool,
    pin: Option<String>,
    pub pace: Arc<Pace>,
}

pub fn header<'a>(response: &'a Response, name: &str) -> Option<&'a str> {
    response.headers().get(name)?.to_str().ok()
}

/// Unix milliseconds.
pub fn time_in(text: &str) -> Option<i64> {
    Some(chrono::DateTime::parse_from_rfc2822(text).ok()?.timestamp_millis())
}

fn asked_wait(response: &Response) -> Option<Duration> {
    let asked = header(response, "retry-after")?.trim();
    let by_date = || u64::try_from(time_in(asked)? - header(response, "date").and_then(time_in).unwrap_or(now())).ok();
    asked.parse().ok().map(Duration::from_secs).or_else(|| by_date().map(Duration::from_millis))
}

impl Transport {
    pub fn new(address: &Address, login: &Login, pace: Arc<Pace>) -> Result<Self> {
        let (host, mut origin) = (address.host(), address.url()?);
        if address.is_exposed() && !login.allows_http {
            return Err(Cause::PlainHttp.because(format!(
                "The address of {host} is plain HTTP, so anyone on the way could take your password. The workspace itself \
                 stays encrypted. Use https://, or agree to this (`--allow-http`)."
            )));
        }
        origin.set_path("/");
        let pin = login.certificate.clone().filter(|_| origin.scheme() == "https");
        Ok(Self { host, origin, is_loopback: address.is_loopback(), pin, pace })
    }

    pub fn is_own(&self, url: &Url) -> bool {
        url.origin() == self.origin.origin() && url.username().is_empty()
    }

    /// `prepare` is called for each try, and gives the address and the headers.
    pub fn send(&self, method: &Method, body: Body, prepare: &dyn Fn() -> Result<(Url, Headers)>) -> Result<Response> {
        for attempt in 1.. {
            self.wait_out_pause()?;
            let request = |client: &Client| {
                let (url, headers) = prepare()?;
                let request = headers
                    .into_iter()
                    .fold(client.request(method.clone(), url), |it, (name, value)| it.header(name, value));
                with_body(request, body)
            };
            self.pace.count(now());
            let response = match self.send_trusting(&request)? {
                // One more try covers a connection that the server had closed. More would only delay "offline".
                Err(error) if attempt == 1 && !error.is_timeout() => continue,
                response => response.map_err(|error| self.unreachable(&error))?,
            };
            let backoff = Duration::from_millis(250 << attempt);
            match response.status().as_u16() {
                429 | 503 => {
                    let usual = if attempt < MOST_TRIES { backoff } else { USUAL_PAUSE };
                    self.pace.pause(asked_wait(&response).unwrap_or(usual), now());
                    if attempt >= MOST_TRIES {
                        return Err(self.busy());
                    }
                }
                502 | 504 if attempt < MOST_TRIES => std::thread::sleep(backoff),
                _ => return Ok(response),
            }
        }
        unreachable!("the loop returns")
    }

    fn wait_out_pause(&self) -> Result<()> {
        let wait = self.pace.paused_for(now());
        if wait > LONGEST_WAIT {
            return Err(self.busy());
        }
        std::thread::sleep(wait);
        Ok(())
    }

    fn busy(&self) -> Fault {
        let (host, minutes) = (&self.host, self.pace.paused_for(now()).as_secs().div_ceil(60).max(1));
        Cause::Busy
            .because(format!("{host} is busy, or has had too many requests. Coterie will try again in {minutes} min."))
    }

    /// A certificate that verifies is always good, so renewing a pinned one properly breaks nothing.
    fn send_trusting(&self, request: &dyn Fn(&Client) -> Result<RequestBuilder>) -> Result<reqwest::Result<Response>> {
        let send = |pin| Result::Ok(request(&tls::client(self.is_loopback, pin)?)?.send());
        if self.pin.is_some() {
            match send(self.pin.as_deref())? {
                Err(error) if tls::shown_in(&error).is_some() => {}
                response => return Ok(response),
            }
        }
        match send(None)? {
            Err(error) if self.origin.scheme() == "https" && tls::may_be_the_handshake(&error) => {
                let looked = tls::client(self.is_loopback, Some(""))?.head(self.origin.clone()).send();
                looked
                    .err()
                    .and_then(|it| tls::shown_in(&it))
                    .map_or(Ok(Err(error)), |shown| Err(self.untrusted(shown)))
            }
            response => Ok(response),
        }
    }

    fn untrusted(&self, shown: String) -> Fault {
        let what =
            if self.pin.is_some() { "is not the one that you trusted, and does not verify" } else { "does not verify" };
        let message = format!(
            "The certificate of {} {what}. Its SHA-256 fingerprint is {shown}. Trust it only if the server's own \
             settings show the same (`--trust-certificate FINGERPRINT`).",
            self.host
        );
        Cause::Certificate(shown).because(message)
    }

    fn unreachable(&self, error: &reqwest::Error) -> Fault {
        let (host, why) = (&self.host, tls::in_words(error));
        Cause::Unreachable.because(match self.origin.scheme() == "https" && tls::may_be_the_handshake(error) {
            true => format!("No encrypted connection to {host} could be made. Check the address and its port."),
            false if error.is_connect() => {
                format!("{host} could not be reached: {why}. Check the address, and the connection.")
            }
            false => format!("The connection to {host} broke: {why}."),
        })
    }

    pub fn cut_short(&self) -> Fault {
        Cause::Unreachable.because(format!("The answer from {} was cut short.", self.host))
    }

    pub fn text(&self, response: Response) -> Result<String> {
        let mut bytes = Vec::new();
        response.take(MOST_TEXT_BYTES).read_to_end(&mut bytes).map_err(|_| self.cut_short())?;
        Ok(String::from_utf8_lossy(&bytes).into())
    }

    /// What a status means on any server.
    pub fn refusal(&self, status: StatusCode) -> Fault {
        let host = &self.host;
        match status.as_u16() {
            403 => Cause::Permission.because(format!(
                "{host} does not let this user do that. They need to list, read, write and delete in the folder."
            )),
            413 => Cause::SizeLimit.because(format!("{host} has a size limit.")),
            507 => Cause::Full.because(format!("There is no room left on {host}. Free some space.")),
            500.. => Cause::Busy.because(format!("{host} failed, and answered {status}.")),
            _ => Cause::Address.because(format!("{host} answered {status}. Check the address.")),
        }
    }
}

fn with_body(request: RequestBuilder, body: Body) -> Result<RequestBuilder> {
    Ok(match body {
        Body::None => request,
        Body::Xml(text) => request.header("content-type", "application/xml; charset=utf-8").body(text),
        Body::File(path, size) => (request.body(reqwest::blocking::Body::sized(File::open(path)?, size)))
            .timeout(tls::PATIENCE + Duration::from_secs(size / SLOWEST_BYTES_PER_SECOND)),
    })
}
