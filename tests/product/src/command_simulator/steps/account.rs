//! Settings, tokens and profiles.

use super::asking::add_provider;
use super::prelude::*;

const PROFILE: &str = "Work";

/// A setting is replaced by the next, so only its audience is checked.
pub fn set_setting(turn: &mut Turn) -> Option<()> {
    let (line, shared) = (turn.line(), turn.space != PERSONAL && turn.one_in(3));
    turn.call("settings.set", json!({"key": "motto", "value": line, "shared": shared}))?;
    turn.space = if shared { turn.space } else { PERSONAL };
    let audience = turn.audience(None);
    turn.note_written("settings.set", words_in(&line), &audience);
    turn.stage.model.retire(&words_in(&line));
    Some(())
}

pub fn make_token(turn: &mut Turn) -> Option<()> {
    turn.stage.check_tokens(turn.device);
    if let Some((_, old)) = turn.stage.devices[turn.device].tokens.pop() {
        turn.call("token.revoke", json!({"id": old["id"]}))?;
    }
    let slug = turn.stage.entry(turn.device, turn.space).filter(|_| turn.space != PERSONAL)?["slug"].clone();
    turn.call("api.set", json!({"enabled": false}))?;
    let token = turn.call("token.create", json!({"name": "Script", "only": slug}))?;
    if turn.one_in(3) {
        return turn.call("token.revoke", json!({"id": token["id"]})).map(drop);
    }
    turn.stage.devices[turn.device].tokens.push((turn.space, token));
    Some(())
}

pub fn change_profile(turn: &mut Turn) -> Option<()> {
    turn.space = PERSONAL;
    if turn.call("profile.create", json!({"name": "New"})).is_some()
        && turn.call("profile.rename", json!({"name": "New", "new_name": PROFILE})).is_some()
        && turn.one_in(2)
    {
        return turn.call("profile.switch", json!({"name": PROFILE})).map(drop);
    }
    turn.call("profile.switch", json!({"name": PROFILE}))?;
    let view = turn.view();
    let words = &view.words() | &turn.stage.words_in_trash(turn.device, PERSONAL, &view.trash);
    turn.call("profile.delete", json!({"name": PROFILE}))?;
    turn.stage.model.retire(&words);
    Some(())
}

pub fn replace_provider(turn: &mut Turn) -> Option<()> {
    add_provider(turn);
    turn.call("provider.edit", json!({"name": "Mock", "headers": {"X-Team": "birds"}, "untested": true}));
    turn.call("provider.models", json!({"name": "Mock"}));
    turn.stage.devices[turn.device].has_provider = false;
    turn.call("provider.remove", json!({"name": "Mock"})).map(drop)
}

pub fn lock_and_unlock(turn: &mut Turn) -> Option<()> {
    turn.call("account.lock", json!({}))?;
    turn.call("account.unlock", json!({})).map(drop)
}

pub fn describe(turn: &mut Turn) -> Option<()> {
    turn.call("access.private_area", json!({}));
    turn.call("member.edit", json!({"avatar": "🐦"}));
    turn.call("workspace.edit", json!({"description": turn.title("description")})).map(drop)
}
