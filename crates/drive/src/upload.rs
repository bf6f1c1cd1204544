//! Replacing a file's content, through v2, the only version that honours `If-Match`.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::ops::RangeInclusive;
use std::path::Path;
use std::time::{Duration, Instant};

use reqwest::Method;
use reqwest::blocking::{RequestBuilder, Response};
use serde_json::{Value, json};

use crate::files::{ALL_DRIVES, METADATA, Metadata, copy_hashing};
use crate::session::{Failure, PATIENCE};
use crate::{Error, Result, Session};

/// What is larger goes in chunks, so that a slow line loses little when it drops.
const MULTIPART_BYTES: u64 = 1 << 20;
/// Drive takes multiples of the least. A chunk that goes quickly is followed by one of twice its size.
const CHUNK_BYTES: RangeInclusive<u64> = 256 << 10..=4 << 20;
const QUICK: Duration = Duration::from_secs(10);
const SLOWEST_BYTES_A_SECOND: u64 = 2000;
/// How long a write that was refused for no visible reason waits, for the change behind that to show.
const SETTLING: Duration = Duration::from_millis(500);
const OPAQUE: &str = "application/octet-stream";

struct Upload<'a> {
    session: &'a Session,
    path: String,
    etag: Option<&'a str>,
    metadata: Value,
    file: File,
    size: u64,
}

fn carrying(request: RequestBuilder, body: &[u8]) -> RequestBuilder {
    request.timeout(PATIENCE + Duration::from_secs(body.len() as u64 / SLOWEST_BYTES_A_SECOND)).body(body.to_vec())
}

impl Session {
    /// Drive can refuse a condition that holds, for seconds or for good. So a refusal counts only if the content is no
    /// longer what was `seen`. Otherwise the write goes without one, which sync allows for.
    pub(crate) fn replace(&self, id: &str, seen: &Metadata, from: &Path, label: Option<&str>) -> Result<Metadata> {
        let mut etag = seen.etag.clone();
        for wait in [Duration::ZERO, SETTLING] {
            match self.replace_if(id, Some(&etag), from, label) {
                Err(Error::Changed) => std::thread::sleep(wait),
                written => return written,
            }
            etag = Some(self.metadata(id)?).filter(|now| now.md5 == seen.md5).ok_or(Error::Changed)?.etag;
        }
        self.replace_if(id, None, from, label)
    }

    /// The label is stored with the content's MD5, so that it lapses if anything else changes the content.
    pub(crate) fn replace_if(
        &self,
        id: &str,
        etag: Option<&str>,
        from: &Path,
        label: Option<&str>,
    ) -> Result<Metadata> {
        let mut file = File::open(from)?;
        let md5 = copy_hashing(&mut file, &mut std::io::sink())?;
        let metadata = json!({"description": label.map(|label| format!("{md5} {label}")).unwrap_or_default()});
        let size = file.stream_position()?;
        let mut upload =
            Upload { session: self, path: format!("/upload/drive/v2/files/{id}"), etag, metadata, file, size };
        let response = if size <= MULTIPART_BYTES { upload.at_once() } else { upload.in_chunks() }?;
        Some(Metadata::read(&response.json()?)?).filter(|written| written.md5 == md5).ok_or(Error::Changed)
    }
}

impl Upload<'_> {
    fn begin(&self, kind: &str, build: impl Fn(RequestBuilder) -> RequestBuilder) -> Result<Response> {
        // An old revision would keep what has been erased.
        let query = [("uploadType", kind), ("newRevision", "false"), METADATA, ALL_DRIVES];
        self.session.send(Method::PUT, &self.path, |request| {
            build(self.etag.into_iter().fold(request.query(&query), |request, etag| request.header("If-Match", etag)))
        })
    }

    fn read(&mut self, offset: u64, length: u64) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.file.seek(SeekFrom::Start(offset))?;
        (&self.file).take(length).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn at_once(&mut self) -> Result<Response> {
        let boundary = hex::encode(coterie_keys::random::<16>());
        let head = format!(
            "--{boundary}\r\nContent-Type: application/json; charset=UTF-8\r\n\r\n{}\r\n--{boundary}\r\nContent-Type: {OPAQUE}\r\n\r\n",
            self.metadata
        );
        let body = [head.into_bytes(), self.read(0, self.size)?, format!("\r\n--{boundary}--").into_bytes()].concat();
        self.begin("multipart", |request| {
            carrying(request.header("Content-Type", format!("multipart/related; boundary={boundary}")), &body)
        })
    }

    fn start_session(&self) -> Result<String> {
        let response = self.begin("resumable", |request| {
            request
                .header("X-Upload-Content-Type", OPAQUE)
                .header("X-Upload-Content-Length", self.size)
                .json(&self.metadata)
        })?;
        let address = response.headers().get("Location").and_then(|address| address.to_str().ok());
        let own = address.filter(|address| address.starts_with(&format!("{}/", self.session.endpoints.api)));
        own.map(String::from).ok_or_else(|| Error::Unreachable("it gave no address to upload to".into()))
    }

    fn in_chunks(&mut self) -> Result<Response> {
        let mut address = self.start_session()?;
        // `None` after a failure, when only the server knows how much arrived.
        let (mut offset, mut failures, mut restarts) = (Some(0), 0, 0);
        let mut size = *CHUNK_BYTES.start();
        loop {
            let start = Instant::now();
            let chunk = offset.map(|offset| self.read(offset, size)).transpose()?.unwrap_or_default();
            let range = match offset.filter(|_| !chunk.is_empty()) {
                Some(offset) => format!("bytes {offset}-{}/{}", offset + chunk.len() as u64 - 1, self.size),
                None => format!("bytes */{}", self.size),
            };
            let error = match self
                .session
                .send_once(Method::PUT, &address, &|request| carrying(request.header("Content-Range", &range), &chunk))
            {
                Ok(response) if response.status() != 308 => return Ok(response),
                Ok(response) => {
                    let before = offset.replace(received(&response));
                    if before < offset {
                        failures = if before.is_some() { 0 } else { failures };
                        size = if start.elapsed() < QUICK { size * 2 } else { size / 2 }
                            .clamp(*CHUNK_BYTES.start(), *CHUNK_BYTES.end());
                        continue;
                    }
                    Error::Unreachable("the upload made no progress".into())
                }
                Err(Failure::Passing(error) | Failure::Connection(error)) => {
                    (offset, size) = (None, *CHUNK_BYTES.start());
                    error
                }
                // The session has expired.
                Err(Failure::Final(Error::NotVisible | Error::Refused { .. })) if restarts == 0 => {
                    (address, offset, restarts) = (self.start_session()?, Some(0), 1);
                    continue;
                }
                Err(Failure::Final(error)) => return Err(error),
            };
            if !Session::back_off(failures) {
                return Err(error);
            }
            failures += 1;
        }
    }
}

/// How many bytes the server has. No `Range` header means none.
fn received(response: &Response) -> u64 {
    let last =
        response.headers().get("Range").and_then(|range| range.to_str().ok()?.rsplit('-').next()?.parse::<u64>().ok());
    last.map_or(0, |last| last + 1)
}
