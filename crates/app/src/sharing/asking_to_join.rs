//! Asking to join with only the files, and an admin's answer.

use coterie_access::{Action, Joiner, Role};
use coterie_content::view::people::{self, Card};
use coterie_content::view::settings;
use coterie_device::place::Place;
use coterie_device::registry::{Entry, WorkspaceStatus};
use coterie_drive::{DRIVE_FILE, Location, Pick};
use coterie_keys::Signer;

use super::joining::Visit;
use super::link_format;
use crate::runtime::prelude::*;

use crate::syncing::remotes::{self, RemoteChoice};
use crate::syncing::workspace_list::PLACEHOLDER_SLUG;
use crate::syncing::{google_clients, google_sign_in, picking, rounds, saving_to_personal};
use crate::workspaces::listing::Workspace;
use crate::workspaces::switching::enter;

#[derive(Serialize, TS, JsonSchema)]
pub struct Asked {
    #[serde(flatten)]
    pub workspace: Workspace,
    /// To tell an admin by some other way than the shared files.
    pub safety_code: String,
}

fn pick_place(call: &Call) -> Result<Place> {
    let (session, email) = google_sign_in::signed_in(
        call,
        &google_clients::own(call.app).or_else(|_| google_clients::in_use(call))?,
        DRIVE_FILE,
        None,
    )?;
    let picked = picking::pick(call, &session, &email, Pick::AnyFiles)?;
    let location = Location::of_picked(&session, &picked)?;
    let message = format!("No files were picked. If Google showed none, they are not shared with {email}.");
    ErrorCode::PickerIncomplete.unless(!picked.is_empty(), message)?;
    picking::require_all(&location.unseen(&session, &picked)?).map(|()| Place::Drive(location))
}

pub fn ask(call: &Call, choice: RemoteChoice) -> Result<Asked> {
    let (account, place) = (call.account()?, choice.reach(call, false)?.map_or_else(|| pick_place(call), Ok)?);
    let mut holders = crate::syncing::folder_choice::holding(&place, |id| {
        *id != account.personal_id && !account.former_personal_ids.contains(id)
    });
    ErrorCode::Invalid
        .unless(holders.len() < 2, "Several folders in that one hold a workspace. Choose one of them.")?;
    let place = holders.pop().unwrap_or(place);
    let found = Vec::from_iter(coterie_sync::workspaces_at(remotes::connect(&place, call.app)?.remote())?);
    let [id] = found[..] else {
        return Err(ErrorCode::Invalid.because(if found.is_empty() {
            "There is no Coterie workspace there."
        } else {
            "There are several workspaces there. Ask for an invitation link instead."
        }));
    };
    let slug = account.registry()?.slug_for(PLACEHOLDER_SLUG);
    let mut visit = Visit::new(call, Entry::new(id, slug, "Asked to join".into(), Role::Member, None), place)?;
    ErrorCode::Conflict.unless(visit.space.role().is_none(), "You are already a member of that workspace.")?;

    if let Some(salt) = visit.space.workspace.own_membership(&account.seed) {
        saving_to_personal::become_member(&mut visit.space, salt)?;
    } else if visit.space.status() != WorkspaceStatus::Requested {
        visit.take_fresh_identity()?;
        let (space, name) = (&visit.space, settings::account_name(&*call.personal()?)?);
        let names =
            people::sealed_to_admins(space, &google_sign_in::own_card(space, Card { name, ..Card::default() })?)?;
        space.workspace.sign_as(space.me(), Action::Request { joiner: space.workspace.joiner(), names })?;
        space.workspace.sync_access(visit.connection.remote())?;
    }
    visit.stay()?;
    rounds::sync_fully(&visit.space, call)?;
    Ok(Asked { workspace: enter(call, &visit.space)?, safety_code: visit.space.me().public().safety_code(&id) })
}

#[derive(Serialize, TS, JsonSchema)]
pub struct JoinRequest {
    pub id: String,
    pub name: String,
    pub email: Option<String>,
    pub safety_code: String,
    pub at: String,
    /// The member whose place they ask for. That member's key has signed for it, which a thief's copy can do too.
    pub replaces: Option<String>,
}

fn waiting(view: &View) -> Result<Vec<(JoinRequest, Joiner, Card)>> {
    let (access, people) = (view.access(), people::of(view)?);
    let request = |entry: &coterie_access::Entry| {
        let Action::Request { joiner, names } = &entry.record.action else { return None };
        access
            .state()
            .requests
            .get(&entry.record.author)
            .filter(|(_, waiting)| *waiting && view.role() >= Some(Role::Admin))?;
        let old = access.state().claims.get(&entry.record.author).map(|old| access.state().present_self(old));
        let card = match old {
            Some(old) => Card { email: None, ..people.card(&old) },
            None => people::sealed_to_me(view, names).unwrap_or_default(),
        };
        let name = Some(input::tidy_name(&card.name)).filter(|name| !name.is_empty()).unwrap_or("Someone".into());
        let (id, safety_code) = (link_format::short_id(&entry.record.hash()), joiner.keys.safety_code(&view.entry.id));
        Some((
            JoinRequest {
                id,
                name: name.clone(),
                email: card.google.clone(),
                safety_code,
                at: input::time(entry.record.at),
                replaces: old.map(|_| name.clone()),
            },
            *joiner,
            Card { name, ..card },
        ))
    };
    Ok(access.log.standing().filter_map(request).collect())
}

fn find(view: &View, id: &str) -> Result<(JoinRequest, Joiner, Card)> {
    waiting(view)?
        .into_iter()
        .find(|(request, ..)| request.id == id)
        .ok_or_else(|| ErrorCode::NotFound.because("No such request is waiting."))
}

pub fn list(call: &Call, _: Empty) -> Result<Vec<JoinRequest>> {
    Ok(waiting(call.space()?)?.into_iter().map(|(request, ..)| request).collect())
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct Approve {
    pub id: String,
    pub safety_code: String,
    pub role: Option<Role>,
}

pub fn approve(call: &Call, args: Approve) -> Result<Outcome> {
    let space = call.space()?;
    let (request, joiner, card) = find(space, &args.id)?;
    let digits = |code: &str| code.chars().filter(char::is_ascii_digit).collect::<String>();
    let message =
        "That is not this request's safety code. If it is what the person told you, the request is not theirs.";
    ErrorCode::Invalid.unless(digits(&args.safety_code) == digits(&request.safety_code), message)?;
    let Some(role) = space.access().state().role_claimed_by(&joiner.keys.signer) else {
        let (role, note) = (args.role.unwrap_or(Role::Member), space.workspace.note(&card)?);
        return rounds::enact(space, call, Action::Approve { joiner, role, note });
    };
    space.transaction(|| let_succeed(space, joiner, args.role.unwrap_or(role), &card))?;
    rounds::publish(space, call)
}

/// Upkeep removes the old identity, and passes on its groups and grants. Rival claims to the place are turned down.
fn let_succeed(space: &Space, joiner: Joiner, role: Role, card: &Card) -> Result<()> {
    let (old, rivals) = {
        let access = space.access();
        let state = access.state();
        let old = state.present_self(&state.claims[&joiner.keys.signer]);
        let is_rival = |heir: &Signer| *heir != joiner.keys.signer && state.awaits_answer(heir);
        (
            old,
            Vec::from_iter(
                state
                    .claims
                    .iter()
                    .filter(|(heir, of)| is_rival(heir) && state.present_self(of) == old)
                    .map(|it| *it.0),
            ),
        )
    };
    if space.access().state().role(&old).is_some() {
        ErrorCode::Forbidden.unless(
            old != space.me().id(),
            "That request is for your own place, and was made with an account that you have replaced. Turn it down.",
        )?;
        space.access().log.check(space.me(), Action::Remove(old))?;
        super::inviting::close_others_to(space, &old)?;
    }
    rivals.into_iter().try_for_each(|rival| space.workspace.sign(Action::Deny(rival)).map(drop))?;
    Ok(space.workspace.sign(Action::Approve { joiner, role, note: space.workspace.note(card)? }).map(drop)?)
}

pub fn deny(call: &Call, args: ById) -> Result<Outcome> {
    let space = call.space()?;
    rounds::enact(space, call, Action::Deny(find(space, &args.id)?.1.keys.signer))
}
