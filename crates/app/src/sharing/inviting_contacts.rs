//! Inviting someone through a workspace that you already share, so that there is no link to pass.

use std::collections::BTreeSet;

use coterie_access::Action;
use coterie_content::view::people::{self, Card};
use coterie_device::registry::Entry;
use coterie_keys::{Hash, PublicKeys};

use super::invitations_received;
use super::link_format::Link;
use crate::runtime::events::Event;
use crate::runtime::prelude::*;
use crate::syncing::rounds;

const READ_LETTERS: &str = "read_letters";
const CONTEXT: &[u8] = b"coterie letter v1";

pub struct Contact {
    pub card: Card,
    keys: PublicKeys,
    via: Entry,
}

fn all_contacts(call: &Call) -> Result<Vec<Contact>> {
    let (here, mut contacts) = (call.entry()?.id, Vec::new());
    for entry in call.account()?.registry()?.shared.into_iter().filter(|entry| entry.id != here) {
        let Some(space) = Space::open(call.app, entry.clone()).ok().filter(|space| space.require_member().is_ok())
        else {
            continue;
        };
        let (access, people) = (space.access(), people::of(&space)?);
        let others = people
            .present
            .iter()
            .filter(|id| **id != space.me().id())
            .filter_map(|id| Some((id, access.state().members.get(id)?)));
        contacts.extend(others.map(|(id, member)| Contact {
            card: people.card(id),
            keys: member.joiner.keys,
            via: entry.clone(),
        }));
    }
    Ok(contacts)
}

pub fn contacts(call: &Call, _: Empty) -> Result<Vec<String>> {
    Ok(all_contacts(call)?.into_iter().map(|contact| contact.card.name).collect::<BTreeSet<_>>().into_iter().collect())
}

#[derive(Serialize, TS, JsonSchema)]
pub struct Acquaintance {
    pub name: String,
    /// The slug of the workspace that they are in. Pass it as `via` to deliver an invitation to them.
    pub workspace: String,
    pub workspace_name: String,
}

pub fn acquaintances(call: &Call, _: Empty) -> Result<Vec<Acquaintance>> {
    let describe =
        |Contact { card, via, .. }| Acquaintance { name: card.name, workspace: via.slug, workspace_name: via.name };
    let mut all: Vec<Acquaintance> = all_contacts(call)?.into_iter().map(describe).collect();
    all.sort_by_cached_key(|it| (it.name.to_lowercase(), it.workspace.clone()));
    Ok(all)
}

fn namesakes(call: &Call, name: &str, email: Option<&str>) -> Result<Vec<Contact>> {
    let mut found = all_contacts(call)?;
    let has_address =
        |card: &Card| email.is_none() || [&card.email, &card.google].iter().any(|it| it.as_deref() == email);
    found.retain(|it| input::same_name(&it.card.name, name) && has_address(&it.card));
    Ok(found)
}

/// A person has unrelated keys in each workspace, and anyone can take any name. So only the inviter can say that the
/// one whom they mean is the member of that name in the workspace `via`.
pub fn find_contact(call: &Call, name: &str, email: Option<&str>, via: &str) -> Result<Contact> {
    call.require_unconfined()?;
    let found = namesakes(call, name, email)?.into_iter().find(|it| it.via.slug == via);
    let address = email.map(|email| format!(" with the address {email}")).unwrap_or_default();
    found.ok_or_else(|| ErrorCode::NotFound.because(format!("No one in that workspace is called \"{name}\"{address}.")))
}

/// Tells of people by this name in other workspaces, and how an invitation would reach them.
pub fn tell_of_namesakes(call: &Call, name: &str, email: Option<&str>) -> Result<Option<String>> {
    if call.confined_to().is_some() {
        return Ok(None);
    }
    let (places, options): (Vec<String>, Vec<String>) =
        namesakes(call, name, email)?.into_iter().map(|it| (it.via.name, format!("--via {}", it.via.slug))).unzip();
    Ok((!places.is_empty()).then(|| {
        format!(
            "Someone called {name} is in {}, and has not been sent this invitation. If you mean them, pass on the link, \
             or withdraw it and invite them from there ({}).",
            places.join(" and in "),
            options.join(" or ")
        )
    }))
}

impl Contact {
    pub fn deliver(&self, call: &Call, link: &str) -> Result<Outcome> {
        let sealed = self
            .keys
            .seal(CONTEXT, link.as_bytes())
            .ok_or_else(|| ErrorCode::Invalid.because("That person's key is not valid."))?;
        rounds::enact(&Space::open(call.app, self.via.clone())?, call, Action::Letter { to: self.keys.signer, sealed })
    }
}

/// Adds the invitations that have come through this workspace to the account's list.
pub fn collect_letters(space: &Space) -> Result<()> {
    let mut read: BTreeSet<Hash> = space.store().meta(READ_LETTERS)?.unwrap_or_default();
    let access = space.access();
    for entry in access.log.standing_general() {
        let Action::Letter { to, sealed } = &entry.record.action else { continue };
        if *to == space.me().id() && read.insert(entry.record.hash()) {
            let text = space.me().open(CONTEXT, sealed).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
            if let Some(mut link) = text.and_then(|text| Link::decode(&text).ok()).filter(|link| link.offer.is_some()) {
                // The signature says who sent it, whatever the link claims.
                link.from = people::of(space)?.name(&entry.record.author);
                invitations_received::keep(&*Space::personal(&space.app)?, &link)?;
                space.app.events.emit(Event::Workspaces);
            }
            space.store().set_meta(READ_LETTERS, &read)?;
        }
    }
    Ok(())
}
