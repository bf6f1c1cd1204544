//! Prompts of every shape against windows of every size.

use coterie_assistant::{
    Api, Asker, Document, Error, Keep, Prompt, Provider, Question, Request, Sampling, Tool, ToolResult, Turn,
};
use serde_json::{Value, json};

fn request(prompt: &Prompt, window: u32) -> Result<Request, Error> {
    let provider = Provider::new(Api::Openai, "http://localhost", "").unwrap();
    let sampling = Sampling { window: Some(window), ..Sampling::default() };
    Asker { provider, model: "model".into(), abilities: Default::default() }
        .request(&Prompt { sampling, ..prompt.clone() })
}

fn contents(request: &Request) -> Vec<&str> {
    request.body["messages"].as_array().unwrap().iter().map(|it| it["content"].as_str().unwrap()).collect()
}

#[test]
fn a_prompt_fits_or_is_refused_and_nothing_goes_without_a_notice() {
    let (mut cut, mut whole) = (0, 0);
    for seed in 0..300 {
        let (mut random, mut texts) = (fastrand::Rng::with_seed(seed), Vec::new());
        let (window, exchanges, calls) = (random.u32(600..12_000), random.usize(..6), random.bool());
        let mut text = || {
            let most = if random.u8(..12) == 0 { 3000 } else { 40 };
            let word = ["heron ", "1234,", "鹭鸶", "🙂"][random.usize(..4)];
            texts.push(format!("<{}>{}</>", texts.len(), word.repeat(random.usize(1..most))));
            texts.last().unwrap().clone()
        };
        let mut prompt =
            Prompt { system: text(), contexts: vec![Document::new("context", "C", text())], ..Prompt::default() };
        for _ in 0..exchanges {
            prompt.turns.extend([Turn::user(text()), Turn::Assistant(text())]);
        }
        let (attachments, notes) =
            (vec![Document::new("attachment", "A", text())], vec![Document::new("fact", "N", text())]);
        prompt.turns.push(Turn::User(Question {
            text: format!("Start {} end?", text()),
            attachments,
            notes,
            images: vec![],
        }));
        if calls {
            let results = vec![ToolResult { text: text(), ..ToolResult::default() }];
            prompt.turns.push(Turn::Tools { verbatim: json!({"role": "assistant", "content": ""}), results });
        }
        let request = request(&prompt, window).unwrap();
        let sent = contents(&request).concat();
        assert!(
            request.tokens <= window as usize * 3 / 4 + 1 && coterie_assistant::tokens(&sent) < window as usize,
            "seed {seed}"
        );
        assert!(sent.contains("Start ") && sent.contains(" end?"), "seed {seed}");
        let is_whole = texts.iter().all(|text| sent.contains(text));
        assert_eq!(is_whole, request.notices.is_empty(), "seed {seed}: {:?}", request.notices);
        *if is_whole { &mut whole } else { &mut cut } += 1;
    }
    assert!(cut > 50 && whole > 50, "{cut} and {whole}");
}

#[test]
fn what_has_to_go_whole_is_never_cut() {
    let contexts = vec![Document { keep: Keep::Whole, ..Document::new("document", "", "word ".repeat(2000)) }];
    assert_eq!(request(&Prompt { contexts, ..Prompt::asking("", "Revise") }, 2000).err(), Some(Error::NoRoom));
}

#[test]
fn a_full_chat_mostly_begins_as_it_did_the_turn_before() {
    let (mut prompt, mut starts) = (Prompt::default(), Vec::new());
    for number in 0..200 {
        prompt.turns.push(Turn::user(format!("Question {number:03}")));
        starts.push(contents(&request(&prompt, 4000).unwrap())[0].to_owned());
        prompt.turns.push(Turn::Assistant("word ".repeat(20)));
    }
    starts.dedup();
    assert!((2..25).contains(&starts.len()), "{starts:?}");
}

#[test]
fn a_note_stays_with_its_question_and_is_sent_once() {
    let noted = |text: &str, notes: &[&str]| {
        let notes = notes.iter().map(|note| Document::new("fact", "", *note)).collect();
        Turn::User(Question { text: text.into(), notes, ..Question::default() })
    };
    let mut prompt = Prompt { turns: vec![noted("One", &["heron"])], ..Prompt::default() };
    let first = request(&prompt, 4000).unwrap();
    prompt.turns.extend([Turn::Assistant("Yes".into()), noted("Two", &["heron", "egret"])]);
    let second = request(&prompt, 4000).unwrap();
    let [again, _, new] = contents(&second)[..] else { panic!() };
    assert_eq!((again, new.contains("heron"), new.contains("egret")), (contents(&first)[0], false, true));
}

#[test]
fn a_choice_at_the_root_of_a_schema_becomes_one_object() {
    let schema = json!({
        "anyOf": [{"$ref": "#/$defs/byId"}, {"properties": {"kind": {"const": "b"}, "url": true}, "required": ["kind", "url"]}],
        "$defs": {"byId": {"properties": {"kind": {"const": "a"}, "id": {"type": "string"}}, "required": ["kind", "id"]}},
    });
    let tools = vec![Tool { name: "t".into(), description: String::new(), parameters: schema }];
    let sent = request(&Prompt { tools, ..Prompt::asking("", "Go") }, 4000).unwrap().body["tools"][0]["function"]["parameters"].take();
    assert_eq!((&sent["type"], &sent["anyOf"], &sent["required"]), (&json!("object"), &Value::Null, &json!(["kind"])));
    let kinds = json!({"anyOf": [{"const": "a"}, {"const": "b"}]});
    assert_eq!(sent["properties"], json!({"kind": kinds, "id": {"type": "string"}, "url": {}}));
}
