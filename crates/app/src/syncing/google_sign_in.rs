//! This device's Google sign-ins, one for each OAuth client, and the browser that they go through.

use std::collections::BTreeMap;
use std::process::{Command, Stdio};
use std::sync::Arc;

use coterie_drive::{Browser, Client, DRIVE_FILE, Endpoints, Location, Pick, Session, Tokens};
use coterie_sync::Progress;
use serde::{Deserialize, Serialize};

use crate::error::{ErrorCode, Result};
use crate::runtime::app::App;
use crate::runtime::call::Call;
use crate::sharing::link_format::Offer;

pub const SIGN_INS: &str = "google_sign_ins";
pub const CLIENT: &str = "google_client";

#[derive(Clone, Serialize, Deserialize)]
pub struct SignIn {
    pub email: String,
    pub tokens: Tokens,
}

pub type SignIns = BTreeMap<String, SignIn>;

impl App {
    pub(crate) fn open_browser(&self, url: &str) -> std::io::Result<()> {
        let Some(mut words) =
            self.config.browser.as_deref().map(|command| shlex::split(command).unwrap_or_default().into_iter())
        else {
            return open::that_detached(url);
        };
        let mut child = Command::new(words.next().unwrap_or_default())
            .args(words)
            .arg(url)
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .spawn()?;
        std::thread::spawn(move || child.wait());
        Ok(())
    }

    fn endpoints(&self) -> Result<Endpoints> {
        Ok(self.config.google_url.as_deref().map_or(Ok(Endpoints::google()), Endpoints::on_loopback)?)
    }

    /// The client for workspaces that this person creates.
    pub(crate) fn own_client(&self) -> Result<Client> {
        let given = self.config.google_client.clone().map(|(id, secret)| Client { id, secret });
        given.or(self.account()?.device.get(CLIENT)?).or_else(Client::built_in).ok_or_else(|| {
            ErrorCode::GoogleClientNeeded.because(
                "Coterie needs a Google client before it can use Drive. Give it the file from Google's console \
                 (`coterie drive client FILE`), or use a folder that Drive for desktop already syncs.",
            )
        })
    }

    pub(crate) fn sign_ins(&self) -> Result<SignIns> {
        self.account()?.device.get(SIGN_INS)
    }

    /// The signed-in session for a client, and its address.
    pub(crate) fn google(&self, client: &Client) -> Result<(Session, String)> {
        let not_signed_in =
            || ErrorCode::GoogleSignInNeeded.because("Sign in to Google first (`coterie drive login`).");
        let SignIn { email, tokens } = self.sign_ins()?.remove(&client.id).ok_or_else(not_signed_in)?;
        let (device, id, address) = (Arc::clone(&self.account()?.device), client.id.clone(), email.clone());
        let session = Session::new(self.endpoints()?, client.clone(), tokens, move |tokens| {
            // Failing to save a refreshed token only means refreshing it again next time.
            let _: Result<()> = device.update(SIGN_INS, |all: &mut SignIns| {
                all.get_mut(&id).filter(|it| it.email == address).into_iter().for_each(|it| it.tokens = tokens.clone());
                Ok(())
            });
        });
        Ok((session, email))
    }
}

impl Browser for Call<'_> {
    fn open(&self, url: &str) -> coterie_drive::Result<()> {
        self.report("Waiting for you in the browser", 0, None).or(Err(coterie_drive::Error::Cancelled))?;
        self.app.open_browser(url).map_err(|error| {
            coterie_drive::Error::Invalid(format!(
                "The browser could not be opened: {error}. Set COTERIE_BROWSER to a command that opens one."
            ))
        })
    }

    fn cancelled(&self) -> bool {
        self.is_cancelled()
    }
}

impl Call<'_> {
    fn address_of(&self, client: &Client, tokens: Tokens) -> Result<String> {
        Ok(Session::new(self.app.endpoints()?, client.clone(), tokens, |_| {}).email()?)
    }

    pub fn sign_in(&self, client: &Client, hint: Option<&str>) -> Result<String> {
        let known = self.app.sign_ins()?.into_values().next().map(|other| other.email);
        let tokens = coterie_drive::sign_in(&self.app.endpoints()?, client, self, hint.or(known.as_deref()))?;
        tokens.require(DRIVE_FILE)?;
        let email = self.address_of(client, tokens.clone())?;
        self.account()?.device.update(SIGN_INS, |all: &mut SignIns| {
            all.insert(client.id.clone(), SignIn { email: email.clone(), tokens });
            Ok(email)
        })
    }

    /// A session that has this scope, signing in first, or again, if need be.
    pub fn signed_in(&self, client: &Client, scope: &str, hint: Option<&str>) -> Result<(Session, String)> {
        let usable = |(session, _): &(Session, String)| {
            session.require(scope).is_ok() && session.email() != Err(coterie_drive::Error::SignInNeeded)
        };
        let present = self.app.google(client).ok();
        let hint = present.as_ref().map(|(_, email)| email.clone()).or(hint.map(String::from));
        if let Some(present) = present.filter(usable) {
            return Ok(present);
        }
        self.sign_in(client, hint.as_deref())?;
        let (session, email) = self.app.google(client)?;
        session.require(scope)?;
        Ok((session, email))
    }

    pub fn pick(&self, session: &Session, email: &str, what: Pick) -> Result<Vec<String>> {
        let (picked, tokens) = coterie_drive::pick(&session.endpoints, &session.client, self, email, what).map_err(
            |error| match error {
                coterie_drive::Error::Cancelled => ErrorCode::Cancelled
                    .because("Google's file picker was closed before anything was picked. Try again."),
                other => other.into(),
            },
        )?;
        let used = self.address_of(&session.client, tokens)?;
        let message = format!(
            "The files were picked as {used}, but Coterie is signed in as {email}. Try again, and choose {email}."
        );
        ErrorCode::PickerWrongAccount.unless(used == email, message)?;
        Ok(picked)
    }

    /// Makes sure that this account can open all the files, through the Picker unless it already can. The folder is
    /// offered too, since an admin needs it to unshare.
    pub fn pick_files(&self, location: &Location, offer: Option<&Offer>, even_if_seen: bool) -> Result<()> {
        let hint = offer.and_then(|offer| offer.email.as_deref());
        location.check()?;
        let (session, email) = self.signed_in(&location.client, DRIVE_FILE, hint)?;
        let unseen = location.unseen(&session)?;
        if unseen.is_empty() && !even_if_seen {
            return Ok(());
        }
        let ids: Vec<String> =
            unseen.iter().filter_map(|name| location.files.get(*name)).chain(&location.folder).cloned().collect();
        let picked = self.pick(&session, &email, Pick::Only(&ids))?;
        if let Some(offer) = offer.filter(|_| picked.is_empty()) {
            // A closed link's files are unshared, so the log that would say why cannot be read.
            ErrorCode::LinkExpired.unless(
                offer.expires.is_none_or(|at| at > coterie_store::now()),
                "This link has expired. Ask for a new one.",
            )?;
            let message = "Google shows none of the workspace's files, so this link has been revoked or used up. Ask for a new one.";
            ErrorCode::LinkRevoked.unless(hint.is_some_and(|invited| invited != email), message)?;
        }
        require_all_picked(&location.unseen(&session)?, picked.is_empty(), &email)
    }
}

pub fn require_all_picked(unseen: &[&str], picked_nothing: bool, email: &str) -> Result<()> {
    match unseen {
        [] => Ok(()),
        _ if picked_nothing => Err(ErrorCode::PickerIncomplete.because(format!(
            "None of the workspace's files were picked. If Google showed none, they are not shared with {email}: \
             sign in with the address that was invited, or ask for an invitation to this one."
        ))),
        _ => Err(ErrorCode::PickerIncomplete.because(format!(
            "Some of the workspace's files were not picked: {}. Try again, and select them all.",
            unseen.join(", ")
        ))),
    }
}
