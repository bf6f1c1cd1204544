//! Anthropic's Messages.

use serde_json::{Value, json};

use super::{Decoder, Protocol, alternating, append, arguments, list, text, without_blanks};
use crate::abilities::Part;
use crate::request::Message;
use crate::{Abilities, Request, Result, Thinking, ToolCall};

pub(super) const PROTOCOL: Protocol = Protocol { body, thinking, read, finish };
/// The protocol requires a limit, and every current model allows this one.
pub(super) const USUAL_MAX_TOKENS: u32 = 8192;
const LEAST_BUDGET: u32 = 1024;

fn blocks(message: &Message, abilities: &Abilities) -> Vec<(&'static str, Vec<Value>)> {
    let words = |text: &str| (!text.trim().is_empty()).then(|| json!({"type": "text", "text": text}));
    match message {
        Message::User { text, images } => {
            let images = images.iter().map(|image| {
                json!({"type": "image", "source": {"type": "base64", "media_type": image.media_type, "data": image.base64}})
            });
            vec![("user", images.chain(words(text)).collect())]
        }
        Message::Assistant(text) => vec![("assistant", words(text).into_iter().collect())],
        Message::Tools { verbatim, results } => {
            // A thought is signed with all that came before it, so it is refused once that has been shortened.
            let is_sent =
                |block: &&Value| !(text(&block["type"]).ends_with("thinking") && abilities.refuses(&Part::Thoughts));
            let results =
                results.iter().map(|it| json!({"type": "tool_result", "tool_use_id": it.call.id, "content": it.text}));
            vec![("assistant", list(verbatim).iter().filter(is_sent).cloned().collect()), ("user", results.collect())]
        }
    }
}

fn body(request: &Request, abilities: &Abilities) -> Value {
    let tools = request
        .tools
        .iter()
        .map(|it| json!({"name": it.name, "description": it.description, "input_schema": it.parameters}));
    without_blanks(json!({
        "model": request.model,
        "system": request.system,
        "messages": alternating(request.messages.iter().flat_map(|it| blocks(it, abilities)), "content"),
        "tools": tools.collect::<Value>(),
        "stream": true,
        "cache_control": (!abilities.refuses_parameter("cache_control")).then(|| json!({"type": "ephemeral"})),
        "max_tokens": request.sampling.max_tokens,
        "temperature": request.sampling.temperature,
        "top_p": request.sampling.top_p,
    }))
}

fn thinking(wanted: Option<Thinking>, request: &Request, abilities: &Abilities) -> Vec<Value> {
    let (sampling, may_adapt) = (request.sampling, abilities.reported.is_adaptive != Some(false));
    let adaptive = json!({"type": "adaptive", "display": "summarized"});
    let budget = match wanted {
        // Someone who sets the sampling wants it used, which it cannot be while the model thinks.
        None if !may_adapt || sampling.temperature.or(sampling.top_p).is_some() => return Vec::new(),
        None => return vec![json!({"thinking": adaptive})],
        Some(Thinking::Off) => {
            return ["disabled", "between_tools"].map(|kind| json!({"thinking": {"type": kind}})).into();
        }
        Some(Thinking::Low) => 2048,
        Some(Thinking::Medium) => 8192,
        Some(Thinking::High) => 24_576,
    };
    let budget = Some(budget.min(sampling.max_tokens.unwrap_or(USUAL_MAX_TOKENS) / 2)).filter(|it| *it >= LEAST_BUDGET);
    let by_effort = may_adapt.then(|| json!({"thinking": adaptive, "output_config": {"effort": wanted}}));
    by_effort
        .into_iter()
        .chain(budget.map(|budget| json!({"thinking": {"type": "enabled", "budget_tokens": budget}})))
        .collect()
}

fn read(decoder: &mut Decoder, data: &Value) -> Result<()> {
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
        ("message_delta", _) => return decoder.stop(text(&delta["stop_reason"])),
        ("message_stop", _) => (decoder.is_finished, decoder.is_closed) = (true, true),
        _ => {}
    }
    Ok(())
}

fn finish(Decoder { reply, parts, .. }: &mut Decoder) {
    parts.retain(|block| block["type"] != "text" || !text(&block["text"]).trim().is_empty());
    for block in parts.iter_mut().filter(|block| block["type"] == "tool_use") {
        let json = block.as_object_mut().and_then(|block| block.remove("partial_json")).unwrap_or_default();
        let arguments = arguments(text(&json));
        block["input"] = if arguments.is_object() { arguments.clone() } else { json!({}) };
        reply.calls.push(ToolCall { id: text(&block["id"]).into(), name: text(&block["name"]).into(), arguments });
    }
    reply.verbatim = std::mem::take(parts).into();
}
