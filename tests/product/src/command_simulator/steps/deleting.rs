//! Knowingly deleting, and bringing back.

use super::prelude::*;
use super::writing::clash;

pub fn trash(turn: &mut Turn) -> Option<()> {
    let (item, before) = (turn.pick_writable(&[])?, turn.view());
    turn.call("item.trash", json!({"id": item.id}))?;
    let after = turn.view();
    for item in before.under(&item.id).into_iter().filter(|item| after.find(&item.id).is_none()) {
        turn.stage.model.retire(&item.words);
        turn.stage.model.handled.insert((turn.person, item.id.clone()));
    }
    Some(())
}

/// Runs a command that may bring old words back into view, for whoever reads the item that they are then in.
pub fn reveal(turn: &mut Turn, command: &str, args: Value) -> Option<()> {
    let before = turn.view();
    turn.call(command, args)?;
    turn.note_changes(&before, true);
    Some(())
}

pub fn untrash(turn: &mut Turn) -> Option<()> {
    let view = turn.view();
    let item = turn.favourite(&view, &view.trash, |item| item.is_writable)?;
    turn.stage.model.handled.insert((turn.person, item.id.clone()));
    reveal(turn, "item.untrash", json!({"id": item.id}))
}

pub fn empty_trash(turn: &mut Turn) -> Option<()> {
    let before = Some(turn.view()).filter(|view| !view.trash.is_empty())?;
    let words = turn.stage.words_in_trash(turn.device, turn.space, &before.trash);
    turn.call("trash.empty", json!({}))?;
    let kept = turn.view();
    let erased = &words - &turn.stage.words_in_trash(turn.device, turn.space, &kept.trash);
    turn.stage.model.retire(&erased);
    turn.stage.model.erased.extend(before.trash.iter().map(|item| item.id.clone()));
    turn.stage.devices[turn.device].erased.extend(erased);
    Some(())
}

pub fn remove_comment(turn: &mut Turn) -> Option<()> {
    if turn.stage.model.words.values().all(|it| it.command != "comment.add") {
        super::writing::comment(turn)?;
    }
    let written = turn.stage.model.words.iter().filter(|(_, it)| it.command == "comment.add");
    let comments: Words = written.map(|(word, _)| *word).collect();
    let item = turn.pick(|item| item.is_writable && !item.words.is_disjoint(&comments))?;
    let all = turn.read("comment.list", json!({"id": item.id}))?;
    let comment = each(&all).find(|comment| comment["removable"] == true)?;
    turn.call("comment.remove", json!({"id": item.id, "comment": comment["id"]}))?;
    turn.stage.model.retire(&words_in(comment));
    Some(())
}

pub fn delete_message(turn: &mut Turn) -> Option<()> {
    let chat = turn.pick(|item| item.kind == "conversation" && item.is_writable && !item.is_copy)?;
    let shown = turn.read("item.show", json!({"id": chat.id}))?;
    let all: Vec<&Value> = each(&shown["messages"]).filter(|message| message["deletable"] == true).collect();
    let message = if all.is_empty() { return None } else { turn.any(&all) };
    let (args, in_files) = (json!({"conversation": chat.id, "message": message["id"]}), turn.view().in_files.clone());
    turn.edit("message.delete", &chat, args.clone())?;
    let kept = turn.view().find(&chat.id)?.words.clone();
    if turn.one_in(3) {
        return reveal(turn, "message.restore", args);
    }
    let attached = &in_files - &turn.view().in_files;
    turn.stage.model.retire(&(&(&chat.words - &kept) | &(&words_in(message) | &attached)));
    Some(())
}

pub fn restore_version(turn: &mut Turn) -> Option<()> {
    let item = turn.pick_writable(&["document", "context", "file"])?;
    let history = turn.read("item.history", json!({"id": item.id}))?;
    let revision = &each(&history).nth(1)?["revision"];
    reveal(turn, "item.restore", json!({"id": item.id, "revision": revision}))?;
    let kept = turn.view().find(&item.id)?.own_words.clone();
    turn.stage.model.retire(&(&item.own_words - &kept));
    Some(())
}

/// Conflicts seldom come about by chance, so where there is none this makes one, and may leave it for later steps.
pub fn resolve(turn: &mut Turn) -> Option<()> {
    if !turn.view().items.iter().any(|item| item.is_copy) {
        clash(turn).filter(|()| !turn.one_in(3))?;
    }
    let (copy, keep) = (turn.pick(|item| item.is_copy && item.is_writable)?, turn.any(&["original", "copy", "both"]));
    let original = turn.view().find(copy.source.as_ref()?).map(|it| it.own_words.clone()).unwrap_or_default();
    turn.stage.model.handled.insert((turn.person, copy.source.clone()?));
    reveal(turn, "conflict.resolve", json!({"id": copy.id, "keep": keep}))?;
    match keep {
        "original" => turn.stage.model.retire(&(&copy.own_words - &original)),
        "copy" => turn.stage.model.retire(&(&original - &copy.own_words)),
        _ => {}
    }
    Some(())
}
