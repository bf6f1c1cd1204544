use crate::prelude::*;

#[test]
fn search_ignores_case_and_accents_and_finds_unspaced_scripts() {
    let (_world, ada) = alone();
    ada.write("French", "Un café très CRÉMEUX à Łódź, Straße");
    ada.write("Chinese", "我们明天去北京吃烤鸭");
    ada.write("Japanese", "東京タワーでコーヒーを飲みたいRust言語");
    ada.write("Code", "use c++ \"quoted\" NEAR(x) AND a-b");
    let cases = [
        ("CAFE cremeux", "French"),
        ("lodz strasse", "French"),
        ("cafe\u{301}", "French"),
        ("北京", "Chinese"),
        ("鸭", "Chinese"),
        ("明天 烤鸭", "Chinese"),
        ("コーヒー", "Japanese"),
        ("ｺｰﾋｰ", "Japanese"),
        ("rust", "Japanese"),
        ("\"quoted", "Code"),
        ("NEAR(x) AND", "Code"),
        ("c++ a-b", "Code"),
    ];
    for (query, title) in cases {
        assert_eq!(ada.found(query), [title], "{query}");
    }
    for query in ["京北", "cafe absent", "*", "'; DROP TABLE items; --", "caf"] {
        assert_eq!(ada.found(query), NOTHING, "{query}");
    }
    let hit = &ada.call("search", json!({"text": "creme"}))[0];
    assert_eq!(hit["parts"][1], json!({"text": "CRÉMEUX", "hit": true}));
}

#[test]
fn search_covers_every_branch_and_words_spread_over_messages_and_follows_edits() {
    let (_world, ada) = alone();
    let chat = ada.make(json!({"kind": "conversation", "title": "Trip", "body": "about otters"}));
    ada.call("message.add", json!({"conversation": chat, "text": "and herons"}));
    ada.call("message.add", json!({"conversation": chat, "text": "a fresh start", "parent": ""}));
    let note = ada.write("Note", "otters only");
    assert_eq!(texts(&ada.show(&chat)["messages"], "text"), ["a fresh start"]);
    assert_eq!(ada.found("trip herons otters"), ["Trip"]);
    ada.edit(&note, "badgers only");
    assert_eq!((ada.found("otters"), ada.found("badgers")), (vec!["Trip".into()], vec!["Note".into()]));
}

#[test]
fn a_folder_goes_to_the_trash_and_comes_back_with_what_was_in_it() {
    let (_world, ada) = alone();
    let folder = ada.make(json!({"kind": "folder", "title": "Folder"}));
    let inner = ada.make(json!({"kind": "folder", "title": "Inner", "parent": folder}));
    let note =
        ada.make(json!({"kind": "document", "title": "Note", "body": "heron", "parent": inner, "tags": ["bird"]}));
    let earlier = ada.make(json!({"kind": "document", "title": "Deleted earlier", "parent": inner}));
    assert_eq!(ada.refusal("item.edit", json!({"id": folder, "parent": inner})), Invalid);
    ada.call("item.trash", json!({"id": earlier}));

    assert_eq!(ada.call("item.trash", json!({"id": folder}))["count"], 3);
    assert_eq!((ada.titles(), ada.found("heron"), ada.get("item.tags")), (vec![], vec![], json!([])));
    ada.call("item.untrash", json!({"id": folder}));
    assert_eq!(ada.titles(), ["Folder", "Inner", "Note"]);
    assert_eq!(ada.show(&note)["parent"], inner);
    assert_eq!(texts(&ada.call("item.list", json!({"tag": "bird"})), "id"), [note]);
}

#[test]
fn history_restores_an_earlier_version_as_a_new_one() {
    let (_world, ada) = alone();
    let note = ada.write("First", "one");
    ada.call("item.edit", json!({"id": note, "title": "Second", "body": "two"}));
    let history = ada.call("item.history", json!({"id": note}));
    assert_eq!(texts(&history, "title"), ["Second", "First"]);
    ada.call("item.restore", json!({"id": note, "revision": history[1]["revision"]}));
    assert_eq!((ada.titles(), ada.body(&note)), (vec!["First".into()], "one".into()));
    assert_eq!(ada.call("item.history", json!({"id": note})).as_array().unwrap().len(), 3);
}

#[test]
fn editors_that_save_against_what_they_loaded_merge_or_get_numbered_copies() {
    let (_world, ada) = alone();
    let note = ada.write("Note", "a\nb");
    let base = ada.show(&note)["version"].clone();
    let save =
        |base: &Value, body| ada.call("item.edit", json!({"id": note, "base": base, "body": body}))["version"].clone();
    save(&base, "A\nb");
    save(&base, "a\nB");
    assert_eq!(ada.body(&note), "A\nB");

    let losing = save(&base, "x\nb");
    save(&losing, "x, and more\nb");
    save(&base, "y\nb");
    assert_eq!(ada.titles(), ["Note", "Note (1)", "Note (2)"]);
    assert_eq!(ada.found("more").len(), 1);
}

#[test]
fn text_past_the_limit_is_refused_and_the_item_is_unchanged() {
    let (_world, ada) = alone();
    let note = ada.write("Note", "small");
    assert_eq!(ada.refusal("item.edit", json!({"id": note, "body": "x".repeat(17 << 20)})), TooLarge);
    assert_eq!(ada.body(&note), "small");
}

#[test]
fn a_search_index_that_is_lost_or_from_another_moment_is_built_again() {
    let (world, ada) = alone();
    let id = ada.underneath().id;
    let (database, index) = (
        world.path(&format!("Ada/workspaces/{id}/workspace.db")),
        world.path(&format!("Ada/workspaces/{id}/workspace.index")),
    );
    let rows = (0..5000).map(|row| format!("{row},word{row}\n")).collect::<String>();
    ada.make(json!({"kind": "table", "title": "Table", "body": format!("a,b\n{rows}")}));
    assert_eq!(ada.found("word7"), ["Table"]);
    ada.app.close();
    let found = |word: &str| world.device("Ada", "Ada").found(word);
    std::fs::remove_file(&index).unwrap();
    assert_eq!(found("word7"), ["Table"]);

    let earlier = std::fs::read(&database).unwrap();
    world.device("Ada", "Ada").write("Later", "osprey");
    assert_eq!(found("osprey"), ["Later"]);
    std::fs::write(&database, earlier).unwrap();
    assert_eq!([found("osprey").len(), found("word7").len()], [0, 1]);
}
