//! Anthropic's Messages.

use serde_json::{Value, json};

use super::{Decoder, alternating, append, arguments, list, text, without_blanks};
use crate::{Prompt, Result, ToolCall, Turn};

/// The protocol requires a limit, and every current model allows this one.
const USUAL_MAX_TOKENS: u32 = 8192;

fn blocks(turn: &Turn) -> Vec<(&'static str, Vec<Value>)> {
    let words = |text: &str| (!text.trim().is_empty()).then(|| json!({"type": "text", "text": text}));
    match turn {
        Turn::User { text, images } => {
            let images = images.iter().map(|image| {
                json!({"type": "image", "source": {"type": "base64", "media_type": image.media_type, "data": image.base64}})
            });
            vec![("user", images.chain(words(text)).collect())]
        }
        Turn::Assistant(text) => vec![("assistant", words(text).into_iter().collect())],
        Turn::Tools { verbatim, results } => {
            let results = results
                .iter()
                .map(|(call, result)| json!({"type": "tool_result", "tool_use_id": call.id, "content": result}));
            vec![("assistant", list(verbatim).to_vec()), ("user", results.collect())]
        }
    }
}

pub(super) fn body(prompt: &Prompt) -> Value {
    let tools = prompt
        .tools
        .iter()
        .map(|it| json!({"name": it.name, "description": it.description, "input_schema": it.parameters}));
    without_blanks(json!({
        "model": prompt.model,
        "system": prompt.system,
        "messages": alternating(prompt.turns.iter().flat_map(blocks), "content"),
        "tools": tools.collect::<Value>(),
        "stream": true,
        "max_tokens": prompt.sampling.max_tokens.unwrap_or(USUAL_MAX_TOKENS),
        "temperature": prompt.sampling.temperature,
        "top_p": prompt.sampling.top_p,
    }))
}

pub(super) fn read(decoder: &mut Decoder, data: &Value) -> Result<()> {
    let (reply, delta) = (&mut decoder.reply, &data["delta"]);
    // Each count is a running total, so it replaces the last.
    let usage = data.get("usage").unwrap_or(&data["message"]["usage"]);
    let inputs = ["input_tokens", "cache_read_input_tokens", "cache_creation_input_tokens"];
    reply.usage.input =
        inputs.iter().filter_map(|name| usage[name].as_u64()).reduce(u64::saturating_add).unwrap_or(reply.usage.input);
    reply.usage.output = usage["output_tokens"].as_u64().unwrap_or(reply.usage.output);
    match (text(&data["type"]), decoder.parts.last_mut()) {
        ("content_block_start", _) if data["content_block"].is_object() => {
            reply.say(text(&data["content_block"]["text"]));
            decoder.parts.push(data["content_block"].clone());
        }
        ("content_block_delta", block) => {
            reply.say(text(&delta["text"]));
            reply.reason(text(&delta["thinking"]));
            if let Some(block) = block {
                let grown = ["text", "thinking", "signature", "partial_json"]
                    .into_iter()
                    .filter(|name| delta[name].is_string());
                grown.for_each(|name| append(&mut block[name], &delta[name]));
            }
        }
        ("message_delta", _) => {
            decoder.is_finished |= delta["stop_reason"].is_string();
            reply.hit_limit |= delta["stop_reason"] == "max_tokens";
        }
        ("message_stop", _) => (decoder.is_finished, decoder.is_closed) = (true, true),
        _ => {}
    }
    Ok(())
}

pub(super) fn finish(Decoder { reply, parts, .. }: &mut Decoder) {
    parts.retain(|block| block["type"] != "text" || !text(&block["text"]).trim().is_empty());
    for block in parts.iter_mut().filter(|block| block["type"] == "tool_use") {
        let json = block.as_object_mut().and_then(|block| block.remove("partial_json")).unwrap_or_default();
        let arguments = arguments(text(&json));
        block["input"] = if arguments.is_object() { arguments.clone() } else { json!({}) };
        reply.calls.push(ToolCall { id: text(&block["id"]).into(), name: text(&block["name"]).into(), arguments });
    }
    reply.verbatim = std::mem::take(parts).into();
}
