//! Each protocol's stream, with the faults that real servers have. Every case is read whole and byte by byte.

use coterie_assistant::protocols::Decoder;
use coterie_assistant::{Api, Asker, Error, Prompt, Provider, Reply, ToolResult, Turn, Usage};
use serde_json::{Value, json};

fn read(api: Api, stream: &str) -> (Reply, Result<(), Error>) {
    let [whole, split] = [stream.len().max(1), 1].map(|size| {
        let mut decoder = Decoder::new(api);
        let ended =
            stream.as_bytes().chunks(size).try_for_each(|bytes| decoder.feed(bytes)).and_then(|()| decoder.finish());
        (decoder.reply, ended)
    });
    assert_eq!((&whole.0.text, &whole.0.reasoning, &whole.1), (&split.0.text, &split.0.reasoning, &split.1));
    whole
}

fn events(all: &[Value]) -> String {
    all.iter().map(|event| format!("data: {event}\n\n")).collect()
}

fn delta(delta: Value) -> Value {
    json!({"choices": [{"delta": delta}]})
}

fn openai(deltas: &[Value]) -> String {
    events(&deltas.iter().cloned().map(delta).collect::<Vec<_>>()) + "data: [DONE]\n\n"
}

#[test]
fn any_line_ending_comments_and_repeated_data_lines_are_read() {
    let stream = ": OPENROUTER PROCESSING\n\n\ndata: {\"choices\":\ndata: [{\"delta\": {\"content\": \"né 🙂\"}, \"finish_reason\": \"stop\"}]}\n\n\
        data: {\"choices\": [], \"usage\": {\"prompt_tokens\": 5, \"completion_tokens\": 2}}\n\ndata:[DONE]";
    for ending in ["\n", "\r\n", "\r"] {
        let (reply, ended) = read(Api::Openai, &stream.replace('\n', ending));
        assert_eq!((&*reply.text, reply.usage, ended), ("né 🙂", Usage { input: 5, output: 2 }, Ok(())));
    }
}

#[test]
fn a_character_split_between_events_is_joined() {
    let stream = openai(&[json!({"content": "a HIGH"}), json!({"content": "LOW \\ud83d"})])
        .replace("HIGH", "\\ud83d")
        .replace("LOW", "\\ude42");
    assert_eq!(read(Api::Openai, &stream).0.text, "a 🙂 \\ud83d");
}

#[test]
fn reasoning_is_taken_from_either_field_and_from_tags_that_straddle_chunks() {
    let pieces = |pieces: &[&str]| pieces.iter().map(|piece| json!({"content": piece})).collect::<Vec<_>>();
    let cases = [
        (
            vec![
                json!({"content": null, "reasoning_content": "a"}),
                json!({"reasoning": "b"}),
                json!({"content": "c"}),
            ],
            "ab",
            "c",
        ),
        (pieces(&["<thi", "nk>a < b</th", "ink>\n\n", "c <think>"]), "a < b", "c <think>"),
        (pieces(&["<th", "ree>"]), "", "<three>"),
        (pieces(&["<"]), "", "<"),
    ];
    for (deltas, reasoning, text) in cases {
        let reply = read(Api::Openai, &openai(&deltas)).0;
        assert_eq!((&*reply.reasoning, &*reply.text), (reasoning, text));
    }
}

#[test]
fn tool_calls_are_joined_by_index_and_a_new_id_is_a_new_call() {
    let call = |index: Value, id: Value, arguments: &str| json!({"tool_calls": [{"index": index, "id": id, "function": {"name": "f", "arguments": arguments}}]});
    let by_index =
        [call(json!(0), json!("a"), "{\"x\""), call(json!(1), json!("b"), ""), call(json!(0), Value::Null, ":1}")];
    let by_id = |index: Value| {
        [
            call(index.clone(), json!("a"), "{\"x\""),
            call(index.clone(), Value::Null, ":1}"),
            call(index, json!("b"), ""),
        ]
    };
    for deltas in [by_index, by_id(json!(0)), by_id(Value::Null)] {
        let calls = read(Api::Openai, &openai(&deltas)).0.calls;
        assert_eq!(
            calls.iter().map(|call| json!([call.id, call.arguments])).collect::<Value>(),
            json!([["a", {"x": 1}], ["b", {}]])
        );
    }
}

#[test]
fn status_200_is_no_success() {
    let half = events(&[delta(json!({"content": "half"}))]);
    let reported = |text: &str| Error::Reported(text.into());
    let cases = [
        (Api::Openai, half.clone() + "data: {\"choi", "half", Error::Cut),
        (
            Api::Openai,
            half.clone() + &events(&[json!({"error": {"code": 402, "message": "m"}})]),
            "half",
            Error::NoCredit("m".into()),
        ),
        (Api::Openai, half.clone() + &events(&[json!({"object": "error", "message": "m"})]), "half", reported("m")),
        (
            Api::Openai,
            half + "error: {\"message\": \"m\", \"type\": \"exceed_context_size_error\"}\n\ndata: [DONE]\n\n",
            "half",
            Error::TooLong("m".into()),
        ),
        (Api::Openai, "{\n  \"error\": \"m\"\n}".into(), "", reported("m")),
        (Api::Openai, openai(&[json!({})]), "", Error::Empty),
        (
            Api::Anthropic,
            events(&[
                json!({"type": "content_block_delta", "delta": {"text": "half"}}),
                json!({"type": "error", "error": {"type": "overloaded_error", "message": "m"}}),
            ]),
            "half",
            Error::Busy("m".into()),
        ),
        (
            Api::Anthropic,
            events(&[json!({"type": "content_block_delta", "delta": {"text": "half"}})]),
            "half",
            Error::Cut,
        ),
        (
            Api::Gemini,
            events(&[json!({"candidates": [{"content": {"parts": [{"text": "half"}]}}]})]),
            "half",
            Error::Cut,
        ),
        (
            Api::Gemini,
            events(&[json!({"promptFeedback": {"blockReason": "SAFETY"}})]),
            "",
            Error::Declined("the prompt was blocked: SAFETY".into()),
        ),
    ];
    for (api, stream, kept, error) in cases {
        let (reply, ended) = read(api, &stream);
        assert_eq!((&*reply.text, ended), (kept, Err(error)), "{stream}");
    }
    assert!(Decoder::new(Api::Openai).feed(&vec![b'x'; 17 << 20]).is_err());
}

fn body(api: Api, turns: Vec<Turn>) -> Value {
    let provider = Provider::new(api, "http://localhost", "").unwrap();
    let asker = Asker { provider, model: "model".into(), abilities: Default::default() };
    asker.request(&Prompt { turns, ..Prompt::default() }).unwrap().body
}

fn sent_back(api: Api, reply: Reply) -> Value {
    let results =
        reply.calls.into_iter().map(|call| ToolResult { call, text: "result".into(), images: vec![] }).collect();
    body(api, vec![Turn::user("question"), Turn::Tools { verbatim: reply.verbatim, results }])
}

#[test]
fn anthropics_thinking_goes_back_with_its_signature_and_its_usage_is_not_added_up() {
    let start = |block: Value| json!({"type": "content_block_start", "content_block": block});
    let usage = |output: u32| json!({"type": "message_delta", "delta": {"stop_reason": "tool_use"}, "usage": {"output_tokens": output}});
    let (reply, ended) = read(
        Api::Anthropic,
        &events(&[
            json!({"type": "message_start", "message": {"usage": {"input_tokens": 9, "output_tokens": 1}}}),
            json!({"type": "ping"}),
            start(json!({"type": "thinking", "thinking": ""})),
            json!({"type": "content_block_delta", "delta": {"type": "signature_delta", "signature": "signed"}}),
            start(json!({"type": "text", "text": ""})),
            start(json!({"type": "tool_use", "id": "t", "name": "f", "input": {}})),
            usage(4),
            usage(6),
        ]),
    );
    assert_eq!((reply.usage, ended), (Usage { input: 9, output: 6 }, Ok(())));
    let expected = json!([{"type": "thinking", "thinking": "", "signature": "signed"}, {"type": "tool_use", "id": "t", "name": "f", "input": {}}]);
    assert_eq!(sent_back(Api::Anthropic, reply)["messages"][1]["content"], expected);
}

#[test]
fn geminis_signature_on_an_empty_part_goes_back_with_its_call() {
    let parts = json!([{"text": "hm", "thought": true}, {"functionCall": {"name": "f"}}, {"text": "", "thoughtSignature": "signed"}]);
    let last = json!({"candidates": [{"finishReason": "STOP"}], "usageMetadata": {"promptTokenCount": 3, "candidatesTokenCount": 1, "thoughtsTokenCount": 2}});
    let (reply, ended) = read(Api::Gemini, &events(&[json!({"candidates": [{"content": {"parts": parts}}]}), last]));
    assert_eq!((&*reply.reasoning, reply.usage, ended), ("hm", Usage { input: 3, output: 3 }, Ok(())));
    assert_eq!(sent_back(Api::Gemini, reply)["contents"][1], json!({"role": "model", "parts": parts}));
}

#[test]
fn blank_turns_are_not_sent_and_the_history_begins_with_a_question() {
    let history =
        [Turn::Assistant("Welcome".into()), Turn::user("one"), Turn::Assistant(" ".into()), Turn::user("two")];
    assert_eq!(
        body(Api::Anthropic, history.into())["messages"],
        json!([{"role": "user", "content": [{"type": "text", "text": "one\n\ntwo"}]}])
    );
}
