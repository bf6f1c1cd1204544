//! People's names and addresses, and groups' names, from the access log's sealed notes.

use std::collections::{BTreeMap, BTreeSet};

use coterie_access::Role;
use coterie_access::{Action, Entry, InviteKind, Note};
use coterie_error::{ErrorCode, Result};
use coterie_keys::{Hash, Signer};
use coterie_sync::Access;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::{View, settings};
use crate::input::{self, same_name, tidy_name};

/// The note on an invitation, an approval or a member's own profile.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Card {
    pub name: String,
    pub email: Option<String>,
    pub avatar: Option<String>,
    /// The Google account with which they reach the files.
    pub google: Option<String>,
}

#[derive(Clone, Default)]
pub struct Person {
    /// Their name here is unique among present members.
    pub card: Card,
    /// Every address with which the files may have been shared for them.
    pub addresses: BTreeSet<String>,
}

/// Everyone who is or was a member, and everyone invited, by their key or their invitation's.
pub struct People {
    pub all: BTreeMap<Signer, Person>,
    /// Present members, with those added directly who have yet to sign in, in the order that they came.
    pub present: Vec<Signer>,
}

pub fn open_note<T: DeserializeOwned>(access: &Access, entry: &Entry, note: &Note) -> Option<T> {
    note.open(&access.keyring, &entry.record.author)
}

impl People {
    fn of(access: &Access) -> Self {
        let (mut all, mut arrivals, mut arrived) = (BTreeMap::<Signer, Person>::new(), Vec::new(), BTreeSet::new());
        let state = access.state();
        let replaced: BTreeMap<Signer, Signer> =
            state.members.iter().filter_map(|(id, it)| Some((it.heir?, *id))).collect();
        for entry in access.log.general() {
            let author = entry.record.author;
            let (who, note) = match &entry.record.action {
                Action::Found(_) => (author, None),
                Action::Invite { terms, note } => (terms.keys.signer, Some(note)),
                Action::Approve { joiner, note, .. } => match replaced.get(&joiner.keys.signer) {
                    Some(old) => {
                        all.insert(joiner.keys.signer, all.get(old).cloned().unwrap_or_default());
                        (joiner.keys.signer, None)
                    }
                    None => (joiner.keys.signer, Some(note)),
                },
                Action::Join { invite, .. } => {
                    all.insert(author, all.get(invite).cloned().unwrap_or_default());
                    (author, None)
                }
                Action::Profile(note)
                    if access.log.stands(entry) || all.get(&author).is_none_or(|it| it.card.name.is_empty()) =>
                {
                    (author, Some(note))
                }
                _ => continue,
            };
            arrivals.extend(arrived.insert(who).then_some(who));
            let person = all.entry(who).or_default();
            if let Some(card) = note.and_then(|note| open_note::<Card>(access, entry, note)) {
                let is_own = matches!(entry.record.action, Action::Profile(_));
                person.addresses.extend(
                    card.google
                        .iter()
                        .chain(card.email.iter().filter(|_| !is_own))
                        .map(|address| address.to_lowercase()),
                );
                person.card = Card {
                    name: tidy_name(&card.name),
                    avatar: card.avatar.map(|avatar| avatar.chars().take(16).collect()),
                    ..card
                };
            }
        }

        let is_waiting = |id: &Signer| {
            state.invites.get(id).is_some_and(|invite| invite.terms.kind == InviteKind::Direct && invite.is_open())
        };
        // An heir comes where the old identity did, and so keeps its name.
        let (mut listed, lines) =
            (BTreeSet::new(), arrivals.iter().flat_map(|id| Vec::from_iter(state.line_of(id)).into_iter().rev()));
        let present: Vec<Signer> =
            lines.filter(|id| (state.role(id).is_some() || is_waiting(id)) && listed.insert(*id)).collect();
        let mut taken = BTreeSet::new();
        for id in &present {
            let name = &mut all.entry(*id).or_default().card.name;
            let stem = if name.is_empty() { "Member".into() } else { name.clone() };
            let mut candidates =
                (1..).map(|number| if number == 1 { stem.clone() } else { format!("{stem} {number}") });
            *name = candidates.find(|name| taken.insert(name.to_lowercase())).unwrap_or_default();
        }
        for old in replaced.values().filter(|old| state.role(old).is_none()) {
            let card = all.get(&state.present_self(old)).map(|it| it.card.clone()).unwrap_or_default();
            all.entry(*old).or_default().card = card;
        }
        Self { all, present }
    }

    pub fn name(&self, id: &Signer) -> String {
        self.all
            .get(id)
            .map(|person| person.card.name.clone())
            .filter(|name| !name.is_empty())
            .unwrap_or_else(|| "Someone".into())
    }

    pub fn card(&self, id: &Signer) -> Card {
        self.all.get(id).map(|person| person.card.clone()).unwrap_or_default()
    }

    pub fn named(&self, name: &str) -> Option<Signer> {
        self.present.iter().copied().find(|id| same_name(&self.name(id), name))
    }

    pub fn find(&self, name: &str) -> Result<Signer> {
        self.named(name).ok_or_else(|| {
            ErrorCode::NotFound.because(format!("No member is called \"{name}\" (`coterie member list` shows them)."))
        })
    }
}

pub fn of(view: &View) -> Result<People> {
    let mut people = People::of(&view.access());
    if view.entry.is_personal() {
        let name = settings::account_name(view)?;
        view.selves().into_iter().for_each(|id| people.all.entry(id).or_default().card.name.clone_from(&name));
    }
    Ok(people)
}

/// The names of the groups that exist.
pub fn group_names(view: &View) -> BTreeMap<Hash, String> {
    let access = view.access();
    let named = access.log.standing_general().filter_map(|entry| match &entry.record.action {
        Action::MakeGroup(note) => Some((entry.record.hash(), open_note::<String>(&access, entry, note)?)),
        Action::NameGroup { group, note: Some(note) } => Some((*group, open_note::<String>(&access, entry, note)?)),
        _ => None,
    });
    named.map(|(id, name)| (id, tidy_name(&name))).collect()
}

pub fn find_group(view: &View, name: &str) -> Result<Hash> {
    let mut named = group_names(view).into_iter().filter(|(id, _)| view.access().state().groups.contains_key(id));
    let found = named.find(|(_, other)| input::same_name(other, name)).map(|(id, _)| id);
    found.ok_or_else(|| {
        ErrorCode::NotFound.because(format!("No group is called \"{name}\" (`coterie group list` shows them)."))
    })
}

const REQUEST_CONTEXT: &[u8] = b"coterie request v1";

/// Someone who asks to join has no workspace key, so their card is sealed to each admin.
pub fn sealed_to_admins(view: &View, card: &Card) -> Result<Vec<(Signer, Vec<u8>)>> {
    let (access, card) = (view.access(), serde_json::to_vec(card)?);
    let admins = access.state().members.iter().filter(|(_, member)| member.role >= Some(Role::Admin));
    Ok(admins.filter_map(|(id, admin)| Some((*id, admin.joiner.keys.seal(REQUEST_CONTEXT, &card)?))).collect())
}

pub fn sealed_to_me(view: &View, names: &[(Signer, Vec<u8>)]) -> Option<Card> {
    let mut selves = [view.me()].into_iter().chain(view.workspace.former_selves());
    let json = selves.find_map(|me| me.open(REQUEST_CONTEXT, &names.iter().find(|(to, _)| *to == me.id())?.1))?;
    serde_json::from_slice(&json).ok()
}
