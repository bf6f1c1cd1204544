//! Asking a model. What it repeats gains no reader by that, unless the person was warned.

use super::prelude::*;
use super::writing::{note_in_file, pick_or_add, upload};
use crate::command_simulator::assistant;

pub fn add_provider(turn: &mut Turn) {
    if std::mem::replace(&mut turn.stage.devices[turn.device].has_provider, true) {
        return;
    }
    let provider = json!({"name": "Mock", "api": "openai", "url": assistant::url(), "untested": true});
    turn.stage.call_untold(turn.device, PERSONAL, "provider.add", provider);
    turn.stage.call_untold(turn.device, PERSONAL, "settings.set", json!({"key": "model", "value": "small"}));
    for key in ["memory", "recall_conversations"] {
        if turn.one_in(2) {
            turn.stage.call(turn.device, PERSONAL, "settings.set", json!({"key": key, "value": true}));
        }
    }
}

fn note_warning(turn: &mut Turn, chat: &str, result: &Value) {
    if each(&result["warnings"]).any(|warning| !text(warning).contains("left out")) {
        turn.stage.model.warned.insert(chat.into());
    }
}

/// Runs a command in which a model reads the conversation.
fn consult(turn: &mut Turn, command: &str, chat: Option<&Item>, args: Value) -> Option<String> {
    add_provider(turn);
    let (before, words) = (turn.view(), words_in(&args));
    let result = turn.call(command, args);
    turn.note_changes(&before, false);
    let result = result?;
    let id = chat.map_or_else(|| text(&result["conversation"]), |chat| chat.id.clone());
    let after = turn.view();
    let audience = turn.audience(after.find(&id));
    note_warning(turn, &id, &result);
    turn.note_written("chat.send", words, &audience);
    // The reply is this person's, and quotes the others.
    turn.stage.model.handled.insert((turn.person, id.clone()));
    if turn.stage.model.warned.contains(&id) {
        turn.act(after.find(&id)?.words.clone(), audience, after.chain(&id), BTreeSet::new());
    }
    Some(id)
}

fn pick_context(turn: &mut Turn) -> Option<Item> {
    turn.pick(|item| ["document", "context"].contains(&item.kind.as_str()))
}

pub fn ask(turn: &mut Turn) -> Option<()> {
    let chat = turn.pick(|item| item.kind == "conversation" && item.is_writable && !item.is_copy);
    let chat = chat.filter(|_| !turn.one_in(3));
    let context = pick_context(turn).filter(|_| turn.one_in(2));
    let attachment = turn.one_in(5).then(|| upload(turn));
    let folder = chat.is_none().then(|| turn.destination().parent).flatten().filter(|_| context.is_none());
    let args = json!({
        "conversation": chat.as_ref().map(|chat| &chat.id),
        "folder": folder,
        "text": format!("{}\n{}", turn.title("chat"), turn.line()),
        "pin": turn.one_in(2), "contexts": context.map(|context| [context.id]),
        "attachments": attachment.as_ref().map(|file| [file]),
    });
    consult(turn, "chat.send", chat.as_ref(), args)?;
    note_in_file(turn, &words_in(&json!(attachment)));
    Some(())
}

/// Continues a reply, or rewrites it.
pub fn revise_reply(turn: &mut Turn) -> Option<()> {
    let chat = turn.pick(|item| item.kind == "conversation" && item.is_writable && !item.is_copy)?;
    let shown = turn.read("item.show", json!({"id": chat.id}))?;
    let reply = each(&shown["messages"]).find(|it| it["role"] == "assistant" && it["mine"] == true)?;
    if turn.one_in(2) {
        return consult(turn, "chat.send", Some(&chat), json!({"conversation": chat.id, "resume": reply["id"]}))
            .map(drop);
    }
    let args = json!({"conversation": chat.id, "message": reply["id"], "text": turn.line()});
    turn.edit("message.edit", &chat, args)?;
    turn.stage.model.retire(&words_in(&reply["text"]));
    Some(())
}

/// The note is a copy that this person has made, for no more readers than the conversation has.
pub fn save_as_note(turn: &mut Turn) -> Option<()> {
    let chat = turn.pick(|item| item.kind == "conversation" && !item.is_copy)?;
    let message = turn.read("item.show", json!({"id": chat.id}))?["messages"][0].take();
    let (before, readers) = (turn.view(), turn.audience(Some(&chat)));
    let saved = turn.call("message.save_as_note", json!({"conversation": chat.id, "message": message["id"]}))?;
    turn.note_changes(&before, false);
    let (note, words) = (text(&saved["id"]), words_in(&message["text"]));
    let audience =
        if each(&saved["warnings"]).next().is_some() { [Reader::Keeper(turn.person)].into() } else { readers };
    turn.stage.model.note_moved(&words);
    turn.stage.model.copied.extend(words.iter().map(|word| (turn.person, *word)));
    turn.stage.model.handled.insert((turn.person, note.clone()));
    let chain = turn.view().chain(&note);
    turn.act(words, audience, chain, BTreeSet::new());
    Some(())
}

/// A draft is for no one else, wherever it ends up.
pub fn leave_a_draft(turn: &mut Turn) -> Option<()> {
    let chat = turn.pick_writable(&["conversation"])?;
    let draft = json!({"key": chat.id, "item": chat.id, "text": "Not sent yet"});
    turn.read("window.keep", json!({"drafts": [draft]}))?;
    assert!(each(&turn.call("window.resume", json!({}))?["drafts"]).any(|kept| kept["key"] == chat.id));
    turn.read("inbox.mark_seen", json!({})).map(drop)
}

pub fn configure(turn: &mut Turn) -> Option<()> {
    let (chat, context) = (pick_or_add(turn, "conversation")?, pick_context(turn)?);
    let settings = turn.call("chat.configure", json!({"id": chat.id, "contexts": [context.id]}))?;
    note_warning(turn, &chat.id, &settings);
    turn.stage.model.handled.insert((turn.person, chat.id.clone()));
    turn.note_touched(&chat.id);
    turn.call("chat.stop", json!({"id": chat.id})).map(drop)
}

pub fn extract(turn: &mut Turn) -> Option<()> {
    let chat = pick_or_add(turn, "conversation")?;
    consult(turn, "memory.extract", Some(&chat), json!({"conversation": chat.id})).map(drop)
}

pub fn steer_recall(turn: &mut Turn) -> Option<()> {
    add_provider(turn);
    turn.call("memory.agree", json!({"provider": "Mock", "agreed": true}));
    let (item, excluded) = (turn.pick(|item| item.is_writable && !item.is_copy)?, turn.one_in(2));
    turn.edit("memory.exclude", &item, json!({"id": item.id, "excluded": excluded})).map(drop)
}

pub fn save_fact(turn: &mut Turn) -> Option<()> {
    let (audience, text) = (turn.audience(None), format!("{}\n{}", turn.title("fact"), turn.line()));
    turn.write("memory.save", json!({"text": text, "entities": ["Egret"]}), &audience)?;
    turn.call("memory.rename_entity", json!({"name": "Egret", "new_name": "Stork"})).map(drop)
}

/// Makes an agent or a routine, which may write to a document.
fn automate(turn: &mut Turn, command: &'static str, mut args: Value) -> Option<Value> {
    let (destination, target) = (turn.destination(), turn.pick_writable(&["document"]).filter(|_| turn.one_in(2)));
    args["title"] = json!(turn.title(command));
    (args["body"], args["parent"]) = (json!(turn.line()), json!(destination.parent));
    args["action"] = json!(target.as_ref().map(|_| "document"));
    args["target"] = json!(target.map(|target| target.id));
    turn.write(command, args, &destination.audience)
}

pub fn run_agent(turn: &mut Turn) -> Option<()> {
    let chat = pick_or_add(turn, "conversation")?;
    let agent = automate(turn, "agent.save", json!({}))?;
    turn.call("automation.agree", json!({"id": agent["id"], "digest": agent["digest"]}))?;
    consult(turn, "agent.run", Some(&chat), json!({"id": agent["id"], "conversation": chat.id})).map(drop)
}

pub fn run_routine(turn: &mut Turn) -> Option<()> {
    add_provider(turn);
    let context = pick_context(turn).filter(|_| turn.one_in(2));
    let routine = automate(turn, "routine.save", json!({"contexts": context.map(|it| [it.id])}))?;
    turn.write("routine.run", json!({"id": routine["id"]}), &Audience::new())?;
    turn.call("routine.run_due", json!({})).map(drop)
}
