//! Replacing a file's content: simple, multipart and resumable.

use serde_json::Value;

use crate::State;
use crate::oauth::Caller;
use crate::state::random_id;
use crate::wire::{Answer, Request, Response, refuse};

const CHUNK_UNIT: usize = 256 << 10;

pub struct Session {
    id: String,
    metadata: Value,
    received: Vec<u8>,
    finished: bool,
}

fn after<'a>(bytes: &'a [u8], mark: &[u8]) -> Option<(&'a [u8], &'a [u8])> {
    let at = bytes.windows(mark.len()).position(|window| window == mark)?;
    Some((&bytes[..at], &bytes[at + mark.len()..]))
}

pub fn split_multipart(request: &Request) -> Option<(Value, &[u8])> {
    let boundary = request.header("content-type")?.strip_prefix("multipart/related; boundary=")?.trim_matches('"');
    let (metadata, rest) = after(after(&request.body, b"\r\n\r\n")?.1, format!("\r\n--{boundary}\r\n").as_bytes())?;
    let content =
        after(rest, b"\r\n\r\n")?.1.trim_ascii_end().strip_suffix(format!("\r\n--{boundary}--").as_bytes())?;
    Some((serde_json::from_slice(metadata).ok()?, content))
}

impl State {
    pub(crate) fn upload(&mut self, caller: &Caller, id: &str, request: &Request) -> Answer {
        let etag = self.reach_to_write(caller, id)?.etag();
        let condition = request.header("if-match").filter(|_| request.is_v2() && !self.settings.ignore_if_match);
        if condition.is_some_and(|wanted| wanted != etag || self.settings.fail_if_match) {
            return Err(refuse(412, "conditionNotMet"));
        }
        match request.query("uploadType") {
            Some("media") => self.store(id, request, &Value::Null, request.body.to_vec())?,
            Some("multipart") => {
                let (metadata, content) = split_multipart(request).ok_or_else(|| refuse(400, "badContent"))?;
                self.store(id, request, &metadata, content.to_vec())?;
            }
            // The condition is checked only here, as nothing says that Drive checks it again at the end.
            Some("resumable") => {
                let session = random_id("");
                let mut address =
                    url::Url::parse(&format!("{}{}", self.url, request.path)).map_err(|_| refuse(400, "invalid"))?;
                address.query_pairs_mut().extend_pairs(&request.parameters).append_pair("upload_id", &session);
                self.sessions.insert(
                    session,
                    Session { id: id.into(), metadata: request.json(), received: Vec::new(), finished: false },
                );
                return Ok(Response::empty(200).with("location", address));
            }
            _ => return Err(refuse(400, "invalid")),
        }
        self.describe(id, request)
    }

    pub(crate) fn resume(&mut self, request: &Request) -> Answer {
        let session = self
            .sessions
            .get_mut(request.query("upload_id").unwrap_or_default())
            .ok_or_else(|| refuse(404, "notFound"))?;
        let range = request.header("content-range").and_then(|range| range.strip_prefix("bytes ")?.split_once('/'));
        let (span, total) = range
            .and_then(|(span, total)| Some((span, total.parse::<usize>().ok()?)))
            .ok_or_else(|| refuse(400, "invalid"))?;
        let id = session.id.clone();
        if span != "*" && !session.finished {
            let (start, end) = (session.received.len(), session.received.len() + request.body.len());
            if span != format!("{start}-{}", end.saturating_sub(1))
                || end > total
                || (end < total && !request.body.len().is_multiple_of(CHUNK_UNIT))
            {
                return Err(refuse(400, "invalid"));
            }
            session.received.extend(&request.body);
            if end == total {
                session.finished = true;
                let (metadata, content) = (session.metadata.take(), std::mem::take(&mut session.received));
                self.store(&id, request, &metadata, content)?;
                return self.describe(&id, request);
            }
        }
        match session.received.len() {
            _ if session.finished => self.describe(&id, request),
            0 => Ok(Response::empty(308)),
            length => Ok(Response::empty(308).with("range", format!("bytes=0-{}", length - 1))),
        }
    }

    /// Whoever writes, it is the owner's quota that is used.
    fn store(&mut self, id: &str, request: &Request, metadata: &Value, content: Vec<u8>) -> Answer<()> {
        let owner = self.files.get(id).ok_or_else(|| refuse(404, "notFound"))?.owner.clone();
        let used: usize = self
            .files
            .iter()
            .filter(|(other, file)| *other != id && file.owner == owner)
            .map(|(_, file)| file.content().len())
            .sum();
        if self.settings.quota.is_some_and(|quota| used + content.len() > quota) {
            return Err(refuse(403, "storageQuotaExceeded"));
        }
        let file = self.files.entry(id.into()).or_default();
        file.description = metadata["description"].as_str().unwrap_or(&file.description).into();
        let keeps_none = request.is_v2() && request.query("newRevision") == Some("false");
        file.old_revisions += u64::from(file.is_written && !keeps_none);
        file.is_written = true;
        file.set_content(content);
        Ok(())
    }
}
