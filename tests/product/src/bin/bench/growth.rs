//! How CPU time grows with ten times the size. Work that looks at everything for each thing shows here as 100 ×.

use coterie_product_tests::{Device, Remote, World, texts};
use serde_json::json;

use crate::measure::{cpu_time, row};

/// The sizes take turns, so that a slow minute weighs on both.
const IS_LARGE: [bool; 15] =
    [false, false, true, false, false, false, false, true, false, false, false, false, true, false, false];

/// What is measured, the smaller size, and the work, which gives the seconds of each thing measured.
type Case = (&'static [&'static str], usize, fn(&World, usize) -> Vec<f64>);

const CASES: &[Case] = &[
    (
        &[
            "Make the grants",
            "Receive the grants",
            "Open a workspace with those grants",
            "Remove a member beside restricted items",
            "Receive the removal",
            "Revoke the grants",
        ],
        30,
        grants,
    ),
    (&["Import folders", "Receive folders", "Export folders"], 300, folders),
    (&["Add messages to one chat"], 150, |world, count| messages(world, count, false)),
    (&["Add messages to a chat between people"], 150, |world, count| messages(world, count, true)),
    (&["Save versions of one document"], 150, versions),
    (&["Add rows to one table"], 150, rows),
    (&["Add comments to one document"], 150, comments),
    (&["Gather items into a folder that was just restricted"], 100, gathering),
];

fn times<T>(count: usize, work: impl Fn(usize) -> T) -> f64 {
    cpu_time(|| (0..count).for_each(|number| drop(work(number))))
}

/// Imports notes at the paths that `place` gives, and says how long the import took.
fn import(world: &World, person: &Device, count: usize, place: fn(usize) -> String) -> f64 {
    for number in 0..count {
        let path = world.path("notes").join(place(number));
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, format!("The text of note {number}.")).unwrap();
    }
    cpu_time(|| person.call("import", json!({"path": world.path("notes")})))
}

fn restrict_and_grant(admin: &Device, id: &str) {
    admin.call("access.set", json!({"id": id, "access": "restricted"}));
    for member in ["Ben", "Cy"] {
        admin.call("grant.set", json!({"id": id, "to": member, "permission": "write"}));
    }
}

fn documents(person: &Device) -> Vec<String> {
    texts(&person.call("item.list", json!({"kind": "document"})), "id")
}

fn grants(world: &World, count: usize) -> Vec<f64> {
    let (ada, [_, cy]) = world.team(["member", "member"]);
    import(world, &ada, count, |number| format!("{number}.md"));
    let notes = documents(&ada);
    vec![
        times(count, |number| restrict_and_grant(&ada, &notes[number])),
        cpu_time(|| cy.sync()),
        times(10, |_| world.device("Ada", "Ada").call("item.list", json!({"limit": 20}))),
        cpu_time(|| ada.call("member.remove", json!({"name": "Ben"}))),
        cpu_time(|| cy.sync()),
        times(count, |number| ada.call("grant.revoke", json!({"id": notes[number], "from": "Cy"}))),
    ]
}

fn folders(world: &World, count: usize) -> Vec<f64> {
    let (ada, [ben]) = world.team(["member"]);
    let imported = import(world, &ada, count, |number| format!("{}/{number}/note.md", number / 10));
    ada.sync();
    vec![imported, cpu_time(|| ben.sync()), cpu_time(|| ben.call("export", json!({"path": world.path("out.json")})))]
}

fn messages(world: &World, count: usize, people: bool) -> Vec<f64> {
    let ada = world.owner();
    let chat = ada.make(json!({"kind": "conversation", "title": "Chat", "people": people}));
    vec![times(count, |number| {
        ada.call("message.add", json!({"conversation": chat, "text": format!("Message {number}")}))
    })]
}

fn versions(world: &World, count: usize) -> Vec<f64> {
    let (ada, text) = (world.owner(), "A line of the document.\n".repeat(40));
    let note = ada.write("Note", &text);
    vec![times(count, |number| ada.edit(&note, &format!("{text}Version {number}")))]
}

fn rows(world: &World, count: usize) -> Vec<f64> {
    let ada = world.owner();
    let table = ada.make(json!({"kind": "table", "title": "Table", "body": "Number\n0"}));
    vec![times(count, |number| ada.call("table.set_row", json!({"id": table, "cells": {"Number": number}})))]
}

fn comments(world: &World, count: usize) -> Vec<f64> {
    let ada = world.owner();
    let note = ada.write("Note", "");
    vec![times(count, |number| ada.call("comment.add", json!({"id": note, "text": format!("Comment {number}")})))]
}

fn gathering(world: &World, count: usize) -> Vec<f64> {
    let (ada, [ben]) = world.team(["member"]);
    let folder = ada.make(json!({"kind": "folder", "title": "Folder"}));
    world.converge(&[&ada, &ben]);
    for number in 0..count {
        ben.make(json!({"kind": "document", "title": format!("Note {number}"), "parent": folder}));
    }
    world.offline(|| ada.call("access.set", json!({"id": folder, "access": "restricted"})));
    ben.sync();
    let seconds = cpu_time(|| ada.sync());
    let access = texts(&ada.call("item.list", json!({"parent": folder})), "access");
    assert_eq!(access, vec!["restricted"; count]);
    vec![seconds]
}

fn removal_against_import(work: &str) {
    let world = World::new(Remote::Folder);
    let (ada, _) = world.team(["member", "member"]);
    let imported = import(&world, &ada, 1000, |number| format!("{number}.md"));
    documents(&ada).iter().for_each(|id| restrict_and_grant(&ada, id));
    let removed = cpu_time(|| ada.call("member.remove", json!({"name": "Ben"})));
    row(work, "10 × importing them", format!("{removed:.2} s against {imported:.2} s"), Some(removed / imported));
}

/// `COTERIE_ROWS` keeps to the cases with a row that has this text in its name.
pub fn all() {
    let wanted = std::env::var("COTERIE_ROWS").unwrap_or_default();
    for (names, size, work) in CASES.iter().filter(|(names, ..)| names.iter().any(|name| name.contains(&wanted))) {
        let runs = IS_LARGE.map(|is_large| work(&World::new(Remote::Folder), size * if is_large { 10 } else { 1 }));
        for (at, name) in names.iter().enumerate() {
            let [small, large] = [false, true].map(|wanted| {
                let of_size = runs.iter().zip(IS_LARGE).filter(|(_, is_large)| *is_large == wanted);
                of_size.clone().map(|(run, _)| run[at]).sum::<f64>() / of_size.count() as f64
            });
            let result = format!("{large:.2} s against {small:.3} s");
            row(&format!("{name}, {size} and {}", size * 10), "12 ×", result, Some(large / small));
        }
    }
    let work = "Remove a member beside 1,000 restricted items";
    if work.contains(&wanted) {
        removal_against_import(work);
    }
}
