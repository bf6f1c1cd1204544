//! Which model a conversation is held with, and whether another would be a new reader of it.

use std::collections::HashSet;

use coterie_assistant::Sampling;
use coterie_content::input::same_name;
use coterie_content::view::presenter::parsed;
use coterie_content::view::{View, threads};
use coterie_error::{ErrorCode, Result};
use coterie_model::{Id, Read, field};
use coterie_store::{Item, Link};
use serde::{Deserialize, Serialize};

use super::choosing::{self, Chosen};
use super::consulting::mark_of;

/// On a conversation: the [`Stamp`] of the model that it keeps.
pub const PINNED: &str = "_pinned";
/// On a reply, and on a question to a local model: the [`Stamp`] of that model.
pub const ANSWERED_BY: &str = "_answered_by";
pub const SAMPLING: &str = "_sampling";

/// A model as any member can look for it. Each has their own names for providers, so the address counts first.
#[derive(Default, Serialize, Deserialize)]
pub struct Stamp {
    pub model: String,
    provider: String,
    mark: String,
    local: bool,
}

impl Stamp {
    pub fn of(view: &View, chosen: &Chosen) -> Self {
        Self {
            model: chosen.model.clone(),
            provider: chosen.name.clone(),
            mark: mark_of(&chosen.provider),
            local: chosen.is_local(view),
        }
    }

    /// This person's way to that model. What was local is never found at a hosted provider.
    pub fn find(&self, view: &View) -> Result<Option<Chosen>> {
        let mut all = choosing::providers(view)?;
        let likeness = |(name, it): &(String, coterie_assistant::Provider)| {
            [mark_of(it) == self.mark, same_name(name, &self.provider), it.models.contains_key(&self.model)]
        };
        // Another provider that only lists the model would be a new reader.
        let needed = if self.mark.is_empty() || self.local { 3 } else { 2 };
        all.retain(|it| likeness(it)[..needed].contains(&true) && (it.1.is_local() || !self.local));
        all.sort_by_key(|it| std::cmp::Reverse((likeness(it), it.1.is_local())));
        all.first().map(|(name, _)| choosing::choose(view, Some(name), Some(&self.model))).transpose()
    }
}

pub fn pinned(conversation: &Item) -> Option<Stamp> {
    parsed(&conversation.fields, PINNED).filter(|stamp: &Stamp| !stamp.model.trim().is_empty())
}

/// The model that a message names. An imported reply, or the first release's, has only its name.
fn stamp_on(view: &View, link: Link) -> Result<Option<Stamp>> {
    let message = view.store().record(link)?.fields;
    let is_stamped = message.contains_key(ANSWERED_BY) || !message.text(field::MODEL).trim().is_empty();
    let named = || Stamp { model: message.text(field::MODEL).into(), ..Stamp::default() };
    Ok((is_stamped && !message.text(field::BODY).is_empty())
        .then(|| parsed(&message, ANSWERED_BY).unwrap_or_else(named)))
}

/// The model of the last reply on the active branch.
pub fn last_used(view: &View, conversation: &Item) -> Result<Option<Stamp>> {
    let tree = threads::tree(view, &conversation.summary)?;
    let branch = tree.thread.branch(conversation.fields.id(field::LEAF));
    branch.iter().rev().find_map(|id| stamp_on(view, tree.links[id]).transpose()).transpose()
}

/// The local model that it keeps, or that any of its branches was last held with. Then it has words that no hosted
/// model has read.
pub fn held_locally_with(view: &View, conversation: &Item) -> Result<Option<Stamp>> {
    if let Some(pin) = pinned(conversation).filter(|pin| pin.local) {
        return Ok(Some(pin));
    }
    let (tree, mut seen) = (threads::tree(view, &conversation.summary)?, HashSet::new());
    let answered: HashSet<Id> = tree.links.keys().filter_map(|id| tree.thread.parent(id)).collect();
    for end in tree.links.keys().filter(|id| !answered.contains(id)) {
        let mut upward =
            std::iter::successors(Some(*end), |id| tree.thread.parent(id)).take_while(|id| seen.insert(*id));
        let Some(last) = upward.find_map(|id| stamp_on(view, tree.links[&id]).transpose()).transpose()? else {
            continue;
        };
        if last.local || (last.mark.is_empty() && last.find(view)?.is_some_and(|found| found.is_local(view))) {
            return Ok(Some(last));
        }
    }
    Ok(None)
}

fn agreement_key(conversation: &Item) -> String {
    format!("pinned {}", conversation.summary.id)
}

fn reader(stamp: &Stamp) -> (String, bool) {
    (stamp.mark.clone(), stamp.local)
}

/// Any writer can change a pin, so only this device's own note shows that its owner meant it.
pub fn note_pinned(view: &View, conversation: &Item, stamp: Option<&Stamp>) -> Result<()> {
    Ok(view.store().set_meta(&agreement_key(conversation), &stamp.map(reader))?)
}

/// Says so if asking this model would send the conversation to a provider that has not had it.
pub fn warn_of_new_reader(view: &View, conversation: &Item, chosen: &Chosen) -> Result<Option<String>> {
    let (new, pin) = (Stamp::of(view, chosen), pinned(conversation));
    let is_meant = pin.is_some_and(|pin| reader(&pin) == reader(&new))
        && view.store().meta(&agreement_key(conversation))? == Some(reader(&new));
    let Some(mut last) = last_used(view, conversation)?.filter(|_| !is_meant) else { return Ok(None) };
    if last.mark.is_empty() {
        match last.find(view)? {
            Some(found) => last = Stamp::of(view, &found),
            None if last.model == new.model => return Ok(None),
            None => {}
        }
    }
    let held = match () {
        () if reader(&last) == reader(&new) || (new.local && !last.local) => return Ok(None),
        () if last.local && !new.local => " on this computer".into(),
        () if last.provider.is_empty() => String::new(),
        () => format!(" at {}", last.provider),
    };
    Ok(Some(format!(
        "This chat was held with {}{held}. Asking {} sends its whole history to {}.",
        last.model, new.model, new.provider
    )))
}

/// What is not named comes from the conversation's pin, and then from this person's settings.
pub fn choose_for(
    view: &View,
    conversation: Option<&Item>,
    provider: Option<&str>,
    model: Option<&str>,
) -> Result<Chosen> {
    let (pin, model) = (conversation.and_then(pinned), model.filter(|model| !model.trim().is_empty()));
    let kept = pin.as_ref().map(|pin| pin.find(view)).transpose()?.flatten();
    let is_elsewhere = |kept: &Chosen| -> Result<bool> {
        let lists = |it: &coterie_assistant::Provider| model.is_some_and(|model| it.models.contains_key(model));
        Ok(match provider {
            Some(name) => !same_name(name, &kept.name),
            None => !lists(&kept.provider) && choosing::providers(view)?.iter().any(|(_, other)| lists(other)),
        })
    };
    let mut chosen = match kept {
        Some(kept) if !is_elsewhere(&kept)? => Chosen { model: model.map_or(kept.model, String::from), ..kept },
        _ => choosing::choose(view, provider, model)?,
    };
    chosen.find_where_it_runs(view);
    if let Some(pin) = pin.filter(|pin| pin.local && provider.or(model).is_none() && !chosen.is_local(view)) {
        return Err(ErrorCode::Invalid.because(format!(
            "This chat keeps to {}, a local model that none of your providers has. Choose another for it: in the chat, or with --model.",
            pin.model
        )));
    }
    let own: Option<Sampling> = conversation.and_then(|it| parsed(&it.fields, SAMPLING));
    chosen.sampling = own.unwrap_or_default().or(chosen.sampling);
    Ok(chosen)
}

/// For work on a conversation that names no model and shows no warning. One that is held locally stays so.
pub fn choose_unasked(view: &View, conversation: &Item) -> Result<Chosen> {
    let chosen = choose_for(view, Some(conversation), None, None)?;
    let Some(held) = held_locally_with(view, conversation)?.filter(|_| !chosen.is_local(view)) else {
        return Ok(chosen);
    };
    let message =
        format!("This chat was held with {} on this computer. Name the model that is to read it.", held.model);
    held.find(view)?.filter(|found| found.is_local(view)).ok_or_else(|| ErrorCode::Invalid.because(message))
}

/// For a model that no one is asked about, such as an agent's own.
pub fn require_within_pin(view: &View, conversation: &Item, chosen: &Chosen) -> Result<()> {
    chosen.find_where_it_runs(view);
    let message = format!("This chat keeps to a local model, so it was not sent to {}.", chosen.name);
    ErrorCode::Forbidden.unless(pinned(conversation).is_none_or(|pin| !pin.local) || chosen.is_local(view), message)
}
