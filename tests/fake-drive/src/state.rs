//! Everything that the fake remembers.

use std::collections::{BTreeMap, BTreeSet};

use md5::{Digest, Md5};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::Settings;
use crate::oauth::{Caller, Code};
use crate::uploads::Session;
use crate::wire::{Request, Response};

pub const FOLDER: &str = "application/vnd.google-apps.folder";
pub const APP_DATA: &str = "appDataFolder";
pub const ANYONE: &str = "anyoneWithLink";

/// An error in place of the next few requests that match.
#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Fault {
    /// Empty for any.
    pub method: String,
    pub path_contains: String,
    /// Matching requests to let through first.
    pub skip: u32,
    pub times: u32,
    /// With `after_doing_it`, 200 cuts the answer short instead.
    pub status: u16,
    pub reason: String,
    /// The request takes effect, and only its answer is lost.
    pub after_doing_it: bool,
}

impl Fault {
    pub(crate) fn strikes(&mut self, request: &Request) -> bool {
        let target = format!(
            "{}?{}",
            request.path,
            request.parameters.iter().map(|(name, value)| format!("{name}={value}&")).collect::<String>()
        );
        if self.times == 0
            || !target.contains(&self.path_contains)
            || !(self.method.is_empty() || self.method == request.method)
        {
            return false;
        }
        let strikes = self.skip == 0;
        *if strikes { &mut self.times } else { &mut self.skip } -= 1;
        strikes
    }
}

#[derive(Clone, Debug, Serialize)]
pub struct Logged {
    pub method: String,
    pub path: String,
    pub query: BTreeMap<String, String>,
    /// The JSON that it carried, if any.
    pub body: Value,
    pub bytes_in: usize,
    pub bytes_out: usize,
    pub status: u16,
}

impl Logged {
    pub(crate) fn new(request: &Request, response: &Response) -> Self {
        Self {
            method: request.method.clone(),
            path: request.path.clone(),
            query: request.parameters.clone(),
            body: crate::uploads::split_multipart(request).map_or_else(|| request.json(), |(metadata, _)| metadata),
            bytes_in: request.body.len(),
            bytes_out: response.body.len(),
            status: response.status,
        }
    }
}

#[derive(Clone, Default)]
pub struct File {
    pub name: String,
    pub media_type: String,
    pub description: String,
    pub parent: Option<String>,
    pub owner: String,
    pub pending_owner: Option<String>,
    pub trashed: bool,
    /// Roles given on this very file, by address or [`ANYONE`].
    pub permissions: BTreeMap<String, String>,
    /// The accounts and clients that made or picked it.
    pub grants: BTreeSet<(String, String)>,
    /// Made while listings were lagging.
    pub(crate) is_new: bool,
    /// Earlier contents that Drive still holds.
    pub old_revisions: u64,
    pub(crate) is_written: bool,
    pub(crate) resource_key: Option<String>,
    pub(crate) version: u64,
    revision: u64,
    content: Vec<u8>,
    md5: String,
}

impl File {
    pub fn content(&self) -> &[u8] {
        &self.content
    }

    pub fn set_content(&mut self, content: Vec<u8>) {
        (self.md5, self.content) = (hex::encode(Md5::digest(&content)), content);
        (self.version, self.revision) = (self.version + 1, self.revision + 1);
    }

    pub(crate) fn etag(&self) -> String {
        format!("\"{}\"", self.version)
    }

    fn of_content(&self, value: impl ToString) -> Option<String> {
        (self.media_type != FOLDER).then(|| value.to_string())
    }

    pub(crate) fn as_v3(&self, id: &str) -> Value {
        json!({
            "kind": "drive#file", "id": id, "name": self.name, "mimeType": self.media_type, "description": self.description,
            "parents": Vec::from_iter(&self.parent), "trashed": self.trashed, "version": self.version.to_string(),
            "resourceKey": self.resource_key, "owners": [{"emailAddress": self.owner}], "headRevisionId": self.of_content(self.revision),
            "md5Checksum": self.of_content(&self.md5), "size": self.of_content(self.content.len()),
        })
    }

    pub(crate) fn as_v2(&self, id: &str) -> Value {
        json!({
            "kind": "drive#file", "id": id, "etag": self.etag(), "title": self.name, "mimeType": self.media_type,
            "description": self.description, "labels": {"trashed": self.trashed}, "version": self.version.to_string(),
            "headRevisionId": self.of_content(self.revision), "md5Checksum": self.of_content(&self.md5),
            "fileSize": self.of_content(self.content.len()),
        })
    }
}

#[derive(Default)]
pub struct State {
    pub settings: Settings,
    pub faults: Vec<Fault>,
    pub requests: Vec<Logged>,
    /// The address of each notification that has been sent.
    pub mails: Vec<String>,
    pub files: BTreeMap<String, File>,
    pub(crate) url: String,
    pub(crate) unused_ids: BTreeSet<String>,
    pub(crate) codes: BTreeMap<String, Code>,
    pub(crate) access_tokens: BTreeMap<String, Caller>,
    pub(crate) refresh_tokens: BTreeMap<String, Caller>,
    pub(crate) sessions: BTreeMap<String, Session>,
}

impl State {
    /// As after an hour.
    pub fn expire_access_tokens(&mut self) {
        self.access_tokens.clear();
    }

    /// As after a week, for a client that is in testing.
    pub fn expire_refresh_tokens(&mut self) {
        self.access_tokens.clear();
        self.refresh_tokens.clear();
    }
}

pub(crate) fn random_id(prefix: &str) -> String {
    prefix.chars().chain(std::iter::repeat_with(fastrand::alphanumeric).take(32)).collect()
}
