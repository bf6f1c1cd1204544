//! The inviter's side: invitations, share links, and members added directly.

use coterie_access::{Action, CloseReason, Invite, InviteKind, Role, Terms};
use coterie_content::view::people::{self, Card};
use coterie_device::place::Place;
use coterie_drive::{Client, plain_address};
use coterie_keys::{LinkSecret, Signer, random};

use super::inviting_contacts::{find_contact, tell_of_namesakes};
use super::link_format::{Link, Offer, short_id};
use crate::runtime::prelude::*;
use crate::syncing::{drive_permissions, rounds};

/// Crockford's base 32, which has no letters that are mistaken for each other.
const PASSWORD_LETTERS: &[u8; 32] = b"0123456789abcdefghjkmnpqrstvwxyz";

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, TS, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum InvitationStatus {
    Pending,
    Accepted,
    Declined,
    Withdrawn,
    Expired,
}

/// The link is shown this once: its secret is not kept.
#[derive(Serialize, TS, JsonSchema)]
pub struct NewLink {
    #[serde(flatten)]
    pub outcome: Outcome,
    pub id: String,
    pub link: String,
    /// The link's payload alone, which fits in a path.
    pub token: String,
    pub password: Option<String>,
    /// It also went to the person's own list of invitations.
    pub delivered: bool,
    /// On Drive: what the inviter may have to do in Google's console.
    pub google_reminder: Option<String>,
}

struct Wanted {
    kind: InviteKind,
    role: Option<Role>,
    max_uses: Option<u32>,
    expires_in: Option<String>,
    card: Card,
}

fn temporary_password() -> String {
    let groups = random::<12>().map(|byte| PASSWORD_LETTERS[byte as usize % 32]);
    groups.chunks(4).map(String::from_utf8_lossy).collect::<Vec<_>>().join("-")
}

fn make(call: &Call, Wanted { kind, role, max_uses, expires_in, card }: Wanted) -> Result<NewLink> {
    let space = call.space()?;
    space.require_unarchived()?;
    let people = people::of(space)?;
    let is_new = kind == InviteKind::Link || people.named(&card.name).is_none();
    ErrorCode::Conflict.unless(is_new, format!("{} is already a member of this workspace.", card.name))?;
    let place = rounds::place(space)?.ok_or_else(|| {
        ErrorCode::Invalid.because("Give this workspace a remote first (`coterie workspace connect`).")
    })?;

    let (secret, password) = (LinkSecret::generate(), (kind == InviteKind::Direct).then(temporary_password));
    let (role, expires) = (role.unwrap_or(Role::Member), input::expiry(expires_in.as_deref(), space.now())?);
    let terms = Terms { keys: secret.identity(password.as_deref()).public(), kind, role, max_uses, expires };
    let record = space
        .workspace
        .transaction(|| space.workspace.sign(Action::Invite { terms, note: space.workspace.note(&card)? }))?;

    let mut outcome = rounds::publish(space, call)?;
    // That sync may have found that the Google client has a new secret.
    let place = rounds::place(space)?.unwrap_or(place);
    let client = if let Place::Drive(location) = &place { Some(&location.client) } else { None };
    let google_reminder = client.filter(|it| Client::built_in().is_none_or(|own| own.id != it.id)).map(|_| {
let who = card.email.as_deref().unwrap_or("each person's Google address");
format!("While the Google client is in Testing, list {who} as a test user in its console, or Google will block their sign-in.")
});
    if client.is_some() && card.email.is_none() && !drive_permissions::is_link_refused(space)? {
        let state = if outcome.pending { "is to be turned on" } else { "is on" };
        outcome.warnings.push(format!(
            "Link sharing {state} for the encrypted files on Google Drive, until this is used or closed."
        ));
    }
    if let Place::Storage(address) = &place {
        outcome
            .warnings
            .push(format!("They also need a login of their own on {}. The link holds none.", address.host()));
    }
    let offer = Offer {
        record,
        role,
        expires,
        needs_password: password.is_some(),
        email: card.email,
        secret: *secret.expose(),
    };
    let link = Link {
        workspace: space.entry.id,
        place,
        workspace_name: space.entry.name.clone(),
        from: people.name(&space.me().id()),
        offer: Some(offer),
    };
    Ok(NewLink {
        outcome,
        id: link.id(),
        token: link.encode().rsplit('/').next().unwrap_or_default().into(),
        link: link.encode(),
        password,
        delivered: false,
        google_reminder,
    })
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct NewInvitation {
    pub name: String,
    pub role: Option<Role>,
    pub email: Option<String>,
    pub expires_in: Option<String>,
    /// Delivers it to the member of that name in the workspace with this slug. Without it, there is only the link.
    pub via: Option<String>,
    /// Makes the link, and does not look for the name in other workspaces.
    pub link_only: Option<bool>,
}

pub fn invite(call: &Call, args: NewInvitation) -> Result<NewLink> {
    let (name, email) = (input::name(&args.name)?, input::email(args.email.as_deref())?);
    let (contact, mut warnings) = match &args.via {
        _ if args.link_only == Some(true) => (None, Vec::new()),
        Some(via) => (Some(find_contact(call, &name, email.as_deref(), via)?), Vec::new()),
        None => (None, Vec::from_iter(tell_of_namesakes(call, &name, email.as_deref())?)),
    };
    let card = Card { name, email: email.or_else(|| contact.as_ref()?.card.google.clone()), ..Card::default() };
    let mut made = make(
        call,
        Wanted { kind: InviteKind::Named, role: args.role, max_uses: Some(1), expires_in: args.expires_in, card },
    )?;
    if let Some(contact) = contact {
        // The link is shown only this once, so it is given even if it cannot be delivered.
        let delivery = contact.deliver(call, &made.link);
        made.delivered = delivery.is_ok();
        warnings.extend(delivery.map_or_else(
            |error| vec![format!("The invitation could not be delivered, so pass on the link. {error}")],
            |outcome| outcome.warnings,
        ));
    }
    made.outcome.warnings.extend(warnings);
    Ok(made)
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct NewMember {
    pub name: String,
    pub role: Option<Role>,
    pub email: Option<String>,
}

pub fn add_member(call: &Call, args: NewMember) -> Result<NewLink> {
    let card = Card { name: input::name(&args.name)?, email: input::email(args.email.as_deref())?, ..Card::default() };
    make(call, Wanted { kind: InviteKind::Direct, role: args.role, max_uses: Some(1), expires_in: None, card })
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct NewShareLink {
    pub role: Option<Role>,
    /// 0, or none, for no limit.
    pub max_uses: Option<u32>,
    pub expires_in: Option<String>,
    /// In place of `expires_in`. 0, or none, for no limit.
    pub expires_in_hours: Option<u32>,
}

pub fn create_link(call: &Call, args: NewShareLink) -> Result<NewLink> {
    let max_uses = args.max_uses.filter(|most| *most > 0);
    make(
        call,
        Wanted {
            kind: InviteKind::Link,
            role: args.role,
            max_uses,
            expires_in: args
                .expires_in
                .or(args.expires_in_hours.filter(|hours| *hours > 0).map(|hours| format!("{hours}h"))),
            card: Card::default(),
        },
    )
}

/// With their ids, oldest first.
pub(super) fn invites(view: &View) -> Vec<(String, Signer, Invite)> {
    let access = view.access();
    let made = access.log.standing().filter_map(|entry| match &entry.record.action {
        Action::Invite { terms, .. } => Some((
            short_id(&entry.record.hash()),
            terms.keys.signer,
            access.state().invites.get(&terms.keys.signer)?.clone(),
        )),
        _ => None,
    });
    made.collect()
}

/// A second invitation to someone who has joined would let them back in after their removal.
pub(super) fn close_others_to(view: &View, member: &Signer) -> Result<()> {
    let people = people::of(view)?;
    let Some(person) = people.all.get(member) else { return Ok(()) };
    let is_theirs = |card: Card| match card.email {
        Some(email) => person.addresses.iter().any(|own| plain_address(own) == plain_address(&email)),
        None => input::same_name(&card.name, &person.card.name),
    };
    for (_, key, invite) in invites(view)
        .into_iter()
        .filter(|(_, key, it)| it.is_open() && it.terms.kind != InviteKind::Link && is_theirs(people.card(key)))
    {
        let close = Action::Close { invite: key, reason: CloseReason::Revoked, joins: invite.joins };
        if view.access().log.check(view.me(), close.clone()).is_ok() {
            view.workspace.sign(close)?;
        }
    }
    Ok(())
}

#[derive(Serialize, TS, JsonSchema)]
pub struct SentInvitation {
    pub id: String,
    pub name: String,
    pub email: Option<String>,
    pub role: Role,
    pub status: InvitationStatus,
    pub invited_by: String,
    pub expires_at: Option<String>,
}

pub fn list_invitations(call: &Call, _: Empty) -> Result<Vec<SentInvitation>> {
    let (space, people) = (call.space()?, people::of(call.space()?)?);
    let sent = invites(space).into_iter().filter(|(.., invite)| invite.terms.kind == InviteKind::Named).map(
        |(id, key, invite)| {
            let status = match invite.closed {
                _ if !invite.joins.is_empty() => InvitationStatus::Accepted,
                _ if invite.declined => InvitationStatus::Declined,
                None if !invite.has_expired(space.now()) => InvitationStatus::Pending,
                None | Some(CloseReason::Expired) => InvitationStatus::Expired,
                Some(_) => InvitationStatus::Withdrawn,
            };
            let Card { name, email, .. } = people.card(&key);
            SentInvitation {
                id,
                name,
                email,
                role: invite.terms.role,
                status,
                invited_by: people.name(&invite.by),
                expires_at: invite.terms.expires.map(input::time),
            }
        },
    );
    Ok(sent.collect())
}

#[derive(Serialize, TS, JsonSchema)]
pub struct ShareLink {
    pub id: String,
    pub role: Role,
    pub uses: usize,
    pub max_uses: Option<u32>,
    pub expires_at: Option<String>,
    pub active: bool,
    pub created_by: String,
}

pub fn list_links(call: &Call, _: Empty) -> Result<Vec<ShareLink>> {
    let (space, people) = (call.space()?, people::of(call.space()?)?);
    let links = invites(space).into_iter().filter(|(.., invite)| invite.terms.kind == InviteKind::Link).map(
        |(id, _, invite)| ShareLink {
            id,
            role: invite.terms.role,
            uses: invite.joins.len(),
            max_uses: invite.terms.max_uses,
            expires_at: invite.terms.expires.map(input::time),
            active: invite.is_open() && !invite.has_expired(space.now()),
            created_by: people.name(&invite.by),
        },
    );
    Ok(links.collect())
}

pub fn close(call: &Call, args: ById) -> Result<Outcome> {
    let (space, wanted) = (call.space()?, Link::decode(&args.id).map_or(args.id, |link| link.id()));
    let found = invites(space).into_iter().find(|(id, ..)| *id == wanted);
    let (_, key, invite) =
        found.ok_or_else(|| ErrorCode::NotFound.because("This workspace has no such link or invitation."))?;
    if invite.terms.kind != InviteKind::Link {
        ErrorCode::Conflict
            .unless(invite.joins.is_empty(), "That invitation has been accepted. Remove the member instead.")?;
    }
    match invite.closed {
        Some(_) => rounds::publish(space, call),
        None => {
            rounds::enact(space, call, Action::Close { invite: key, reason: CloseReason::Revoked, joins: invite.joins })
        }
    }
}
