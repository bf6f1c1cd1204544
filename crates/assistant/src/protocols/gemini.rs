//! Gemini's generateContent.

use serde_json::{Value, json};

use super::{Decoder, alternating, list, text, without_blanks};
use crate::{Error, Prompt, Result, ToolCall, Turn};

fn parts(turn: &Turn) -> Vec<(&'static str, Vec<Value>)> {
    match turn {
        Turn::User { text, images } => {
            let images =
                images.iter().map(|image| json!({"inlineData": {"mimeType": image.media_type, "data": image.base64}}));
            vec![("user", images.chain((!text.trim().is_empty()).then(|| json!({"text": text}))).collect())]
        }
        Turn::Assistant(text) => vec![("model", vec![json!({"text": text})])],
        Turn::Tools { verbatim, results } => {
            let results = results.iter().map(|(call, result)| {
                json!({"functionResponse": without_blanks(json!({"id": call.id, "name": call.name, "response": {"result": result}}))})
            });
            vec![("model", list(verbatim).to_vec()), ("user", results.collect())]
        }
    }
}

pub(super) fn body(prompt: &Prompt) -> Value {
    let tools = prompt
        .tools
        .iter()
        .map(|it| json!({"name": it.name, "description": it.description, "parametersJsonSchema": it.parameters}));
    let sampling = prompt.sampling;
    without_blanks(json!({
        "systemInstruction": (!prompt.system.is_empty()).then(|| json!({"parts": [{"text": prompt.system}]})),
        "contents": alternating(prompt.turns.iter().flat_map(parts), "parts"),
        "tools": (!prompt.tools.is_empty()).then(|| json!([{"functionDeclarations": tools.collect::<Value>()}])),
        "generationConfig": without_blanks(json!({"temperature": sampling.temperature, "topP": sampling.top_p, "maxOutputTokens": sampling.max_tokens})),
    }))
}

pub(super) fn read(decoder: &mut Decoder, data: &Value) -> Result<()> {
    let (reply, candidate, usage) = (&mut decoder.reply, &data["candidates"][0], &data["usageMetadata"]);
    for part in list(&candidate["content"]["parts"]) {
        if part["thought"] == true {
            reply.reason(text(&part["text"]))
        } else {
            reply.say(text(&part["text"]))
        }
        // A signature can sit on an empty part, and has to go back with the call.
        if part["text"] != "" || part["thoughtSignature"].is_string() {
            decoder.parts.push(part.clone());
        }
    }
    let outputs = ["candidatesTokenCount", "thoughtsTokenCount"].into_iter().filter_map(|name| usage[name].as_u64());
    reply.usage.output = outputs.reduce(u64::saturating_add).unwrap_or(reply.usage.output);
    reply.usage.input = usage["promptTokenCount"].as_u64().unwrap_or(reply.usage.input);
    match (text(&data["promptFeedback"]["blockReason"]), text(&candidate["finishReason"])) {
        ("", "") => {}
        ("", reason @ ("STOP" | "MAX_TOKENS" | "FUNCTION_CALL")) => {
            (decoder.is_finished, reply.hit_limit) = (true, reason == "MAX_TOKENS")
        }
        ("", reason) => return Err(Error::Reported(format!("the reply was stopped ({reason})"))),
        (reason, _) => return Err(Error::Reported(format!("the prompt was blocked ({reason})"))),
    }
    Ok(())
}

pub(super) fn finish(Decoder { reply, parts, .. }: &mut Decoder) {
    let call = |call: &Value| ToolCall {
        id: text(&call["id"]).into(),
        name: text(&call["name"]).into(),
        arguments: call.get("args").cloned().unwrap_or_else(|| json!({})),
    };
    reply.calls = parts.iter().filter_map(|part| part.get("functionCall")).map(call).collect();
    reply.verbatim = std::mem::take(parts).into();
}
