//! Founding a workspace, and every way into one.

use super::prelude::*;
use crate::command_simulator::{DeviceId, SHARED};

pub fn found(turn: &mut Turn) -> Option<()> {
    turn.stage.set_up(turn.device);
    go_by_name(turn, turn.device);
    let mut args = turn.stage.full_folder(turn.device, turn.space);
    args["name"] = json!(SPACE_NAMES[turn.space]);
    turn.stage.ids[turn.space] = Some(text(&turn.call("workspace.create", args)?["id"]));
    let founder = turn.person;
    let_in(turn, founder, "admin");
    turn.roster().entries.push(founder);
    Some(())
}

/// Someone who comes with no invitation of their own goes by their account's name.
fn go_by_name(turn: &mut Turn, device: DeviceId) {
    let name = turn.name(turn.stage.devices[device].person);
    turn.stage.call_untold(device, PERSONAL, "account.rename", json!({"name": name}));
}

fn let_in(turn: &mut Turn, person: Person, role: &str) {
    turn.roster().let_in.insert(person);
    turn.roster().admins.extend((role == "admin").then_some(person));
}

fn any_role(turn: &mut Turn) -> &'static str {
    turn.any(&["admin", "admin", "member", "member", "member", "member", "member", "member", "member", "viewer"])
}

fn send_link(turn: &mut Turn, person: Person, command: &str) -> Option<()> {
    let (role, other) = (any_role(turn), turn.stage.entry(turn.device, 1 - turn.space));
    let via = other.filter(|_| !turn.stage.has_namesakes && turn.one_in(4)).map(|entry| entry["slug"].clone());
    let mut args = json!({"name": turn.name(person), "role": role, "via": via});
    let link = turn.call(command, args.clone()).or_else(|| {
        args["via"] = Value::Null;
        via.and_then(|_| turn.call(command, args))
    })?;
    let_in(turn, person, role);
    turn.stage.accounts[person].links.insert(turn.space, link);
    Some(())
}

/// Runs a command by which the device's person may become a member.
fn enter(turn: &mut Turn, device: DeviceId, command: &str, mut args: Value) -> Option<Value> {
    go_by_name(turn, device);
    args["folder"] = turn.stage.full_folder(device, turn.space)["folder"].take();
    let (person, result) = (turn.stage.devices[device].person, turn.stage.call(device, turn.space, command, args)?);
    turn.stage.devices[device].knows_until[turn.space] = 0;
    turn.roster().entries.push(person);
    turn.stage.carry(device, turn.space, Flow::All);
    Some(result)
}

fn follow_link(turn: &mut Turn, device: DeviceId) -> Option<()> {
    let link = turn.stage.accounts[turn.stage.devices[device].person].links.get(&turn.space)?.clone();
    turn.stage.set_up(device);
    enter(turn, device, "workspace.join", json!({"link": link["link"], "password": link["password"]})).map(drop)
}

pub fn bring_in(turn: &mut Turn) -> Option<()> {
    turn.stage.carry(turn.device, turn.space, Flow::All);
    send_link(turn, turn.step.other, "invite.create")?;
    turn.stage.carry(turn.device, turn.space, Flow::All);
    follow_link(turn, turn.step.other)
}

pub fn invite(turn: &mut Turn) -> Option<()> {
    let person = turn.pick_person(false)?;
    let command = turn.any(&["invite.create", "invite.create", "invite.create", "member.add", "link.create"]);
    send_link(turn, person, command)?;
    turn.stage.carry(turn.device, turn.space, Flow::All);
    if turn.one_in(3) { Some(()) } else { follow_link(turn, person) }
}

/// Follows the link that this person was sent, or answers whatever invitation is in their list.
pub fn answer(turn: &mut Turn) -> Option<()> {
    turn.stage.set_up(turn.device);
    if turn.one_in(4) {
        return follow_link(turn, turn.device);
    }
    for link in turn.stage.accounts[turn.person].links.clone().values() {
        turn.call("invitation.add", json!({"link": link["link"]}));
    }
    let list = turn.read("invitation.list", json!({}))?;
    let invitation = each(&list).filter(|invitation| invitation["status"] == "pending").last()?;
    turn.space = SHARED.into_iter().find(|space| invitation["workspace_name"] == SPACE_NAMES[*space])?;
    let link = turn.stage.accounts[turn.person].links.get(&turn.space).cloned().unwrap_or_default();
    let mut args = json!({"id": invitation["id"], "password": link["password"]});
    if turn.one_in(4) {
        args["folder"] = turn.stage.full_folder(turn.device, turn.space)["folder"].take();
        return turn.call("invitation.decline", args).map(drop);
    }
    enter(turn, turn.device, "invitation.accept", args).map(drop)
}

pub fn withdraw(turn: &mut Turn) -> Option<()> {
    let (make, close) = turn.any(&[("invite.create", "invite.withdraw"), ("link.create", "link.revoke")]);
    let person = turn.pick_person(false)?;
    send_link(turn, person, make)?;
    turn.stage.carry(turn.device, turn.space, Flow::All);
    let id = turn.stage.accounts[person].links[&turn.space]["id"].clone();
    turn.call(close, json!({"id": id}))?;
    // They may yet join, from a copy of the folder that the withdrawal has not reached.
    if turn.one_in(2) { follow_link(turn, person) } else { Some(()) }
}

pub fn request(turn: &mut Turn) -> Option<()> {
    let person = turn.pick_person(false)?;
    turn.stage.set_up(person);
    turn.stage.carry(turn.device, turn.space, Flow::All);
    let code = enter(turn, person, "workspace.request", json!({}))?["safety_code"].clone();
    turn.stage.carry(turn.device, turn.space, Flow::All);
    turn.stage.sync(turn.device, turn.space, true)?;
    let requests = turn.read("request.list", json!({}))?;
    let id = &each(&requests).find(|request| request["safety_code"] == code)?["id"];
    if turn.one_in(3) {
        return turn.call("request.deny", json!({"id": id})).map(drop);
    }
    let role = any_role(turn);
    turn.call("request.approve", json!({"id": id, "safety_code": code, "role": role}))?;
    let_in(turn, person, role);
    Some(())
}
