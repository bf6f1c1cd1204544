//! Downloading from Hugging Face, or a mirror of it, through the system's proxy and with its certificates.
//!
//! The request runs on a thread of its own, so that a server that has gone quiet does not hold up a cancellation.

use std::io::{self, Cursor, Read};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::time::Duration;

use reqwest::StatusCode;
use reqwest::blocking::Client;
use reqwest::header::RANGE;

use crate::{Error, Pinned, Spec};

const TRIES: usize = 4;

#[derive(Clone)]
pub struct Hub {
    pub endpoint: String,
    /// How long the server may say nothing.
    pub patience: Duration,
}

impl Hub {
    /// Reads `HF_ENDPOINT` and `HF_HUB_DOWNLOAD_TIMEOUT`, as Hugging Face's own clients do.
    pub fn from_environment() -> Self {
        let text = |name| std::env::var(name).ok().filter(|value| !value.is_empty());
        let seconds = text("HF_HUB_DOWNLOAD_TIMEOUT").and_then(|seconds| seconds.parse::<u32>().ok());
        Self {
            endpoint: text("HF_ENDPOINT").unwrap_or_else(|| "https://huggingface.co".into()),
            patience: Duration::from_secs(seconds.filter(|seconds| *seconds > 0).unwrap_or(30).into()),
        }
    }

    pub(crate) fn get(&self, spec: &Spec, file: &Pinned) -> impl Read {
        let endpoint = self.endpoint.trim_end_matches('/');
        let url = format!("{endpoint}/{}/resolve/{}/{}", spec.repository, spec.revision, file.name);
        let ((sender, chunks), patience) = (sync_channel(16), self.patience);
        std::thread::spawn(move || {
            if let Err(fault) = download(&url, patience, &sender) {
                sender.send(Err(fault)).ok();
            }
        });
        Download { chunks, chunk: Cursor::default() }
    }

    /// Names only the host, since a mirror's address may hold a password.
    pub(crate) fn failed(&self, file: &Pinned, fault: String) -> Error {
        let url = reqwest::Url::parse(&self.endpoint).ok();
        let host = url.as_ref().and_then(|url| url.host_str()).unwrap_or("the address in HF_ENDPOINT");
        Error::Download { file: file.name, host: host.into(), fault }
    }
}

type Chunk = Result<Vec<u8>, String>;

/// Takes up a broken transfer where it stopped, for as long as that gets further. Ends once no one is listening.
fn download(url: &str, patience: Duration, chunks: &SyncSender<Chunk>) -> Result<(), String> {
    let client = Client::builder().user_agent("coterie").timeout(patience).build().map_err(|error| cause(&error))?;
    let (mut done, mut tries, mut buffer) = (0, 0, vec![0; 1 << 16]);
    loop {
        let request = if done == 0 { client.get(url) } else { client.get(url).header(RANGE, format!("bytes={done}-")) };
        let mut response = request.send().map_err(|error| cause(&error.without_url()))?;
        let mut seen = match response.status() {
            StatusCode::OK => 0,
            StatusCode::PARTIAL_CONTENT => done,
            status => return Err(format!("it answered {status}")),
        };
        let broken = loop {
            let length = match response.read(&mut buffer) {
                Ok(0) => return Ok(()),
                Ok(length) => length,
                Err(error) => break error,
            };
            // A server that ignores the range starts again from the beginning.
            seen += length;
            if seen > done {
                if chunks.send(Ok(buffer[length - (seen - done)..length].to_vec())).is_err() {
                    return Ok(());
                }
                (done, tries) = (seen, 0);
            }
        };
        tries += 1;
        if tries == TRIES || chunks.send(Ok(Vec::new())).is_err() {
            return Err(format!("the connection broke after {done} bytes ({})", cause(&broken)));
        }
    }
}

fn cause(error: &(dyn std::error::Error + 'static)) -> String {
    error.source().map_or_else(|| error.to_string(), cause)
}

struct Download {
    chunks: Receiver<Chunk>,
    chunk: Cursor<Vec<u8>>,
}

impl Read for Download {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if let length @ 1.. = self.chunk.read(buffer)? {
            return Ok(length);
        }
        match self.chunks.recv_timeout(Duration::from_millis(100)) {
            Ok(chunk) => self.chunk = Cursor::new(chunk.map_err(io::Error::other)?),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return Ok(0),
        }
        Err(io::ErrorKind::Interrupted.into())
    }
}
