//! S3. Each request is signed in its address, with no header but the host, since R2 and B2 refuse those that SDKs add.

use std::collections::HashSet;
use std::path::Path;
use std::sync::atomic::{AtomicI64, Ordering};

use coterie_sync::RemoteFile;
use reqwest::blocking::Response;
use rusty_s3::Method;
use url::Url;

use crate::listings::{self, Unread};
use crate::pace::now;
use crate::protocol::{MOST_PAGES, Protocol, under};
use crate::transport::{Body, Headers, Transport, header, time_in};
use crate::{Address, Cause, Fault, Login, Result};

const VALID_SECONDS: u64 = 900;
const MOST_SKEW_MS: i64 = 120_000;

pub struct S3 {
    transport: Transport,
    bucket: Url,
    prefix: String,
    region: String,
    login: Login,
    /// How far the server's clock is ahead of this one. A signature holds a time.
    skew: AtomicI64,
}

impl S3 {
    pub fn new(transport: Transport, address: &Address, login: Login) -> Result<Self> {
        let (bucket, prefix) = address.bucket_and_prefix()?;
        Ok(Self { transport, bucket, prefix, region: address.region().into(), login, skew: AtomicI64::new(0) })
    }

    fn object(&self, name: &str) -> Url {
        under(&self.bucket, &format!("{}{name}", self.prefix))
    }

    fn send(
        &self,
        method: Method,
        url: &Url,
        query: &[(&str, &str)],
        headers: Headers,
        body: Body,
    ) -> Result<Response> {
        let Login { user, secret, .. } = &self.login;
        if user.is_empty() || secret.is_empty() {
            let message =
                format!("{} needs an access key and its secret (`--user KEY --secret-stdin`).", self.transport.host);
            return Err(Cause::Password.because(message));
        }
        let mut query = query.to_vec();
        query.sort();
        let sign = || {
            let time = jiff::Timestamp::from_millisecond(now() + self.skew.load(Ordering::Relaxed)).unwrap_or_default();
            let (query, none) = (query.iter().copied(), std::iter::empty());
            let url = rusty_s3::signing::sign(
                &time,
                method,
                url.clone(),
                user,
                secret.trim(),
                None,
                &self.region,
                VALID_SECONDS,
                query,
                none,
            );
            Ok((url, headers.clone()))
        };
        let verb = reqwest::Method::from_bytes(method.to_str().as_bytes()).expect("it is a word");
        let response = self.transport.send(&verb, body, &sign)?;
        let skew = header(&response, "date").and_then(time_in).map(|time| time - now());
        match skew.filter(|skew| (skew - self.skew.load(Ordering::Relaxed)).abs() > MOST_SKEW_MS) {
            Some(skew) if [400, 401, 403].contains(&response.status().as_u16()) => {
                self.skew.store(skew, Ordering::Relaxed);
                self.transport.send(&verb, body, &sign)
            }
            _ => Ok(response),
        }
    }

    fn refusal(&self, response: Response) -> Fault {
        let (status, host) = (response.status(), &self.transport.host);
        let in_header = header(&response, "x-amz-bucket-region").map(String::from);
        let (code, in_body) = listings::s3_error(&self.transport.text(response).unwrap_or_default());
        let region = in_body.or(in_header).filter(|region| *region != self.region && region.len() < 64);
        match (code.as_str(), status.as_u16()) {
            ("InvalidAccessKeyId" | "SignatureDoesNotMatch" | "InvalidToken" | "ExpiredToken" | "Unauthorized", _)
            | ("", 401) => {
                self.transport.pace.rest(now());
                let what = if code == "InvalidAccessKeyId" {
                    "does not know that access key"
                } else {
                    "refused the access key or its secret"
                };
                Cause::Password.because(format!("{host} {what}. Check the key and its password."))
            }
            ("NoSuchBucket" | "InvalidBucketName", _) => Cause::Bucket
                .because(format!("There is no bucket at {}. Check its name, or make it first.", self.bucket)),
            (
                "WrongRegion"
                | "InvalidRegion"
                | "InvalidRegionName"
                | "PermanentRedirect"
                | "TemporaryRedirect"
                | "IllegalLocationConstraintException",
                _,
            ) => {
                let right = region.map(|region| format!(" It is in {region}.")).unwrap_or_default();
                Cause::Region.because(format!(
                    "The bucket on {host} is not in the region {}.{right} Check the region (`--region`).",
                    self.region
                ))
            }
            ("EntityTooLarge", _) => self.transport.refusal(reqwest::StatusCode::PAYLOAD_TOO_LARGE),
            ("QuotaExceeded" | "XMinioAdminBucketQuotaExceeded" | "XMinioStorageFull", _) => {
                self.transport.refusal(reqwest::StatusCode::INSUFFICIENT_STORAGE)
            }
            (_, 300..400) => Cause::Address
                .because(format!("{host} redirects elsewhere, and your key is not sent there. Check the address.")),
            ("", 400..500) => self.not_s3(status),
            (_, 400) => Cause::Address.because(format!(
                "{host} refused the request with {code}. Check the address, the region and the access key."
            )),
            _ => self.transport.refusal(status),
        }
    }

    fn not_s3(&self, status: reqwest::StatusCode) -> Fault {
        match status.as_u16() {
            403 | 413 => self.transport.refusal(status),
            _ => Cause::Address.because(format!(
                "That address on {} is not an S3 service. Its web console has another.",
                self.transport.host
            )),
        }
    }
}

impl Protocol for S3 {
    fn transport(&self) -> &Transport {
        &self.transport
    }

    fn list(&self) -> Result<Vec<RemoteFile>> {
        let (mut files, mut next, mut seen) = (Vec::new(), None::<listings::Next>, HashSet::new());
        while seen.insert(next.clone()) && seen.len() <= MOST_PAGES {
            let mut query = vec![("list-type", "2"), ("delimiter", "/"), ("prefix", &self.prefix)];
            query.extend(next.as_ref().map(|(name, value)| (*name, value.as_str())));
            let response = self.send(Method::Get, &self.bucket, &query, Vec::new(), Body::None)?;
            let status = response.status();
            if !status.is_success() {
                return Err(self.refusal(response));
            }
            let (more, after) =
                listings::s3(&self.transport.text(response)?, &self.prefix).map_err(|unread| match unread {
                    Unread::Foreign => self.not_s3(status),
                    Unread::Partial => self.transport.cut_short(),
                })?;
            files.extend(more);
            if after.is_none() {
                return Ok(files);
            }
            next = after;
        }
        Err(self.transport.cut_short())
    }

    fn make_folder(&self) -> Result<()> {
        Ok(())
    }

    fn get(&self, name: &str, range: Option<String>) -> Result<Response> {
        let headers = Vec::from_iter(range.map(|range| ("range", range)));
        let response = self.send(Method::Get, &self.object(name), &[], headers, Body::None)?;
        if [200, 206, 404, 416].contains(&response.status().as_u16()) {
            Ok(response)
        } else {
            Err(self.refusal(response))
        }
    }

    fn put(&self, name: &str, from: &Path, size: u64) -> Result<RemoteFile> {
        let response = self.send(Method::Put, &self.object(name), &[], Vec::new(), Body::File(from, size))?;
        match response.status().is_success() {
            true => Ok(listings::s3_file(name, size, header(&response, "etag").unwrap_or_default())),
            false => Err(self.refusal(response)),
        }
    }

    fn delete(&self, name: &str) -> Result<()> {
        let response = self.send(Method::Delete, &self.object(name), &[], Vec::new(), Body::None)?;
        if response.status().is_success() || response.status() == 404 { Ok(()) } else { Err(self.refusal(response)) }
    }

    fn login(&self) -> Login {
        self.login.clone()
    }
}
