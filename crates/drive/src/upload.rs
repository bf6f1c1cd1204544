//! Replacing a file's content, through v2, the only version that honours `If-Match`.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::Path;

use reqwest::Method;
use reqwest::blocking::{RequestBuilder, Response};
use serde_json::{Value, json};

use crate::files::{ALL_DRIVES, METADATA, Metadata, copy_hashing};
use crate::session::Failure;
use crate::{Error, Result, Session};

const MULTIPART_BYTES: u64 = 5_000_000;
/// A multiple of 256 KiB, as Drive requires.
const CHUNK_BYTES: u64 = 4 << 20;
const OPAQUE: &str = "application/octet-stream";

struct Upload<'a> {
    session: &'a Session,
    path: String,
    etag: &'a str,
    metadata: Value,
    file: File,
    size: u64,
}

impl Session {
    /// The label is stored with the content's MD5, so that it lapses if anything else changes the content.
    pub(crate) fn replace(&self, id: &str, etag: &str, from: &Path, label: Option<&str>) -> Result<Metadata> {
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
        let query = [("uploadType", kind), METADATA, ALL_DRIVES];
        self.session.send(Method::PUT, &self.path, |request| build(request.query(&query).header("If-Match", self.etag)))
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
            request.header("Content-Type", format!("multipart/related; boundary={boundary}")).body(body.clone())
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
        loop {
            let chunk = offset.map(|offset| self.read(offset, CHUNK_BYTES)).transpose()?.unwrap_or_default();
            let range = match offset.filter(|_| !chunk.is_empty()) {
                Some(offset) => format!("bytes {offset}-{}/{}", offset + chunk.len() as u64 - 1, self.size),
                None => format!("bytes */{}", self.size),
            };
            let error = match self.session.send_once(Method::PUT, &address, &|request| {
                request.header("Content-Range", &range).body(chunk.clone())
            }) {
                Ok(response) if response.status() != 308 => return Ok(response),
                Ok(response) => {
                    let before = offset.replace(received(&response));
                    if before < offset {
                        failures = if before.is_some() { 0 } else { failures };
                        continue;
                    }
                    Error::Unreachable("the upload made no progress".into())
                }
                Err(Failure::Passing(error) | Failure::Connection(error)) => {
                    offset = None;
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
