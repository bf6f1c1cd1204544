//! A folder on a server as a remote.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use coterie_sync::{Placement, Remote, RemoteError, RemoteFile};
use parking_lot::Mutex;

use crate::protocol::Protocol;
use crate::s3::S3;
use crate::transport::{Transport, header};
use crate::webdav::WebDav;
use crate::{Address, Cause, Fault, Kind, Login, Pace, Result};

/// Files are carried just after a sync, by its listing.
const LISTING_KEPT: Duration = Duration::from_secs(30);
/// So that a file which is too large is not sent in vain at every sync.
const LIMIT_KEPT: Duration = Duration::from_secs(600);
/// No server's limit is below this.
const LEAST_LIMIT_BYTES: u64 = 1_000_000;

struct Session {
    protocol: Box<dyn Protocol>,
    listing: Mutex<Option<(Instant, BTreeMap<String, RemoteFile>)>>,
    refused_size: Mutex<Option<(Instant, u64)>>,
}

/// Its clones share what has been learnt of the server.
#[derive(Clone)]
pub struct Storage(Arc<Session>);

impl Storage {
    /// It sends nothing yet.
    pub fn new(address: &Address, login: Login, pace: Arc<Pace>) -> Result<Self> {
        let transport = Transport::new(address, &login, pace)?;
        let protocol: Box<dyn Protocol> = match address.kind {
            Kind::WebDav => Box::new(WebDav::new(transport, address.url()?, login)),
            Kind::S3 => Box::new(S3::new(transport, address, login)?),
        };
        Ok(Self(Arc::new(Session { protocol, listing: Mutex::default(), refused_size: Mutex::default() })))
    }

    pub(crate) fn protocol(&self) -> &dyn Protocol {
        &*self.0.protocol
    }

    /// The login as it is to be kept.
    pub fn login(&self) -> Login {
        self.protocol().login()
    }

    fn change_listing(&self, change: impl FnOnce(&mut BTreeMap<String, RemoteFile>)) {
        if let Some((_, files)) = &mut *self.0.listing.lock() {
            change(files);
        }
    }

    /// Gives `to` up to `length` bytes from `offset`.
    pub(crate) fn copy_out(&self, file: &RemoteFile, offset: u64, length: u64, to: &mut dyn Write) -> Result<()> {
        let length = length.min(file.size.saturating_sub(offset));
        if length == 0 {
            return Ok(());
        }
        let range = (length < file.size).then(|| format!("bytes={offset}-{}", offset + length - 1));
        let mut response = self.protocol().get(&file.name, range)?;
        let is_range = header(&response, "content-range").is_some() || response.content_length() == Some(length);
        let skipped = match response.status().as_u16() {
            200 if !is_range => offset,
            200 | 206 => 0,
            416 => return Ok(()),
            _ => return Err(Cause::NotHere.because("The file is not there.")),
        };
        let cut_short = |_| self.protocol().transport().cut_short();
        io::copy(&mut (&mut response).take(skipped), &mut io::sink()).map_err(cut_short)?;
        let (mut rest, mut chunk) = (response.take(length), vec![0; length.min(1 << 18) as usize]);
        loop {
            match rest.read(&mut chunk).map_err(cut_short)? {
                0 => return Ok(()),
                count => to.write_all(&chunk[..count])?,
            }
        }
    }

    pub(crate) fn put(&self, name: &str, from: &Path) -> Result<RemoteFile> {
        let size = from.metadata()?.len();
        match self.protocol().put(name, from, size) {
            Err(fault) if fault.cause == Cause::SizeLimit => Err(self.too_large(size)),
            // A server that refuses a size may hang up while the file is still being sent, and so give no status.
            Err(fault)
                if fault.cause == Cause::Unreachable && size >= LEAST_LIMIT_BYTES && self.protocol().list().is_ok() =>
            {
                let host = &self.protocol().transport().host;
                let message = format!(
                    "{host} hangs up on a file of {} MB. It may have a size limit, or the connection is poor.",
                    size.div_ceil(1_000_000)
                );
                Err(Cause::SizeLimit.because(message))
            }
            result => result,
        }
    }

    fn too_large(&self, size: u64) -> Fault {
        let mut refused = self.0.refused_size.lock();
        *refused =
            refused.filter(|(at, least)| at.elapsed() < LIMIT_KEPT && *least <= size).or(Some((Instant::now(), size)));
        Cause::SizeLimit.because(format!(
            "{} refuses a file of {} MB. Raise the size limit of the server, or of the proxy in front of it.",
            self.protocol().transport().host,
            size.div_ceil(1_000_000)
        ))
    }
}

impl Remote for Storage {
    fn placement(&self) -> Placement {
        Placement::WriteOnce
    }

    fn list(&self) -> std::result::Result<Vec<RemoteFile>, RemoteError> {
        self.0.listing.lock().take();
        // Pages can overlap.
        let files: BTreeMap<_, _> = self.protocol().list()?.into_iter().map(|file| (file.name.clone(), file)).collect();
        let listed = files.values().cloned().collect();
        *self.0.listing.lock() = Some((Instant::now(), files));
        Ok(listed)
    }

    fn listed(&self) -> std::result::Result<Vec<RemoteFile>, RemoteError> {
        let kept = self.0.listing.lock().clone().filter(|(at, _)| at.elapsed() < LISTING_KEPT);
        kept.map_or_else(|| self.list(), |(_, files)| Ok(files.into_values().collect()))
    }

    fn require_gone(&self, name: &str) -> std::result::Result<(), RemoteError> {
        if self.protocol().get(name, Some("bytes=0-0".into()))?.status() == 404 {
            return Ok(());
        }
        self.0.listing.lock().take();
        let host = &self.protocol().transport().host;
        Err(RemoteError::Unavailable(format!(
            "{host} leaves files out of its listing, so nothing was sent. If this lasts, it limits how many it lists."
        )))
    }

    fn download(&self, file: &RemoteFile, to: &Path) -> std::result::Result<(), RemoteError> {
        Ok(self.copy_out(file, 0, file.size, &mut File::create(to).map_err(RemoteError::local)?)?)
    }

    fn read(&self, file: &RemoteFile, offset: u64, length: u64) -> std::result::Result<Vec<u8>, RemoteError> {
        let mut bytes = Vec::new();
        Ok(self.copy_out(file, offset, length, &mut bytes).map(|()| bytes)?)
    }

    fn upload(&self, name: &str, from: &Path, _label: Option<&str>) -> std::result::Result<RemoteFile, RemoteError> {
        let (size, refused) = (from.metadata().map_err(RemoteError::local)?.len(), *self.0.refused_size.lock());
        if refused.is_some_and(|(at, least)| at.elapsed() < LIMIT_KEPT && least <= size) {
            return Err(self.too_large(size).into());
        }
        let file = self.put(name, from)?;
        self.change_listing(|files| drop(files.insert(file.name.clone(), file.clone())));
        Ok(file)
    }

    fn remove(&self, name: &str) -> std::result::Result<(), RemoteError> {
        self.protocol().delete(name)?;
        self.change_listing(|files| drop(files.remove(name)));
        Ok(())
    }
}
