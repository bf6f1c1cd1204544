//! Syncing and its troubles, backups, and repair.

use super::prelude::*;
use crate::command_simulator::stage::Backup;
use crate::command_simulator::{DeviceId, SHARED};

const MOST_DEVICES: usize = 8;

pub fn add_device(turn: &mut Turn) -> Option<()> {
    turn.stage.set_up(turn.device);
    Some(())
}

fn carry_some(turn: &mut Turn, device: DeviceId) {
    match turn.random.u8(..6) {
        0 => return,
        1 => {
            turn.stage.carry(device, turn.space, Flow::Some(&mut turn.random));
            return turn.stage.tell(device, turn.space, "(some files travel)".into());
        }
        _ => turn.stage.carry(device, turn.space, Flow::All),
    }
    turn.stage.tell(device, turn.space, "(files travel)".into());
}

pub fn carry(turn: &mut Turn) -> Option<()> {
    (0..turn.stage.devices.len()).for_each(|device| carry_some(turn, device));
    Some(())
}

pub fn sync(turn: &mut Turn) -> Option<()> {
    turn.stage.entry(turn.device, turn.space).filter(|entry| !entry["remote"].is_null())?;
    if turn.stage.devices[turn.device].copies[turn.space].is_away() && turn.one_in(2) {
        turn.stage.devices[turn.device].copies[turn.space].set_away(false);
        turn.stage.tell(turn.device, turn.space, "(the folder is back)".into());
    }
    carry_some(turn, turn.device);
    turn.stage.sync(turn.device, turn.space, true);
    carry_some(turn, turn.device);
    let met = turn.view().met.clone();
    turn.stage.check_audience(turn.person, &met, &format!("{} after a sync", SPACE_NAMES[turn.space]));
    Some(())
}

pub fn settle(turn: &mut Turn) -> Option<()> {
    turn.stage.settle();
    Some(())
}

pub fn go_away(turn: &mut Turn) -> Option<()> {
    turn.stage.devices[turn.device].copies[turn.space].set_away(true);
    turn.stage.devices[turn.device].is_quiet[turn.space] = false;
    turn.stage.tell(turn.device, turn.space, "(the folder goes away)".into());
    Some(())
}

pub fn wipe(turn: &mut Turn) -> Option<()> {
    turn.stage.full_folder(turn.device, turn.space);
    turn.stage.devices[turn.device].copies[turn.space].wipe();
    turn.stage.tell(turn.device, turn.space, "(this copy of the folder is wiped)".into());
    Some(())
}

pub fn switch(turn: &mut Turn) -> Option<()> {
    for space in [turn.space, PERSONAL] {
        let slug = turn.stage.entry(turn.device, space)?["slug"].clone();
        turn.call("workspace.switch", json!({"slug": slug}))?;
    }
    Some(())
}

/// Each of these has to be in view in the workspace, or in the personal one.
fn require_in_view(turn: &mut Turn, words: &Words, what: &str) {
    let here = &turn.view().words() | &turn.stage.view(turn.device, PERSONAL).words();
    (words - &here).into_iter().for_each(|word| turn.stage.fault(Kind::Lost, Some(word), what.into()));
}

pub fn repair(turn: &mut Turn) -> Option<()> {
    let (before, copy) = (turn.view().words(), &turn.stage.devices[turn.device].copies[turn.space]);
    let can_bring_no_news = copy.is_empty();
    turn.call("repair", json!({}))?;
    if can_bring_no_news {
        require_in_view(turn, &before, "is dropped by repair");
    }
    Some(())
}

/// Others go on meanwhile. The next time that everyone syncs, admins approve and other devices follow.
pub fn replace_account(turn: &mut Turn) -> Option<()> {
    turn.call("account.rename_device", json!({"name": turn.title("device")}));
    turn.stage.replace_account(turn.device)?;
    if turn.one_in(3) {
        turn.stage.settle();
    }
    Some(())
}

pub fn repair_remote(turn: &mut Turn) -> Option<()> {
    turn.call("sync.repair", json!({})).map(drop)
}

pub fn back_up(turn: &mut Turn) -> Option<()> {
    let (path, view) = (turn.stage.path(&turn.title("backup")), turn.view());
    turn.call("backup.create", json!({"path": path}))?;
    turn.stage.accounts[turn.person].backups.push(Backup { path, space: turn.space, view });
    Some(())
}

/// On this device, or on a new one that is connected to the account only afterwards.
pub fn restore_backup(turn: &mut Turn) -> Option<()> {
    let Backup { path, space, view } = turn.stage.accounts[turn.person].backups.last()?;
    let (args, space, words) = (json!({"path": path}), *space, view.words());
    let is_new = turn.one_in(5) && turn.stage.devices.len() < MOST_DEVICES;
    if is_new {
        turn.device = turn.stage.add_device(turn.person);
        turn.stage.restore_account(turn.device);
    }
    turn.space = space;
    let before = turn.view();
    let in_trash = turn.stage.words_in_trash(turn.device, space, &before.trash);
    let restored = turn.call("backup.restore", args);
    turn.stage.model.copied.extend(words.iter().map(|word| (turn.person, *word)));
    if !before.is_listed {
        turn.stage.devices[turn.device].knows_until[space] = 0;
    }
    if restored.is_some() && before.is_listed && SHARED.contains(&space) {
        let erased = &(&words & &turn.stage.devices[turn.device].erased) - &in_trash;
        require_in_view(turn, &erased, "does not come back from a backup");
    }
    if is_new {
        turn.stage.connect_account(turn.device);
    } else if space != PERSONAL {
        turn.stage.use_own_folder(turn.device, space);
    }
    Some(())
}
