//! More apps' chats, and all that an export holds beside its words.

use crate::inputs::*;
use crate::prelude::*;

const DATA: &str = "data:image/png;base64,iVBORw0KGgoA";

fn said(person: &Device, word: &str) -> Vec<String> {
    texts(&only(person, word)["messages"], "text")
}

fn attached(person: &Device, word: &str) -> Vec<String> {
    let chat = only(person, word);
    let all = chat["messages"].as_array().unwrap().iter().flat_map(|it| it["attachments"].as_array().unwrap());
    let line = |it: &Value| {
        let file = person.call("file.read", json!({"id": chat["id"], "attachment": it["id"]}));
        format!("{} {}", it["name"].as_str().unwrap(), file["media_type"].as_str().unwrap())
    };
    all.map(line).collect()
}

#[test]
fn each_app_gives_its_chat_once() {
    let others = ["takeout.zip", "chatbox-exported-data.json", "cherry-studio.zip", "jan-threads"]
        .map(|it| format!("other-apps/{it}"));
    for name in others.iter().map(String::as_str).chain(["deepseek", "cherry-with-a-file.zip"]) {
        let (_world, ada) = alone();
        assert_eq!([1, 2].map(|_| counts(&import_input(&ada, name))), [[1, 0, 0, 0, 0], [0, 0, 1, 0, 0]], "{name}");
        assert_eq!(said(&ada, "heliotrope").last().unwrap(), "Try heliotrope.", "{name}");
    }
    let (_world, ada) = alone();
    import_input(&ada, "deepseek");
    assert_eq!(only(&ada, "colour")["messages"][1]["reasoning"], "Compare them.");
}

#[test]
fn reports_created_files_and_uploads_names_are_kept() {
    let (_world, ada) = alone();
    ["chatgpt-deep-research.json", "claude-create-file.json"].iter().for_each(|name| drop(import_input(&ada, name)));
    assert!(said(&ada, "goes first")[1].ends_with("**plan.md**\n\n# Plan\n\nHeliotrope goes first."));
    assert_eq!(said(&ada, "longest"), ["Research paints", "# Report\n\nHeliotrope lasts longest."]);
    let (_world, ada) = alone();
    import_input(&ada, "chatgpt-dat.zip");
    assert_eq!(attached(&ada, "what"), ["garden.png image/png"]);
}

#[test]
fn what_no_chat_names_is_kept_and_what_is_missing_or_the_apps_own_is_named() {
    let (world, ada) = alone();
    let message = json!({"author": {"role": "user"}, "content": {"parts": ["Hi"]}, "metadata": {"attachments": [{"id": "file-9", "name": "gone.pdf"}]}});
    let chats = json!([{"id": "c", "title": "Chat", "mapping": {"m": {"message": message}}}]).to_string();
    let members: [(&str, &[u8]); 4] = [
        ("conversations.json", chats.as_bytes()),
        ("user.json", br#"{"email": "a@example.com"}"#),
        ("chat.html", b"<p>Hi"),
        ("drawn/heron.png", PNG),
    ];
    let report = import(&world, &ada, "export.zip", zipped(&members));
    assert_eq!((counts(&report), &report["loose_files"]), ([1, 0, 0, 0, 0], &json!(1)));
    assert_eq!(texts(&report["left_out"], "entry"), ["\"gone.pdf\" in \"Chat\"", "chat.html", "user.json"]);
    assert_eq!(ada.titles(), ["Chat", "drawn", "heron.png"]);

    let fuller = zipped(&[members[0], ("file-9.dat", &bytes_of("vault/assets/ticket.pdf"))]);
    assert_eq!(
        (counts(&import(&world, &ada, "export.zip", fuller)), ada.found("zeppelin")),
        ([0, 1, 0, 0, 0], vec!["Chat".into()])
    );
}

#[test]
fn geminis_log_becomes_chats_by_their_links_or_else_by_pauses() {
    let (world, ada) = alone();
    let turn = |time: &str, word: &str, link: Option<&str>| {
        json!({"header": "Gemini Apps", "title": format!("Prompted {word}"), "time": format!("2026-03-02T{time}:00Z"),
            "titleUrl": link, "safeHtmlItem": [{"html": "<p><b>Yes</b></p>"}], "attachedFiles": (word == "heron").then_some(["a-1.png"])})
    };
    let link = Some("https://gemini.google.com/app/abc123");
    let log = json!([
        turn("20:00", "vole", link),
        turn("15:00", "stoat", None),
        turn("09:10", "otter", None),
        turn("09:00", "heron", None),
        turn("08:00", "wren", link)
    ]);
    let zip = zipped(&[
        ("Takeout/Gemini Apps/MyActivity.json", log.to_string().as_bytes()),
        ("Takeout/Gemini Apps/a-1.png", PNG),
    ]);
    assert_eq!(counts(&import(&world, &ada, "takeout.zip", zip)), [3, 0, 0, 0, 0]);
    assert_eq!(
        [said(&ada, "otter"), said(&ada, "vole")],
        [["heron", "**Yes**", "otter", "**Yes**"], ["wren", "**Yes**", "vole", "**Yes**"]]
    );
    assert_eq!(attached(&ada, "otter"), ["a-1.png image/png"]);
}

#[test]
fn chatboxs_backup_keeps_forks_threads_and_files_and_none_of_its_keys() {
    let (world, ada) = alone();
    let message = |id: &str, role: &str| json!({"id": id, "role": role, "contentParts": [{"type": "text", "text": id}, {"type": "image", "storageKey": id}]});
    let session = json!({"id": "s", "name": "Now", "messages": [message("heron", "user"), {"id": "b", "role": "assistant", "content": "otter"}],
        "messageForksHash": {"heron": {"lists": [{"messages": []}, {"messages": [message("stoat", "assistant")]}]}},
        "threads": [{"id": "t", "name": "Before", "messages": [message("wren", "user")]}]});
    let manifest = json!({"format": "chatbox-backup", "sessions": [{"path": "sessions/s/session.json"}],
        "resources": [{"path": "sessions/s/resources/1.png", "kind": "image", "originalStorageKeys": ["heron"]}]});
    let zip = zipped(&[
        ("manifest.json", manifest.to_string().as_bytes()),
        ("settings.json", br#"{"apiKey": "sekrit"}"#),
        ("sessions/s/session.json", session.to_string().as_bytes()),
        ("sessions/s/resources/1.png", PNG),
    ]);
    import(&world, &ada, "backup.zip", zip);
    assert_eq!([ada.titles(), ada.found("stoat"), ada.found("sekrit")], [vec!["Before", "Now"], vec!["Now"], vec![]]);
    assert_eq!([said(&ada, "stoat"), attached(&ada, "stoat")], [vec!["heron", "otter"], vec!["image image/png"]]);
}

#[test]
fn cherry_studio_jan_and_open_webui_keep_their_pictures_and_leave_their_settings() {
    let (world, ada) = alone();
    let blocks = json!([{"id": "1", "type": "main_text", "content": "heron"}, {"id": "2", "type": "image", "file": {"id": "f", "ext": ".png", "origin_name": "bird.png"}}]);
    let cherry = json!({"indexedDB": {"topics": [{"id": "t", "messages": [{"id": "m", "role": "user", "blocks": ["1", "2"]}]}], "message_blocks": blocks}});
    let jan = json!({"id": "m", "role": "user", "content": [{"type": "text", "text": {"value": "otter"}}, {"type": "image_url", "image_url": {"url": DATA}}]});
    let webui = json!([{"id": "w", "chat": {"messages": [{"role": "user", "content": "stoat", "files": [{"type": "image", "url": DATA}]}]}}]);
    let zip = zipped(&[
        ("cherry/data.json", cherry.to_string().as_bytes()),
        ("cherry/Data/Files/f.png", PNG),
        ("cherry/Local Storage/1.log", b"sekrit"),
        ("jan/threads/t/thread.json", br#"{"id": "t"}"#),
        ("jan/threads/t/messages.jsonl", format!("{jan}\n{{cut").as_bytes()),
        ("jan/logs/app.txt", b"sekrit"),
        ("webui.json", webui.to_string().as_bytes()),
    ]);
    let report = import(&world, &ada, "all.zip", zip);
    assert_eq!(
        (counts(&report), texts(&report["left_out"], "entry").len(), ada.found("sekrit").len()),
        ([3, 0, 0, 0, 0], 3, 0)
    );
    assert_eq!(
        ["heron", "otter", "stoat"].map(|word| attached(&ada, word).concat()),
        ["bird.png image/png", "image image/png", "image image/png"]
    );
}
