//! The Google client, signing in and out, and checking Drive.

use coterie_device::place::Place;
use coterie_device::sign_ins::{CLIENT, RESTORED, SIGN_INS, SignIns};
use coterie_drive::{APP_DATA, Client, DRIVE_FILE, Location};

use super::{google_sign_in, relocation, remotes, rounds};
use crate::runtime::prelude::*;

#[derive(Serialize, TS, JsonSchema)]
pub struct DriveStatus {
    pub has_client: bool,
    pub email: Option<String>,
    pub missing_scopes: Vec<String>,
}

/// In a workspace on Drive, the client that it was made with. Elsewhere, this person's own.
fn client(call: &Call) -> Result<Client> {
    match call.entry()?.place {
        Some(Place::Drive(location) | Place::AppData(location)) => Ok(location.client),
        _ => google_sign_in::own_client(call.app),
    }
}

pub fn status(call: &Call, _: Empty) -> Result<DriveStatus> {
    let sign_in = client(call)
        .ok()
        .map(|client| google_sign_in::sign_ins(call.app).map(|mut all| all.remove(&client.id)))
        .transpose()?
        .flatten();
    let missing = [DRIVE_FILE, APP_DATA]
        .into_iter()
        .filter(|scope| sign_in.as_ref().is_some_and(|it| it.tokens.require(scope).is_err()));
    Ok(DriveStatus {
        has_client: google_sign_in::own_client(call.app).is_ok(),
        missing_scopes: missing.map(String::from).collect(),
        email: sign_in.map(|it| it.email),
    })
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct ClientFile {
    pub json: String,
}

pub fn set_client(call: &Call, args: ClientFile) -> Result<DriveStatus> {
    call.account()?.device.set(CLIENT, &Client::from_json(&args.json)?)?;
    status(call, Empty {})
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct Login {
    pub email: Option<String>,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct SignedIn {
    pub email: String,
    pub warnings: Vec<String>,
}

pub fn login(call: &Call, args: Login) -> Result<SignedIn> {
    let (account, client) = (call.account()?, client(call)?);
    let email = google_sign_in::sign_in(call, &client, input::email(args.email.as_deref())?.as_deref())?;
    let (session, personal) = (google_sign_in::session(call.app, &client)?.0, call.personal()?);
    let mut warnings = Vec::from_iter(session.require(APP_DATA).err().map(|error| error.to_string()));
    if warnings.is_empty()
        && personal.entry.place.is_none()
        && account.device.get(RESTORED)?
        && Location::is_in_app_data(&session)?
    {
        let place = Place::AppData(Location::in_app_data(&session, None)?);
        if remotes::holds(&place, call.app, personal.entry.id)? {
            rounds::set_place(&personal, place)?;
            warnings.extend(rounds::sync_fully(&personal, call)?.report.warnings);
            account.device.set(RESTORED, &false)?;
        }
    }
    account
        .entries(&account.registry()?)
        .iter()
        .for_each(|entry| call.app.schedule.within(entry.id, std::time::Duration::ZERO));
    Ok(SignedIn { email, warnings })
}

#[derive(Serialize, TS, JsonSchema)]
pub struct SignedOut {
    pub email: Option<String>,
}

pub fn logout(call: &Call, _: Empty) -> Result<SignedOut> {
    call.account()?.device.update(SIGN_INS, |all: &mut SignIns| {
        Ok(SignedOut { email: std::mem::take(all).into_values().next().map(|it| it.email) })
    })
}

pub fn pick(call: &Call, _: Empty) -> Result<Empty> {
    let space = call.space()?;
    let Some(Place::Drive(location)) = relocation::unfollowed_move(space)?.or(rounds::place(space)?) else {
        return Err(ErrorCode::Invalid.because("This workspace is not in a Google Drive folder."));
    };
    google_sign_in::pick_files(call, &location, None, true)?;
    relocation::move_to(space, Place::Drive(location))?;
    rounds::sync_fully(space, call).map(|_| Empty {})
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Check {
    pub name: String,
    pub ok: bool,
    pub detail: String,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Checks {
    pub ok: bool,
    pub checks: Vec<Check>,
}

pub fn check(call: &Call, _: Empty) -> Result<Checks> {
    let checks =
        coterie_drive::check(&google_sign_in::signed_in(call, &client(call)?, DRIVE_FILE, None)?.0).into_iter();
    let checks: Vec<Check> = checks
        .map(|it| Check { name: it.name.into(), ok: it.problem.is_none(), detail: it.problem.unwrap_or_default() })
        .collect();
    Ok(Checks { ok: checks.iter().all(|check| check.ok), checks })
}
