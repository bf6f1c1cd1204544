use crate::prelude::*;

#[test]
fn imported_notes_are_found_by_forms_insides_emoji_and_symbols() {
    let (world, ada) = alone();
    let notes = [
        ("two invoices from March", &["invoice march", "invoice"][..]),
        ("one receipt is late", &["receipts"]),
        ("call fetchUserProfile first", &["UserProfile"]),
        ("die Stromrechnung kam", &["Rechnung"]),
        ("قرأت الكتاب أمس", &["كتاب"]),
        ("ខ្ញុំស្រឡាញ់ភាសាខ្មែរ", &["ភាសា"]),
        ("call the bank 🔥", &["🔥"]),
        ("⭐ favourite recipe", &["⭐"]),
        ("templates in C++", &["C++"]),
        ("generics in C#", &["C#"]),
        ("rich in vitamin C", &["\"vitamin C\""]),
    ];
    std::fs::create_dir(world.path("notes")).unwrap();
    for (at, (text, _)) in notes.iter().enumerate() {
        std::fs::write(world.path(&format!("notes/n{at}.md")), text).unwrap();
    }
    ada.call("import", json!({"path": world.path("notes")}));
    for (at, (_, queries)) in notes.iter().enumerate() {
        queries.iter().for_each(|query| assert_eq!(ada.found(query), [format!("n{at}")], "{query}"));
    }
}

#[test]
fn search_is_narrowed_by_kind_person_tag_and_date() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    let chat = ada.make(json!({"kind": "conversation", "title": "Trip", "body": "a heron, says Ada"}));
    ada.make(json!({"kind": "document", "title": "Survey", "body": "heron", "tags": ["birds"]}));
    let content = json!({"content_type": "text", "parts": ["heron"]});
    let in_may_2020 = json!({"author": {"role": "user"}, "create_time": 1_588_766_400, "content": content});
    let export = json!([{"id": "old", "title": "Old", "mapping": {"first": {"message": in_may_2020}}}]);
    std::fs::write(world.path("export.json"), export.to_string()).unwrap();
    ada.call("import", json!({"path": world.path("export.json")}));
    world.converge(&[&ada, &ben]);
    let reply = ben.call("message.add", json!({"conversation": chat, "text": "a heron, says Ben"}));
    world.converge(&[&ada, &ben]);

    let heron = |mut filters: Value| {
        filters["text"] = "heron".into();
        filters
    };
    let found = |filters: Value| texts(&ada.call("search", heron(filters)), "title");
    assert_eq!(found(json!({"kind": "document", "person": ""})), ["Survey"]);
    assert_eq!(found(json!({"tag": "birds"})), ["Survey"]);
    assert_eq!(found(json!({"since": "2020", "until": "2020-05"})), ["Old"]);
    assert_eq!(found(json!({"since": "2021", "kind": "conversation"})), ["Trip"]);
    assert_eq!(found(json!({"person": "Nobody", "all_workspaces": true})), NOTHING);
    for wrong in [json!({"since": "soon"}), json!({"until": "2026-02-30"}), json!({"since": "2021", "until": "2020"})] {
        assert_eq!(ada.refusal("search", heron(wrong)), Invalid);
    }
    assert_eq!(ada.refusal("search", heron(json!({"person": "Nobody"}))), NotFound);

    ada.call("member.remove", json!({"name": "Ben"}));
    let by_ben = ada.call("search", heron(json!({"person": "ben"})));
    assert_eq!((texts(&by_ben, "snippet"), &by_ben[0]["message"]), (vec!["a heron, says Ben".into()], &reply["id"]));
}
