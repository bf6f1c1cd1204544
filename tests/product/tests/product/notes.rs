//! Vaults and other folders of notes come in whole, and go out and come back so.

use std::time::{Duration, UNIX_EPOCH};

use crate::inputs::*;
use crate::prelude::*;

/// Each link's address, with the title that it leads to.
fn links(person: &Device, title: &str) -> Vec<String> {
    let all = person.call("item.links", json!({"id": titled(person, title)["id"]}));
    let line = |it: &Value| format!("{} {}", it["address"].as_str().unwrap(), it["item"]["title"].as_str().unwrap());
    all.as_array().unwrap().iter().map(line).collect()
}

fn facts(person: &Device, title: &str) -> Value {
    let item = titled(person, title);
    json!([item["kind"], item["tags"], item["created_at"], item["updated_at"], item["body"]])
}

#[test]
fn a_vault_keeps_its_files_and_its_notes_lead_to_them() {
    let (world, ada) = alone();
    coterie_product_tests::copy_tree(&input("vault"), &world.path("vault"));
    let write = |name: &str, bytes: &[u8]| std::fs::write(world.path("vault").join(name), bytes).unwrap();
    write("Index.md", b"[[trip#Day|The trip]] [[Unwritten]] ![[lost.png]] `[[map.png]]`");
    write(".hidden.md", b"no");
    let old = std::fs::File::options().write(true).open(world.path("vault/Index.md")).unwrap();
    old.set_modified(UNIX_EPOCH + Duration::from_secs(1_500_000_000)).unwrap();
    let import = || ada.call("import", json!({"path": world.path("vault")}));
    let report = import();
    assert_eq!(counts(&report), [5, 0, 0, 0, 0]);
    assert_eq!(texts(&report["left_out"], "entry"), [".hidden.md", "\"lost.png\" in Index.md"]);
    assert_eq!(links(&ada, "Trip"), ["assets/gate.png gate.png", "map.png map.png", "ticket.pdf ticket.pdf"]);
    assert_eq!(
        (links(&ada, "Index"), &facts(&ada, "Index")[3]),
        (vec!["trip#Day Trip".into()], &json!("2017-07-14T02:40:00.000Z"))
    );

    write("Trip.md", &bytes_of("vault/Trip.md"));
    write("assets/ticket.pdf", &bytes_of("pdf-width-ranges.pdf"));
    assert_eq!(counts(&import()), [0, 1, 4, 0, 0]);
    assert_eq!([ada.found("zeppelin"), ada.found("heliotrope")], [vec![], vec!["ticket.pdf"]]);
}

#[test]
fn a_note_alone_takes_nothing_from_outside_its_folder() {
    let (world, ada) = alone();
    std::fs::create_dir(world.path("notes")).unwrap();
    ["secret.png", "notes/own.png", "notes/other.png"]
        .iter()
        .for_each(|name| std::fs::write(world.path(name), PNG).unwrap());
    let text = format!("![](own.png) ![](../secret.png) ![]({})", world.path("secret.png").display());
    import(&world, &ada, "notes/Note.md", text);
    assert_eq!(ada.titles(), ["Note", "own.png"]);
}

#[test]
fn front_matter_gives_title_tags_and_dates_and_the_rest_of_it_stays() {
    let (world, ada) = alone();
    import_input(&ada, "front-matter");
    let expected = json!([
        "document",
        ["budget", "work"],
        "2019-04-02T08:00:00.000Z",
        "2020-05-06T09:00:00.000Z",
        "First line.\n"
    ]);
    assert_eq!(facts(&ada, "Q3: plan"), expected);
    let cases = [
        ("---\ntags: a, b\naliases: [x]\n# why\n---\nText", json!(["a", "b"]), "---\naliases: [x]\n# why\n---\nText"),
        ("---\r\nTags: ['#a']\r\nupdated: soon\r\n---\r\nText", json!(["a"]), "---\nupdated: soon\n---\nText"),
        ("---\ntags:\n---\nText", json!([]), "Text"),
        ("---\ntags: [a\n---\nText", json!([]), "---\ntags: [a\n---\nText"),
        ("---\nA rule above.\n---\nText", json!([]), "---\nA rule above.\n---\nText"),
        ("---\ntags: &t [a]\nalso: *t\n---\nText", json!([]), "---\ntags: &t [a]\nalso: *t\n---\nText"),
    ];
    for (number, (text, tags, body)) in cases.into_iter().enumerate() {
        import(&world, &ada, &format!("{number}.md"), text);
        let note = titled(&ada, &number.to_string());
        assert_eq!((&note["tags"], &note["body"]), (&tags, &json!(body)), "{text}");
    }
}

#[test]
fn names_in_windows_code_pages_are_read() {
    let (_world, ada) = alone();
    import_input(&ada, "zip-gbk-six-notes.zip");
    assert_eq!(ada.titles(), ["会议", "工作", "日记", "菜单", "计划", "读书"]);
    let cases: [(&[u8], &str); 7] = [
        (b"\xc8\xd5\xbc\xc7", "日记"),
        (b"\x89\xef\x8b\x63\x83\x81\x83\x82\x95\x5c", "会議メモ表"),
        (b"\xc8\xb8\xc0\xc7\xb7\xcf \xb8\xde\xb8\xf0", "회의록 메모"),
        (b"\xb7\x7c\xc4\xb3\xb0\x4f\xbf\xfd", "會議記錄"),
        (b"\x87\xa0\xac\xa5\xe2\xaa\xa8 \xae \xe0\xa0\xa1\xae\xe2\xa5", "Заметки о работе"),
        (b"Gr\x94\xe1e f\x81r M\x81nchen", "Größe für München"),
        (b"Reuni\xc6o", "Reunião"),
    ];
    for (name, title) in cases {
        let ((world, ada), stand_in) = (alone(), "Z".repeat(name.len()));
        let mut zip = zipped(&[(&format!("{stand_in}.md"), b"text")]);
        while let Some(at) = zip.windows(name.len()).position(|it| it == stand_in.as_bytes()) {
            zip[at..at + name.len()].copy_from_slice(name);
        }
        import(&world, &ada, "notes.zip", zip);
        assert_eq!(ada.titles(), [title]);
    }
}

#[test]
fn the_notes_and_not_the_zips_name_decide_what_is_updated() {
    let (world, ada) = alone();
    let notes = |top: &str, second: &str| {
        zipped(&[(&format!("{top}/a.md"), b"heron"), (&format!("{top}/b.md"), second.as_bytes())])
    };
    assert_eq!(counts(&import(&world, &ada, "notes.zip", notes("notes", "otter"))), [2, 0, 0, 0, 0]);
    assert_eq!(counts(&import(&world, &ada, "notes (1).zip", notes("notes", "otter"))), [0, 0, 2, 0, 0]);
    assert_eq!(counts(&import(&world, &ada, "later.zip", notes("notes 2", "stoat"))), [0, 1, 1, 0, 0]);
    assert_eq!((ada.titles().len(), ada.found("otter").len()), (3, 0));
    for has_folders in [true, false] {
        let (_world, ada) = alone();
        for place in ["home", "job"] {
            let parent = has_folders.then(|| ada.make(json!({"kind": "folder", "title": place})));
            ada.call("import", json!({"path": input(&format!("same-name/{place}/Archive.zip")), "parent": parent}));
        }
        assert_eq!([ada.found("marmalade"), ada.found("heliotrope")], [["Ideas"]; 2]);
    }
}

#[test]
fn zips_that_share_only_a_readme_or_a_template_or_go_elsewhere_do_not_write_over_each_other() {
    let readme = |text: &str| zipped(&[("README.md", b"Exported"), ("Week.md", text.as_bytes())]);
    let template =
        |text: &str| zipped(&[("Week.md", format!("# Meeting notes\n## Who came\n## What next\n{text}").as_bytes())]);
    let pair = |text: &str| zipped(&[("Index.md", b"Contents"), ("Week.md", text.as_bytes())]);
    for (zip, is_elsewhere) in [(&readme as &dyn Fn(&str) -> Vec<u8>, false), (&template, false), (&pair, true)] {
        let (world, ada) = alone();
        import(&world, &ada, "a.zip", zip("heron"));
        std::fs::write(world.path("b.zip"), zip("otter")).unwrap();
        let parent = is_elsewhere.then(|| ada.make(json!({"kind": "folder", "title": "B"})));
        ada.call("import", json!({"path": world.path("b.zip"), "parent": parent}));
        assert_eq!([ada.found("heron"), ada.found("otter")], [["Week"]; 2]);
    }
}

#[test]
fn what_is_restricted_stays_so_through_markdown_and_does_not_go_along_with_a_link() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    import(
        &world,
        &ada,
        "v.zip",
        zipped(&[("Open/Note.md", b"![[pay.png]]"), ("Shut/pay.png", PNG), ("Shut/Pay.md", b"heron")]),
    );
    ada.call("access.set", json!({"id": titled(&ada, "Shut")["id"], "access": "restricted"}));
    let export =
        |name: &str, id: &Value| ada.call("export", json!({"path": world.path(name), "format": "markdown", "id": id}));
    let part = export("part", &titled(&ada, "Open")["id"]);
    assert!(part["files"] == 0 && part["warnings"].to_string().contains("pay.png"), "{part}");
    export("all", &Value::Null);
    assert!(ada.call("import", json!({"path": world.path("all")}))["warnings"].to_string().contains("private area"));
    sync(&[&ada, &ben]);
    assert_eq!(
        (ada.found("heron").len(), ben.titles()),
        (2, ["Note", "Note", "Open", "Open"].map(String::from).to_vec())
    );
}

#[test]
fn other_apps_keys_stay_out_and_notes_beside_an_export_come_in() {
    let (world, ada) = alone();
    let chat = br#"[{"uuid": "u", "name": "Chat", "chat_messages": [{"sender": "human", "text": "Hi"}]}]"#;
    let members: [(&str, &[u8]); 9] = [
        ("conversations.json", chat),
        ("Vault/Note.md", b"![[drawing.json]]"),
        ("Vault/drawing.json", b"{\"size\": NaN}"),
        ("Vault/rows.csv", b"a,b\nx,1"),
        ("Vault/chatbox.json", br#"{"settings": {"openaiKey": "sk-0123456789"}, "chat-sessions": []}"#),
        ("Vault/engine.json", br#"{"state": "{\"api_key\": \"0123456789\"}"}"#),
        ("Cherry/metadata.json", br#"{"version": 6, "appName": "Cherry Studio"}"#),
        ("Cherry/Local Storage/leveldb/000003.log", b"apiKey 0123456789"),
        ("Cherry/Data/agents.db", b"0123456789"),
    ];
    let report = import(&world, &ada, "all.zip", zipped(&members));
    assert_eq!(ada.titles(), ["Chat", "Note", "Vault", "drawing.json", "rows"]);
    assert_eq!(
        (texts(&report["left_out"], "entry").len(), texts(&report["failures"], "entry")),
        (4, vec!["Cherry/metadata.json".into()])
    );
}

#[test]
fn notions_export_loses_its_ids_and_keeps_its_titles_links_and_databases() {
    let (world, ada) = alone();
    let [page, child, base] = ["1", "2", "3"].map(|digit| digit.repeat(32));
    let text = format!(
        "# Plans: 2027\n\nTags: work, q1\n\n[Sub](Plans%202027/Sub%20{child}.md) ![](Plans%202027/image.png) [Tasks](Tasks%20{base}.csv)"
    );
    let part = zipped(&[
        (&format!("Plans 2027 {page}.md"), text.as_bytes()),
        (&format!("Plans 2027/Sub {child}.md"), b"# Sub"),
        ("Plans 2027/image.png", PNG),
        (&format!("Tasks {base}.csv"), b"Name\na"),
        (&format!("Tasks {base}_all.csv"), b"Name,Cost\na,1\nb,2"),
    ]);
    let report = import(&world, &ada, "Export.zip", zipped(&[("Export-1-Part-1.zip", &part)]));
    assert_eq!((counts(&report), texts(&report["left_out"], "entry").len()), ([4, 0, 0, 0, 0], 1));
    assert_eq!(ada.titles(), ["Plans 2027", "Plans: 2027", "Sub", "Tasks", "image.png"]);
    assert_eq!((links(&ada, "Plans: 2027").len(), &facts(&ada, "Plans: 2027")[1]), (3, &json!(["work", "q1"])));
    assert_eq!(ada.call("table.query", json!({"sql": "SELECT sum(cost) FROM tasks"}))["rows"], json!([[3]]));
}

#[test]
fn joplins_own_export_keeps_notebooks_tags_dates_and_attachments() {
    let (world, ada) = alone();
    let [note, book, image, tag, tagging] = ["a", "b", "c", "d", "e"].map(|digit| digit.repeat(32));
    let time = "user_created_time: 2018-01-01T00:00:00.000Z\nuser_updated_time: 2019-01-01T00:00:00.000Z";
    let records = [
        (&note, format!("Trip\n\nSee ![map](:/{image})\n\nid: {note}\nparent_id: {book}\n{time}\ntype_: 1")),
        (&book, format!("Travel\n\nid: {book}\nparent_id: \ntype_: 2")),
        (&image, format!("map.png\n\nid: {image}\nmime: image/png\nfile_extension: png\ntype_: 4")),
        (&tag, format!("summer\n\nid: {tag}\ntype_: 5")),
        (&tagging, format!("id: {tagging}\nnote_id: {note}\ntag_id: {tag}\ntype_: 6")),
    ];
    let mut tar = tar::Builder::new(Vec::new());
    let members = records.iter().map(|(id, text)| (format!("{id}.md"), text.as_bytes()));
    for (name, bytes) in members.chain([(format!("resources/{image}.png"), PNG)]) {
        let mut header = tar::Header::new_ustar();
        header.set_size(bytes.len() as u64);
        tar.append_data(&mut header, name, bytes).unwrap();
    }
    assert_eq!(counts(&import(&world, &ada, "all.jex", tar.into_inner().unwrap())), [2, 0, 0, 0, 0]);
    let expected = json!([
        "document",
        ["summer"],
        "2018-01-01T00:00:00.000Z",
        "2019-01-01T00:00:00.000Z",
        format!("See ![map](:/{image})")
    ]);
    assert_eq!((facts(&ada, "Trip"), links(&ada, "Trip")), (expected, vec![format!(":/{image} map.png")]));
    assert_eq!(titled(&ada, "Trip")["parent"], titled(&ada, "Travel")["id"]);

    ada.call("export", json!({"path": world.path("out"), "format": "markdown"}));
    assert!(std::fs::read_to_string(world.path("out/Travel/Trip.md")).unwrap().ends_with("See ![map](../map.png)"));
}

#[test]
fn markdown_goes_out_and_comes_back_with_titles_tags_dates_tables_files_and_links() {
    let (world, ada) = alone();
    ["vault", "front-matter"].iter().for_each(|name| drop(import_input(&ada, name)));
    let long = "Заметка о том, как мы провели лето в деревне у бабушки и что там нашли!";
    let folder = ada.make(json!({"kind": "folder", "title": "A/B: c"}));
    ada.make(json!({"kind": "document", "title": long, "tags": ["лето", "a, b"], "body": "---\ntitle: mine\n---\nText", "parent": folder}));
    ada.make(json!({"kind": "prompt", "title": "Terse", "body": "Be terse."}));
    ada.make(json!({"kind": "file", "title": "kept.md", "body": "A file"}));
    ada.write("Blank", "");
    ada.write("Report 0123456789abcdef0123456789abcdef", "Text");
    ada.make(json!({"kind": "folder", "title": "Nothing yet"}));
    ada.make(json!({"kind": "file", "title": "chats.json", "body": r#"[{"name": "Chat", "chat_messages": []}]"#}));
    let table = ada.make(
        json!({"kind": "table", "title": "Stock?", "tags": ["shop"], "body": "In March\ncode,count,note\n1,1.250,=a\n2,3,"}),
    );
    ada.call("table.set_column", json!({"id": table, "column": "code", "type": "text"}));
    ada.call("item.edit", json!({"id": titled(&ada, "map.png")["id"], "title": "new map.png"}));
    ada.call("export", json!({"path": world.path("out"), "format": "markdown"}));

    let ben = world.person("Ben");
    let report = ben.call("import", json!({"path": world.path("out")}));
    assert_eq!((&report["left_out"], ben.titles()), (&json!([]), ada.titles()));
    for title in [long, "Q3: plan", "Terse", "kept.md", "Blank", "Stock?", "ticket.pdf"] {
        assert_eq!(facts(&ben, title), facts(&ada, title));
    }
    assert_eq!(
        links(&ben, "Trip"),
        ["assets/gate.png gate.png", "assets/new map.png new map.png", "ticket.pdf ticket.pdf"]
    );
    let query = json!({"sql": "SELECT * FROM \"Stock?\""});
    assert_eq!(ben.call("table.query", query.clone())["rows"], ada.call("table.query", query)["rows"]);
}

#[test]
fn a_link_shows_nothing_of_what_its_reader_may_not_read_and_follows_a_copy() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    let folder = ada.make(json!({"kind": "folder", "title": "Vault"}));
    ada.call("import", json!({"path": input("vault"), "parent": folder}));
    ada.call("item.copy", json!({"id": folder, "to": PERSONAL}));
    ada.call("access.set", json!({"id": titled(&ada, "ticket.pdf")["id"], "access": "restricted"}));
    sync(&[&ada, &ben]);
    assert_eq!(links(&ben, "Trip").len(), 2);
    ada.call("workspace.switch", json!({"slug": PERSONAL}));
    assert_eq!(links(&ada, "Trip").len(), 3);
}
