//! What is kept from hosted models stays so in whatever is made of it, and wherever it goes.

use crate::prelude::*;

const SAID: &str = "My biopsy at Marlowe clinic showed lymphoma";

fn set(person: &Device, key: &str, value: Value) {
    person.call("settings.set", json!({"key": key, "value": value}));
}

/// One server, as the usual and local provider `Test` and as `Hosted`, and a chat that was held locally.
fn confided(person: &Device) -> (Models, Value) {
    let models = Models::start(|body| match () {
        () if body.contains("Extract the lasting") => says(&json!([{"fact": SAID}]).to_string()),
        () if body.contains("Summarise") => says(SAID),
        () => says("Noted"),
    });
    models.serve(person).host(person);
    set(person, "recall_conversations", true.into());
    (models, person.ask(json!({"text": SAID, "provider": "Test"}))["conversation"].take())
}

fn reaches(person: &Device, provider: &str) -> bool {
    let args = json!({"text": "What did the biopsy at Marlowe clinic show?", "provider": provider, "model": "small"});
    person.call("chat.preview", args)["request"].to_string().contains("lymphoma")
}

fn reach(person: &Device) -> [bool; 2] {
    ["Test", "Hosted"].map(|provider| reaches(person, provider))
}

#[test]
fn a_branch_that_only_a_local_model_has_read_keeps_its_chat_back() {
    let (_world, ada) = alone();
    let (_models, first) = confided(&ada);
    ada.call("item.trash", json!({"id": first}));
    let hosted = |mut args: Value| {
        (args["provider"], args["model"]) = ("Hosted".into(), "small".into());
        ada.ask(args)
    };
    let id = hosted(json!({"text": "Hello"}))["conversation"].take();
    let greeting = ada.show(id.as_str().unwrap())["messages"][1]["id"].take();
    ada.ask(json!({"text": SAID, "conversation": id, "provider": "Test"}));
    hosted(json!({"text": "A joke", "conversation": id, "parent": greeting}));
    assert_eq!(reach(&ada), [true, false]);
}

#[test]
fn a_fact_stays_local_when_it_outlives_its_chat_or_is_copied_until_it_is_included() {
    let world = World::new(Remote::Folder);
    let ada = world.owner();
    let (_models, chat) = confided(&ada);
    ada.call("memory.extract", json!({"conversation": chat}));
    let fact = ada.call("item.list", json!({"kind": "fact"}))[0]["id"].take();
    let copy = ada.call("item.copy", json!({"id": fact, "to": PERSONAL}))["id"].take();
    ada.call("item.trash", json!({"id": chat}));
    ada.call("item.untrash", json!({"id": fact}));
    ada.get("trash.empty");
    assert_eq!(reach(&ada), [true, false]);
    ada.call("workspace.switch", json!({"slug": PERSONAL}));
    assert_eq!(reach(&ada), [true, false]);
    ada.call("memory.exclude", json!({"id": copy, "excluded": false}));
    assert_eq!(reach(&ada), [true, true]);
}

#[test]
fn a_folders_mark_goes_with_what_is_restored_or_copied_without_it() {
    let world = World::new(Remote::Folder);
    let ada = world.owner();
    let (_models, chat) = confided(&ada);
    let folder = ada.make(json!({"kind": "folder", "title": "Health"}));
    let note = ada.make(json!({"kind": "document", "title": "Results", "body": SAID, "parent": folder}));
    ada.call("memory.exclude", json!({"id": folder, "excluded": true}));
    let attached = ada.call("chat.preview", json!({"text": "Biopsy?", "contexts": [folder]}));
    assert!(attached["warnings"][0].as_str().unwrap().contains("never to be recalled"));
    ada.call("item.copy", json!({"id": note, "to": PERSONAL}));
    for id in [json!(note), json!(folder), chat] {
        ada.call("item.trash", json!({"id": id}));
    }
    ada.call("item.untrash", json!({"id": note}));
    ada.get("trash.empty");
    assert_eq!(reach(&ada), [false, false]);
    ada.call("workspace.switch", json!({"slug": PERSONAL}));
    assert_eq!(reach(&ada), [false, false]);
}

#[test]
fn work_on_a_local_chat_is_done_locally_and_what_an_agent_writes_of_it_stays_local() {
    let (_world, ada) = alone();
    let (models, chat) = confided(&ada);
    set(&ada, "provider", "Hosted".into());
    let notes = ada.write("Notes", "");
    let agent = json!({"title": "Scribe", "body": "Summarise", "action": "document", "target": notes});
    let agent = ada.call("agent.save", agent)["id"].take();
    models.take();
    ada.call("agent.run", json!({"id": agent, "conversation": chat}));
    ada.call("memory.extract", json!({"conversation": chat}));
    let keys: Vec<String> = models.take().into_iter().filter(|it| it.1["messages"].is_array()).map(|it| it.0).collect();
    assert_eq!(keys, ["sk-secret-of-Ada"; 2]);
    ada.call("item.trash", json!({"id": chat}));
    assert_eq!(reach(&ada), [true, false]);
}

fn embedding(refuses: &'static str) -> Models {
    Models::start(move |body| {
        let request: Value = serde_json::from_str(body).unwrap();
        match request["input"].as_array() {
            Some(_) if body.contains(refuses) => Answer::Raw("400 Bad", json!({"error": "Not that"}).to_string()),
            Some(all) => {
                Answer::Raw("200 OK", json!({"data": vec![json!({"embedding": [1, 0]}); all.len()]}).to_string())
            }
            None => says("Noted"),
        }
    })
}

#[test]
fn a_provider_that_is_to_get_nothing_embeds_nothing() {
    let ((_world, ada), models) = (alone(), embedding("unsaid"));
    models.serve(&ada).host(&ada);
    ada.write("Results", SAID);
    set(&ada, "embedding_model", json!({"provider": "Hosted", "model": "vectors"}));
    ada.call("memory.agree", json!({"provider": "Hosted", "agreed": false}));
    assert_eq!(ada.refusal("memory.index", json!({})), Forbidden);
    ada.call("memory.recall", json!({"text": "biopsy"}));
    assert!(!models.take_text().contains("biopsy"));
}

#[test]
fn a_text_that_the_provider_refuses_holds_up_no_other_and_a_provider_that_refuses_all_loses_none() {
    for (refused, passages, waiting) in [("walrus", 4, 0), ("input", 0, 5)] {
        let ((_world, ada), models) = (alone(), embedding(refused));
        models.serve(&ada);
        ["otter", "heron", "walrus", "stoat", "vole"].iter().for_each(|word| drop(ada.write("Note", word)));
        set(&ada, "embedding_model", json!({"provider": "Test", "model": "vectors"}));
        assert_eq!(ada.app.call("memory.index", None, json!({})).is_ok(), waiting == 0);
        let status = ada.get("memory.status");
        assert_eq!([&status["passages"], &status["waiting"]], [passages, waiting]);
    }
}
