//! Setting up a WebDAV or S3 server: the presets, the test, and changing or forgetting a login.

use coterie_content::view::settings::{self, STORAGE};
use coterie_device::place::Place;
use coterie_error::Error;
use coterie_storage::{Address, Cause, Kind, Step};
use coterie_sync::Progress;

use super::remotes::RemoteChoice;
use super::storage_logins::{self, StorageLogin};
use super::{relocation, rounds};
use crate::runtime::prelude::*;

#[derive(Clone, Copy, Serialize, TS, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum StorageKind {
    Webdav,
    S3,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct StoragePreset {
    pub name: &'static str,
    pub kind: StorageKind,
    /// The address, with capitals for what the person fills in.
    pub url: &'static str,
    /// Whether the region has to be asked for. Elsewhere the address gives it.
    pub asks_region: bool,
    pub hint: &'static str,
}

pub fn presets(_: &Call, _: Empty) -> Result<Vec<StoragePreset>> {
    use StorageKind::{S3, Webdav};
    let all = [
        (
            "Nextcloud",
            Webdav,
            "https://HOST/remote.php/dav/files/USER/FOLDER",
            false,
            "Use an app password, from Settings, Security. For a team, share the folder with each member.",
        ),
        (
            "Synology",
            Webdav,
            "https://HOST:5006/SHARED-FOLDER/FOLDER",
            false,
            "Install the WebDAV Server package, and turn on HTTPS. The address includes a shared folder.",
        ),
        ("Other WebDAV", Webdav, "https://HOST/FOLDER", false, "The folder is made if it is not there."),
        (
            "AWS",
            S3,
            "https://s3.REGION.amazonaws.com/BUCKET/FOLDER",
            false,
            "Make the bucket first. The key needs to list it, and to get, put and delete in it.",
        ),
        (
            "R2",
            S3,
            "https://ACCOUNT-ID.r2.cloudflarestorage.com/BUCKET/FOLDER",
            false,
            "Make the bucket first, and an API token that reads and writes its objects.",
        ),
        (
            "B2",
            S3,
            "https://s3.REGION.backblazeb2.com/BUCKET/FOLDER",
            false,
            "Use an application key, not the master key. Set the bucket to keep only the last version of a file.",
        ),
        (
            "MinIO",
            S3,
            "https://HOST:9000/BUCKET/FOLDER",
            true,
            "Make the bucket first. Give the port of the API, not of the console.",
        ),
        ("Other S3", S3, "https://HOST/BUCKET/FOLDER", true, "Make the bucket first."),
    ];
    Ok(all.map(|(name, kind, url, asks_region, hint)| StoragePreset { name, kind, url, asks_region, hint }).into())
}

#[derive(Clone, Copy, Serialize, TS, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum StorageFault {
    Address,
    Certificate,
    Password,
    Bucket,
    Region,
    Permission,
    SizeLimit,
    Server,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct StorageTest {
    pub ok: bool,
    /// What has been found to work, in words.
    pub passed: Vec<String>,
    pub wrong: Option<StorageFault>,
    pub problem: Option<Error>,
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct TestStorage {
    /// Without `webdav` or `s3`, the workspace's own server.
    #[serde(flatten)]
    pub remote: RemoteChoice,
    /// Does without the upload of 38 MB that finds a size limit.
    pub quick: Option<bool>,
}

pub fn test(call: &Call, args: TestStorage) -> Result<StorageTest> {
    let address = args.remote.address()?.map_or_else(|| own_address(call).map(|(address, _)| address), Ok)?;
    let steps = [
        (Step::Listing, "Reaching the folder", "The address and the password are right."),
        (Step::Writing, "Writing a small file", "Files can be written, read and deleted."),
        (Step::Size, "Writing a large file", "Large files are taken."),
    ];
    let (storage, mut passed) = (args.remote.login.try_at(call, &address), Vec::new());
    let storage = match storage {
        Err(error) if error.remedy.is_some() => {
            return Ok(StorageTest { ok: false, passed, wrong: Some(StorageFault::Address), problem: Some(error) });
        }
        storage => storage?,
    };
    for (step, doing, done) in steps.into_iter().filter(|(step, ..)| *step != Step::Size || args.quick != Some(true)) {
        call.report(doing, 0, None)?;
        let Err(fault) = storage.check(step) else {
            passed.push(done.into());
            continue;
        };
        let wrong = match fault.cause {
            Cause::Malformed | Cause::Address | Cause::PlainHttp => StorageFault::Address,
            Cause::Unreachable if step == Step::Listing => StorageFault::Address,
            Cause::Certificate(_) => StorageFault::Certificate,
            Cause::Password => StorageFault::Password,
            Cause::Bucket => StorageFault::Bucket,
            Cause::Region => StorageFault::Region,
            Cause::Permission => StorageFault::Permission,
            Cause::SizeLimit => StorageFault::SizeLimit,
            _ => StorageFault::Server,
        };
        return Ok(StorageTest { ok: false, passed, wrong: Some(wrong), problem: Some(fault.into()) });
    }
    Ok(StorageTest { ok: true, passed, wrong: None, problem: None })
}

#[derive(Serialize, TS, JsonSchema)]
pub struct StorageServer {
    pub kind: StorageKind,
    pub url: String,
    pub host: String,
    /// It is plain HTTP beyond this machine.
    pub exposed: bool,
}

impl From<&Address> for StorageServer {
    fn from(address: &Address) -> Self {
        let kind = if address.kind == Kind::S3 { StorageKind::S3 } else { StorageKind::Webdav };
        Self { kind, url: address.shown(), host: address.host(), exposed: address.is_exposed() }
    }
}

/// The server that the workspace has moved to, or else is on. True if this device has yet to follow.
fn own_address(call: &Call) -> Result<(Address, bool)> {
    let space = call.space()?;
    match (relocation::unfollowed_move(space)?, rounds::place(space)?) {
        (Some(Place::Storage(address)), _) => Ok((address, true)),
        (_, Some(Place::Storage(address))) => Ok((address, false)),
        _ => Err(ErrorCode::Invalid.because("This workspace is not on a WebDAV or S3 server.")),
    }
}

#[derive(Serialize, TS, JsonSchema)]
pub struct StorageStatus {
    #[serde(flatten)]
    pub server: StorageServer,
    /// The workspace has moved there, and this device needs a login to follow.
    pub moved: bool,
}

pub fn status(call: &Call, _: Empty) -> Result<Option<StorageStatus>> {
    call.space()?;
    Ok(own_address(call).ok().map(|(address, moved)| StorageStatus { server: (&address).into(), moved }))
}

#[derive(Deserialize, TS, JsonSchema)]
pub struct StorageSignIn {
    /// As the person was shown it. A move may arrive while they type, and the password is not for that server.
    pub host: String,
    #[serde(flatten)]
    pub login: StorageLogin,
}

pub fn sign_in(call: &Call, args: StorageSignIn) -> Result<Outcome> {
    let (space, (wanted, _)) = (call.space()?, own_address(call)?);
    let present = rounds::place(space)?.and_then(|place| if let Place::Storage(it) = place { Some(it) } else { None });
    let address =
        [wanted.clone()].into_iter().chain(present).find(|it| it.host().eq_ignore_ascii_case(args.host.trim()));
    let message =
        format!("This workspace's files are on {}, not on {}. No password was sent.", wanted.host(), args.host);
    let address = address.ok_or_else(|| ErrorCode::Conflict.because(message))?;
    args.login.sign_in(call, &address, false)?;
    // The old remote may be gone, and then no sync would get as far as following.
    if super::remotes::holds(&Place::Storage(address.clone()), call.app, space.entry.id)? && address == wanted {
        relocation::move_to(space, Place::Storage(address))?;
    }
    Ok(Outcome { pending: false, warnings: rounds::sync_fully(space, call)?.report.warnings })
}

pub fn list(call: &Call, _: Empty) -> Result<Vec<StorageServer>> {
    Ok(storage_logins::all(&*call.personal()?)?.iter().map(|it| (&it.address).into()).collect())
}

#[derive(Deserialize, TS, JsonSchema)]
pub struct ForgetStorage {
    pub url: String,
}

pub fn forget(call: &Call, args: ForgetStorage) -> Result<Empty> {
    let (personal, url) = (call.personal()?, Address::new(Kind::WebDav, &args.url, None)?.shown());
    let is_kept = storage_logins::all(&personal)?.iter().any(|it| it.address.shown() == url);
    ErrorCode::NotFound.unless(is_kept, "No login is kept for that address (`coterie storage list` shows them).")?;
    settings::erase(&personal, STORAGE, &url).map(|()| Empty {})
}
