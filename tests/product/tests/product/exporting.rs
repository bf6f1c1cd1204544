//! Taking everything out.

use coterie_product_tests::files_under;

use crate::prelude::*;

const TEXTS: [&str; 9] =
    ["plain", "../../up", "CON", "a/b\\c:d", "=1+1", "漢字 \u{202e}rtl", "\"quoted\"\r\nline\0", "Plain", "trailing. "];

fn fill(person: &Device, random: &mut fastrand::Rng) {
    let mut folders = vec![Value::Null];
    for _ in 0..12 {
        let [title, body] = [0, 1].map(|_| random.choice(TEXTS).unwrap());
        let kind = random
            .choice(["folder", "folder", "document", "prompt", "conversation", "file", "table", "reminder"])
            .unwrap();
        let body = if kind == "table" { "a,b\n1,x\n2,y" } else { body };
        let id = person.make(
            json!({"kind": kind, "title": title, "body": body, "parent": random.choice(&folders), "tags": ["one"]}),
        );
        folders.extend((kind == "folder").then(|| json!(id)));
        let mut said = vec![json!("")];
        for _ in (0..random.usize(..5)).filter(|_| kind == "conversation") {
            let message = json!({"conversation": id, "text": random.choice(TEXTS), "role": random.choice(["user", "assistant"]), "parent": random.choice(&said)});
            said.push(person.call("message.add", message)["id"].take());
        }
        if random.bool() {
            person.call("comment.add", json!({"id": id, "text": title}));
        }
    }
}

/// Everything that a person can see under a folder, without the items' ids.
fn content(person: &Device, filter: Value) -> Vec<String> {
    let describe = |id: &String| {
        let (mut item, by_id) = (person.show(id), json!({"id": id}));
        item["more"] = match item["kind"].as_str().unwrap() {
            "folder" => json!(content(person, json!({"parent": id}))),
            "file" => person.call("file.read", by_id.clone()),
            "table" => person.call("table.show", by_id.clone())["rows"]
                .as_array()
                .unwrap()
                .iter()
                .map(|row| row["cells"].clone())
                .collect(),
            _ => Value::Null,
        };
        item["comments"] = person.call("comment.list", by_id);
        // An export has no history, which is what tells the last edit from the last change.
        item.as_object_mut()
            .unwrap()
            .retain(|name, _| !["id", "parent", "version", "edited_at"].contains(&name.as_str()));
        item.to_string()
    };
    let mut all: Vec<String> = texts(&person.call("item.list", filter), "id").iter().map(describe).collect();
    all.sort();
    all
}

#[test]
fn an_export_imports_into_an_empty_workspace_as_the_same_content() {
    for seed in 0..12 {
        let (world, ada) = alone();
        fill(&ada, &mut fastrand::Rng::with_seed(seed));
        let (path, other) = (json!({"path": world.path("out/all.json")}), world.device("other", "Ada"));
        ada.call("export", path.clone());
        other.call("account.create", json!({"name": "Ada"}));
        other.call("import", path.clone());
        assert_eq!(
            content(&other, json!({"top_level": true})),
            content(&ada, json!({"top_level": true})),
            "seed {seed}"
        );
        assert_eq!(
            [&ada, &other].map(|person| person.call("import", path.clone())["unchanged"].take()),
            [12, 12],
            "seed {seed}"
        );
    }
}

#[test]
fn titles_become_safe_distinct_file_names() {
    let (world, ada) = alone();
    TEXTS.iter().chain(&["plain", "", &"é".repeat(900)]).for_each(|title| drop(ada.write(title, "text")));
    ada.call("export", json!({"path": world.path("out"), "format": "markdown"}));
    let names: std::collections::BTreeSet<String> = files_under(&world.path("out"))
        .iter()
        .map(|path| path.strip_prefix(world.path("out")).unwrap().to_str().unwrap().to_lowercase())
        .collect();
    assert_eq!(names.len(), TEXTS.len() + 3);
    assert!(
        names.iter().all(|name| name.len() < 255
            && name != "con.md"
            && !name.contains(|c: char| c.is_control() || "/\\:\"<>|?*".contains(c))),
        "{names:?}"
    );
}

#[test]
fn a_backup_opens_with_the_phrase_alone_merges_and_holds_no_key() {
    let (world, ada) = alone();
    Models::start(|_| says("")).serve(&ada);
    let (note, path) = (ada.write("Note", "one\ntwo"), json!({"path": world.path("backup.zip")}));
    let file = ada.make(json!({"kind": "file", "title": "a.txt", "body": "wagtail"}));
    ada.call("backup.create", path.clone());
    assert_eq!(
        (crate::secrecy::leaks(&world, "wagtail"), world.person("Ben").refusal("backup.restore", path.clone())),
        (vec![], Forbidden)
    );
    ada.edit(&note, "one\ntwo\nthree");
    ada.call("backup.restore", path.clone());
    assert_eq!(ada.body(&note), "one\ntwo\nthree");

    let laptop = world.restored(&ada, "laptop");
    laptop.write("Written first", "");
    laptop.call("backup.restore", path);
    assert_eq!(
        (laptop.titles().len(), &laptop.call("file.read", json!({"id": file}))["here"], laptop.get("provider.list")),
        (3, &json!(true), json!([]))
    );
}
