//! A document is read alike however it comes, and says so where it cannot be.

use coterie_model::{Unit, fields};

use crate::inputs::*;
use crate::prelude::*;

const READABLE: [(&str, &str); 10] = [
    ("office/minutes.docx", "heliotrope"),
    ("office/budget.xlsx", "marmalade"),
    ("office/pitch.pptx", "zeppelin"),
    ("office/novel.epub", "periwinkle"),
    ("page.html", "München"),
    ("pdf-width-ranges.pdf", "Order the heliotrope paint"),
    ("pdf-UniGB-UCS2-H.pdf", "季度预算报告"),
    ("pdf-GBK-EUC-H.pdf", "季度预算报告"),
    ("pdf-one-odd-page.pdf", "heliotrope"),
    ("pdf-hyphenated.pdf", "infrastructure"),
];

fn asking() -> (World, Device, Models) {
    let ((world, ada), models) = (alone(), Models::start(|_| says("Yes")));
    models.serve(&ada);
    ada.call("settings.set", json!({"key": "recall", "value": false}));
    (world, ada, models)
}

#[test]
fn each_kind_is_found_and_sent_whether_added_attached_or_inside_a_zip_or_an_export() {
    for (name, words) in READABLE {
        let ((world, ada, models), own) = (asking(), name.rsplit('/').next().unwrap());
        let added = ada.call("file.add", json!({"path": input(name)}));
        assert_eq!(added["warnings"], json!([]), "{name}");
        for args in [
            json!({"text": "?", "contexts": [added["id"]]}),
            json!({"text": "?", "attachments": [{"path": input(name)}]}),
        ] {
            ada.ask(args);
            assert!(models.take_text().contains(words), "{name}");
        }
        assert!(ada.call("memory.recall", json!({"text": words})).to_string().contains(words), "{name}");
        let message = json!({"author": {"role": "user"}, "metadata": {"attachments": [{"id": "file-1", "name": own}]}});
        let chat = json!([{"id": "c", "title": "Chat", "mapping": {"m": {"message": message}}}]).to_string();
        import(
            &world,
            &ada,
            "chats.zip",
            zipped(&[("conversations.json", chat.as_bytes()), ("file-1.dat", &bytes_of(name))]),
        );
        import(&world, &ada, "notes.zip", zipped(&[(own, &bytes_of(name))]));
        assert_eq!((ada.found(words).len(), ada.found("serif").len()), (4, 0), "{name}");
    }
}

#[test]
fn a_page_is_read_in_the_encoding_that_it_declares_and_long_text_says_that_it_is_cut() {
    let (world, ada) = alone();
    import(&world, &ada, "old.htm", b"<meta charset=koi8-r><script>var hidden</script><p>\xcd\xc9\xd2 snake_case");
    let read = |title| ada.call("file.read", json!({"id": titled(&ada, title)["id"]}));
    assert_eq!(read("old.htm")["text"], "мир snake_case");
    std::fs::write(world.path("long.log"), "línea de registro\n".repeat(1_000_000)).unwrap();
    let warnings = ada.call("file.add", json!({"path": world.path("long.log")}))["warnings"].to_string();
    assert!(warnings.contains("first 2 MB") && read("long.log")["text"].as_str().unwrap().starts_with("línea"));
}

#[test]
fn a_scan_or_a_damaged_document_is_kept_and_says_why_it_has_no_text_and_no_model_gets_a_stand_in() {
    let (world, ada, models) = asking();
    std::fs::write(world.path("cut.docx"), &bytes_of("office/minutes.docx")[..300]).unwrap();
    for (path, why) in [(input("scan.pdf"), "no text"), (world.path("cut.docx"), "damaged")] {
        let added = ada.call("file.add", json!({"path": path}));
        let attached = ada.app.call("chat.send", None, json!({"text": "?", "attachments": [{"path": path}]}));
        let told = [
            added["warnings"].to_string(),
            ada.call("file.read", added.clone())["problem"].to_string(),
            ada.call("import", json!({"path": path}))["warnings"].to_string(),
            ada.ask(json!({"text": "?", "contexts": [added["id"]]}))["warnings"].to_string(),
            attached.unwrap_err().message,
        ];
        assert!(told.iter().all(|it| it.contains(why)), "{told:?}");
        assert!(!models.take_text().contains("<context"));
    }
}

#[test]
fn an_image_given_as_context_is_sent_as_an_image_once_in_each_request() {
    let (_world, ada, models) = asking();
    let image = ada.call("file.add", json!({"path": input("vault/assets/map.png")}))["id"].take();
    let chat = ada.ask(json!({"text": "Where?", "contexts": [image]}))["conversation"].take();
    ada.ask(json!({"text": "And then?", "conversation": chat}));
    ada.call("chat.temporary", json!({"id": "t", "contexts": [image], "messages": [{"role": "user", "text": "?"}]}));
    let sent = models.take().into_iter().map(|(_, body)| body.to_string()).filter(|it| it.contains("Today is"));
    assert_eq!(sent.map(|it| it.matches("data:image/png").count()).collect::<Vec<_>>(), [1; 3]);
}

#[test]
fn what_an_earlier_release_stored_is_read_again_by_a_viewer_with_no_edit_and_goes_when_it_is_erased() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["viewer"]);
    let id = ada.call("file.add", json!({"path": input("office/minutes.docx")}))["id"].take();
    let (earlier, unit) = (ada.underneath(), Unit::item(id.as_str().unwrap().parse().unwrap()));
    earlier.store.transaction(|| earlier.writer().save(unit, None, fields! {"text" => (), "_read_as" => ()})).unwrap();
    world.converge(&[&ada, &ben]);
    let digest = ada.digest();
    assert_eq!([&ada, &ada].map(|it| it.get("file.read_again")["count"].take()), [1, 0]);
    assert_eq!([ada.found("heliotrope"), ben.found("heliotrope")], [["minutes.docx"]; 2]);
    assert_eq!((ada.digest(), &ada.sync()["sent"]), (digest, &json!(0)));
    ada.call("item.trash", json!({"id": id}));
    ada.get("trash.empty");
    world.converge(&[&ada, &ben]);
    assert_eq!(
        [&ada, &ben].map(|it| it.underneath().store.number("SELECT count(*) FROM readings", []).unwrap()),
        [0; 2]
    );
}

#[test]
fn what_stands_around_a_documents_body_or_is_partly_bold_is_found() {
    let (world, ada) = alone();
    import_input(&ada, "office/margins.docx");
    for word in ["letterhead", "smallprint", "marginalia", "unbelievable"] {
        assert_eq!(ada.found(word), ["margins.docx"], "{word}");
    }
    let page = "<html><table><tr><td>Ana<td>5<tr><td>Bob<td></table><input type=checkbox checked>Done";
    import(&world, &ada, "page.html", page);
    let text = ada.call("file.read", json!({"id": titled(&ada, "page.html")["id"]}))["text"].to_string();
    assert!(text.contains("| Ana | 5 |") && text.contains("[x] Done"), "{text}");
}
