//! The members, their roles, and one's own profile.

use coterie_access::{Action, CloseReason, Role};
use coterie_content::audience;
use coterie_content::view::people::{self, Card};

use crate::runtime::prelude::*;
use crate::syncing::{drive_permissions, google_sign_in, rounds};

const MOST_AVATAR_CHARS: usize = 16;

#[derive(Serialize, TS, JsonSchema)]
pub struct Member {
    pub id: String,
    pub name: String,
    pub role: Role,
    pub joined_at: String,
    pub invited_by: Option<String>,
    pub email: Option<String>,
    pub avatar: Option<String>,
    pub safety_code: String,
    pub me: bool,
    /// Added directly, and has not signed in yet.
    pub waiting: bool,
    /// Joined, and no admin's device has confirmed it yet.
    pub provisional: bool,
}

pub fn list(call: &Call, _: Empty) -> Result<Vec<Member>> {
    let space = call.space()?;
    let (access, people) = (space.access(), people::of(space)?);
    let member = |id: &coterie_keys::Signer| {
        let (card, member) = (people.card(id), access.state().members.get(id));
        let (role, keys, at, by) = match member {
            Some(member) => (member.role?, member.joiner.keys, member.joined_at, member.invited_by),
            None => access
                .state()
                .invites
                .get(id)
                .map(|invite| (invite.terms.role, invite.terms.keys, invite.at, Some(invite.by)))?,
        };
        Some(Member {
            id: id.to_string(),
            name: card.name,
            role,
            joined_at: input::time(at),
            invited_by: by.map(|by| people.name(&by)),
            email: card.email,
            avatar: card.avatar,
            safety_code: keys.safety_code(&space.entry.id),
            me: *id == space.me().id(),
            waiting: member.is_none(),
            provisional: member.is_some_and(|member| !member.confirmed),
        })
    };
    Ok(people.present.iter().filter_map(member).collect())
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct SetRole {
    pub name: String,
    pub role: Role,
}

pub fn set_role(call: &Call, args: SetRole) -> Result<Outcome> {
    let space = call.space()?;
    let target = people::of(space)?.find(&args.name)?;
    let is_admin = space.access().state().is_at_least(&target, Role::Admin);
    let told = audience::told_of_admin(space, &args.name, args.role).filter(|_| !is_admin);
    Ok(rounds::enact(space, call, Action::SetRole { target, role: args.role })?.after(told))
}

pub fn remove(call: &Call, args: Named) -> Result<Outcome> {
    let space = call.space()?;
    let target = people::of(space)?.find(&args.name)?;
    if space.access().state().invites.contains_key(&target) {
        return rounds::enact(
            space,
            call,
            Action::Close { invite: target, reason: CloseReason::Revoked, joins: Vec::new() },
        );
    }
    space.access().log.check(space.me(), Action::Remove(target))?;
    drive_permissions::require_not_drive_owner(space, &target)?;
    super::inviting::close_others_to(space, &target)?;
    let told = match rounds::place(space)? {
        Some(coterie_device::place::Place::Storage(address)) => Some(format!(
            "Coterie cannot take away their password for {}. They can read nothing new, but can still delete the files until you close their account there, or change the password if it is shared.",
            address.host()
        )),
        _ => None,
    };
    Ok(rounds::enact(space, call, Action::Remove(target))?.after(told))
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct EditMember {
    pub name: Option<String>,
    /// One emoji. An empty string clears it, as it does the address.
    pub avatar: Option<String>,
    pub email: Option<String>,
}

pub fn edit(call: &Call, args: EditMember) -> Result<Outcome> {
    let space = call.space()?;
    let (people, me) = (people::of(space)?, space.me().id());
    let mut card: Card = google_sign_in::own_card(space, people.card(&me))?;
    if let Some(name) = args.name {
        card.name = input::name(&name)?;
        ErrorCode::Conflict.unless(
            people.named(&name).is_none_or(|other| other == me),
            format!("Another member is called \"{name}\"."),
        )?;
    }
    if let Some(avatar) = args.avatar {
        ErrorCode::Invalid.unless(
            avatar.chars().count() <= MOST_AVATAR_CHARS && !avatar.contains(char::is_control),
            "An avatar is one emoji.",
        )?;
        card.avatar = Some(avatar.trim().to_owned()).filter(|avatar| !avatar.is_empty());
    }
    if args.email.is_some() {
        card.email = input::email(args.email.as_deref())?;
    }
    rounds::enact(space, call, Action::Profile(space.workspace.note(&card)?))
}
