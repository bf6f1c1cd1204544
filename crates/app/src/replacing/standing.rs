//! Which workspaces have moved to the new account, and what each of the others is waiting for.

use coterie_device::registry::{Entry, WorkspaceStatus};

use super::left_to_do::{self, LeftToDo};
use crate::runtime::prelude::*;
use crate::syncing::taking_over;

#[derive(Clone, Copy, PartialEq, Serialize, TS, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum TakeoverStatus {
    Done,
    Waiting,
}

#[derive(Clone, Copy, PartialEq, Serialize, TS, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum WaitingFor {
    /// An admin, who needs the safety code.
    Approval,
    /// The remote, or this device's database.
    Sync,
    /// The person, as when an admin has turned the request down.
    You,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Takeover {
    pub slug: String,
    pub name: String,
    pub status: TakeoverStatus,
    /// The new identity's. Null for the personal workspace, and where the person is no longer a member.
    pub safety_code: Option<String>,
    pub waiting_for: Option<WaitingFor>,
    /// How it stands, in words.
    pub detail: String,
}

#[derive(Serialize, TS, JsonSchema)]
pub struct AccountReplacement {
    pub replaced_at: String,
    /// The shared workspaces, and the personal one while it is waiting.
    pub workspaces: Vec<Takeover>,
    /// What Coterie cannot do for the person.
    pub to_do: Vec<LeftToDo>,
    /// What no replacement takes back.
    pub thief_has: Vec<String>,
}

type Standing = (Option<WaitingFor>, String);

fn unsynced(entry: &Entry) -> Standing {
    let cause = entry.health.problem.as_ref().map_or("It has yet to sync.", |problem| &problem.message);
    let cause = if entry.place.is_none() { "It has no remote on this device." } else { cause };
    (Some(WaitingFor::Sync), format!("{cause} The lost device can still read it."))
}

fn of_shared(view: &View) -> Result<(Standing, Option<String>)> {
    let (workspace, seed, access) = (&view.workspace, &view.account.seed, view.access());
    let state = access.state();
    let heir = workspace.own_claim(seed).filter(|it| workspace.is_claimed_by(seed) || it.keys == view.me().public());
    let is_asking = heir.is_some_and(|it| state.awaits_answer(&it.keys.signer));
    let waits = |on, detail: &str| (Some(on), detail.to_owned());
    let standing = match view.status() {
        WorkspaceStatus::Deleted => return Ok(((None, "It has been deleted.".into()), None)),
        _ if access.log.is_empty() => return Ok((unsynced(&view.entry), None)),
        _ if heir.is_some() && workspace.unsent_records()? > 0 && view.entry.health.problem.is_some() => {
            unsynced(&view.entry)
        }
        _ if is_asking && state.frozen => waits(
            WaitingFor::You,
            "No one can administer it, so no one can remove the lost device. Copy its content to a new workspace.",
        ),
        _ if is_asking && !taking_over::has_a_place(view) => waits(
            WaitingFor::Approval,
            "Your old identity has been removed. Tell an admin the safety code, by phone or in person, to get your place back. Your work is kept until then.",
        ),
        _ if is_asking => waits(
            WaitingFor::Approval,
            "Tell an admin the safety code, by phone or in person. The lost device can read it until they approve. What you write waits here.",
        ),
        _ if !workspace.is_former() && view.role().is_some() => (None, "The lost device is shut out.".into()),
        _ if state.awaits_answer(&view.me().id()) && workspace.is_former() => {
            let advice = "You asked to join with the old account. Ask an admin to turn that down, and then ask again.";
            return Ok((waits(WaitingFor::You, advice), None));
        }
        _ if !taking_over::has_a_place(view) => return Ok(((None, "You are not a member any more.".into()), None)),
        _ if heir.is_some_and(|it| !state.members.contains_key(&it.keys.signer)) => waits(
            WaitingFor::You,
            "An admin turned the request down. Talk to them, and ask again (`coterie account replace`).",
        ),
        _ if heir.is_none()
            && view.entry.health.problem.is_none()
            && view.account.replacement()?.is_some_and(|it| !it.leads) =>
        {
            waits(
                WaitingFor::You,
                "The device on which you replaced the account has not asked for it yet. If that one cannot, ask from here (`coterie account replace`).",
            )
        }
        _ => unsynced(&view.entry),
    };
    let keys =
        if workspace.is_former() { heir.unwrap_or_else(|| workspace.next_heir(seed)).keys } else { view.me().public() };
    Ok((standing, Some(keys.safety_code(&view.entry.id))))
}

fn workspaces(call: &Call) -> Result<Vec<Takeover>> {
    let account = call.account()?;
    let (mut entries, closed) =
        (account.entries(&account.registry()?), account.replacement()?.unwrap_or_default().closed);
    let personal = entries.remove(0);
    let takeover = |entry: Entry, ((waiting_for, detail), safety_code): (Standing, _)| {
        let status = if waiting_for.is_some() { TakeoverStatus::Waiting } else { TakeoverStatus::Done };
        Takeover { slug: entry.slug, name: entry.name, status, safety_code, waiting_for, detail }
    };
    let mut all = Vec::new();
    for entry in entries {
        let standing = Space::open(call.app, entry.clone()).and_then(|space| of_shared(&space));
        all.push(takeover(entry, standing.unwrap_or_else(|error| ((Some(WaitingFor::Sync), error.message), None))));
    }
    if personal.place.is_some() && account.former_personal_ids.iter().any(|id| !closed.contains(id)) {
        let cause = personal.health.problem.as_ref().map_or("It has yet to sync.", |problem| &problem.message);
        let detail = format!("{cause} Your other devices have not been told to stop.");
        all.push(takeover(personal, ((Some(WaitingFor::Sync), detail), None)));
    }
    Ok(all)
}

pub fn is_under_way(call: &Call) -> Result<bool> {
    let Some(replacement) = call.account()?.replacement()? else { return Ok(false) };
    Ok(!replacement.told || workspaces(call)?.iter().any(|it| it.status == TakeoverStatus::Waiting))
}

pub fn of(call: &Call) -> Result<AccountReplacement> {
    let at = call.account()?.replacement()?.unwrap_or_default().at;
    Ok(AccountReplacement {
        replaced_at: input::time(at),
        workspaces: workspaces(call)?,
        to_do: left_to_do::gather(call)?,
        thief_has: left_to_do::THIEF_HAS.map(String::from).into(),
    })
}

pub fn show(call: &Call, _: Empty) -> Result<Option<AccountReplacement>> {
    call.account()?.replacement()?.map(|_| of(call)).transpose()
}
