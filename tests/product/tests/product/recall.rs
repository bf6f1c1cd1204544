//! Recall: what it finds, what it holds back, and from whom.

use coterie_product_tests::embedding::model_folder;

use crate::prelude::*;

const VENUE: &str = "What did we decide about the venue for the offsite?";

fn set(person: &Device, key: &str, value: Value) {
    person.call("settings.set", json!({"key": key, "value": value}));
}

fn chat(person: &Device, title: &str, lines: &[&str]) -> String {
    let id = person.make(json!({"kind": "conversation", "title": title}));
    for (text, role) in lines.iter().zip(["user", "assistant"].into_iter().cycle()) {
        person.call("message.add", json!({"conversation": id, "role": role, "text": text}));
    }
    id
}

fn recalled(person: &Device, question: &str) -> Vec<String> {
    texts(&person.call("memory.recall", json!({"text": question})), "title")
}

fn previewed(person: &Device, args: Value) -> String {
    texts(&person.call("chat.preview", args)["request"]["messages"], "content").concat()
}

#[test]
fn a_conversation_is_recalled_once_allowed_with_its_speakers_and_opens_at_the_passage() {
    let ((_world, ada), models) = (alone(), Models::start(|_| says("Yes")));
    models.serve(&ada);
    let id = chat(&ada, "Planning", &["Which venues did we shortlist for the offsite?", "The boathouse, in the end."]);
    assert_eq!(recalled(&ada, VENUE), NOTHING);
    set(&ada, "recall_conversations", true.into());
    let answer = ada.ask(json!({"text": VENUE}));
    assert!(models.take_text().contains("offsite?\\nAssistant: The boathouse"));
    let source = ada.show(answer["conversation"].as_str().unwrap())["messages"][1]["sources"][0].take();
    assert_eq!((&source["id"], &source["message"]), (&json!(id), &ada.show(&id)["messages"][0]["id"]));
    assert_eq!(ada.call("memory.passage", source)["text"], "Which venues did we shortlist for the offsite?");
    assert!(!previewed(&ada, json!({"text": VENUE, "leave_out": [id]})).contains("boathouse"));
}

#[test]
fn files_and_tables_are_recalled_within_the_budget_and_common_words_send_nothing() {
    let ((_world, ada), models) = (alone(), Models::start(|_| says("Yes")));
    models.serve(&ada);
    ada.write("Diary", "I must write to the doctor about my results, and explain the problem.");
    for request in [
        "Write a haiku about autumn",
        "Explain this problem",
        "write about",
        "Can you explain how a doctor of physics measures gravity?",
    ] {
        assert_eq!(recalled(&ada, request), NOTHING, "{request}");
    }
    ada.make(json!({"kind": "table", "title": "Stock", "body": "Part,Shelf\nbolts,B7\nwashers,C2"}));
    assert!(
        ada.call("memory.recall", json!({"text": "Where are the washers?"}))[0]["text"]
            .as_str()
            .unwrap()
            .contains("Part: washers; Shelf: C2")
    );
    let manual: String = (0..400)
        .map(|number| format!("Valve {number} of the boiler is checked by the plumber in week {number}.\n"))
        .collect();
    ada.make(json!({"kind": "file", "title": "manual.txt", "body": manual}));
    for chars in [7000, 1500] {
        set(&ada, "recall_chars", chars.into());
        let sent = previewed(&ada, json!({"text": "boiler valve 217"}));
        assert!(sent.contains("Valve 217 ") && sent.chars().count() <= chars + "boiler valve 217".len(), "{sent}");
    }
}

#[test]
fn what_is_marked_or_was_said_to_a_local_model_reaches_no_hosted_one() {
    let (_world, ada) = alone();
    let models = Models::start(|body| match () {
        () if body.contains("Extract the lasting") => says(r#"[{"fact": "The offsite venue is the boathouse"}]"#),
        () if body.contains("search_items") && !body.contains("tool_call_id") => {
            Answer::Calls("search_items", json!({"text": "offsite"}))
        }
        () => says("Noted"),
    });
    models.serve(&ada).host(&ada);
    set(&ada, "recall_conversations", true.into());
    let local =
        ada.ask(json!({"text": "The offsite venue is the boathouse", "provider": "Test"}))["conversation"].take();
    ada.call("memory.extract", json!({"conversation": local, "provider": "Test"}));
    let folder = ada.make(json!({"kind": "folder", "title": "Diary"}));
    let note =
        ada.make(json!({"kind": "document", "title": "Offsite", "body": "The venue has a jetty", "parent": folder}));
    let reaching = |provider: &str| {
        models.take();
        let id =
            ada.ask(json!({"text": VENUE, "provider": provider, "model": "small", "tools": "refuse"}))["conversation"]
                .take();
        ada.call("item.trash", json!({"id": id}));
        let sent = models.take_text();
        ["boathouse", "jetty"].map(|word| sent.contains(word))
    };
    assert_eq!([reaching("Test"), reaching("Hosted")], [[true, true], [false, true]]);
    ada.call("memory.exclude", json!({"id": folder, "excluded": true}));
    assert_eq!([reaching("Test"), reaching("Hosted")], [[true, false], [false, false]]);
    assert_eq!(ada.call("memory.exclusion", json!({"id": note}))["through"]["title"], "Diary");
}

#[test]
fn a_hosted_provider_is_asked_about_once() {
    let ((_world, ada), models) = (alone(), Models::start(|_| says("Yes")));
    models.host(&ada);
    ada.write("Offsite", "The venue has a jetty");
    let state = |only_agreed: bool| {
        let args = json!({"text": VENUE, "model": "small", "only_agreed": only_agreed});
        (ada.call("chat.recall", args.clone())["ask_first"] == true, previewed(&ada, args).contains("jetty"))
    };
    assert_eq!([state(true), state(false)], [(true, false), (true, true)]);
    for agreed in [true, false] {
        ada.call("memory.agree", json!({"provider": "Hosted", "agreed": agreed}));
        assert_eq!([state(true), state(false)], [(false, agreed); 2]);
    }
}

#[test]
fn earlier_notes_go_again_where_they_were_until_they_are_restricted_or_crowd_out_new_ones() {
    let (world, models) = (World::new(Remote::Folder), Models::start(|_| says("Yes")));
    let (ada, [_ben]) = world.team(["member"]);
    models.serve(&ada);
    let lines = |topic: &str| {
        (0..200).map(|number| format!("The {topic} has rule {number}, which stands.\n")).collect::<String>()
    };
    let (note, _) = (ada.write("Offsite", &lines("offsite venue")), ada.write("Boiler", &lines("boiler valve")));
    let id = ada.ask(json!({"text": VENUE}))["conversation"].take();
    let first = texts(&models.take()[0].1["messages"], "content").concat();
    let next = |text: &str| previewed(&ada, json!({"conversation": id, "text": text}));
    assert_eq!(
        [next("And the offsite venue?"), next("Go on")],
        ["And the offsite venue?", "Go on"].map(|text| format!("{first}Yes{text}"))
    );
    let other = next("And the boiler valve?");
    assert!(other.contains("boiler valve has") && !other.contains("offsite venue has") && other.len() < 7500);
    ada.call("access.set", json!({"id": note, "access": "restricted"}));
    assert!(!next("Go on").contains("offsite venue has"));
}

#[test]
fn the_built_in_model_recalls_by_meaning_and_its_vectors_go_with_their_text() {
    let (world, ada) = alone();
    let question = "What breed of puppy do I have?";
    let note = ada.write("Rex", "My dog is a beagle.");
    ada.write("Rent", "The rent falls due on the first Monday of each month.");
    assert_eq!((recalled(&ada, question), ada.refusal("memory.index", json!({}))), (vec![], Invalid));
    ada.call("memory.model_install", json!({"from": model_folder()}));
    assert_eq!(ada.get("memory.status")["waiting"], 2);
    assert_eq!(
        [ada.get("memory.index"), ada.get("memory.index")],
        [2, 0].map(|count| json!({"passages": 2, "embedded": count}))
    );
    assert_eq!(
        [recalled(&ada, question), recalled(&ada, "Write a haiku about autumn")],
        [vec!["Rex".to_owned()], vec![]]
    );
    let hits = ada.call("search", json!({"text": "puppy"}));
    assert_eq!((texts(&hits, "title"), &hits[0]["by_meaning"]), (vec!["Rex".into()], &json!(true)));
    assert_eq!(
        [ada.found("\"puppy\""), texts(&ada.call("search", json!({"text": "puppy", "kind": "fact"})), "id")],
        [NOTHING; 2]
    );
    ada.call("item.trash", json!({"id": note}));
    ada.get("trash.empty");
    assert_eq!((recalled(&ada, question), &ada.get("memory.status")["passages"]), (vec![], &json!(1)));

    let weights =
        files_under(&world.path("Ada/models")).into_iter().max_by_key(|path| path.metadata().unwrap().len()).unwrap();
    std::fs::write(weights, "half").unwrap();
    Models::start(|_| says("Yes")).serve(&ada);
    let answer = ada.ask(json!({"text": "When is the rent due?"}));
    assert_eq!(texts(&answer["used"], "title"), ["Rent"]);
    assert!(answer["warnings"][0].as_str().unwrap().starts_with("Recall went by words alone."));
}

fn files_under(dir: &std::path::Path) -> Vec<std::path::PathBuf> {
    let paths = std::fs::read_dir(dir).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect()
}

#[test]
fn everyday_words_send_nothing_in_other_languages_and_telling_ones_do() {
    for (note, unrelated, related) in [
        ("Necesito escribir una carta sobre mi despido", "Necesito escribir un poema", "¿Qué carta sobre el despido?"),
        ("Ik wil graag een brief schrijven over mijn ontslag", "Ik wil graag een gedicht schrijven", "Mijn ontslag?"),
        ("Ich möchte gerne einen Brief zur Kündigung schreiben", "Ich möchte gerne ein Gedicht schreiben", "Kündigung"),
        ("Nie wiem jak to jest z moim kredytem", "Nie wiem jak to jest", "Co z kredytem?"),
        ("今天我们需要写一个关于裁员的报告", "写一个关于秋天的诗", "裁员的报告是什么时候？"),
        ("解雇についての報告を書いてください", "秋についての詩を書いてください", "解雇の報告はいつですか"),
    ] {
        let (_world, ada) = alone();
        ada.write("1", note);
        assert_eq!([recalled(&ada, unrelated).len(), recalled(&ada, related).len()], [0, 1], "{note}");
    }
}
