//! The Google client, signing in and out, and checking Drive.

use coterie_access::Action;
use coterie_content::view::people;
use coterie_device::place::Place;
use coterie_device::sign_ins::{CLIENT, RESTORED, SIGN_INS, SignIns};
use coterie_drive::{APP_DATA, Client, DRIVE_FILE, Location};

use super::picking::{self, Picker};
use super::{google_clients, google_sign_in, relocation, remotes, rounds};
use crate::runtime::prelude::*;

#[derive(Serialize, TS, JsonSchema)]
pub struct DriveStatus {
    /// This person has a client of their own, which making a workspace needs.
    pub has_client: bool,
    /// There is a client to sign in with: theirs, or one that came with an invitation.
    pub can_sign_in: bool,
    pub email: Option<String>,
    pub missing_scopes: Vec<String>,
    /// Google refused the sign-in at the last sync of some workspace.
    pub ended: bool,
}

pub fn status(call: &Call, _: Empty) -> Result<DriveStatus> {
    let (client, mut all) = (google_clients::in_use(call).ok(), google_sign_in::sign_ins(call.app)?);
    let sign_in = client.as_ref().and_then(|client| all.remove(&client.id));
    let missing = [DRIVE_FILE, APP_DATA]
        .into_iter()
        .filter(|scope| sign_in.as_ref().is_some_and(|it| it.tokens.require(scope).is_err()));
    let account = call.account()?;
    let is_refused = |entry: &coterie_device::registry::Entry| {
        matches!(&entry.place, Some(Place::Drive(at) | Place::AppData(at)) if client.as_ref().is_some_and(|it| it.id == at.client.id))
            && entry.health.problem.as_ref().is_some_and(|problem| problem.code == ErrorCode::GoogleSignInNeeded)
    };
    Ok(DriveStatus {
        ended: sign_in.is_some() && account.entries(&account.registry()?).iter().any(is_refused),
        has_client: google_clients::own(call.app).is_ok(),
        can_sign_in: client.is_some(),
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
    let client = Client::from_json(&args.json)?;
    call.account()?.device.set(CLIENT, &client)?;
    google_clients::learn(call.app, &client)?;
    status(call, Empty {})
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct Login {
    pub email: Option<String>,
    /// With the client of the link that was last tried, to join with another account.
    pub for_link: Option<bool>,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct SignedIn {
    pub email: String,
    pub warnings: Vec<String>,
}

pub fn login(call: &Call, args: Login) -> Result<SignedIn> {
    let of_link = google_clients::of_last_link(call.app)?.filter(|_| args.for_link == Some(true));
    let (account, client) = (call.account()?, of_link.map_or_else(|| google_clients::in_use(call), Ok)?);
    let email = google_sign_in::sign_in(call, &client, input::email(args.email.as_deref())?.as_deref())?;
    let (session, personal) = (google_sign_in::session(call.app, &client)?.0, call.personal()?);
    let mut warnings = Vec::from_iter(session.require(APP_DATA).err().map(|error| error.to_string()));
    if warnings.is_empty()
        && personal.entry.place.is_none()
        && account.device.get(RESTORED)?
        && (Location::is_in_app_data(&session, "")? || Location::is_in_app_data(&session, &account.app_data_ending())?)
    {
        let place = remotes::own_app_data(call.app, &session)?;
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
    picking::pick_files(call, &location, Picker::Again { member: picking::short_id_of(&space.me().id()) })?;
    relocation::move_to(space, Place::Drive(location))?;
    // Admins unshare by the address on a member's card.
    let card = people::of(space)?.card(&space.me().id());
    let own = google_sign_in::own_card(space, card.clone())?;
    if own.google != card.google && space.role().is_some() {
        space.workspace.sign(Action::Profile(space.workspace.note(&own)?))?;
    }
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

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct CheckWith {
    /// The address of a second Google account that this person can sign in to. Its sign-in is not kept.
    pub with: Option<String>,
}

pub fn check(call: &Call, args: CheckWith) -> Result<Checks> {
    let (client, second) = (google_clients::in_use(call)?, input::email(args.with.as_deref())?);
    let (host, email) = google_sign_in::signed_in(call, &client, DRIVE_FILE, None)?;
    let sign_in = |address: String| {
        call.notice("Sign in with the second account. It must be one of the client's test users.".into());
        let tokens = google_sign_in::ask_for_tokens(call, &client, Some(&address))?;
        let guest = google_sign_in::passing_session(call, &client, tokens)?;
        ErrorCode::Invalid
            .unless(guest.email()? != email, "That is the account that Coterie uses. Give another.")
            .map(|()| guest)
    };
    let guest = second.map(sign_in).transpose()?;
    let mut checks = coterie_drive::check(&host, guest.is_some());
    if let Some(guest) = guest {
        checks.extend(coterie_drive::journey(host, guest, call, &|step| call.notice(step.into()))?);
    }
    let checks: Vec<Check> =
        checks.into_iter().map(|it| Check { name: it.name.into(), ok: it.ok, detail: it.detail }).collect();
    Ok(Checks { ok: checks.iter().all(|check| check.ok), checks })
}
