//! OpenAI's chat completions, and the servers that imitate them.

use serde_json::{Value, json};

use super::{Decoder, Protocol, append, arguments, function, list, text, without_blanks};
use crate::abilities::{Part, Server};
use crate::request::Message;
use crate::{Abilities, Error, Image, Request, Result, Thinking, ToolCall, Usage};

pub(super) const PROTOCOL: Protocol = Protocol { body, thinking, read, finish };
/// DeepSeek's and OpenRouter's, which they want back with the calls.
const THOUGHTS: &str = "reasoning_content";
const DETAILS: &str = "reasoning_details";
/// Gemini's signature, on a call or on the message.
const EXTRA: &str = "extra_content";

fn messages(message: &Message, abilities: &Abilities) -> Vec<Value> {
    match message {
        Message::User { text, images } if images.is_empty() => vec![json!({"role": "user", "content": text})],
        Message::User { text, images } => {
            let words = (!text.trim().is_empty()).then(|| json!({"type": "text", "text": text}));
            let images =
                images.iter().map(|image| json!({"type": "image_url", "image_url": {"url": image.data_url()}}));
            vec![json!({"role": "user", "content": words.into_iter().chain(images).collect::<Value>()})]
        }
        Message::Assistant(text) => vec![json!({"role": "assistant", "content": text})],
        Message::Tools { verbatim, results } => {
            let mut verbatim = verbatim.as_object().cloned().unwrap_or_default();
            verbatim.retain(|name, _| name != DETAILS || !abilities.refuses(&Part::Thoughts));
            let results =
                results.iter().map(|it| json!({"role": "tool", "tool_call_id": it.call.id, "content": it.text}));
            [verbatim.into()].into_iter().chain(results).collect()
        }
    }
}

fn body(request: &Request, abilities: &Abilities) -> Value {
    let system = (!request.system.is_empty()).then(|| json!({"role": "system", "content": request.system}));
    let messages = system.into_iter().chain(request.messages.iter().flat_map(|it| messages(it, abilities)));
    let takes = |name: &str| !abilities.refuses_parameter(name);
    // OpenAI's reasoning models refuse the older name, and most other servers do not know the newer.
    let limit = if takes("max_tokens") { "max_tokens" } else { "max_completion_tokens" };
    let must_ask_to_cache = abilities.reported.server == Server::OpenRouter && request.model.contains("anthropic/");
    without_blanks(json!({
        "model": request.model,
        "messages": messages.collect::<Value>(),
        "tools": request.tools.iter().map(function).collect::<Value>(),
        "stream": true,
        "stream_options": takes("stream_options").then(|| json!({"include_usage": true})),
        "cache_control": (must_ask_to_cache && takes("cache_control")).then(|| json!({"type": "ephemeral"})),
        "temperature": request.sampling.temperature,
        "top_p": request.sampling.top_p,
        limit: request.sampling.max_tokens.filter(|_| takes(limit)),
    }))
}

fn thinking(wanted: Option<Thinking>, _: &Request, abilities: &Abilities) -> Vec<Value> {
    let Some(wanted) = wanted else { return Vec::new() };
    let (is_on, effort) =
        (wanted != Thinking::Off, if wanted == Thinking::Off { json!("none") } else { json!(wanted) });
    match abilities.reported.server {
        Server::LlamaCpp if is_on => {
            vec![json!({"chat_template_kwargs": {"enable_thinking": true, "reasoning_effort": effort}})]
        }
        Server::LlamaCpp => vec![json!({"chat_template_kwargs": {"enable_thinking": false}})],
        Server::OpenRouter => vec![json!({"reasoning": {"effort": effort}})],
        _ if is_on => vec![json!({"reasoning_effort": effort})],
        _ => vec![json!({"reasoning_effort": effort}), json!({"thinking": {"type": "disabled"}})],
    }
}

/// Each detail comes in pieces, with its signature last.
fn add_detail(details: &mut Value, piece: &Value) {
    let mut all = details.as_array_mut().map(std::mem::take).unwrap_or_default();
    let is_continued = |last: &&mut Value| {
        last["type"] == piece["type"]
            && last["index"] == piece["index"]
            && piece["type"] != "reasoning.encrypted"
            && text(&last["signature"]).is_empty()
    };
    match all.last_mut().filter(is_continued).zip(piece.as_object()) {
        Some((last, piece)) => {
            for (name, value) in piece.iter().filter(|(_, value)| !value.is_null()) {
                if name == "text" || name == "summary" {
                    append(&mut last[name], value)
                } else {
                    last[name] = value.clone()
                }
            }
        }
        None => all.extend(piece.is_object().then(|| piece.clone())),
    }
    *details = all.into();
}

fn add_call(calls: &mut Vec<Value>, fragment: &Value) {
    // Some servers leave the index out, or always send 0, so a new id is a new call. With neither, so is a name
    // that follows whole arguments.
    let (key, function) = (if text(&fragment["id"]).is_empty() { "index" } else { "id" }, &fragment["function"]);
    let is_whole = |call: &Value| serde_json::from_str::<Value>(text(&call["arguments"])).is_ok();
    let known = match fragment[key].is_null() {
        true => {
            calls.len().checked_sub(1).filter(|last| text(&function["name"]).is_empty() || !is_whole(&calls[*last]))
        }
        false => calls.iter().rposition(|call| call[key] == fragment[key]),
    };
    let at = known.unwrap_or_else(|| {
        calls.push(json!({"id": fragment["id"], "index": fragment["index"]}));
        calls.len() - 1
    });
    let call = &mut calls[at];
    for (name, value) in [("name", &function["name"]), (EXTRA, &fragment[EXTRA])] {
        if !value.is_null() && value != "" {
            call[name] = value.clone();
        }
    }
    match &function["arguments"] {
        whole @ Value::Object(_) => call["arguments"] = whole.to_string().into(),
        piece => append(&mut call["arguments"], piece),
    }
}

fn read(decoder: &mut Decoder, data: &Value) -> Result<()> {
    let (choice, Decoder { reply, beside, parts, .. }) = (&data["choices"][0], &mut *decoder);
    // A server that does not stream sends the whole message at once.
    let delta = choice.get("delta").unwrap_or(&choice["message"]);
    let thoughts = [&delta[THOUGHTS], &delta["reasoning"]].into_iter().map(text).find(|it| !it.is_empty());
    let details = list(&delta[DETAILS]).iter().flat_map(|it| [text(&it["text"]), text(&it["summary"])]);
    reply.reason(&thoughts.map_or_else(|| details.collect(), String::from));
    reply.say(text(&delta["content"]));
    // Mistral's content is a list of parts.
    for part in list(&delta["content"]) {
        reply.say(text(&part["text"]));
        list(&part["thinking"])
            .iter()
            .map(|it| &it["text"])
            .chain([&part["thinking"]])
            .for_each(|it| reply.reason(text(it)));
    }
    reply
        .images
        .extend(list(&delta["images"]).iter().filter_map(|it| Image::from_data_url(text(&it["image_url"]["url"]))));
    if !text(&delta["refusal"]).is_empty() {
        reply.say(text(&delta["refusal"]));
        beside.insert("refusal".into(), true.into());
    }
    if delta[THOUGHTS].is_string() {
        append(beside.entry(THOUGHTS).or_insert(Value::Null), &delta[THOUGHTS]);
    }
    list(&delta[DETAILS]).iter().for_each(|piece| add_detail(beside.entry(DETAILS).or_insert(Value::Null), piece));
    beside.extend(delta.get(EXTRA).filter(|it| it.is_object()).map(|extra| (EXTRA.into(), extra.clone())));
    list(&delta["tool_calls"]).iter().for_each(|fragment| add_call(parts, fragment));
    if let (Some(input), Some(output)) =
        (data["usage"]["prompt_tokens"].as_u64(), data["usage"]["completion_tokens"].as_u64())
    {
        reply.usage = Usage { input, output };
    }
    match text(&choice["finish_reason"]) {
        "error" if choice["error"].is_null() => Err(Error::Cut),
        "error" => Err(Error::reported(200, choice)),
        "stop" if beside.contains_key("refusal") => decoder.stop("refusal"),
        reason => decoder.stop(reason),
    }
}

fn finish(Decoder { reply, parts, beside, .. }: &mut Decoder) {
    let call = |(index, part): (usize, &Value)| ToolCall {
        id: part["id"].as_str().filter(|id| !id.is_empty()).map_or_else(|| format!("call{index:05}"), String::from),
        name: text(&part["name"]).into(),
        arguments: arguments(text(&part["arguments"])),
    };
    reply.calls = parts.iter().enumerate().map(call).collect();
    let calls = reply.calls.iter().zip(&*parts).map(|(call, part)| {
        // Servers read the arguments again, and refuse broken ones.
        let arguments = if call.arguments.is_object() { call.arguments.to_string() } else { "{}".into() };
        without_blanks(json!({"id": call.id, "type": "function", "function": {"name": call.name, "arguments": arguments}, EXTRA: part[EXTRA]}))
    });
    reply.verbatim = json!({"role": "assistant", "content": reply.text, "tool_calls": calls.collect::<Value>()});
    super::merge(&mut reply.verbatim, std::mem::take(beside).into());
}
