//! Trying, on a real account, each behaviour of Drive that sync relies on.

use std::io::Write;

use crate::files::{APP_DATA_FOLDER, Metadata};
use crate::{APP_DATA, Error, Result, Session};

const NAME: &str = "Coterie check (safe to delete)";
/// Large enough to be sent as a resumable upload of several chunks.
const LARGE_BYTES: usize = 2 << 20;

/// It holds no address, id or secret, so that it can be passed on.
pub struct Check {
    pub name: &'static str,
    pub ok: bool,
    /// What was found, or what went wrong.
    pub detail: String,
}

/// Google's own messages may name people and files.
pub(crate) fn without_names(error: &Error) -> String {
    match error {
        Error::Refused { reason, .. } => format!("Google refused with {reason}."),
        other => other.to_string(),
    }
}

impl Check {
    pub(crate) fn of(name: &'static str, result: Result<String>) -> Self {
        Self { name, ok: result.is_ok(), detail: result.unwrap_or_else(|error| without_names(&error)) }
    }
}

pub(crate) fn expect(holds: bool, otherwise: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::Invalid(otherwise.into())) }
}

pub(crate) struct Trial<'a> {
    pub session: &'a Session,
    pub id: String,
    pub resource_key: Option<String>,
}

impl<'a> Trial<'a> {
    pub fn new(session: &'a Session, parent: Option<&str>, made: &mut Vec<String>) -> Result<Self> {
        let id = session.new_ids(1, parent.filter(|it| *it == APP_DATA_FOLDER).unwrap_or("drive"))?.remove(0);
        made.push(id.clone());
        let resource_key = session.create(&id, NAME, "application/octet-stream", parent)?;
        Ok(Self { session, id, resource_key })
    }

    pub fn write(&self, etag: Option<&str>, size: usize) -> Result<(Vec<u8>, Metadata)> {
        let content: Vec<u8> = std::iter::repeat_with(|| fastrand::u8(..)).take(size).collect();
        let mut file = tempfile::NamedTempFile::new()?;
        file.write_all(&content)?;
        Ok((content, self.session.replace_if(&self.id, etag, file.path(), Some("label"))?))
    }

    fn round_trip(&self, size: usize) -> Result<()> {
        let (content, written) = self.write(None, size)?;
        let (mut whole, mut part) = (Vec::new(), Vec::new());
        self.session.download(&self.id, None, &mut whole)?;
        expect(whole == content, "The file came back changed.")?;
        self.session.download(&self.id, Some((10, 20)), &mut part)?;
        expect(part == content[10..30], "Drive did not return the range that was asked for.")?;
        expect(
            written.description.ends_with(" label"),
            "Drive did not keep the description that went with the content.",
        )
    }

    fn keeps_no_revision(&self) -> Result<()> {
        let all = self.session.pages(&format!("/drive/v3/files/{}/revisions", self.id), &[], "revisions")?;
        expect(all.len() <= 2, "Drive keeps a revision for each write, so erased text lingers there, encrypted.")
    }

    /// Gives what Drive does instead, if anything.
    fn refuses_stale_write(&self, size: usize) -> Result<&'static str> {
        let stale = self.session.metadata(&self.id)?.etag;
        if let Err(Error::Changed) = self.write(Some(&stale), 100) {
            return Ok("Drive refused a condition that held. Sync then writes without one, and loses nothing.");
        }
        match self.write(Some(&stale), size) {
            Err(Error::Changed) => Ok(""),
            written => written.map(
                |_| "Drive took a write made against an old version. Sync still loses nothing, but takes more tries.",
            ),
        }
    }
}

/// Works on files of its own, and deletes them afterwards.
/// In a `survey`, what sync can do without is a finding and no failure.
pub fn check(session: &Session, survey: bool) -> Vec<Check> {
    let mut made = Vec::new();
    let file = Trial::new(session, None, &mut made);
    let file = || file.as_ref().map_err(Error::clone);
    let plain = |result: Result<()>| result.map(|()| String::new());
    let condition =
        |size| file()?.refuses_stale_write(size).and_then(|it| expect(survey || it.is_empty(), it).map(|()| it.into()));
    let app_data = |made| {
        session.require(APP_DATA).and_then(|()| Trial::new(session, Some(APP_DATA_FOLDER), made)?.round_trip(1000))
    };
    vec![
        Check::of("upload", plain(file().and_then(|file| file.round_trip(1000)))),
        Check::of("conditional write", condition(100)),
        Check::of("resumable upload", plain(file().and_then(|file| file.round_trip(LARGE_BYTES)))),
        Check::of("conditional resumable upload", condition(LARGE_BYTES)),
        Check::of("revisions", plain(file().and_then(Trial::keeps_no_revision))),
        Check::of("app data", plain(app_data(&mut made))),
        Check::of("clean-up", plain(made.iter().try_for_each(|id| session.delete(id)))),
    ]
}
