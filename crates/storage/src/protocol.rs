//! What a remote needs of WebDAV or S3.

use std::path::Path;

use coterie_sync::RemoteFile;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use reqwest::blocking::Response;
use url::Url;

use crate::transport::Transport;
use crate::{Login, Result};

pub const MOST_PAGES: usize = 10_000;
const IN_A_PATH: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~').remove(b'/');

pub trait Protocol: Send + Sync {
    fn transport(&self) -> &Transport;

    /// The files directly in the folder, from every page.
    fn list(&self) -> Result<Vec<RemoteFile>>;

    /// Makes the folder, where folders have to be made.
    fn make_folder(&self) -> Result<()>;

    /// An answer with the file's bytes, or one of 404, 416 and 423. `range` is a header's value.
    fn get(&self, name: &str, range: Option<String>) -> Result<Response>;

    /// Gives the file as the next listing will.
    fn put(&self, name: &str, from: &Path, size: u64) -> Result<RemoteFile>;

    /// Succeeds for a file that is gone.
    fn delete(&self, name: &str) -> Result<()>;

    /// The login, with what has been learnt of how the server takes it.
    fn login(&self) -> Login;
}

pub fn under(folder: &Url, path: &str) -> Url {
    let mut url = folder.clone();
    url.set_path(&format!("{}{}", folder.path(), utf8_percent_encode(path, IN_A_PATH)));
    url
}
