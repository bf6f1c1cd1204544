//! This device's Google sign-ins, one for each OAuth client, and the browser that they go through.

use std::sync::Arc;

use coterie_content::view::people::Card;
use coterie_device::place::Place;
use coterie_device::sign_ins::{CLIENT, SIGN_INS, SignIn, SignIns};
use coterie_drive::{Browser, Client, DRIVE_FILE, Endpoints, Location, Pick, Session, Tokens};
use coterie_sync::Progress;

use super::rounds;
use crate::runtime::app::App;
use crate::runtime::browser::open_browser;
use crate::runtime::prelude::*;

fn endpoints(app: &App) -> Result<Endpoints> {
    Ok(app.config.google_url.as_deref().map_or(Ok(Endpoints::google()), Endpoints::on_loopback)?)
}

/// The client for workspaces that this person creates.
pub fn own_client(app: &App) -> Result<Client> {
    let given = app.config.google_client.clone().map(|(id, secret)| Client { id, secret });
    given.or(app.account()?.device.get(CLIENT)?).or_else(Client::built_in).ok_or_else(|| {
        ErrorCode::GoogleClientNeeded.because(
            "Coterie needs a Google client before it can use Drive. Give it the file from Google's console \
             (`coterie drive client FILE`), or use a folder that Drive for desktop already syncs.",
        )
    })
}

pub fn sign_ins(app: &App) -> Result<SignIns> {
    app.account()?.device.get(SIGN_INS)
}

/// The signed-in session for a client, and its address.
pub fn session(app: &App, client: &Client) -> Result<(Session, String)> {
    let not_signed_in = || ErrorCode::GoogleSignInNeeded.because("Sign in to Google first (`coterie drive login`).");
    let SignIn { email, tokens } = sign_ins(app)?.remove(&client.id).ok_or_else(not_signed_in)?;
    let (device, id, address) = (Arc::clone(&app.account()?.device), client.id.clone(), email.clone());
    let session = Session::new(endpoints(app)?, client.clone(), tokens, move |tokens| {
        // Failing to save a refreshed token only means refreshing it again next time.
        let _: Result<()> = device.update(SIGN_INS, |all: &mut SignIns| {
            all.get_mut(&id).filter(|it| it.email == address).into_iter().for_each(|it| it.tokens = tokens.clone());
            Ok(())
        });
    });
    Ok((session, email))
}

impl Browser for Call<'_> {
    fn open(&self, url: &str) -> coterie_drive::Result<()> {
        self.report("Waiting for you in the browser", 0, None).or(Err(coterie_drive::Error::Cancelled))?;
        open_browser(self.app, url).map_err(|error| {
            coterie_drive::Error::Invalid(format!(
                "The browser could not be opened: {error}. Set COTERIE_BROWSER to a command that opens one."
            ))
        })
    }

    fn cancelled(&self) -> bool {
        self.is_cancelled()
    }
}

fn address_of(call: &Call, client: &Client, tokens: Tokens) -> Result<String> {
    Ok(Session::new(endpoints(call.app)?, client.clone(), tokens, |_| {}).email()?)
}

pub fn sign_in(call: &Call, client: &Client, hint: Option<&str>) -> Result<String> {
    let known = sign_ins(call.app)?.into_values().next().map(|other| other.email);
    let tokens = coterie_drive::sign_in(&endpoints(call.app)?, client, call, hint.or(known.as_deref()))?;
    tokens.require(DRIVE_FILE)?;
    let email = address_of(call, client, tokens.clone())?;
    call.account()?.device.update(SIGN_INS, |all: &mut SignIns| {
        all.insert(client.id.clone(), SignIn { email: email.clone(), tokens });
        Ok(email)
    })
}

/// A session that has this scope, signing in first, or again, if need be.
pub fn signed_in(call: &Call, client: &Client, scope: &str, hint: Option<&str>) -> Result<(Session, String)> {
    let usable = |(session, _): &(Session, String)| {
        session.require(scope).is_ok() && session.email() != Err(coterie_drive::Error::SignInNeeded)
    };
    let present = session(call.app, client).ok();
    let hint = present.as_ref().map(|(_, email)| email.clone()).or(hint.map(String::from));
    if let Some(present) = present.filter(usable) {
        return Ok(present);
    }
    sign_in(call, client, hint.as_deref())?;
    let (session, email) = session(call.app, client)?;
    session.require(scope)?;
    Ok((session, email))
}

pub fn pick(call: &Call, session: &Session, email: &str, what: Pick) -> Result<Vec<String>> {
    let (picked, tokens) =
        coterie_drive::pick(&session.endpoints, &session.client, call, email, what).map_err(|error| match error {
            coterie_drive::Error::Cancelled => {
                ErrorCode::Cancelled.because("Google's file picker was closed before anything was picked. Try again.")
            }
            other => other.into(),
        })?;
    let used = address_of(call, &session.client, tokens)?;
    let message =
        format!("The files were picked as {used}, but Coterie is signed in as {email}. Try again, and choose {email}.");
    ErrorCode::PickerWrongAccount.unless(used == email, message)?;
    Ok(picked)
}

/// What the link says, where the files are being picked in order to join.
#[derive(Clone, Copy)]
pub struct Invited<'a> {
    pub email: Option<&'a str>,
    pub expires: Option<i64>,
}

/// Makes sure that this account can open all the files, through the Picker unless it already can. The folder is
/// offered too, since an admin needs it to unshare.
pub fn pick_files(call: &Call, location: &Location, offer: Option<Invited>, even_if_seen: bool) -> Result<()> {
    let hint = offer.and_then(|offer| offer.email);
    location.check()?;
    let (session, email) = signed_in(call, &location.client, DRIVE_FILE, hint)?;
    let unseen = location.unseen(&session)?;
    if unseen.is_empty() && !even_if_seen {
        return Ok(());
    }
    let ids: Vec<String> =
        unseen.iter().filter_map(|name| location.files.get(*name)).chain(&location.folder).cloned().collect();
    let picked = pick(call, &session, &email, Pick::Only(&ids))?;
    if let Some(offer) = offer.filter(|_| picked.is_empty()) {
        // A closed link's files are unshared, so the log that would say why cannot be read.
        ErrorCode::LinkExpired.unless(
            offer.expires.is_none_or(|at| at > coterie_store::now()),
            "This link has expired. Ask for a new one.",
        )?;
        let message =
            "Google shows none of the workspace's files, so this link has been revoked or used up. Ask for a new one.";
        ErrorCode::LinkRevoked.unless(hint.is_some_and(|invited| invited != email), message)?;
    }
    require_all_picked(&location.unseen(&session)?, picked.is_empty(), &email)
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

/// The card, with the Google account by which this device reaches the files.
pub fn own_card(space: &Space, card: Card) -> Result<Card> {
    let Some(Place::Drive(location)) = rounds::place(space)? else { return Ok(card) };
    Ok(Card { google: sign_ins(&space.app)?.remove(&location.client.id).map(|it| it.email).or(card.google), ..card })
}
