//! Gemini's generateContent.

use serde_json::{Value, json};

use super::{Decoder, Protocol, alternating, list, text, without_blanks};
use crate::request::Message;
use crate::{Abilities, Error, Image, Request, Result, Thinking, ToolCall};

pub(super) const PROTOCOL: Protocol = Protocol { body, thinking, read, finish };

fn parts(message: &Message) -> Vec<(&'static str, Vec<Value>)> {
    match message {
        Message::User { text, images } => {
            let images =
                images.iter().map(|image| json!({"inlineData": {"mimeType": image.media_type, "data": image.base64}}));
            vec![("user", images.chain((!text.trim().is_empty()).then(|| json!({"text": text}))).collect())]
        }
        Message::Assistant(text) => vec![("model", vec![json!({"text": text})])],
        Message::Tools { verbatim, results } => {
            let results = results.iter().map(|it| {
                let response = json!({"id": it.call.id, "name": it.call.name, "response": {"result": it.text}});
                json!({"functionResponse": without_blanks(response)})
            });
            vec![("model", list(verbatim).to_vec()), ("user", results.collect())]
        }
    }
}

fn body(request: &Request, _: &Abilities) -> Value {
    let tools = request
        .tools
        .iter()
        .map(|it| json!({"name": it.name, "description": it.description, "parametersJsonSchema": it.parameters}));
    let sampling = request.sampling;
    without_blanks(json!({
        "systemInstruction": (!request.system.is_empty()).then(|| json!({"parts": [{"text": request.system}]})),
        "contents": alternating(request.messages.iter().flat_map(parts), "parts"),
        "tools": (!request.tools.is_empty()).then(|| json!([{"functionDeclarations": tools.collect::<Value>()}])),
        "generationConfig": without_blanks(json!({"temperature": sampling.temperature, "topP": sampling.top_p, "maxOutputTokens": sampling.max_tokens})),
    }))
}

fn thinking(wanted: Option<Thinking>, _: &Request, _: &Abilities) -> Vec<Value> {
    let effort = |budget: u32| {
        vec![
            json!({"includeThoughts": true, "thinkingLevel": wanted}),
            json!({"includeThoughts": true, "thinkingBudget": budget}),
        ]
    };
    let forms = match wanted {
        None => vec![json!({"includeThoughts": true})],
        Some(Thinking::Off) => vec![json!({"thinkingBudget": 0}), json!({"thinkingLevel": "minimal"})],
        Some(Thinking::Low) => effort(1024),
        Some(Thinking::Medium) => effort(8192),
        Some(Thinking::High) => effort(24_576),
    };
    forms.into_iter().map(|form| json!({"generationConfig": {"thinkingConfig": form}})).collect()
}

fn read(decoder: &mut Decoder, data: &Value) -> Result<()> {
    let (reply, candidate, usage) = (&mut decoder.reply, &data["candidates"][0], &data["usageMetadata"]);
    for part in list(&candidate["content"]["parts"]) {
        if part["thought"] == true {
            reply.reason(text(&part["text"]))
        } else {
            reply.say(text(&part["text"]));
            let image = part
                .get("inlineData")
                .map(|it| Image { media_type: text(&it["mimeType"]).into(), base64: text(&it["data"]).into() });
            reply.images.extend(image);
        }
        // A signature can sit on an empty part, and has to go back with the call.
        if part["text"] != "" || part["thoughtSignature"].is_string() {
            decoder.parts.push(part.clone());
        }
    }
    let outputs = ["candidatesTokenCount", "thoughtsTokenCount"].into_iter().filter_map(|name| usage[name].as_u64());
    reply.usage.output = outputs.reduce(u64::saturating_add).unwrap_or(reply.usage.output);
    reply.usage.input = usage["promptTokenCount"].as_u64().unwrap_or(reply.usage.input);
    match text(&data["promptFeedback"]["blockReason"]) {
        "" => decoder.stop(text(&candidate["finishReason"])),
        reason => Err(Error::Declined(format!("the prompt was blocked: {reason}"))),
    }
}

fn finish(Decoder { reply, parts, .. }: &mut Decoder) {
    let call = |call: &Value| ToolCall {
        id: text(&call["id"]).into(),
        name: text(&call["name"]).into(),
        arguments: call.get("args").cloned().unwrap_or_else(|| json!({})),
    };
    reply.calls = parts.iter().filter_map(|part| part.get("functionCall")).map(call).collect();
    reply.verbatim = std::mem::take(parts).into();
}
