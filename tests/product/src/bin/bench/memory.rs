//! Recall: how much of the evidence it finds, how often it holds back, and how long it takes.

use std::path::{Path, PathBuf};

use coterie_product_tests::{Device, Remote, World};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::measure::{in_a_process, percentile, row, timed};
use crate::{corpus, reference};

const BUDGET: usize = 7000;
/// Model-written requests that no dialogue bears on.
const UNRELATED: &str = include_str!("unrelated-requests.txt");

#[derive(Deserialize)]
struct Dialogue {
    conversations: Vec<Vec<Value>>,
    questions: Vec<Question>,
}

#[derive(Deserialize)]
struct Question {
    question: String,
    evidence: Vec<String>,
}

fn ready_to_ask(world: &World, model: Option<&Path>) -> Device {
    let person = world.person("Ada");
    person
        .call("provider.add", json!({"name": "None", "api": "openai", "url": "http://127.0.0.1:9", "untested": true}));
    for (key, value) in [("model", json!("any")), ("recall_conversations", json!(true))] {
        person.call("settings.set", json!({"key": key, "value": value}));
    }
    if model.is_some() {
        person.call("memory.model_install", json!({"from": model}));
    }
    person
}

/// All the text of the request, and whether anything was recalled.
fn request(person: &Device, question: &str) -> (String, bool) {
    let preview = person.call("chat.preview", json!({"text": question}));
    let text: String =
        preview["request"]["messages"].as_array().unwrap().iter().map(|it| it["content"].as_str().unwrap()).collect();
    assert!(text.chars().count() - question.chars().count() <= BUDGET);
    (text, preview["used"] != json!([]))
}

/// The share of the evidence that is found, and of the unrelated requests that recall nothing.
fn measure(dialogues: &[Dialogue], model: Option<&Path>, as_documents: bool) -> (f64, f64) {
    let (mut found, mut quiet) = (Vec::new(), Vec::new());
    for dialogue in dialogues {
        let world = World::new(Remote::Folder);
        let person = ready_to_ask(&world, model);
        for (number, messages) in dialogue.conversations.iter().enumerate() {
            let title = format!("Conversation {}", number + 1);
            if as_documents {
                person.write(
                    &title,
                    &messages.iter().map(|it| it["text"].as_str().unwrap()).collect::<Vec<_>>().join("\n\n"),
                );
                continue;
            }
            let chat = person.make(json!({"kind": "conversation", "title": title}));
            for message in messages {
                person.call(
                    "message.add",
                    json!({"conversation": chat, "role": message["role"], "text": message["text"]}),
                );
            }
        }
        if model.is_some() {
            person.call("memory.index", json!({}));
        }
        for Question { question, evidence } in dialogue.questions.iter().filter(|it| !it.evidence.is_empty()) {
            let text = request(&person, question).0;
            found.push(evidence.iter().filter(|turn| text.contains(*turn)).count() as f64 / evidence.len() as f64);
        }
        quiet.extend(UNRELATED.lines().map(|line| f64::from(!request(&person, line).1)));
    }
    [found, quiet].map(|all| all.iter().sum::<f64>() / all.len() as f64).into()
}

fn variable(name: &str) -> Option<PathBuf> {
    std::env::var_os(name).map(PathBuf::from)
}

/// `COTERIE_DIALOGUES` is the file of dialogues. `COTERIE_MODEL` is the default model's folder, for the rows with it.
pub fn quality() {
    let path = variable("COTERIE_DIALOGUES").expect("COTERIE_DIALOGUES names the file of dialogues");
    let (dialogues, model): (Vec<Dialogue>, _) =
        (serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap(), variable("COTERIE_MODEL"));
    let wanted = std::env::var("COTERIE_ROWS").unwrap_or_default();
    let cases = [
        ("by words", false, false, "0.79", "0.70"),
        ("as documents", false, true, "0.75", "0.70"),
        ("with the model", true, false, "0.85", "0.95"),
    ];
    for (name, has_model, as_documents, least, least_quiet) in cases {
        if name.contains(&wanted) && (!has_model || model.is_some()) {
            let (found, quiet) = measure(&dialogues, model.as_deref().filter(|_| has_model), as_documents);
            row(&format!("Evidence found, {name}"), least, format!("{found:.3}"), None);
            row(&format!("Unrelated requests that recall nothing, {name}"), least_quiet, format!("{quiet:.3}"), None);
        }
    }
}

/// Embedding the reference workspace takes hours, so with a model its vectors are random ones of the right size.
pub fn speed() {
    let (world, model) = (World::new(Remote::Folder), variable("COTERIE_MODEL"));
    let person = ready_to_ask(&world, model.as_deref());
    corpus::write_export(&world.path("export.json"), reference::CONVERSATIONS);
    person.call("import", json!({"path": world.path("export.json")}));
    person.get("memory.status");
    let (store, mut random, mut questions) = (person.underneath().store, fastrand::Rng::with_seed(1), Vec::new());
    for chat in person.call("item.list", json!({"limit": 100})).as_array().unwrap() {
        let shown = person.show(chat["id"].as_str().unwrap());
        let words: Vec<&str> = shown["messages"][3]["text"].as_str().unwrap().split(' ').collect();
        questions.push(words[10..random.usize(14..24)].join(" "));
    }
    while let texts @ [_, ..] = &store.waiting(None, true, 2000).unwrap()[..] {
        let marks = texts.iter().flat_map(|it| {
            store.text_in(it.row).unwrap().unwrap().passages().into_iter().map(|passage| (*it, passage.mark))
        });
        let made: Vec<_> =
            marks.map(|(text, mark)| (text, mark, (0..384).map(|_| random.f32() - 0.5).collect())).collect();
        store.add_vectors(&made, texts).unwrap();
    }
    let times = questions.iter().map(|text| timed(|| person.call("chat.recall", json!({"text": text})))).collect();
    let calls: Value = questions.iter().map(|text| json!(["chat.recall", {"text": text}])).collect();
    let (time, memory) = (percentile(times, 95) * 1000.0, in_a_process(&person, calls).megabytes);
    let work = format!("Recall among {} vectors, 95th percentile", store.count_vectors().unwrap());
    row(&work, "150 ms, 300 MB", format!("{time:.0} ms, {memory:.0} MB"), None);
}
