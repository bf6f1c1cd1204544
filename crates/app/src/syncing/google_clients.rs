//! The Google clients that this device knows, and following a client whose secret has been replaced.
//!
//! Nothing says which of two secrets is the newer, so each that is known is tried, and the one that works is kept.

use std::collections::BTreeMap;

use coterie_access::{Action, Role};
use coterie_content::view::description::{self, Description};
use coterie_device::place::Place;
use coterie_device::sign_ins::{CLIENT, SIGN_INS, SignIns};
use coterie_drive::{Client, Drive};

use super::{google_sign_in, rounds};
use crate::runtime::app::App;
use crate::runtime::prelude::*;

const SECRETS: &str = "google_secrets";
const OF_LAST_LINK: &str = "google_client_of_link";
const MOST_SECRETS: usize = 5;

/// By client, the last that was learnt first.
type Secrets = BTreeMap<String, Vec<String>>;

/// The client for workspaces that this person creates.
pub fn own(app: &App) -> Result<Client> {
    let given = app.config.google_client.as_ref().map(|(id, secret)| Client::new(id, secret));
    given.or(app.account()?.device.get(CLIENT)?).or_else(Client::built_in).ok_or_else(|| {
        ErrorCode::GoogleClientNeeded.because(
            "Coterie needs a Google client before it can use Drive. Give it the file from Google's console \
             (`coterie drive client FILE`), or use a folder that Drive for desktop already syncs.",
        )
    })
}

fn of_place(place: Option<Place>) -> Option<Client> {
    match place? {
        Place::Drive(location) | Place::AppData(location) => Some(location.client),
        Place::Folder(_) | Place::Storage(_) => None,
    }
}

pub fn of_last_link(app: &App) -> Result<Option<Client>> {
    app.account()?.device.get(OF_LAST_LINK)
}

/// In a workspace on Drive, the client that it was made with. Elsewhere, this person's own or, for someone who has only
/// been invited, their team's.
pub fn in_use(call: &Call) -> Result<Client> {
    of_place(call.entry()?.place).map_or_else(|| own(call.app), Ok).or_else(|error| {
        let account = call.account()?;
        let joined = account.entries(&account.registry()?).into_iter().find_map(|entry| of_place(entry.place));
        of_last_link(call.app)?.or(joined).ok_or(error)
    })
}

pub fn with_known_secrets(app: &App, client: &Client) -> Result<Client> {
    let given = own(app).ok().filter(|own| own.id == client.id).map(|own| own.secret);
    let learnt = app.account()?.device.get::<Secrets>(SECRETS)?.remove(&client.id).unwrap_or_default();
    let working = google_sign_in::sign_ins(app)?.remove(&client.id).and_then(|it| it.tokens.secret);
    let mut other_secrets = Vec::new();
    for secret in given.into_iter().chain(learnt).chain(working) {
        other_secrets.extend((secret != client.secret && !other_secrets.contains(&secret)).then_some(secret));
    }
    Ok(Client { other_secrets, ..client.clone() })
}

/// A secret that is new here is tried at the next request.
pub fn learn(app: &App, client: &Client) -> Result<()> {
    let device = &app.account()?.device;
    if device.get::<Secrets>(SECRETS)?.get(&client.id).is_some_and(|known| known.contains(&client.secret)) {
        return Ok(());
    }
    device.update(SECRETS, |all: &mut Secrets| {
        let known = all.entry(client.id.clone()).or_default();
        known.insert(0, client.secret.clone());
        known.truncate(MOST_SECRETS);
        Ok(())
    })?;
    device.update(SIGN_INS, |all: &mut SignIns| {
        let other = all.get_mut(&client.id).filter(|it| it.tokens.secret.as_ref() != Some(&client.secret));
        other.into_iter().for_each(|it| it.tokens.expire());
        Ok(())
    })
}

pub fn learn_from_link(app: &App, client: &Client) -> Result<()> {
    app.account()?.device.set(OF_LAST_LINK, client)?;
    learn(app, client)
}

/// Puts the secret that works in the workspace's place, and so in its new links. An admin also tells the members, who
/// follow by themselves if they sync before the old one is refused.
pub fn keep_in_step(space: &Space, drive: &Drive) -> Result<()> {
    let client = &drive.location.client;
    let mut told = description::of(space).google_secrets;
    told.retain(|(id, _)| *id == client.id);
    told.last().map_or(Ok(()), |(id, secret)| learn(&space.app, &Client::new(id, secret)))?;
    let working = google_sign_in::sign_ins(&space.app)?.remove(&client.id).and_then(|it| it.tokens.secret);
    let Some(secret) = working.filter(|secret| *secret != client.secret) else { return Ok(()) };
    let news = (client.id.clone(), secret.clone());
    if space.role() >= Some(Role::Admin) && !space.entry.is_personal() && !told.contains(&news) {
        let note = space.workspace.note(&Description { google_secrets: vec![news], ..Description::default() })?;
        // While the workspace takes no changes, the members' link does the same.
        if space.workspace.sign(Action::Describe(note)).is_ok() {
            space.workspace.sync_access(drive)?;
        }
    }
    let Some(mut place) = rounds::place(space)? else { return Ok(()) };
    if let Place::Drive(location) | Place::AppData(location) = &mut place
        && location.client.id == client.id
    {
        location.client.secret = secret;
    }
    rounds::set_place(space, place)
}
