//! Bringing other apps' exports in.

use std::path::Path;

use crate::inputs::{counts, import, only, zipped};
use crate::prelude::*;

/// Each node is its id, its parent's, a role and the content's parts.
fn chatgpt(id: &str, leaf: &str, nodes: &[(&str, &str, &str, Value)]) -> Value {
    let node = |(id, parent, role, parts): &(&str, &str, &str, Value)| {
        let message = json!({"author": {"role": role}, "create_time": 1_700_000_000, "content": {"content_type": "multimodal_text", "parts": parts}, "metadata": {"model_slug": "gpt-x"}});
        (id.to_string(), json!({"id": id, "parent": parent, "message": message}))
    };
    json!({"id": id, "title": id, "current_node": leaf, "mapping": nodes.iter().map(node).collect::<Value>()})
}

#[test]
fn public_samples_give_their_counts_and_are_found_on_a_second_members_device() {
    let samples = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/samples");
    let Ok(expected) = std::fs::read(samples.join("expected.json")) else {
        return eprintln!("Skipped: the public samples are not here.");
    };
    for sample in serde_json::from_slice::<Vec<Value>>(&expected).unwrap() {
        let (world, file) = (World::new(Remote::Folder), sample["file"].as_str().unwrap());
        let (ada, [ben]) = world.team(["viewer"]);
        let counts = counts(&ada.call("import", json!({"path": samples.join(file)})));
        assert_eq!(
            (json!(counts[0]), json!(counts.iter().sum::<u64>())),
            (sample["with_text"].clone(), sample["entries"].clone()),
            "{file}"
        );
        world.converge(&[&ada, &ben]);
        for phrase in sample["phrases"].as_array().unwrap() {
            let found = ben.found(phrase["text"].as_str().unwrap());
            assert!(
                found.iter().any(|title| phrase["title"] == "" || phrase["title"] == *title),
                "{file}: {phrase} is in {found:?}"
            );
        }
    }
}

#[test]
fn chatgpts_shards_in_a_zip_in_a_zip_keep_branches_dates_and_images_and_one_bad_entry_stops_no_other() {
    let (world, ada) = alone();
    let picture = json!([{"content_type": "image_asset_pointer", "asset_pointer": "sediment://file_0123456789abcdef0123456789"}, "What bird?"]);
    let bird = chatgpt(
        "Bird",
        "b",
        &[
            ("q", "", "user", picture),
            ("b", "q", "assistant", json!(["A heron\u{e200}cite\u{e202}turn0search3\u{e201}."])),
            ("c", "q", "assistant", json!(["An egret."])),
        ],
    );
    let second = json!([{"title": "Broken", "mapping": 4}, chatgpt("Blank", "", &[]), chatgpt("Fish", "a", &[("a", "", "user", json!(["Trout"]))])]);
    let (first, second) = (json!([bird]).to_string(), second.to_string());
    let inner = zipped(&[
        ("conversations-000.json", first.as_bytes()),
        ("conversations-001.json", second.as_bytes()),
        ("user.json", br#"{"email": "me@example.com"}"#),
        ("file_0123456789abcdef0123456789.dat", b"\x89PNG...."),
    ]);
    let report = import(
        &world,
        &ada,
        "export.zip",
        zipped(&[("Activity/chats.zip", &inner), ("__MACOSX/._chats.json", b"\0\x05")]),
    );
    assert_eq!(
        (counts(&report), report["failures"][0]["entry"].to_string().contains("Broken")),
        ([2, 0, 0, 1, 1], true)
    );
    let shown = only(&ada, "egret");
    let (asked, reply) = (&shown["messages"][0], &shown["messages"][1]);
    assert_eq!(["text", "model", "at"].map(|name| &reply[name]), ["A heron.", "gpt-x", "2023-11-14T22:13:20.000Z"]);
    assert_eq!(
        ada.call("file.read", json!({"id": shown["id"], "attachment": asked["attachments"][0]["id"]}))["image"],
        "data:image/png;base64,iVBORy4uLi4="
    );
    assert_eq!((texts(&reply["branches"], "id").len(), ada.found("example")), (2, vec![]));
}

#[test]
fn a_newer_export_updates_and_keeps_what_was_added_here() {
    let (world, ada) = alone();
    let mut nodes = vec![("a", "", "user", json!(["first"])), ("b", "a", "assistant", json!(["second"]))];
    let export =
        |nodes: &[(&str, &str, &str, Value)]| json!([chatgpt("Talk", nodes.last().unwrap().0, nodes)]).to_string();
    assert_eq!(
        [1, 2].map(|_| counts(&import(&world, &ada, "a.json", export(&nodes)))),
        [[1, 0, 0, 0, 0], [0, 0, 1, 0, 0]]
    );
    let id = only(&ada, "first")["id"].take();
    ada.call("item.edit", json!({"id": id, "title": "Mine", "tags": ["kept"]}));
    ada.call("message.add", json!({"conversation": id, "text": "local"}));
    nodes.push(("c", "b", "user", json!(["third"])));
    assert_eq!(counts(&import(&world, &ada, "b.json", export(&nodes))), [0, 1, 0, 0, 0]);
    assert_eq!([ada.titles(), ada.found("local third kept")], [["Mine"]; 2]);
}

#[test]
fn broken_and_very_long_trees_lose_no_message() {
    let (world, ada) = alone();
    let broken = [
        ("a", "b", "user", "loopa"),
        ("b", "a", "assistant", "loopb"),
        ("c", "gone", "user", "orphan"),
        ("d", "d", "user", "ownparent"),
    ];
    let ids: Vec<String> = (0..=20_000).map(|number| number.to_string()).collect();
    let long: Vec<_> = ids.windows(2).rev().map(|pair| (&*pair[1], &*pair[0], "user", json!([pair[1]]))).collect();
    import(
        &world,
        &ada,
        "trees.json",
        json!([
            chatgpt("Broken", "gone", &broken.map(|(id, parent, role, text)| (id, parent, role, json!([text])))),
            chatgpt("Long", "20000", &long)
        ])
        .to_string(),
    );
    assert_eq!(ada.found("loopa loopb orphan ownparent"), ["Broken"]);
    assert_eq!(texts(&only(&ada, "19999")["messages"], "text"), ids[1..]);
}

#[test]
fn claude_open_webui_librechat_and_chatlab_are_told_by_their_content() {
    let (world, ada) = alone();
    let blocks = json!([{"type": "thinking", "thinking": "pondering"}, {"type": "something_new"}, {"type": "text", "text": "claudeword"}]);
    let claude = json!([{"uuid": "u", "name": "C", "chat_messages": [{"uuid": "1", "sender": "human", "text": "hi", "attachments": [{"file_name": "n.txt", "extracted_content": "attachedword"}]}, {"uuid": "2", "sender": "assistant", "text": "", "content": blocks}]}]);
    let project = json!([{"uuid": "p", "name": "Project", "prompt_template": "projectprompt", "docs": [{"uuid": "d", "filename": "brief.md", "content": "projectdoc"}]}]);
    let history = json!({"currentId": "gone", "messages": {"1": {"role": "user", "content": "hi"}, "2": {"parentId": "1", "role": "assistant", "content": "<details type=\"reasoning\"><summary>Thought</summary>\n&gt; pondering\n</details>\nwebuiword"}}});
    let nested = (0..200).rev().fold("[]".to_owned(), |children, at| {
        format!(
            r#"[{{"messageId": "m{at}", "parentMessageId": "m{}", "text": "libre{at}", "children": {children}}}]"#,
            at - 1
        )
    });
    let chatlab = json!({"version": "1.0.0", "resources": {
        "contexts": [{"id": "c", "title": "Lab context", "body": "x"}], "systemPrompts": [{"id": "s", "name": "Lab prompt", "content": "x"}], "documents": [{"id": "d", "title": "Lab document", "content": "x"}],
        "backgroundAgents": [{"id": "a", "name": "Lab agent", "enabled": true, "actionType": "update_document", "promptTemplate": "x", "runEveryNTurns": 3, "outputDocument": {"id": "d"}}],
        "conversations": [{"id": "t", "title": "Lab chat", "messages": [{"id": "1", "role": "user", "content": "labword"}], "originalPrompt": {"contextId": "c", "systemPromptIds": ["s", "absent"]}}],
    }});
    let files = [
        claude.to_string(),
        project.to_string(),
        json!([{"id": "w", "title": "W", "chat": {"history": history}}]).to_string(),
        format!(r#"{{"conversationId": "l", "title": "L", "messagesTree": {nested}}}"#),
        chatlab.to_string(),
    ];
    assert_eq!(files.map(|json| counts(&import(&world, &ada, "conversations.json", json))[4]), [0; 5]);
    for word in ["claudeword", "webuiword"] {
        assert_eq!(["text", "reasoning"].map(|name| only(&ada, word)["messages"][1][name].take()), [word, "pondering"]);
    }
    assert_eq!(
        (ada.found("attachedword"), texts(&only(&ada, "libre199")["messages"], "id").len()),
        (vec!["C".into()], 200)
    );
    assert_eq!(["projectprompt", "projectdoc"].map(|word| ada.found(word).len()), [1, 1]);
    let (attached, agent) = (ada.call("chat.settings", only(&ada, "labword")), ada.get("agent.list")[0].take());
    assert_eq!(
        [texts(&attached["contexts"], "title"), texts(&attached["prompts"], "title")],
        [["Lab context"], ["Lab prompt"]]
    );
    assert_eq!(
        json!([agent["enabled"], agent["agreed"], agent["every"], agent["target"]["title"]]),
        json!([false, false, 3, "Lab document"])
    );
}

#[test]
fn files_as_people_save_them_read_like_clean_ones() {
    let clean = "act,prompt\nCafé owner,\"Préparez un café,\ns'il vous plaît, très serré\"\n";
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let variants = [
        format!("\u{feff}{}", clean.replace('\n', "\r\n")).into_bytes(),
        utf16(&format!("\u{feff}{clean}")),
        utf16(clean),
        [b"act,prompt,\xff", &clean.as_bytes()[10..]].concat(),
        clean.chars().map(|c| c as u8).collect(),
        clean.replace("act,prompt", "My prompts;\n\n ACT ;Prompt").replace("owner,", "owner;").into_bytes(),
        clean.replace("act,", "act\t").replace("owner,", "owner\t").into_bytes(),
    ];
    let (world, ada) = alone();
    import(&world, &ada, "prompts.csv", clean);
    for (number, bytes) in variants.iter().enumerate() {
        assert_eq!(counts(&import(&world, &ada, "prompts.csv", bytes)), [0, 0, 1, 0, 0], "{number}");
    }
}

#[test]
fn a_folder_of_notes_keeps_its_layout() {
    let (world, ada) = alone();
    std::fs::create_dir_all(world.path("notes/Trips")).unwrap();
    [("Trips/Oslo.md", "fjord\r\n"), ("todo.TXT", "[ ] milk"), ("blank.md", " "), (".hidden.md", "no")]
        .iter()
        .for_each(|(name, text)| std::fs::write(world.path("notes").join(name), text).unwrap());
    assert_eq!(counts(&ada.call("import", json!({"path": world.path("notes")}))), [2, 0, 0, 1, 0]);
    assert_eq!(
        (ada.titles(), &only(&ada, "fjord")["body"], &only(&ada, "fjord")["parent"]),
        (["Oslo", "Trips", "todo"].map(String::from).to_vec(), &json!("fjord\n"), &only(&ada, "Trips")["id"])
    );
}

#[test]
fn what_is_no_export_or_is_past_a_limit_is_refused_with_its_cause_and_changes_nothing() {
    let (world, ada) = alone();
    let deep = (0..4).fold(b"x".to_vec(), |inner, _| zipped(&[("inner.zip", &inner)]));
    let cases: [(&str, Vec<u8>, _, &str); 8] = [
        ("settings.json", br#"{"theme": "dark"}"#.into(), Invalid, "nothing to import"),
        ("photo.jpg", b"\xff\xd8\xff\0\0\0\x01\0\x02".into(), Invalid, "not a text file"),
        ("index.json", br#"{"data_files": [{"export_url": "x"}]}"#.into(), Invalid, "conversations zip"),
        ("cut.zip", zipped(&[("a.md", b"text")])[..40].into(), Invalid, "zip"),
        ("bomb.zip", zipped(&[("conversations.json", &vec![b' '; 40 << 20])]), TooLarge, "200 times"),
        ("deep.zip", deep, TooLarge, "deep"),
        ("large.md", vec![b'a'; 17 << 20], TooLarge, "16 MB"),
        ("wide.csv", format!("{0}\n{0}", "a,".repeat(300)).into(), TooLarge, "200 columns"),
    ];
    for (name, bytes, code, cause) in cases {
        std::fs::write(world.path(name), bytes).unwrap();
        let error = ada.app.call("import", None, json!({"path": world.path(name)})).expect_err(name);
        assert!(error.code == code && error.message.contains(cause), "{name}: {error}");
    }
    std::fs::write(
        world.path("nested.json"),
        format!("[{{\"mapping\": {}{}}}]", "[".repeat(100_000), "]".repeat(100_000)),
    )
    .unwrap();
    let error = ada.app.call("import", None, json!({"path": world.path("nested.json")})).unwrap_err();
    assert!(error.message.contains("20000 levels"), "{error}");
    assert_eq!(ada.titles(), NOTHING);
}
