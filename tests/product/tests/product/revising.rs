//! Deleting, restoring and continuing messages, and a model's edits, where they meet other changes.

use crate::prelude::*;

const LINES: [&str; 4] = ["heron", "egret", "stork", "crane"];

fn chat(person: &Device) -> (String, [Value; 4]) {
    let id = person.make(json!({"kind": "conversation", "title": "Birds"}));
    let add = |at: usize| {
        let role = ["user", "assistant"][at % 2];
        let added = person.call("message.add", json!({"conversation": id, "role": role, "text": LINES[at]}));
        json!({"conversation": id, "message": added["id"]})
    };
    let messages = [0, 1, 2, 3].map(add);
    (id, messages)
}

fn lines(person: &Device, id: &str) -> Vec<String> {
    texts(&person.show(id)["messages"], "text")
}

#[test]
fn messages_are_restored_in_any_order_and_a_copy_keeps_its_thread_whole() {
    let world = World::new(Remote::Folder);
    let (ada, [_ben]) = world.team(["member"]);
    let (id, messages) = chat(&ada);
    for (command, at) in [("delete", 1), ("delete", 2), ("restore", 1), ("restore", 2)] {
        ada.call(&format!("message.{command}"), messages[at].clone());
    }
    assert_eq!(lines(&ada, &id), LINES);
    ada.call("message.delete", messages[1].clone());
    let copy = ada.call("item.copy", json!({"id": id, "to": "personal"}));
    ada.call("access.set", json!({"id": id, "access": "restricted"}));
    let copied = texts(&ada.call_in(Some("personal"), "item.show", json!({"id": copy["id"]}))["messages"], "text");
    assert_eq!([lines(&ada, &id), copied], [["heron", "stork", "crane"]; 2]);
}

#[test]
fn neighbours_deleted_at_once_are_both_gone_and_an_edit_beats_a_deletion() {
    let world = World::new(Remote::Folder);
    let (ada, [ben]) = world.team(["admin"]);
    let (id, messages) = chat(&ada);
    world.converge(&[&ada, &ben]);
    ada.call("message.delete", messages[1].clone());
    ada.call("message.edit", json!({"conversation": id, "message": messages[3]["message"], "text": "ibis"}));
    [2, 3].iter().for_each(|at| drop(ben.call("message.delete", messages[*at].clone())));
    world.converge(&[&ada, &ben]);
    assert_eq!([lines(&ada, &id), lines(&ben, &id)], [["heron", "ibis"]; 2]);
    assert_eq!([ben.found("egret"), ben.found("stork")], [NOTHING; 2]);
}

#[test]
fn a_deleted_question_takes_its_title_and_leaves_its_reply_in_the_prompt() {
    let ((_world, ada), models) = (alone(), Models::start(|_| says("egret")));
    models.serve(&ada);
    let id = ada.ask(json!({"text": "heron"}))["conversation"].take();
    let question = json!({"conversation": id, "message": ada.show(id.as_str().unwrap())["messages"][0]["id"]});
    ada.call("message.delete", question.clone());
    let sent = ada.call("chat.preview", json!({"conversation": id, "text": "Shorter"}))["request"].to_string();
    assert_eq!((sent.contains("egret"), sent.contains("heron"), ada.found("heron")), (true, false, vec![]));
    ada.call("message.restore", question);
    assert_eq!(ada.titles(), ["heron"]);
}

#[test]
fn a_declined_question_stays_out_without_its_reply_and_a_failed_continuation_changes_nothing() {
    let (_world, ada) = alone();
    let models = Models::start(|body| match body.contains("vulture") || body.contains("cut off") {
        true => Answer::Raw("400 No", json!({"error": {"code": "content_filter", "message": "No"}}).to_string()),
        false => says("egret"),
    });
    models.serve(&ada);
    let first = ada.ask(json!({"text": "heron"}));
    let (id, shown) = (&first["conversation"], || ada.show(first["conversation"].as_str().unwrap())["messages"].take());
    assert_eq!(ada.refusal("chat.send", json!({"conversation": id, "resume": first["message"]})), Provider);
    assert_eq!(ada.refusal("chat.send", json!({"conversation": id, "text": "vulture"})), Provider);
    ada.call("message.delete", json!({"conversation": id, "message": shown()[3]["id"]}));
    models.take();
    ada.ask(json!({"conversation": id, "text": "stork"}));
    assert_eq!(texts(&models.take()[0].1["messages"], "content")[1..], ["heron", "egret", "stork"]);
    assert_eq!(shown()[1]["status"], "complete");
}

#[test]
fn a_model_replaces_only_a_text_that_it_has_seen_and_what_others_added_meanwhile_stays() {
    let (_world, ada) = alone();
    let body: String = (0..60).map(|number| format!("Line {number} of the plan.\n")).collect();
    let id = ada.write("Plan", &body);
    let (note, rewritten, app) =
        (id.clone(), body.replace("Line 0", "First").replace("Line 30", "Middle"), ada.app.clone());
    let added = format!("{body}Added meanwhile.\n");
    let models = Models::start(move |request| match request.matches("tool_call_id").count() {
        0 => Answer::Calls("change_item", json!({"id": note, "text": "two words"})),
        1 => Answer::Calls("read_item", json!({"id": note})),
        2 => {
            app.call("item.edit", None, json!({"id": note, "body": added})).unwrap();
            Answer::Calls("change_item", json!({"id": note, "old_text": "Line 30", "new_text": "Middle"}))
        }
        3 => Answer::Calls("change_item", json!({"id": note, "text": rewritten})),
        _ => says("Done"),
    });
    models.serve(&ada);
    let chat = ada.ask(json!({"text": "Tidy up", "tools": "allow"}))["conversation"].take();
    assert_eq!(
        texts(&ada.show(chat.as_str().unwrap())["messages"][1]["tools"], "outcome"),
        ["failed", "done", "done", "done"]
    );
    let text = ada.show(&id)["body"].to_string();
    assert!(["First", "Middle", "Added meanwhile"].iter().all(|part| text.contains(part)), "{text}");
}
