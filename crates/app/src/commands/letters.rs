//! Inviting someone through a workspace that you already share, so that there is no link to pass.

use std::collections::BTreeSet;

use coterie_access::Action;
use coterie_keys::{Hash, PublicKeys};

use super::prelude::*;
use crate::people::Card;
use crate::registry::Entry;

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
        let (access, people) = (space.access(), space.people()?);
        let others = people
            .present
            .iter()
            .filter(|id| **id != space.me.id())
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

/// A person has unrelated keys in each workspace, so one name in two workspaces may be two people. An invitation is
/// delivered only where there is no doubt.
pub fn find_contact(
    call: &Call,
    name: &str,
    email: Option<&str>,
    via: Option<&str>,
    warnings: &mut Vec<String>,
) -> Result<Option<Contact>> {
    let mut found = all_contacts(call)?;
    found.retain(|it| input::same_name(&it.card.name, name) && via.is_none_or(|slug| it.via.slug == slug));
    found.retain(|it| {
        email.is_none() || [&it.card.email, &it.card.google].iter().any(|known| known.as_deref() == email)
    });
    ErrorCode::NotFound
        .unless(via.is_none() || !found.is_empty(), format!("No one in that workspace is called \"{name}\"."))?;
    if found.len() > 1 {
        let places: Vec<&str> = found.iter().map(|it| it.via.slug.as_str()).collect();
        warnings.push(format!("There is a {name} in each of {}, so the invitation was not delivered. Send the link, or choose one with --via.", places.join(", ")));
        return Ok(None);
    }
    Ok(found.pop())
}

impl Contact {
    pub fn deliver(&self, call: &Call, link: &str) -> Result<Outcome> {
        let sealed = self
            .keys
            .seal(CONTEXT, link.as_bytes())
            .ok_or_else(|| ErrorCode::Invalid.because("That person's key is not valid."))?;
        Space::open(call.app, self.via.clone())?.enact(call, Action::Letter { to: self.keys.signer, sealed })
    }
}

impl Space {
    /// Adds the invitations that have come through this workspace to the account's list.
    pub fn collect_letters(&self) -> Result<()> {
        let mut read: BTreeSet<Hash> = self.store.meta(READ_LETTERS)?.unwrap_or_default();
        for entry in self.access().log.standing() {
            let Action::Letter { to, sealed } = &entry.record.action else { continue };
            if *to == self.me.id() && read.insert(entry.record.hash()) {
                let text = self.me.open(CONTEXT, sealed).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
                if let Some(mut link) =
                    text.and_then(|text| crate::link::Link::decode(&text).ok()).filter(|link| link.offer.is_some())
                {
                    // The signature says who sent it, whatever the link claims.
                    link.from = self.people()?.name(&entry.record.author);
                    super::invitations::keep(&Self::personal(&self.app)?, &link)?;
                    self.app.events.emit(crate::Event::Workspaces);
                }
                self.store.set_meta(READ_LETTERS, &read)?;
            }
        }
        Ok(())
    }
}
