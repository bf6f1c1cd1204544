//! What the window rests on: new chats, drafts, pages of a long chat, notes made of replies, and links between notes.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::prelude::*;
use crate::secrecy::leaks;

/// For people who are not to end up with the same items.
pub fn meet(people: &[&Device]) {
    people.iter().chain(people).for_each(|person| drop(person.sync()));
}

fn upload(name: &str) -> Value {
    json!({"name": name, "data": "aGVyb25z"})
}

#[test]
fn a_chat_is_made_where_it_is_asked_for_and_an_edit_keeps_its_attachments() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["admin"]);
    let models = Models::start(|_| Answer::Says("Noted".into()));
    models.serve(&ada);
    assert_eq!(ada.refusal("chat.send", json!({"text": "Look", "attachments": [{"path": "/nowhere"}]})), Invalid);
    assert_eq!(ada.get("item.list"), json!([]));
    let id = ada.ask(json!({"folder": "private", "attachments": [upload("counts.txt")]}))["conversation"].take();
    let shown = ada.show(id.as_str().unwrap());
    assert_eq!([&shown["title"], &shown["access"]], ["counts.txt", "private"]);

    models.take();
    ada.ask(json!({"conversation": id, "parent": "", "text": "Again", "attachments_of": shown["messages"][0]["id"]}));
    assert!(models.take_text().contains("herons"));
    assert_eq!(texts(&ada.show(id.as_str().unwrap())["messages"][0]["attachments"], "name"), ["counts.txt"]);
    let listed = ada.call("item.list", json!({"kinds": ["conversation"], "last_words": true}));
    assert_eq!(texts(&listed, "preview"), ["Noted"]);
    assert_eq!(ada.call("item.periods", json!({"kind": "conversation"})), json!([{"period": "today", "count": 1}]));
    meet(&[&ada, &ben]);
    assert_eq!(ben.get("item.list"), json!([]));
}

#[test]
fn tidying_a_chat_leaves_it_in_its_place() {
    let (_world, ada) = alone();
    let folder = ada.make(json!({"kind": "folder", "title": "Birds"}));
    let id = ada.make(json!({"kind": "conversation", "title": "Older", "body": "Hello"}));
    ada.make(json!({"kind": "conversation", "title": "Newer", "body": "Hello"}));
    let listed = || texts(&ada.call("item.list", json!({"kind": "conversation", "by_edit": true})), "title");
    ada.call("item.edit", json!({"id": id, "parent": folder, "favourite": true, "archived": true}));
    ["item.trash", "item.untrash"].iter().for_each(|command| drop(ada.call(command, json!({"id": id}))));
    assert_eq!(listed(), ["Newer", "Older"]);
    ada.call("message.add", json!({"conversation": id, "text": "Again"}));
    assert_eq!(listed(), ["Older", "Newer"]);
}

#[test]
fn a_server_that_is_off_is_named_in_plain_words_with_its_remedy() {
    let (_world, ada) = alone();
    let url = format!("http://{}/v1", std::net::TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap());
    let added = ada.call("provider.add", json!({"name": "Attic", "api": "openai", "url": url}));
    assert_eq!(ada.refusal("chat.send", json!({"text": "Hello", "model": "small"})), Provider);
    let reply = ada.show(ada.get("item.list")[0]["id"].as_str().unwrap())["messages"][1].take();
    assert_eq!(reply["remedy"], json!({"action": "edit_provider", "provider": "Attic"}));
    for said in [&added["warnings"][0], &reply["error"]].map(|said| said.as_str().unwrap()) {
        assert!(said.contains("Attic could not be reached") && !said.contains("os error"), "{said}");
    }
}

#[test]
fn any_page_of_a_branch_is_read_alone_and_words_are_found_in_all_of_it() {
    let (_world, ada) = alone();
    let id = ada.make(json!({"kind": "conversation", "title": "Birds"}));
    let lines = ["Art, ART", "start", "égret", "ÉGRET art", "crane"];
    let ids = lines.map(|text| ada.call("message.add", json!({"conversation": id, "text": text}))["id"].take());
    let page = ada.call("item.show", json!({"id": id, "until": 3, "last": 2, "branch": ids[3]}));
    assert_eq!(
        (texts(&page["messages"], "text"), &page["earlier"], &page["position"]),
        (vec!["start".into(), "égret".into()], &json!(1), &json!(3))
    );
    let found = |words: &[&str], whole: bool| {
        let all = ada.call("message.find", json!({"conversation": id, "words": words, "whole": whole}));
        all.as_array()
            .unwrap()
            .iter()
            .map(|it| [&it["position"], &it["count"]].map(|it| it.as_u64().unwrap()))
            .collect::<Vec<_>>()
    };
    assert_eq!(found(&["art"], false), [[0, 2], [1, 1], [3, 1]]);
    assert_eq!(found(&["égret art", "art", "Égret", ""], true), [[0, 2], [2, 1], [3, 1]]);
}

#[test]
fn a_note_of_a_reply_has_no_more_readers_than_its_chat_and_is_kept_back_as_it_is() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    let note_of = |title: &str, access: &str| {
        let chat = ada.make(json!({"kind": "conversation", "title": title, "body": title}));
        ada.call("access.set", json!({"id": chat, "access": access}));
        ada.call("memory.exclude", json!({"id": chat, "excluded": true}));
        ada.call("message.save_as_note", json!({"conversation": chat, "message": ada.show(&chat)["messages"][0]["id"]}))
    };
    let (open, narrow) = (note_of("Open", "read_only"), note_of("Narrow", "restricted"));
    assert_eq!([&open, &narrow].map(|note| note["warnings"].as_array().unwrap().len()), [0, 1]);
    assert_eq!(ada.call("memory.exclusion", json!({"id": open["id"]}))["excluded"], true);
    meet(&[&ada, &ben]);
    assert_eq!((ben.titles(), ada.body(narrow["id"].as_str().unwrap())), (vec!["Open".into(); 2], "Narrow".into()));
}

#[test]
fn a_draft_stays_on_its_device_unreadable_and_outlives_its_chat_and_its_workspace() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    let chat = ada.make(json!({"kind": "conversation", "title": "Birds"}));
    meet(&[&ada, &ben]);
    let drafts = json!([
        {"key": "reply", "item": chat, "text": "kingfisher", "files": [upload("counts.txt")]},
        {"key": "new", "text": "nightjar"},
        {"key": "sent", "text": "gone"},
    ]);
    ben.call("window.keep", json!({"drafts": drafts, "place": {"opened": chat}}));
    ben.call(
        "window.keep",
        json!({"drafts": [{"key": "reply", "item": chat, "text": "kingfishers"}, {"key": "sent"}]}),
    );
    let resumed = ben.get("window.resume");
    assert_eq!(
        (texts(&resumed["drafts"], "text"), &resumed["place"]["opened"]),
        (vec!["nightjar".into(), "kingfishers".into()], &json!(chat))
    );
    assert_eq!(resumed["drafts"][1]["files"], json!([upload("counts.txt")]));
    meet(&[&ben, &ada]);
    assert_eq!(
        [ada.get("window.resume"), ben.call_in(Some("personal"), "window.resume", json!({}))]
            .map(|it| it["drafts"].clone()),
        [json!([]), json!([])]
    );
    assert_eq!([leaks(&world, "kingfisher"), leaks(&world, "nightjar")].concat(), [""; 0]);

    ada.call("access.set", json!({"id": chat, "access": "restricted"}));
    meet(&[&ada, &ben]);
    assert_eq!(texts(&ben.get("window.resume")["drafts"], "text"), ["nightjar"]);
    ben.get("workspace.leave");
    let mut saved = texts(&ben.get("item.list"), "preview");
    saved.sort();
    assert_eq!(saved, ["", "kingfishers", "nightjar"]);
    assert!(ben.titles().contains(&"counts.txt".into()));
}

#[test]
fn a_workspace_is_dropped_though_files_still_appear_beside_its_database() {
    let world = World::new(Remote::Folder);
    let ada = world.owner();
    let directory = ada.app.config.home.join("workspaces").join(ada.get("workspace.show")["id"].as_str().unwrap());
    // The first side file that goes is made again, as by a reader that has only just opened the database.
    let side_files: Vec<_> = (0..2000).map(|number| directory.join(format!("side-{number}"))).collect();
    side_files.iter().for_each(|path| std::fs::write(path, "").unwrap());
    let is_over = AtomicBool::new(false);
    let dropped = std::thread::scope(|scope| {
        scope.spawn(|| {
            let mut watched = side_files.iter().cycle().take_while(|_| !is_over.load(Relaxed));
            watched.find(|path| !path.exists()).map(|gone| std::fs::write(gone, ""))
        });
        let dropped = ada.app.call("workspace.delete", None, Value::Null);
        is_over.store(true, Relaxed);
        dropped
    });
    assert_eq!((dropped.map(drop), directory.exists()), (Ok(()), false));
}

#[test]
fn each_profile_has_its_own_drafts_which_go_with_it() {
    let (_world, ada) = alone();
    let first = ada.get("profile.list")[0]["name"].take();
    let drafts_in = |name: &Value| {
        ada.call("profile.switch", json!({"name": name}));
        texts(&ada.get("window.resume")["drafts"], "text")
    };
    ada.call("window.keep", json!({"drafts": [{"key": "new", "text": "At home"}]}));
    ada.call("profile.create", json!({"name": "Work"}));
    assert_eq!(drafts_in(&json!("Work")), [""; 0]);
    ada.call("window.keep", json!({"drafts": [{"key": "new", "text": "At work"}]}));
    assert_eq!([drafts_in(&json!("Work")), drafts_in(&first)], [["At work"], ["At home"]]);
    ada.call("profile.delete", json!({"name": "Work"}));
    assert_eq!((drafts_in(&first), ada.titles()), (vec!["At home".into()], vec![]));
}

#[test]
fn double_brackets_lead_to_the_item_with_that_title_as_far_as_each_member_can_see() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    let (school, secret) = (ada.write("École \"Nord\"", ""), ada.write("Secret", "[[école \"nord\"]]"));
    ada.call("access.set", json!({"id": secret, "access": "restricted"}));
    let index = ada.write("Index", "[[école \"nord\"#Top|there]], [[Secret]], [[Nothing]]");
    ada.write("Code", "`[[École \"Nord\"]]`");
    meet(&[&ada, &ben]);
    let targets = |person: &Device| {
        let links = person.call("item.links", json!({"id": index}));
        links.as_array().unwrap().iter().map(|link| link["item"]["id"].clone()).collect::<Vec<_>>()
    };
    assert_eq!([targets(&ada), targets(&ben)], [vec![json!(secret), json!(school)], vec![json!(school)]]);
    let sources = |person: &Device| texts(&person.call("item.backlinks", json!({"id": school})), "title");
    assert_eq!([sources(&ada), sources(&ben)], [vec!["Index", "Secret"], vec!["Index"]]);
}
