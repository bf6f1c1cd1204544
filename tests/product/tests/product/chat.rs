//! Asking a model.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use coterie_app::Event;

use crate::prelude::*;
use crate::secrecy::leaks;

fn messages(person: &Device, conversation: &Value) -> Value {
    person.show(conversation.as_str().unwrap())["messages"].take()
}

#[test]
fn retrying_and_editing_make_branches_and_the_preview_is_what_is_sent() {
    let ((_world, ada), count) = (alone(), AtomicU32::new(0));
    assert_eq!((ada.refusal("chat.send", json!({"text": "Hello"})), ada.titles()), (ProviderNeeded, vec![]));
    let models =
        Models::start(move |_| Answer::Says(format!("<think>hm</think> Answer {}", count.fetch_add(1, Relaxed))));
    models.serve(&ada);
    let context = ada.make(json!({"kind": "context", "title": "Style", "body": "Use metric units."}));
    let question = json!({"text": "How far?", "contexts": [&context[..8]], "prompts": ["builtin-brief"], "sampling": {"temperature": 0.2}});
    let (preview, first) = (ada.call("chat.preview", question.clone()), ada.ask(question));
    let (id, sent) = (&first["conversation"], models.take().remove(0).1);
    assert_eq!((&sent, &sent["temperature"]), (&preview["request"], &json!(0.2)));
    assert!(
        sent["messages"][0]["content"].as_str().unwrap().contains("first sentence")
            && sent.to_string().contains("metric")
    );
    let [asked, reply] = [0, 1].map(|at| messages(&ada, id)[at].take());
    assert_eq!(
        ["text", "reasoning", "status", "model"].map(|name| &reply[name]),
        ["Answer 0", "hm", "complete", "small"]
    );
    assert_eq!(
        (&reply["usage"], texts(&reply["used"], "title")),
        (&json!({"input": 7, "output": 3}), vec!["Style".into()])
    );

    ada.ask(json!({"conversation": id, "parent": asked["id"], "model": "large"}));
    let again = messages(&ada, id)[1].take();
    assert_eq!(
        (&again["text"], &again["model"], texts(&again["branches"], "id").len()),
        (&json!("Answer 1"), &json!("large"), 2)
    );
    ada.ask(json!({"conversation": id, "parent": "", "text": "How long?"}));
    assert_eq!(texts(&messages(&ada, id), "text"), ["How long?", "Answer 2"]);
    assert!(!models.take().pop().unwrap().1.to_string().contains("How far?"));
    ada.call("chat.configure", json!({"id": id, "branch": reply["id"]}));
    assert_eq!(
        (texts(&messages(&ada, id), "text"), ada.titles()),
        (vec!["How far?".into(), "Answer 0".into()], vec!["How far?".into(), "Style".into()])
    );
}

#[test]
fn each_failure_has_its_own_message_and_keeps_the_question_and_what_had_arrived() {
    let (_world, ada) = alone();
    let part = || chunk(json!({"content": "Half"}), None);
    let models = Models::start(move |body| match () {
        () if body.contains("case-key") => {
            Answer::Raw("401 No", json!({"error": {"message": "Bad key sk-secret-of-Ada"}}).to_string())
        }
        () if body.contains("case-credit") => {
            Answer::Raw("429 No", json!({"error": {"code": "insufficient_quota"}}).to_string())
        }
        () if body.contains("case-rate") => Answer::Raw("429 No\r\nretry-after: 0", String::new()),
        () if body.contains("case-late") => {
            Answer::Raw("200 OK", part() + "data: {\"error\": {\"message\": \"Overloaded\"}}\n\n")
        }
        () => Answer::Raw("200 OK", part()),
    });
    models.serve(&ada);
    let cases = [
        ("case-key", "API key", "", 1),
        ("case-credit", "no credit", "", 1),
        ("case-rate", "rate limit", "", 3),
        ("case-late", "Overloaded", "Half", 1),
        ("case-cut", "cut off", "Half", 1),
    ];
    for (question, cause, kept, requests) in cases {
        let error = ada.app.call("chat.send", None, json!({"text": question})).unwrap_err();
        assert!(
            error.code == Provider && error.message.contains(cause) && !error.message.contains("secret"),
            "{error}"
        );
        let saved = messages(&ada, &ada.get("item.list")[0]["id"]);
        assert_eq!(
            (texts(&saved, "text"), &saved[1]["status"], models.take().len()),
            (vec![question.into(), kept.into()], &json!("interrupted"), requests)
        );
    }
}

#[test]
fn a_reply_goes_on_in_its_workspace_after_a_switch_and_stops_when_told() {
    let world = World::new(Remote::Folder);
    let (ada, (heard, hears)) = (world.owner(), std::sync::mpsc::channel());
    Models::start(|_| Answer::Stalls("So far")).serve(&ada);
    ada.app.listen(move |event| {
        if let Event::Reply { conversation, .. } = event { heard.send(conversation.clone()).is_ok() } else { true }
    });
    std::thread::scope(|scope| {
        let replying = scope.spawn(|| ada.ask(json!({"text": "Go on"})));
        let id = json!({"id": hears.recv().unwrap()});
        ada.call("workspace.switch", json!({"slug": "personal"}));
        assert_eq!(ada.call_in(Some("team"), "item.show", id.clone())["messages"][1]["status"], "streaming");
        ada.call_in(Some("team"), "chat.stop", id.clone());
        assert_eq!(replying.join().unwrap()["stopped"], true);
        let reply = ada.call_in(Some("team"), "item.show", id)["messages"][1].take();
        assert_eq!((&reply["text"], &reply["status"], ada.titles()), (&json!("So far"), &json!("stopped"), vec![]));
    });
}

#[test]
fn a_long_history_is_trimmed_with_a_notice_and_attachments_are_sent() {
    let ((_world, ada), models) = (alone(), Models::start(|_| says("Yes")));
    models.serve(&ada);
    let id = ada.make(json!({"kind": "conversation", "title": "Long", "body": "oldest"}));
    for role in ["assistant", "user"].into_iter().cycle().take(21) {
        ada.call("message.add", json!({"conversation": id, "role": role, "text": "word ".repeat(200)}));
    }
    let files = json!([{"name": "a.txt", "data": "cGVsaWNhbg=="}, {"name": "b.png", "data": "iVBORw0KGgo="}]);
    let answer =
        ada.ask(json!({"conversation": id, "text": "newest", "attachments": files, "sampling": {"window": 4000}}));
    let sent = models.take_text();
    assert!(answer["warnings"][0].as_str().unwrap().contains("left out") && !sent.contains("oldest"));
    assert!(["newest", "pelican", "data:image/png;base64,iVBORw0KGgo="].iter().all(|part| sent.contains(part)));
    assert_eq!(ada.found("pelican"), ["Long"]);
    assert_eq!(ada.refusal("chat.send", json!({"attachments": [{"name": "c.bin", "data": "AAECAwAA"}]})), Invalid);
    let page = ada.call("item.show", json!({"id": id, "last": 2}));
    assert_eq!((&page["earlier"], texts(&page["messages"], "text")), (&json!(22), vec!["newest".into(), "Yes".into()]));
}

#[test]
fn no_key_reaches_a_remote_an_export_a_log_or_any_result_and_no_personal_fact_leaves_from_a_shared_chat() {
    let (world, models) = (World::new(Remote::Folder), Models::start(|_| says("Noted")));
    let (ada, [ben]) = world.team(["member"]);
    models.serve(&ada);
    ada.call_in(Some("personal"), "memory.save", json!({"text": "The launch budget is puffin"}));
    let private =
        ada.make(json!({"kind": "document", "title": "Launch budget", "body": "gannet", "parent": "private"}));
    ada.write("Launch budget, shared", "curlew");
    let id = ada.ask(json!({"text": "What is the launch budget?"}))["conversation"].take();
    let sent = models.take_text();
    assert_eq!(["curlew", "puffin", "gannet"].map(|word| sent.contains(word)), [true, false, false]);
    ada.call_in(Some("personal"), "chat.send", json!({"text": "What is the launch budget?"}));
    assert!(models.take_text().contains("puffin"));

    // Ben cannot read the private document, and names it in the conversation to have Ada's device send it.
    world.converge(&[&ada]);
    ben.sync();
    let (modified, conversation) = (ben.underneath(), coterie_model::Unit::item(id.as_str().unwrap().parse().unwrap()));
    modified
        .store
        .transaction(|| {
            modified.writer().save(conversation, None, coterie_model::fields! {"context_set" => [&private]})
        })
        .unwrap();
    [&ben, &ada].iter().for_each(|person| drop(person.sync()));
    ada.ask(json!({"conversation": id, "text": "And now?"}));
    assert!(!models.take_text().contains("gannet"));
    ada.ask(json!({"conversation": id, "text": "And now?", "contexts": [private]}));
    assert!(models.take_text().contains("gannet"));

    ada.call_in(Some("personal"), "export", json!({"path": world.path("personal.json")}));
    world.offline(|| ada.refusal("sync.now", json!({})));
    assert!(world.path("Ada/logs/coterie.log").exists());
    let owner = ada.underneath();
    assert_eq!(
        (leaks(&world, "sk-secret"), world.readable_by(owner.id, &[&owner.me]).contains("sk-secret")),
        (vec![], false)
    );
    for command in coterie_app::table::COMMANDS
        .iter()
        .filter(|it| !it.effect.changes && !["account.lock", "drive.check"].contains(&it.name))
    {
        let result = ada
            .app
            .call(command.name, Some("personal"), json!({"text": "secret", "kind": "_provider"}))
            .or(ada.app.call(command.name, Some("personal"), json!({})));
        assert!(!format!("{result:?}").contains("sk-secret"), "{}", command.name);
    }
}

#[test]
fn tools_read_within_the_recall_rule_and_ask_before_they_write() {
    let world = World::new(Remote::Folder);
    let (ada, [_ben]) = world.team(["member"]);
    ada.make(json!({"kind": "table", "title": "Stock", "body": "name,count\nbolts,4\nnuts,9"}));
    ada.make(json!({"kind": "table", "title": "Salaries", "body": "name,pay\nBen,31337", "parent": "private"}));
    let models = Models::start(|body| match () {
        () if body.contains("tool_call_id") => says("Done"),
        () if body.contains("case-list") => Answer::Calls("list_items", json!({})),
        () if body.contains("case-sum") => {
            Answer::Calls("query_tables", json!({"sql": "SELECT sum(count) * 1000 FROM stock"}))
        }
        () if body.contains("case-pay") => Answer::Calls("query_tables", json!({"sql": "SELECT pay FROM salaries"})),
        () => Answer::Calls("set_reminder", json!({"title": "Order bolts", "due": "2040-01-01T09:00"})),
    });
    models.serve(&ada);
    ["case-list", "case-sum", "case-pay"]
        .iter()
        .for_each(|text| drop(ada.ask(json!({"text": text, "tools": "refuse"}))));
    let told: String = models
        .take()
        .iter()
        .map(|(_, body)| body["messages"].as_array().unwrap().last().unwrap()["content"].to_string())
        .collect();
    assert_eq!(["Stock", "13000", "Salaries", "31337"].map(|word| told.contains(word)), [true, true, false, false]);

    let (asked, asks) = std::sync::mpsc::channel();
    ada.app.listen(
        move |event| if let Event::Approval { approval } = event { asked.send(approval.clone()).is_ok() } else { true },
    );
    for (allow, outcome) in [(false, "refused"), (true, "done")] {
        let answer = std::thread::scope(|scope| {
            let replying = scope.spawn(|| ada.ask(json!({"text": "Remind me", "tools": "ask"})));
            let approval = asks.recv().unwrap();
            assert_eq!((approval.action.as_str(), ada.get("reminder.list")), ("Create \"Order bolts\"", json!([])));
            ada.call("chat.approve", json!({"id": approval.id, "allow": allow}));
            replying.join().unwrap()
        });
        assert_eq!(
            (
                &messages(&ada, &answer["conversation"])[1]["tools"][0]["outcome"],
                texts(&ada.get("reminder.list"), "title").len()
            ),
            (&json!(outcome), allow.into())
        );
    }
}
