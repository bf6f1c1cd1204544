//! This device's Google sign-ins, one for each OAuth client, and the browser that they go through.

use std::sync::Arc;

use coterie_content::view::people::Card;
use coterie_device::place::Place;
use coterie_device::sign_ins::{SIGN_INS, SignIn, SignIns};
use coterie_drive::{Browser, Client, DRIVE_FILE, Endpoints, Session, Tokens};
use coterie_sync::Progress;

use super::{google_clients, rounds};
use crate::runtime::app::App;
use crate::runtime::browser::open_browser;
use crate::runtime::prelude::*;

const CAUSES: [&str; 3] = [
    "If no page has opened, open this address yourself.",
    "If Google says \"Access blocked\", whoever made the Google client has yet to list you as a test user.",
    "If it says that the client was not found, the client has been deleted.",
];
const PICKER_CAUSES: [&str; 3] = [
    CAUSES[0],
    "Select every file that Google shows. If it shows none, cancel it, and Coterie will say what to do.",
    "If it shows an error, the Google Picker API may not be enabled in the client's project.",
];

fn endpoints(app: &App) -> Result<Endpoints> {
    Ok(app.config.google_url.as_deref().map_or(Ok(Endpoints::google()), Endpoints::on_loopback)?)
}

pub fn sign_ins(app: &App) -> Result<SignIns> {
    app.account()?.device.get(SIGN_INS)
}

/// The signed-in session for a client, and its address.
pub fn session(app: &App, client: &Client) -> Result<(Session, String)> {
    let not_signed_in = || ErrorCode::GoogleSignInNeeded.because("Sign in to Google first (`coterie drive login`).");
    let SignIn { email, tokens } = sign_ins(app)?.remove(&client.id).ok_or_else(not_signed_in)?;
    let (device, id, address) = (Arc::clone(&app.account()?.device), client.id.clone(), email.clone());
    let session =
        Session::new(endpoints(app)?, google_clients::with_known_secrets(app, client)?, tokens, move |tokens| {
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

    fn keeps_waiting(&self, url: &str, is_picker: bool) {
        self.waits_for(url, if is_picker { &PICKER_CAUSES } else { &CAUSES });
    }

    fn has_answered(&self) {
        self.report("Talking to Google", 0, None).ok();
    }

    fn cancelled(&self) -> bool {
        self.is_cancelled()
    }
}

/// Its tokens are not kept.
pub fn passing_session(call: &Call, client: &Client, tokens: Tokens) -> Result<Session> {
    Ok(Session::new(endpoints(call.app)?, google_clients::with_known_secrets(call.app, client)?, tokens, |_| {}))
}

pub fn ask_for_tokens(call: &Call, client: &Client, hint: Option<&str>) -> Result<Tokens> {
    let client = google_clients::with_known_secrets(call.app, client)?;
    let tokens = coterie_drive::sign_in(&endpoints(call.app)?, &client, call, hint)?;
    Ok(tokens.require(DRIVE_FILE).map(|()| tokens)?)
}

pub fn sign_in(call: &Call, client: &Client, hint: Option<&str>) -> Result<String> {
    let mut all = sign_ins(call.app)?;
    let known = all.remove(&client.id).or(all.into_values().next()).map(|other| other.email);
    let tokens = ask_for_tokens(call, client, hint.or(known.as_deref()))?;
    let email = passing_session(call, client, tokens.clone())?.email()?;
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

/// The card, with the Google account by which this device reaches the files.
pub fn own_card(space: &Space, card: Card) -> Result<Card> {
    let Some(Place::Drive(location)) = rounds::place(space)? else { return Ok(card) };
    Ok(Card { google: sign_ins(&space.app)?.remove(&location.client.id).map(|it| it.email).or(card.google), ..card })
}
