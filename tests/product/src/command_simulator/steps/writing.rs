//! Writing: items, records, files and imports.

use super::prelude::*;

/// An item that is added to an open folder has until the next sync to learn that the folder is open no longer.
fn add_with(turn: &mut Turn, command: &'static str, mut args: Value) -> Option<String> {
    let (destination, has_word) = (turn.destination(), !words_in(&args).is_empty());
    args["parent"] = json!(destination.parent);
    let id = text(&turn.write(command, args, &destination.audience)?["id"]);
    if destination.is_open_folder && has_word && command == "item.add" {
        let act = turn.stage.model.acts.len() - 1;
        turn.stage.devices[turn.device].unsealed.push((act, destination.parent?));
    }
    Some(id)
}

pub fn add_kind(turn: &mut Turn, kind: &str) -> Option<Item> {
    let body = match kind {
        "folder" => None,
        "table" => Some(format!("Note\n{}", turn.line())),
        _ => Some(turn.line()),
    };
    let args = json!({"kind": kind, "title": turn.title(kind), "body": body});
    let id = add_with(turn, "item.add", args)?;
    turn.view().find(&id).cloned()
}

pub fn pick_or_add(turn: &mut Turn, kind: &str) -> Option<Item> {
    turn.pick(|item| item.is_writable && item.kind == kind && !item.is_copy).or_else(|| add_kind(turn, kind))
}

pub fn add_folder(turn: &mut Turn) -> Option<()> {
    add_kind(turn, "folder").map(drop)
}

pub fn add(turn: &mut Turn) -> Option<()> {
    let kind = turn.any(&["document", "document", "document", "context", "conversation"]);
    add_kind(turn, kind).map(drop)
}

pub fn add_oddment(turn: &mut Turn) -> Option<()> {
    let starter = turn.read("starter.list", json!({}))?[0]["id"].clone();
    turn.call("starter.copy", json!({"id": starter}));
    let args = json!({"title": turn.title("reminder"), "body": turn.line()});
    add_with(turn, "reminder.save", args).map(drop)
}

/// Replaces one line, or adds one.
pub fn edit(turn: &mut Turn) -> Option<()> {
    let item = turn.pick_writable(&["document", "context"])?;
    let mut lines: Vec<String> = item.body.lines().map(String::from).collect();
    let (at, line) = (turn.random.usize(..=lines.len()), turn.line());
    let end = if turn.one_in(3) { at } else { lines.len().min(at + 1) };
    lines.splice(at..end, [line]);
    replace_body(turn, &item, &lines.join("\n"))
}

fn replace_body(turn: &mut Turn, item: &Item, body: &str) -> Option<()> {
    turn.edit("item.edit", item, json!({"id": item.id, "body": body}))?;
    turn.stage.model.retire(&(&words_in(&item.body) - &words_in(&body)));
    Some(())
}

/// This device and another person's rewrite one document at once, and then sync.
pub fn clash(turn: &mut Turn) -> Option<()> {
    let (id, other, own) = (pick_or_add(turn, "document")?.id, turn.pick_person(true)?, (turn.device, turn.person));
    turn.stage.settle();
    for (device, person) in [(other, other), own] {
        (turn.device, turn.person) = (device, person);
        if let Some(item) = turn.view().find(&id) {
            let line = turn.line();
            replace_body(turn, item, &line);
        }
    }
    for device in [other, turn.device] {
        turn.stage.carry(device, turn.space, Flow::All);
        turn.stage.sync(device, turn.space, true);
        turn.stage.carry(device, turn.space, Flow::All);
    }
    Some(())
}

/// Adds a record to the item, which does not make the rest of it this person's.
fn append(turn: &mut Turn, command: &'static str, item: &Item, args: Value) -> Option<()> {
    let audience = turn.audience(Some(item));
    turn.write(command, args, &audience).map(drop)
}

pub fn comment(turn: &mut Turn) -> Option<()> {
    let (item, line) = (turn.pick(|item| item.is_writable && !item.is_copy)?, turn.line());
    append(turn, "comment.add", &item, json!({"id": item.id, "text": line}))
}

pub fn say(turn: &mut Turn) -> Option<()> {
    let (chat, line) = (pick_or_add(turn, "conversation")?, turn.line());
    append(turn, "message.add", &chat, json!({"conversation": chat.id, "text": line}))
}

pub fn react(turn: &mut Turn) -> Option<()> {
    let chat = turn.pick_writable(&["conversation"])?;
    let message = turn.read("item.show", json!({"id": chat.id}))?["messages"][0]["id"].clone();
    turn.call("message.react", json!({"conversation": chat.id, "message": message, "emoji": "👍"})).map(drop)
}

/// Adds a row, changes one or removes one.
pub fn set_row(turn: &mut Turn) -> Option<()> {
    let table = pick_or_add(turn, "table")?;
    let (rows, choice) = (turn.read("table.show", json!({"id": table.id}))?["rows"].clone(), turn.random.u8(..3));
    let row = each(&rows).last().filter(|_| choice > 0).cloned().unwrap_or_default();
    let args = match choice {
        2 if !row.is_null() => json!({"id": table.id, "row": row["id"], "remove": true}),
        _ => json!({"id": table.id, "row": row["id"], "cells": {"Note": turn.line()}}),
    };
    turn.edit("table.set_row", &table, args)?;
    turn.stage.model.retire(&words_in(&row));
    Some(())
}

pub fn add_column(turn: &mut Turn) -> Option<()> {
    let (table, name) = (pick_or_add(turn, "table")?, turn.title("column"));
    turn.call("table.set_column", json!({"id": table.id, "name": name}))?;
    turn.note_touched(&table.id);
    Some(())
}

/// A text file with a new word in it, as the arguments that send it.
pub fn upload(turn: &mut Turn) -> Value {
    let line = turn.line();
    let path = turn.stage.path(&format!("{line}.txt"));
    std::fs::write(&path, format!("Note\n{line}")).unwrap();
    json!({"path": path, "name": format!("{}.txt", turn.title("file"))})
}

/// Adds a file, or replaces one's content.
pub fn add_file(turn: &mut Turn) -> Option<()> {
    let mut args = upload(turn);
    let words = words_in(&args);
    match turn.pick_writable(&["file"]).filter(|_| turn.one_in(2)) {
        Some(old) => {
            args["replace"] = json!(old.id);
            turn.edit("file.add", &old, args)?;
            turn.stage.model.retire(&old.own_words);
        }
        None => _ = add_with(turn, "file.add", args)?,
    }
    note_in_file(turn, &words);
    Some(())
}

/// The table has the file's words and the file's readers.
pub fn make_table_of_file(turn: &mut Turn) -> Option<()> {
    if turn.pick_writable(&["file"]).is_none() {
        add_file(turn)?;
    }
    let (file, before) = (turn.pick_writable(&["file"])?, turn.view());
    turn.call("table.from_file", json!({"id": file.id}))?;
    turn.note_changes(&before, false);
    Some(())
}

pub fn note_in_file(turn: &mut Turn, words: &Words) {
    let written = turn.stage.model.words.iter_mut().filter(|(word, _)| words.contains(word));
    written.for_each(|(_, it)| it.is_in_file = true);
}

/// Everyone's notes have the same names. Importing them again replaces one's own, and no one else's.
pub fn import(turn: &mut Turn) -> Option<()> {
    let (folder, line) = (turn.stage.path(&format!("{}/notes", turn.device)), turn.line());
    std::fs::create_dir_all(folder.join("ideas")).unwrap();
    std::fs::write(folder.join("ideas/plan.md"), &line).unwrap();
    let (destination, before) = (turn.destination(), turn.view());
    let report = turn.call("import", json!({"path": folder, "parent": destination.parent}))?;
    turn.stage.story.last_mut()?.push_str(&format!(", holding {line}"));
    if report["failed"] != 0 {
        return None;
    }
    let own = turn.stage.model.words.iter().filter(|(_, it)| it.command == "import" && it.writer == turn.person);
    let own: Words = own.map(|(word, _)| *word).collect();
    let replaced = &(&own & &before.words()) - &turn.view().words();
    turn.stage.model.retire(&replaced);
    turn.note_changes(&before, false);
    turn.note_written("import", words_in(&line), &destination.audience);
    Some(())
}
