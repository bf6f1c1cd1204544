//! OpenAI's Responses. Nothing is stored there, so a model's reasoning comes and goes back encrypted.

use serde_json::{Value, json};

use super::{Decoder, Protocol, arguments, list, text, without_blanks};
use crate::abilities::Part;
use crate::request::Message;
use crate::{Abilities, Error, Request, Result, Thinking, ToolCall, Usage};

pub(super) const PROTOCOL: Protocol = Protocol { body, thinking, read, finish };
const LEAST_LIMIT: u32 = 16;

fn items(message: &Message, abilities: &Abilities) -> Vec<Value> {
    match message {
        Message::User { text, images } if images.is_empty() => vec![json!({"role": "user", "content": text})],
        Message::User { text, images } => {
            let words = (!text.trim().is_empty()).then(|| json!({"type": "input_text", "text": text}));
            let images = images
                .iter()
                .map(|image| json!({"type": "input_image", "image_url": image.data_url(), "detail": "auto"}));
            vec![json!({"role": "user", "content": words.into_iter().chain(images).collect::<Value>()})]
        }
        Message::Assistant(text) => vec![json!({"role": "assistant", "content": text})],
        Message::Tools { verbatim, results } => {
            let mut all = list(verbatim).to_vec();
            let is_lost = |item: &mut Value| {
                item["type"] == "reasoning"
                    && (!item["encrypted_content"].is_string() || abilities.refuses(&Part::Thoughts))
            };
            // An item's id ties it to the reasoning before it.
            if all.extract_if(.., is_lost).count() > 0 {
                let others = all.iter_mut().filter(|item| item["type"] != "reasoning");
                others.filter_map(Value::as_object_mut).for_each(|item| drop(item.remove("id")));
            }
            all.extend(
                results
                    .iter()
                    .map(|it| json!({"type": "function_call_output", "call_id": it.call.id, "output": it.text})),
            );
            all
        }
    }
}

fn body(request: &Request, abilities: &Abilities) -> Value {
    let tools = request.tools.iter().map(|it| {
        json!({"type": "function", "name": it.name, "description": it.description, "parameters": it.parameters, "strict": false})
    });
    let limit = request.sampling.max_tokens.filter(|_| !abilities.refuses_parameter("max_output_tokens"));
    without_blanks(json!({
        "model": request.model,
        "instructions": request.system,
        "input": request.messages.iter().flat_map(|it| items(it, abilities)).collect::<Value>(),
        "tools": tools.collect::<Value>(),
        "stream": true,
        "store": false,
        "temperature": request.sampling.temperature,
        "top_p": request.sampling.top_p,
        "max_output_tokens": limit.map(|limit| limit.max(LEAST_LIMIT)),
    }))
}

/// An account has to be verified before it may ask for a summary.
fn thinking(wanted: Option<Thinking>, _: &Request, _: &Abilities) -> Vec<Value> {
    let forms = match wanted {
        Some(Thinking::Off) => vec![json!({"effort": "none"})],
        _ => vec![json!({"effort": wanted, "summary": "auto"}), json!({"effort": wanted})],
    };
    let whole =
        |form| without_blanks(json!({"reasoning": without_blanks(form), "include": ["reasoning.encrypted_content"]}));
    forms.into_iter().map(whole).collect()
}

fn end(decoder: &mut Decoder, response: &Value, status: &str) -> Result<()> {
    let (reply, usage) = (&mut decoder.reply, &response["usage"]);
    reply.usage = Usage {
        input: usage["input_tokens"].as_u64().unwrap_or(0),
        output: usage["output_tokens"].as_u64().unwrap_or(0),
    };
    if decoder.parts.is_empty() {
        decoder.parts = list(&response["output"]).to_vec();
    }
    let content =
        || decoder.parts.iter().filter(|item| item["type"] == "message").flat_map(|item| list(&item["content"]));
    reply.flush();
    if reply.text.is_empty() {
        content().for_each(|part| reply.say(part["text"].as_str().unwrap_or(text(&part["refusal"]))));
    }
    let is_refusal = content().any(|part| part["type"] == "refusal") || decoder.beside.contains_key("refusal");
    decoder.is_closed = true;
    match response["status"].as_str().unwrap_or(status) {
        "failed" => Err(Error::reported(200, response)),
        _ if is_refusal => decoder.stop("refusal"),
        status => decoder.stop(response["incomplete_details"]["reason"].as_str().unwrap_or(status)),
    }
}

fn read(decoder: &mut Decoder, data: &Value) -> Result<()> {
    let (reply, delta) = (&mut decoder.reply, text(&data["delta"]));
    match text(&data["type"]).trim_start_matches("response.") {
        "output_text.delta" => reply.say(delta),
        "refusal.delta" => {
            reply.say(delta);
            decoder.beside.insert("refusal".into(), true.into());
        }
        "reasoning_summary_text.delta" | "reasoning_text.delta" => reply.reason(delta),
        "reasoning_summary_part.added" if !reply.reasoning.is_empty() => reply.reason("\n\n"),
        "output_item.done" => decoder.parts.push(data["item"].clone()),
        status @ ("completed" | "incomplete" | "failed") => return end(decoder, &data["response"], status),
        "error" => return Err(Error::reported(200, data)),
        "" if data["object"] == "response" => return end(decoder, data, ""),
        _ => {}
    }
    Ok(())
}

fn finish(Decoder { reply, parts, .. }: &mut Decoder) {
    let call = |item: &Value| ToolCall {
        id: text(&item["call_id"]).into(),
        name: text(&item["name"]).into(),
        arguments: arguments(text(&item["arguments"])),
    };
    reply.calls = parts.iter().filter(|item| item["type"] == "function_call").map(call).collect();
    reply.verbatim = std::mem::take(parts).into();
}
