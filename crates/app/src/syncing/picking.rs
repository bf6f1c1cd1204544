//! Google's Picker, through which an account is given a workspace's files, and the way on when it shows none.

use coterie_drive::{DRIVE_FILE, Location, Pick, Session, plain_address};
use coterie_error::Error;

use super::google_sign_in::{passing_session, signed_in};
use crate::runtime::prelude::*;

const REPLY: &str = "coterie-reply:";

/// What someone whose Picker is empty sends to an admin.
pub struct Reply {
    /// Names an invitation, or a member.
    pub of: String,
    pub email: String,
}

impl Reply {
    fn encode(&self) -> String {
        format!("{REPLY}{}:{}", self.of, self.email)
    }

    /// Reads one among other words.
    pub fn decode(text: &str) -> Result<Self> {
        let not_one =
            || ErrorCode::Invalid.because(format!("That is not a reply from Coterie. One begins with {REPLY}"));
        let (of, rest) = text.split_once(REPLY).and_then(|(_, rest)| rest.split_once(':')).ok_or_else(not_one)?;
        let email = rest.split_whitespace().next().map(|word| word.trim_end_matches(|c: char| !c.is_alphanumeric()));
        Ok(Self { of: of.trim().to_lowercase(), email: input::email(email)?.ok_or_else(not_one)? })
    }
}

/// `None` if it was cancelled in the browser, which may be all that an empty one allows.
fn try_picking(call: &Call, session: &Session, email: &str, what: Pick) -> Result<Option<Vec<String>>> {
    let (picked, tokens) = match coterie_drive::pick(&session.endpoints, &session.client, call, email, what) {
        Err(coterie_drive::Error::Cancelled) if !call.is_cancelled() => return Ok(None),
        picked => picked?,
    };
    let used = passing_session(call, &session.client, tokens)?.email()?;
    let message =
        format!("The files were picked as {used}, but Coterie is signed in as {email}. Try again, and choose {email}.");
    ErrorCode::PickerWrongAccount.unless(used == email, message)?;
    Ok(Some(picked))
}

fn closed() -> Error {
    ErrorCode::Cancelled.because("Google's file picker was closed before anything was picked. Try again.")
}

pub fn pick(call: &Call, session: &Session, email: &str, what: Pick) -> Result<Vec<String>> {
    try_picking(call, session, email, what)?.ok_or_else(closed)
}

pub enum Picker<'a> {
    /// What the link says.
    Invited { id: String, email: Option<&'a str>, expires: Option<i64> },
    /// With a link that only says where the files are.
    Following { member: Option<String> },
    /// They are offered all the files, even those that they have.
    Again { member: String },
}

/// A closed link's files are unshared, so the log that would say why nothing is shown cannot be read.
fn nothing_picked(who: Picker, email: &str, was_cancelled: bool) -> Error {
    let (code, cause, of) = match who {
        Picker::Invited { email: Some(invited), id, .. } if plain_address(invited) != plain_address(email) => (
            ErrorCode::PickerIncomplete,
            format!(
                "the invitation has been withdrawn, or is for {invited} alone: sign in with that (`coterie drive login --for-link --email`)"
            ),
            Some(id),
        ),
        Picker::Invited { id, .. } => (
            if was_cancelled { ErrorCode::PickerIncomplete } else { ErrorCode::LinkRevoked },
            format!("the link has been revoked or used up, or the files have yet to be shared with {email}"),
            Some(id),
        ),
        Picker::Following { member } => {
            (ErrorCode::PickerIncomplete, format!("they are not shared with {email}"), member)
        }
        Picker::Again { member } => {
            (ErrorCode::PickerIncomplete, format!("they are not shared with {email}"), Some(member))
        }
    };
    let reply = of.map(|of| Reply { of, email: email.into() }.encode());
    let way_on = reply.as_ref().map(|reply| {
        format!(" To go on as {email}, send an admin this reply, and try again once they have shared them: {reply}")
    });
    let message = format!(
        "None of the workspace's files were picked. If Google showed none, {cause}.{}",
        way_on.unwrap_or_default()
    );
    Error { reply, ..code.because(message) }
}

/// Makes sure that this account can open all the files, through the Picker unless it already can. The folder is
/// offered too, since an admin needs it to unshare.
pub fn pick_files(call: &Call, location: &Location, who: Picker) -> Result<()> {
    location.check()?;
    let (hint, expires) =
        if let Picker::Invited { email, expires, .. } = who { (email, expires) } else { (None, None) };
    let (session, email) = signed_in(call, &location.client, DRIVE_FILE, hint)?;
    let (unseen, is_again) = (location.unseen(&session, &[])?, matches!(who, Picker::Again { .. }));
    if unseen.is_empty() && !is_again {
        return Ok(());
    }
    ErrorCode::LinkExpired
        .unless(expires.is_none_or(|at| at > coterie_store::now()), "This link has expired. Ask for a new one.")?;
    let files = location.files.iter().filter(|(name, _)| is_again || unseen.contains(&name.as_str()));
    let ids: Vec<String> = files.map(|(_, id)| id).chain(&location.folder).cloned().collect();
    match try_picking(call, &session, &email, Pick::Only(&ids))? {
        None if unseen.is_empty() => Err(closed()),
        Some(picked) if !picked.is_empty() || unseen.is_empty() => require_all(&location.unseen(&session, &picked)?),
        picked => Err(nothing_picked(who, &email, picked.is_none())),
    }
}

pub fn require_all(unseen: &[&str]) -> Result<()> {
    let message = format!(
        "Some of the workspace's files were not picked: {}. Try again, and select them all.",
        unseen.join(", ")
    );
    ErrorCode::PickerIncomplete.unless(unseen.is_empty(), message)
}

/// How a reply names a member.
pub fn short_id_of(member: &coterie_keys::Signer) -> String {
    hex::encode(&member.0[..8])
}
