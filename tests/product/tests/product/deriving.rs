//! What is made from an item has no more readers than the item: facts, copies, imports and chats.

use crate::prelude::*;

fn take_a_fact(person: &Device, chat: &str) {
    Models::start(|_| says(r#"[{"text": "The code is hushfact.", "entities": []}]"#)).serve(person);
    assert_eq!(person.call("memory.extract", json!({"conversation": chat}))["count"], 1);
}

#[test]
fn a_chats_facts_go_wherever_it_goes() {
    for fate in ["kept", "trashed", "erased"] {
        let world = World::new(Remote::Folder);
        let (ada, [ben]) = world.team(["member"]);
        let folder = ada.put("folder", "Plans", "", "");
        ada.limit(&folder, "restricted");
        let chat = ada.put("conversation", "Chat", "What is the code?", &folder);
        take_a_fact(&ada, &chat);
        ada.sync();
        match fate {
            "trashed" => ada.trash(&chat),
            "erased" => ada.erase(&chat),
            _ => {}
        }
        ada.grant(&folder, "Ben", "read");
        ben.sync();
        assert_eq!(
            [ada.found("hushfact").len() == 1, world.opens(&ben).contains("hushfact")],
            [fate == "kept"; 2],
            "{fate}"
        );
    }
}

#[test]
fn a_fact_taken_while_its_chat_was_being_restricted_is_not_sent_to_everyone() {
    let world = World::new(Remote::Folder);
    let (ada, [ben, cy]) = world.team(["admin", "member"]);
    let folder = ada.put("folder", "Plans", "", "");
    let chat = ada.put("conversation", "Earlier", "Hello", &folder);
    sync(&[&ada, &ben]);
    ada.limit(&folder, "restricted");
    take_a_fact(&ben, &chat);
    sync(&[&ben, &ada, &cy]);
    assert_eq!((ada.found("hushfact").len(), world.opens(&cy).contains("hushfact")), (1, false));
}

#[test]
fn a_copy_in_another_workspace_stays_as_narrow() {
    for (access, other_role, becomes) in
        [("restricted", "member", "restricted"), ("restricted", "admin", "private"), ("private", "member", "private")]
    {
        let world = World::new(Remote::Folder);
        let (ada, [ben]) = world.team([other_role]);
        std::fs::create_dir(world.path("other")).unwrap();
        ada.call("workspace.create", json!({"name": "Other", "folder": world.path("other")}));
        let folder = ada.put("folder", "Plans", "", "");
        let inner = ada.put("folder", "Inner", "", &folder);
        ada.put("document", "Secret", "hush", &inner);
        ada.limit(&inner, access);
        let source = if access == "private" { &inner } else { &folder };
        let told = ada.call("item.copy", json!({"id": source, "to": "team"}))["warnings"].to_string();
        ada.call("workspace.switch", json!({"slug": "team"}));
        sync(&[&ada, &ben]);
        let copy = ada.call("search", json!({"text": "hush"}))[0]["id"].as_str().unwrap().to_owned();
        assert!(told.contains("Inner") && told.contains(becomes), "{told}");
        assert_eq!((&ada.show(&copy)["access"], world.opens(&ben).contains("hush")), (&json!(becomes), false));
    }
}

#[test]
fn an_import_updates_only_the_importers_own_items_where_it_was_sent() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    std::fs::create_dir_all(world.path("notes/inner")).unwrap();
    let import = |person: &Device, text: &str, parent: &str| {
        std::fs::write(world.path("notes/inner/todo.md"), text).unwrap();
        let report = person.call("import", json!({"path": world.path("notes"), "parent": parent}));
        sync(&[&ada, &ben]);
        [&report["imported"], &report["updated"]].map(|count| count.as_u64().unwrap())
    };
    assert_eq!(import(&ada, "heron", ""), [1, 0]);
    assert_eq!([import(&ben, "hushone", "private"), import(&ben, "hushtwo", "private")], [[1, 0], [0, 1]]);
    assert_eq!([import(&ben, "otter", ""), import(&ada, "adasown", "private")], [[1, 0], [1, 0]]);
    assert_eq!([ada.found("heron"), ada.found("otter"), ben.found("hushtwo")].concat().len(), 3);
    assert!(!world.opens(&ada).contains("hush") && !world.opens(&ben).contains("adasown"));

    let shared = ben.call("search", json!({"text": "hushtwo"}))[0]["id"].as_str().unwrap().to_owned();
    ben.grant(&shared, "Ada", "read");
    assert_eq!((import(&ben, "hushthree", "private"), world.opens(&ada).contains("hushthree")), ([1, 0], false));
}

#[test]
fn a_chat_starts_as_narrow_as_what_is_attached_and_one_that_is_wider_warns() {
    let world = World::new(Remote::Folder);
    let ((ada, [ben]), models) = (world.team(["member"]), Models::start(|_| says("It says hush.")));
    models.serve(&ada);
    let context = ada.put("context", "Salaries", "hush", "private");
    let answer = ada.ask(json!({"text": "What does it say?", "contexts": [context]}));
    sync(&[&ada, &ben]);
    assert!(answer["warnings"].to_string().contains("private area") && !world.opens(&ben).contains("hush"));
    let open = ada.put("conversation", "Open", "Hello", "");
    let answer = ada.ask(json!({"conversation": open, "text": "And here?", "contexts": [context]}));
    assert!(answer["warnings"].to_string().contains("Salaries"), "{answer}");
}

#[test]
fn what_is_imported_under_a_folder_that_has_been_closed_stays_there() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    let import = |path: &str, text: &str| {
        std::fs::create_dir_all(world.path(path).parent().unwrap()).unwrap();
        std::fs::write(world.path(path), text).unwrap();
        ben.call("import", json!({"path": world.path("notes")}));
    };
    import("notes/diary/a.md", "heron");
    ben.limit(ben.call("search", json!({"text": "diary", "kind": "folder"}))[0]["id"].as_str().unwrap(), "private");
    import("notes/diary/later/deeper/b.md", "hush");
    import("notes/diary/later/deeper/c.md", "hush");
    sync(&[&ben, &ada]);
    assert_eq!((ben.found("hush").len(), world.opens(&ada).contains("hush")), (2, false));
}

#[test]
fn importing_an_export_publishes_nothing_that_was_narrow_when_it_was_made() {
    let world = World::new(Remote::Folder);
    let ((ada, [ben]), export) = (world.team(["member"]), json!({"path": world.path("all.json")}));
    let (draft, folder) = (ada.put("document", "Draft", "hushdraft", "private"), ada.put("folder", "Vault", "", ""));
    ada.limit(&folder, "restricted");
    ada.put("document", "Inside", "hushinside", &ada.put("folder", "Inner", "", &folder));
    ada.call("export", export.clone());
    assert_eq!(ada.call("import", export.clone())["imported"], 0);
    ada.call("item.edit", json!({"id": draft, "body": "heron", "parent": ""}));
    ada.erase(&folder);
    assert!(ada.call("import", export.clone())["warnings"].to_string().contains("private area: 2"));
    assert_eq!(ada.call("import", export)["imported"], 0);
    sync(&[&ada, &ben]);
    assert_eq!([ada.found("hushdraft"), ada.found("hushinside")].concat(), ["Draft", "Inside"]);
    assert!(!world.opens(&ben).contains("hush"));
}

/// A table that both have renamed. Gives it and its copy.
fn table_with_a_copy(ada: &Device, ben: &Device) -> (String, String) {
    let table = ada.put("table", "Table", "name\nheron", "");
    sync(&[ada, ben]);
    [ada, ben].iter().for_each(|it| drop(it.call("item.edit", json!({"id": table, "title": it.name}))));
    sync(&[ada, ben]);
    (table, texts(&ada.get("conflict.list"), "id").remove(0))
}

#[test]
fn a_conflicts_copy_keeps_its_rows_and_comments_when_it_is_copied_or_its_original_is_erased() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    let (table, copy) = table_with_a_copy(&ada, &ben);
    ada.call("comment.add", json!({"id": copy, "text": "otter"}));
    ada.call("item.copy", json!({"id": copy, "to": "personal"}));
    assert_eq!([ada.saved("otter").len(), ada.saved("heron").len()], [1, 1]);
    ada.erase(&table);
    sync(&[&ada, &ben]);
    assert_eq!(ben.call("table.show", json!({"id": copy}))["rows"][0]["cells"], json!(["heron"]));
}

#[test]
fn rows_do_not_pass_between_a_copy_and_an_original_with_other_readers() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    let (table, copy) = table_with_a_copy(&ada, &ben);
    ada.limit(&copy, "private");
    assert_eq!(ada.refusal("table.set_row", json!({"id": copy, "cells": {"name": "hush"}})), Conflict);
    ada.limit(&table, "restricted");
    ada.call("item.edit", json!({"id": copy, "parent": ""}));
    ada.call("table.set_row", json!({"id": table, "cells": {"name": "hush"}}));
    ada.call("item.copy", json!({"id": copy, "to": "team"}));
    sync(&[&ada, &ben]);
    assert!(!world.opens(&ben).contains("hush"));
}

#[test]
fn importing_again_and_again_loses_no_edit_and_leaves_nothing_new_in_the_trash() {
    let (world, ada) = alone();
    std::fs::create_dir(world.path("notes")).unwrap();
    let import = |first: &str| {
        std::fs::write(world.path("notes/plan.md"), format!("{first}\nmiddle\nend")).unwrap();
        ada.call("import", json!({"path": world.path("notes")}));
    };
    import("one");
    let plan = texts(&ada.call("search", json!({"text": "middle"})), "id").remove(0);
    for (word, first) in [("heron", "two"), ("otter", "three"), ("stoat", "four")] {
        ada.edit(&plan, &format!("{}\n{word}", ada.body(&plan)));
        import(first);
    }
    assert_eq!(ada.body(&plan), "four\nmiddle\nend\nheron\notter\nstoat");
    ada.trash(&plan);
    import("four");
    assert_eq!(ada.found("middle"), NOTHING);
    import("five");
    assert_eq!(ada.found("five"), ["plan"]);
}

#[test]
fn an_import_does_not_write_over_an_edit_that_was_made_before_a_move() {
    for is_edited in [true, false] {
        let world = World::new(Remote::Folder);
        let ada = world.owner();
        std::fs::create_dir(world.path("notes")).unwrap();
        let import = |text: &str| {
            std::fs::write(world.path("notes/plan.md"), text).unwrap();
            ada.call("import", json!({"path": world.path("notes")}));
        };
        import("heron");
        let plan = texts(&ada.call("search", json!({"text": "heron"})), "id").remove(0);
        if is_edited {
            ada.edit(&plan, "otter");
        }
        ada.limit(&plan, "restricted");
        import("stoat");
        import("stoat");
        let counts =
            [ada.found("otter").len(), ada.get("conflict.list").as_array().unwrap().len(), ada.found("stoat").len()];
        assert_eq!(counts, [usize::from(is_edited), usize::from(is_edited), 1]);
    }
}

#[test]
fn a_chat_that_moves_to_another_workspace_takes_its_facts() {
    let world = World::new(Remote::Folder);
    let ada = world.owner();
    let chat = ada.put("conversation", "Chat", "What is the code?", "");
    take_a_fact(&ada, &chat);
    ada.call("item.copy", json!({"id": chat, "to": "personal", "remove": true}));
    let facts = ada.call_in(PERSONAL, "memory.list", json!({}));
    assert_eq!((ada.found("hushfact"), &facts[0]["conversation"]["title"]), (vec![], &json!("Chat")));
}
