//! WebDAV, with basic or digest authentication.

use std::collections::HashSet;
use std::path::Path;

use base64::prelude::{BASE64_STANDARD, Engine};
use coterie_sync::RemoteFile;
use http_auth::{DigestClient, PasswordClient, PasswordParams};
use parking_lot::Mutex;
use reqwest::Method;
use reqwest::blocking::Response;
use url::{Position, Url};

use crate::listings::{self, DavEntry, Unread};
use crate::login::Basic;
use crate::pace::now;
use crate::protocol::{MOST_PAGES, Protocol, under};
use crate::transport::{Body, Headers, Transport, header, time_in};
use crate::{Cause, Fault, Login, Result};

const PROPERTIES: &str = r#"<?xml version="1.0" encoding="utf-8"?><propfind xmlns="DAV:"><prop><resourcetype/><getcontentlength/><getlastmodified/><getetag/></prop></propfind>"#;
/// Some servers keep an upload that was cut under its name, so a long one takes its real name only once it is whole.
const UNFINISHED: &str = ".coterie-part";
const LONG_UPLOAD_BYTES: u64 = 1 << 20;
const ABANDONED_AFTER_MS: i64 = 86_400_000;
const MOST_ROUNDS: usize = 6;
const MOST_NEW_FOLDERS: u32 = 3;

/// Its entries, the next page, and the server's time.
type Page = (Vec<DavEntry>, Option<Url>, i64);

enum Scheme {
    Unknown,
    Basic(Basic),
    Digest(DigestClient),
}

pub struct WebDav {
    transport: Transport,
    folder: Url,
    login: Login,
    scheme: Mutex<Scheme>,
}

fn method(name: &'static str) -> Method {
    Method::from_bytes(name.as_bytes()).expect("it is a word")
}

/// The target of `Link: <…>; rel="next"`.
fn next_page(response: &Response) -> Option<&str> {
    let links = response.headers().get_all("link").iter().filter_map(|value| value.to_str().ok());
    let mut links = links.flat_map(|value| value.split('<').filter_map(|link| link.split_once('>')));
    links.find(|(_, about)| about.to_lowercase().replace(['"', ' '], "").contains("rel=next")).map(|(url, _)| url)
}

impl WebDav {
    pub fn new(transport: Transport, folder: Url, login: Login) -> Self {
        Self { transport, folder, scheme: Mutex::new(login.basic.map_or(Scheme::Unknown, Scheme::Basic)), login }
    }

    fn authorization(&self, method: &Method, url: &Url) -> Option<String> {
        let (username, password) = (&*self.login.user, &*self.login.secret);
        let basic = |bytes: Vec<u8>| Some(format!("Basic {}", BASE64_STANDARD.encode(bytes)));
        match &mut *self.scheme.lock() {
            Scheme::Unknown => None,
            Scheme::Basic(Basic::Utf8) => basic(format!("{username}:{password}").into()),
            Scheme::Basic(Basic::Latin1) => basic(format!("{username}:{password}").chars().map(|c| c as u8).collect()),
            Scheme::Digest(digest) => {
                let (uri, method) = (&url[Position::BeforePath..], method.as_str());
                digest.respond(&PasswordParams { username, password, uri, method, body: None }).ok()
            }
        }
    }

    /// Takes up the server's challenge. False if there is nothing left to try.
    fn rise_to(&self, response: &Response, refusals: usize) -> bool {
        let challenges = response.headers().get_all("www-authenticate").iter();
        let challenges: Vec<String> =
            challenges.map(|it| String::from_utf8_lossy(it.as_bytes()).replace(|c: char| !c.is_ascii(), "?")).collect();
        let client = challenges.iter().fold(PasswordClient::builder(), |builder, it| builder.challenges(it)).build();
        let (mut scheme, both) = (self.scheme.lock(), format!("{}{}", self.login.user, self.login.secret));
        let has_latin1 = !both.is_ascii() && both.chars().all(|c| u32::from(c) < 256);
        *scheme = match (client, &*scheme) {
            _ if both.is_empty() => return false,
            (Ok(PasswordClient::Digest(digest)), _) if refusals == 1 || digest.stale() => Scheme::Digest(digest),
            (Ok(PasswordClient::Digest(_)), _) => return false,
            (_, Scheme::Basic(Basic::Utf8)) if has_latin1 => Scheme::Basic(Basic::Latin1),
            (_, Scheme::Basic(_)) => return false,
            _ => Scheme::Basic(Basic::Utf8),
        };
        true
    }

    /// Answers challenges, and follows redirects on the same server.
    fn send(&self, verb: &'static str, url: &Url, headers: &Headers, body: Body) -> Result<Response> {
        let (method, mut url, mut refusals) = (method(verb), url.clone(), 0);
        for _ in 0..MOST_ROUNDS {
            let prepare = || {
                let authorization = self.authorization(&method, &url).map(|value| ("authorization", value));
                Ok((url.clone(), headers.iter().cloned().chain(authorization).collect()))
            };
            let response = self.transport.send(&method, body, &prepare)?;
            match response.status().as_u16() {
                401 => {
                    refusals += 1;
                    if !self.rise_to(&response, refusals) {
                        return Err(self.wrong_password());
                    }
                }
                301 | 302 | 303 | 307 | 308 => {
                    url = self.on_this_server(&url, header(&response, "location").unwrap_or_default())?
                }
                _ => return Ok(response),
            }
        }
        Err(if refusals > 1 { self.wrong_password() } else { self.not_webdav() })
    }

    fn on_this_server(&self, from: &Url, target: &str) -> Result<Url> {
        let url = from.join(target).map_err(|_| self.not_webdav())?;
        if self.transport.is_own(&url) {
            return Ok(url);
        }
        let (host, other) = (&self.transport.host, url.origin().ascii_serialization());
        Err(Cause::Address.because(format!("{host} redirects to {other}, and your password is not sent there. If the files are there, give that address.")))
    }

    fn wrong_password(&self) -> Fault {
        let host = &self.transport.host;
        self.transport.pace.rest(now());
        Cause::Password.because(match self.login.user.is_empty() {
            true => format!("{host} needs a user and a password (`--user USER --secret-stdin`)."),
            false => format!(
                "{host} refused the user or the password. An account with a second factor needs an app password."
            ),
        })
    }

    fn not_webdav(&self) -> Fault {
        Cause::Address.because(format!(
            "That address on {} is not a WebDAV folder. The one in the browser's bar is usually another.",
            self.transport.host
        ))
    }

    /// `None` if it is not there.
    fn describe(&self, url: &Url, depth: &str) -> Result<Option<Page>> {
        let response = self.send("PROPFIND", url, &vec![("depth", depth.into())], Body::Xml(PROPERTIES))?;
        match response.status().as_u16() {
            200 | 207 => {}
            404 | 409 | 410 => return Ok(None),
            400 | 405 | 501 => return Err(self.not_webdav()),
            _ => return Err(self.transport.refusal(response.status())),
        }
        let next = next_page(&response).map(|next| self.on_this_server(url, next)).transpose()?;
        let time = header(&response, "date").and_then(time_in).unwrap_or_default();
        match listings::webdav(&self.transport.text(response)?) {
            Ok(entries) => Ok(Some((entries, next, time))),
            Err(Unread::Foreign) => Err(self.not_webdav()),
            Err(Unread::Partial) => Err(self.transport.cut_short()),
        }
    }

    fn stat(&self, name: &str) -> Result<Option<RemoteFile>> {
        Ok(self
            .describe(&under(&self.folder, name), "0")?
            .and_then(|(mut entries, ..)| entries.pop())
            .map(|it| it.file))
    }

    fn no_folder(&self) -> Fault {
        Cause::Address.because(format!(
            "There is no folder at {}. Check the address. On a NAS it includes a shared folder. If the folder was deleted, connect to it again.",
            self.folder
        ))
    }

    fn make(&self, folder: &Url, room: u32) -> Result<()> {
        if self.describe(folder, "0")?.is_some() {
            return Ok(());
        }
        if room == 0 || folder.path() == "/" {
            return Err(self.no_folder());
        }
        self.make(&folder.join("..").map_err(|_| self.no_folder())?, room - 1).map_err(|fault| match fault.cause {
            Cause::Address | Cause::Permission => self.no_folder(),
            _ => fault,
        })?;
        self.send("MKCOL", folder, &Vec::new(), Body::None)?;
        // Servers differ in what they answer, so the folder is looked for.
        self.describe(folder, "0")?.map(drop).ok_or_else(|| self.no_folder())
    }

    /// False if the name is locked.
    fn write(&self, name: &str, from: &Path, size: u64) -> Result<bool> {
        let headers = vec![("content-type", "application/octet-stream".into())];
        let status = self.send("PUT", &under(&self.folder, name), &headers, Body::File(from, size))?.status();
        match status.as_u16() {
            200..300 | 423 => Ok(status.is_success()),
            404 | 409 => Err(self.no_folder()),
            405 => Err(self.transport.refusal(reqwest::StatusCode::FORBIDDEN)),
            _ => Err(self.transport.refusal(status)),
        }
    }

    /// False if that cannot be done here, and the file has to be written under its name.
    fn write_and_rename(&self, name: &str, from: &Path, size: u64) -> Result<bool> {
        let unfinished = format!("{name}{UNFINISHED}");
        // A challenge in the middle of a long upload breaks the connection, so any is met first.
        self.stat(&unfinished)?;
        let rename = || {
            let headers = vec![("destination", under(&self.folder, name).into()), ("overwrite", "F".into())];
            Result::Ok(
                self.send("MOVE", &under(&self.folder, &unfinished), &headers, Body::None)?.status().is_success(),
            )
        };
        let result = self.write(&unfinished, from, size).map(|is_written| is_written && rename().unwrap_or(false));
        if result != Ok(true) {
            self.delete(&unfinished).ok();
        }
        result
    }
}

impl Protocol for WebDav {
    fn transport(&self) -> &Transport {
        &self.transport
    }

    fn list(&self) -> Result<Vec<RemoteFile>> {
        let (mut files, mut page, mut seen) = (Vec::new(), Some(self.folder.clone()), HashSet::new());
        while let Some(url) = page {
            if !seen.insert(url.clone()) || seen.len() > MOST_PAGES {
                return Err(self.transport.cut_short());
            }
            let (entries, next, time) = self.describe(&url, "1")?.ok_or_else(|| self.no_folder())?;
            for DavEntry { file, modified } in entries {
                if !file.name.ends_with(UNFINISHED) {
                    files.push(file);
                } else if modified.is_some_and(|modified| time - modified > ABANDONED_AFTER_MS) {
                    self.delete(&file.name).ok();
                }
            }
            page = next;
        }
        Ok(files)
    }

    fn make_folder(&self) -> Result<()> {
        self.make(&self.folder, MOST_NEW_FOLDERS)
    }

    fn get(&self, name: &str, range: Option<String>) -> Result<Response> {
        let headers = Vec::from_iter(range.map(|range| ("range", range)));
        let response = self.send("GET", &under(&self.folder, name), &headers, Body::None)?;
        match response.status().as_u16() {
            200 | 206 | 404 | 416 | 423 => Ok(response),
            _ => Err(self.transport.refusal(response.status())),
        }
    }

    fn put(&self, name: &str, from: &Path, size: u64) -> Result<RemoteFile> {
        let (host, mut name) = (&self.transport.host, name.to_owned());
        let is_in_place = size >= LONG_UPLOAD_BYTES && self.write_and_rename(&name, from, size)?;
        if !is_in_place && !self.write(&name, from, size)? {
            // A lock can stick to one name for good, and any name will do.
            name = name.replacen('.', &format!("{}.", hex::encode(coterie_keys::random::<4>())), 1);
            if !self.write(&name, from, size)? {
                return Err(Cause::Busy.because(format!("The folder on {host} is locked.")));
            }
        }
        self.stat(&name)?.filter(|file| file.size == size).ok_or_else(|| {
            self.delete(&name).ok();
            Cause::Busy.because(format!("{host} did not keep all of a file that was sent to it."))
        })
    }

    fn delete(&self, name: &str) -> Result<()> {
        let status = self.send("DELETE", &under(&self.folder, name), &Vec::new(), Body::None)?.status();
        match status.as_u16() {
            200..300 | 404 | 410 => Ok(()),
            423 => Err(Cause::Busy.because(format!("A file on {} is locked.", self.transport.host))),
            _ => Err(self.transport.refusal(status)),
        }
    }

    fn login(&self) -> Login {
        let basic = if let Scheme::Basic(basic) = *self.scheme.lock() { Some(basic) } else { None };
        Login { basic, ..self.login.clone() }
    }
}
