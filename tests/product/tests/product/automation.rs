//! Memory, agents, routines and reminders.

use crate::prelude::*;

fn scripted() -> Models {
    Models::start(|body| match () {
        () if body.contains("Extract the lasting facts") => {
            says("```json\n[{\"fact\": \"The launch is in Lisbon\", \"entities\": [\"Lisbon\"]}]\n```")
        }
        () if body.contains("Write a title") => says("\"Launch planning\""),
        () if body.contains("Update the document") => says("Decided: Lisbon"),
        () if body.contains("Rate how much") => says("{\"rating\": 85, \"message\": \"Check that\"}"),
        () => says("Understood"),
    })
}

#[test]
fn a_fact_and_a_document_come_of_one_members_chat_and_reach_anothers() {
    let (world, models) = (World::new(Remote::Folder), scripted());
    let (ada, [ben]) = world.team(["member"]);
    models.serve(&ada).serve(&ben);
    ["memory", "model_titles"]
        .iter()
        .for_each(|key| drop(ada.call("settings.set", json!({"key": key, "value": true}))));
    let minutes = ada.write("Minutes", "");
    let agent = ada.call(
        "agent.save",
        json!({"title": "Scribe", "body": "Note decisions", "action": "document", "target": minutes, "enabled": true}),
    );
    ada.call("agent.save", json!({"title": "Watcher", "body": "Watch", "every": 2, "threshold": 80, "enabled": true}));
    let id = ada.ask(json!({"text": "We launch in Lisbon"}))["conversation"].take();
    assert_eq!(
        (texts(&ada.get("job.list"), "status"), ada.body(&minutes)),
        (vec!["done".into()], "Decided: Lisbon".into())
    );
    ada.ask(json!({"conversation": id, "text": "Yes, Lisbon"}));
    assert_eq!(
        ada.call("job.list", json!({"item": id, "alerts_only": true}))[0]["alert"],
        json!({"rating": 85, "severity": "high", "message": "Check that"})
    );
    world.converge(&[&ada, &ben]);

    let (facts, said) = (ben.get("memory.list"), ben.show(id.as_str().unwrap()));
    assert_eq!(texts(&facts, "text"), ["The launch is in Lisbon"]);
    assert_eq!(
        (&facts[0]["message"], &facts[0]["conversation"]["title"]),
        (&said["messages"][0]["id"], &json!("Launch planning"))
    );
    models.take();
    assert_eq!(texts(&ben.ask(json!({"conversation": id, "text": "Where is the launch?"}))["used"], "kind"), ["fact"]);
    let sent = models.take();
    assert_eq!(
        (sent.len(), sent[0].0.as_str(), sent[0].1.to_string().contains("Ada: We launch")),
        (1, "sk-secret-of-Ben", true)
    );

    ben.call("automation.agree", ben.call("agent.show", json!({"id": agent["id"]})));
    let runs = |person: &Device| {
        (person.ask(json!({"text": "Hello"})), models.take_text().matches("Update the document").count()).1
    };
    assert_eq!(runs(&ben), 1);
    ben.edit(agent["id"].as_str().unwrap(), "Note everything");
    world.converge(&[&ben, &ada]);
    assert_eq!((runs(&ben), runs(&ada)), (1, 0));
    assert_eq!(
        (
            ada.refusal("automation.agree", agent.clone()),
            ada.refusal("agent.run", json!({"id": agent["id"], "conversation": id}))
        ),
        (Conflict, Forbidden)
    );
    assert_eq!(ada.call("agent.save", json!({"id": agent["id"], "window": 3}))["agreed"], false);

    ada.call("memory.rename_entity", json!({"name": "lisbon", "new_name": "Lisboa"}));
    assert_eq!(ada.get("memory.entities"), json!([{"name": "Lisboa", "facts": 1}]));
}

#[test]
fn an_agent_writes_nothing_of_a_private_chat_to_an_open_document() {
    let (world, models) = (World::new(Remote::Folder), scripted());
    let (ada, [ben]) = world.team(["admin"]);
    models.serve(&ada);
    ada.call("settings.set", json!({"key": "memory", "value": true}));
    let minutes = ada.write("Minutes", "untouched");
    ada.call("agent.save", json!({"title": "Scribe", "action": "document", "target": minutes, "enabled": true}));
    ada.ask(json!({"conversation": ada.make(json!({"kind": "conversation", "title": "Mine", "parent": "private"})), "text": "Lisbon"}));
    assert_eq!(
        (ada.body(&minutes), texts(&ada.get("job.list"), "status"), texts(&ada.get("memory.list"), "id").len()),
        ("untouched".into(), vec!["failed".into()], 1)
    );
    [&ada, &ben].iter().for_each(|person| drop(person.sync()));
    assert_eq!((ben.get("memory.list"), ben.get("job.list")), (json!([]), json!([])));
}

#[test]
fn recall_fuses_meaning_with_words_and_a_collection_is_searched_not_pasted() {
    let (_world, ada) = alone();
    let models = Models::start(|body| {
        let Some(texts) = serde_json::from_str::<Value>(body).unwrap()["input"].as_array().cloned() else {
            return says("Yes");
        };
        let vector = |text: &Value| json!({"embedding": if ["dog", "pet"].iter().any(|word| text.to_string().contains(word)) { [1, 0] } else { [0, 1] }});
        Answer::Raw("200 OK", json!({"data": texts.iter().map(vector).collect::<Value>()}).to_string())
    });
    models.serve(&ada);
    ["Rex is a dog", "Rent falls on Monday"]
        .iter()
        .for_each(|text| drop(ada.call("memory.save", json!({"text": text}))));
    let recalled = || texts(&ada.call("memory.recall", json!({"text": "my pet"})), "text");
    assert_eq!(recalled(), NOTHING);
    ada.call("settings.set", json!({"key": "embedding_model", "value": {"provider": "Test", "model": "embedder"}}));
    assert_eq!([recalled(), recalled()], [["Rex is a dog"]; 2]);
    assert_eq!(
        models.take().iter().map(|(_, body)| body["input"].as_array().unwrap().len()).collect::<Vec<_>>(),
        [3, 1]
    );

    ada.call("settings.set", json!({"key": "embedding_model", "value": null}));
    let folder = ada.make(json!({"kind": "folder", "title": "Manuals"}));
    let manual =
        format!("opening remarks\n\n{}The boiler resets with the red knob.", "Filler text here.\n\n".repeat(900));
    ada.make(json!({"kind": "file", "title": "boiler.txt", "body": manual, "parent": folder}));
    ada.ask(json!({"text": "How does the boiler reset?", "contexts": [folder]}));
    let sent = models.take_text();
    assert!(sent.contains("red knob") && !sent.contains("opening remarks") && sent.len() < 4000);
}

#[test]
fn a_routine_runs_on_its_runners_device_and_missed_times_are_made_up_once() {
    let (world, models) = (World::new(Remote::Folder), scripted());
    let (ada, [ben, cy]) = world.team(["member", "viewer"]);
    models.serve(&ada).serve(&ben);
    let (log, schedule) =
        (ada.write("Log", "Start"), json!({"start": "2020-01-01 09:00", "zone": "europe/paris", "repeat": "daily"}));
    let routine = ada.call("routine.save", json!({"title": "Digest", "body": "One\n---\nTwo", "target": log, "schedule": schedule, "runner": "Ben", "enabled": true}));
    world.converge(&[&ada, &ben, &cy]);
    ben.call("automation.agree", routine.clone());
    let run_due = |person: &Device| person.get("routine.run_due")["count"].take();
    assert_eq!(run_due(&ben), 0, "times from before it was switched on were not missed");

    let (earlier, unit) =
        (ada.underneath(), coterie_model::Unit::item(routine["id"].as_str().unwrap().parse().unwrap()));
    earlier.store.transaction(|| earlier.writer().save(unit, None, coterie_model::fields! {"_since" => 0})).unwrap();
    world.converge(&[&ada, &ben]);
    assert_eq!([&ada, &ben, &ben].map(run_due), [0, 1, 0]);
    let sent = models.take();
    let mut contents = texts(&sent[1].1["messages"], "content");
    assert!(contents.remove(0).starts_with("Today is "));
    assert_eq!(
        (sent[1].0.as_str(), contents),
        ("sk-secret-of-Ben", vec!["One".into(), "Understood".into(), "Two".into()])
    );
    world.converge(&[&ada, &ben, &cy]);
    let job = cy.get("job.list")[0].take();
    assert_eq!(
        (cy.body(&log), &job["by"], &job["usage"]["input"]),
        ("Start\n\nUnderstood\n".into(), &json!("Ben"), &json!(14))
    );
    assert_eq!(cy.refusal("routine.run", routine.clone()), Forbidden);

    let chat = ada.make(json!({"kind": "conversation", "title": "Digests"}));
    assert_eq!(
        ada.call("routine.save", json!({"id": routine["id"], "target": chat, "by_hand": true}))["schedule"],
        Value::Null
    );
    assert_eq!(
        (&ada.call("routine.run", routine)["status"], texts(&ada.show(&chat)["messages"], "role").len()),
        (&json!("done"), 4)
    );
}

#[test]
fn a_due_reminder_is_told_to_its_assignee_and_one_that_repeats_moves_on() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["member"]);
    let save = |title: &str, repeat: Value| {
        ada.call("reminder.save", json!({"title": title, "assignee": "ben", "schedule": {"start": "2020-01-01", "zone": "UTC", "repeat": repeat}}))
    };
    let (once, weekly) = (save("Once", Value::Null), save("Weekly", json!("weekly")));
    assert_eq!(ada.call("reminder.save", json!({"id": once["id"], "done": true}))["done"], true);
    world.converge(&[&ada, &ben]);
    let (told, hears) = std::sync::mpsc::channel();
    ben.app.listen(move |event| {
        if let coterie_app::Event::Reminder { title, .. } = event { told.send(title.clone()).is_ok() } else { true }
    });
    ben.app.start_background(coterie_app::Attention::Active);
    assert_eq!(hears.recv().unwrap(), "Weekly");
    let moved = ben.call("reminder.save", json!({"id": weekly["id"], "done": true}));
    assert_eq!(
        (&weekly["overdue"], &moved["overdue"], &moved["done"], hears.try_recv().ok()),
        (&json!(true), &json!(false), &json!(false), None)
    );
    assert_eq!(
        ada.refusal("reminder.save", json!({"title": "Bad", "schedule": {"start": "2020-01-01", "zone": "Mars/Base"}})),
        Invalid
    );
    ben.app.close();
}
