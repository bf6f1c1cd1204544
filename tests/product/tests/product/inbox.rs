//! Mentions, the inbox, and who last changed a thing.

use crate::daily_use::meet;
use crate::prelude::*;

fn waiting(person: &Device) -> Vec<String> {
    let all = person.get("inbox.list");
    let waiting = all.as_array().unwrap().iter().filter(|entry| entry["waiting"] == true);
    let mut found: Vec<_> =
        waiting.map(|it| format!("{} {}", it["reason"].as_str().unwrap(), it["text"].as_str().unwrap())).collect();
    found.sort();
    found
}

#[test]
fn a_mention_reaches_the_member_that_it_names_and_only_while_they_can_read_it() {
    let world = World::new(Remote::Folder);
    let ada = world.owner();
    let [ben, benedict] = ["Ben", "Benedict"].map(|name| world.bring_in(&ada, name, "member"));
    ben.call("member.edit", json!({"name": "Ben Okri"}));
    let talk = ada.make(json!({"kind": "conversation", "title": "", "people": true, "body": "@ben, the boat?"}));
    let others = ["mail ada@ben.org", "`@Ben` and\n```\n@Ben Okri\n```", "@Benjamin", "@Ada", "(@BENEDICT)"];
    others.iter().for_each(|text| drop(ada.call("message.add", json!({"conversation": talk, "text": text}))));
    ada.call("message.add", json!({"conversation": talk, "role": "assistant", "text": "@Ben"}));
    let (plan, secret) = (ada.write("Plan", ""), ada.write("Secret", ""));
    ada.call("access.set", json!({"id": secret, "access": "restricted"}));
    let comment = ada.call("comment.add", json!({"id": plan, "text": "Ask @Ben Okri"}));
    ada.call("comment.add", json!({"id": secret, "text": "Do not tell @Ben"}));
    meet(&[&ada, &ben, &benedict]);

    assert_eq!(waiting(&ben), ["comment_mention Ask @Ben Okri", "mention @ben, the boat?"]);
    assert_eq!((waiting(&benedict), waiting(&ada)), (vec!["mention (@BENEDICT)".into()], vec![]));
    assert_eq!(
        (&ben.show(&talk)["title"], &ben.show(&talk)["messages"][0]["mentions"]),
        (&json!("@ben, the boat?"), &json!(["@ben"]))
    );

    // Opening an item shows its messages, and not its comments.
    [&talk, &plan].iter().for_each(|id| drop(ben.call("item.mark_read", json!({"id": id}))));
    assert_eq!(
        (waiting(&ben), texts(&ben.get("inbox.list"), "by")),
        (vec!["comment_mention Ask @Ben Okri".into()], vec!["Ada".into(); 2])
    );
    ada.call("comment.remove", json!({"id": plan, "comment": comment["id"]}));
    ada.call("access.set", json!({"id": talk, "access": "restricted"}));
    meet(&[&ada, &ben, &benedict]);
    assert_eq!([ben.get("inbox.list"), benedict.get("inbox.list")], [json!([]), json!([])]);
}

#[test]
fn conflicts_requests_and_due_reminders_wait_until_they_are_dealt_with() {
    let world = World::new(Remote::Folder);
    let (ada, [ben, viewer]) = world.team(["member", "viewer"]);
    let plan = ben.write("Plan", "Monday");
    world.converge(&[&ben, &ada]);
    ada.edit(&plan, "Tuesday");
    ada.sync();
    ben.edit(&plan, "Friday");
    let due = json!({"title": "Boat", "assignee": "Ada", "schedule": {"start": "2020-01-01T09:00"}});
    let reminder = ben.call("reminder.save", due);
    world.person("Zed").call("workspace.request", world.place());
    world.converge(&[&ben, &ada, &viewer]);
    ada.get("inbox.mark_seen");
    assert_eq!(waiting(&ada), ["conflict ", "reminder ", "request "]);
    assert_eq!((waiting(&ben), waiting(&viewer)), (vec!["conflict ".into()], vec![]));

    let copy = ada.get("conflict.list")[0]["id"].take();
    let sides = ben.call("conflict.sides", json!({"id": copy}));
    assert_eq!(
        [&sides["original"]["by"], &sides["original"]["mine"], &sides["copy"]["mine"]],
        [&json!("Ada"), &json!(false), &json!(true)]
    );
    ada.call("conflict.resolve", json!({"id": copy, "keep": "both"}));
    ada.call("reminder.save", json!({"id": reminder["id"], "done": true}));
    ada.call("request.deny", json!({"id": ada.get("request.list")[0]["id"]}));
    assert_eq!(ada.get("inbox.list"), json!([]));
}

#[test]
fn the_last_editor_is_whoever_changed_what_an_item_says() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    let plan = ada.write("Plan", "Monday");
    let table = ada.make(json!({"kind": "table", "title": "Counts", "body": "Bird\nHeron"}));
    world.converge(&[&ada, &ben]);
    ben.edit(&plan, "Friday");
    ben.call("table.set_row", json!({"id": table, "cells": {"Bird": "Egret"}}));
    world.converge(&[&ben, &ada]);
    ada.call("comment.add", json!({"id": plan, "text": "Good"}));
    ada.call("item.edit", json!({"id": plan, "favourite": true}));
    let cleo = world.bring_in(&ada, "Cleo", "viewer");
    world.converge(&[&ada, &ben, &cleo]);
    for (person, id) in [&ada, &ben, &cleo].into_iter().flat_map(|person| [(person, &plan), (person, &table)]) {
        let shown = person.show(id);
        assert_eq!(
            [&shown["author"], &shown["edited_by"], &shown["edited_at"]],
            [&json!("Ada"), &json!("Ben"), &ben.show(id)["edited_at"]]
        );
    }
}
