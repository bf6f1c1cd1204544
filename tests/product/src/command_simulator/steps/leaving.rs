//! Roles, and every way out of a workspace.

use super::deleting::reveal;
use super::prelude::*;

pub fn set_role(turn: &mut Turn) -> Option<()> {
    let (person, role) = (turn.pick_person(true)?, turn.any(&["admin", "member", "viewer"]));
    turn.call("member.role", json!({"name": turn.name(person), "role": role}))?;
    turn.roster().admins.extend((role == "admin").then_some(person));
    Some(())
}

pub fn transfer(turn: &mut Turn) -> Option<()> {
    let (person, device) = (turn.pick_person(true)?, turn.device);
    turn.call("workspace.transfer", json!({"name": turn.name(person)}))?;
    turn.roster().admins.insert(person);
    turn.roster().offered_by.insert(device);
    Some(())
}

fn note_exit(turn: &mut Turn, person: Person, is_final: bool) {
    let at = turn.moment();
    let roster = turn.roster();
    roster.departed.insert(person);
    roster.exits.extend((is_final && roster.entries.contains(&person)).then_some((person, at)));
}

pub fn remove(turn: &mut Turn) -> Option<()> {
    let person = turn.pick_person(true)?;
    turn.call("member.remove", json!({"name": turn.name(person)}))?;
    let (seen, words) = (turn.view().words(), &turn.stage.model.words);
    let theirs: Words =
        seen.into_iter().filter(|word| words[word].writer == person && !words[word].is_private).collect();
    turn.roster().delivered.extend(theirs);
    note_exit(turn, person, turn.person == turn.space);
    Some(())
}

/// An owner cannot, so then another member does.
pub fn leave(turn: &mut Turn) -> Option<()> {
    if turn.read("workspace.show", json!({}))?["rights"]["own"] == true {
        turn.person = turn.pick_person(true)?;
        turn.device = turn.person;
    }
    let outcome = turn.call("workspace.leave", json!({}))?;
    note_exit(turn, turn.person, outcome["pending"] == false);
    Some(())
}

/// A change to access that the device had not sent goes with it.
pub fn forget(turn: &mut Turn) -> Option<()> {
    // An account lists a workspace once it knows that it is in it. Someone who was turned down shows as removed.
    let status = turn.stage.entry(turn.device, turn.space)?["status"].clone();
    let was_in = status != "requested" && status != "removed";
    turn.call("workspace.forget", json!({}))?;
    let (device, knew) = (turn.device, std::mem::take(&mut turn.stage.devices[turn.device].knows_until[turn.space]));
    turn.roster().exits.retain(|(_, exit)| exit.device != device || exit.time < knew);
    turn.stage.accounts[turn.person].forgot.extend(was_in.then_some(turn.space));
    Some(())
}

/// The owner syncs and looks first, so all that goes unseen is work that had not reached them.
pub fn delete(turn: &mut Turn) -> Option<()> {
    turn.read("workspace.show", json!({})).filter(|shown| shown["rights"]["own"] == true)?;
    turn.stage.sync(turn.device, turn.space, true);
    let view = Some(turn.view()).filter(|view| view.is_listed)?;
    turn.call("workspace.delete", json!({}))?;
    let seen = view.items.iter().filter(|item| !item.is_private).flat_map(|item| item.words.clone());
    let seen = seen.filter(|word| !turn.stage.model.words[word].is_private).collect();
    turn.stage.model.retire(&seen);
    turn.roster().is_deleted = true;
    Some(())
}

pub fn save_unsent(turn: &mut Turn) -> Option<()> {
    turn.call("workspace.save_unsent", json!({}))?;
    turn.stage.call_untold(turn.device, turn.space, "workspace.dismiss_notice", json!({})).0.map(drop)
}

pub fn take_in(turn: &mut Turn) -> Option<()> {
    let activity = turn.read("activity", json!({"category": "rejected"}))?;
    let id = each(&activity).find_map(|entry| entry["id"].as_str())?;
    reveal(turn, "activity.take_in", json!({"id": id}))
}

pub fn rotate_key(turn: &mut Turn) -> Option<()> {
    turn.call("workspace.rotate_key", json!({})).map(drop)
}

/// It does not stay archived, since little else can be done then.
pub fn archive(turn: &mut Turn) -> Option<()> {
    turn.call("workspace.archive", json!({}))?;
    if turn.one_in(2) {
        turn.stage.settle();
    }
    turn.call("workspace.unarchive", json!({})).map(drop)
}
