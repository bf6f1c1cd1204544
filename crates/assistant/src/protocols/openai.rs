//! OpenAI's chat completions, and the servers that imitate them.

use serde_json::{Value, json};

use super::{Decoder, append, arguments, list, text, without_blanks};
use crate::{Error, Prompt, Result, ToolCall, Turn, Usage};

fn messages(turn: &Turn) -> Vec<Value> {
    match turn {
        Turn::User { text, images } if images.is_empty() => vec![json!({"role": "user", "content": text})],
        Turn::User { text, images } => {
            let urls = images.iter().map(|image| format!("data:{};base64,{}", image.media_type, image.base64));
            let words = (!text.trim().is_empty()).then(|| json!({"type": "text", "text": text}));
            let parts =
                words.into_iter().chain(urls.map(|url| json!({"type": "image_url", "image_url": {"url": url}})));
            vec![json!({"role": "user", "content": parts.collect::<Value>()})]
        }
        Turn::Assistant(text) => vec![json!({"role": "assistant", "content": text})],
        Turn::Tools { verbatim, results } => {
            let results = results
                .iter()
                .map(|(call, result)| json!({"role": "tool", "tool_call_id": call.id, "content": result}));
            [verbatim.clone()].into_iter().chain(results).collect()
        }
    }
}

pub(super) fn body(prompt: &Prompt, url: &str) -> Value {
    let system = (!prompt.system.is_empty()).then(|| json!({"role": "system", "content": prompt.system}));
    let tools = prompt.tools.iter().map(|tool| {
        json!({"type": "function", "function": {"name": tool.name, "description": tool.description, "parameters": tool.parameters}})
    });
    // OpenAI's reasoning models refuse the older name, and most other servers do not know the newer.
    let longest = if url.starts_with("https://api.openai.com/") { "max_completion_tokens" } else { "max_tokens" };
    without_blanks(json!({
        "model": prompt.model,
        "messages": system.into_iter().chain(prompt.turns.iter().flat_map(messages)).collect::<Value>(),
        "tools": tools.collect::<Value>(),
        "stream": true,
        "stream_options": {"include_usage": true},
        "temperature": prompt.sampling.temperature,
        "top_p": prompt.sampling.top_p,
        longest: prompt.sampling.max_tokens,
    }))
}

pub(super) fn read(decoder: &mut Decoder, data: &Value) -> Result<()> {
    let choice = &data["choices"][0];
    // A server that does not stream sends the whole message at once.
    let delta = choice.get("delta").unwrap_or(&choice["message"]);
    decoder.reply.reason(delta["reasoning_content"].as_str().unwrap_or(text(&delta["reasoning"])));
    decoder.reply.say(delta["content"].as_str().unwrap_or(text(&delta["refusal"])));
    for fragment in list(&delta["tool_calls"]) {
        // Some servers leave the index out, or always send 0, so a new id is a new call.
        let key = if text(&fragment["id"]).is_empty() { "index" } else { "id" };
        let known = decoder.parts.iter().rposition(|call| call[key] == fragment[key] || fragment[key].is_null());
        let at = known.unwrap_or_else(|| {
            decoder
                .parts
                .push(json!({"id": fragment["id"], "index": fragment["index"], "name": fragment["function"]["name"]}));
            decoder.parts.len() - 1
        });
        append(&mut decoder.parts[at]["arguments"], &fragment["function"]["arguments"]);
    }
    if let (Some(input), Some(output)) =
        (data["usage"]["prompt_tokens"].as_u64(), data["usage"]["completion_tokens"].as_u64())
    {
        decoder.reply.usage = Usage { input, output };
    }
    match text(&choice["finish_reason"]) {
        "" => {}
        "error" if choice["error"].is_null() => return Err(Error::Cut),
        "error" => return Err(Error::reported(200, choice)),
        "content_filter" => return Err(Error::Reported("its content filter stopped the reply".into())),
        reason => (decoder.is_finished, decoder.reply.hit_limit) = (true, reason == "length"),
    }
    Ok(())
}

pub(super) fn finish(Decoder { reply, parts, .. }: &mut Decoder) {
    let call = |(index, part): (usize, &Value)| ToolCall {
        id: part["id"].as_str().map_or_else(|| format!("call_{index}"), String::from),
        name: text(&part["name"]).into(),
        arguments: arguments(text(&part["arguments"])),
    };
    reply.calls = parts.iter().enumerate().map(call).collect();
    let calls = reply.calls.iter().map(|call| {
        json!({"id": call.id, "type": "function", "function": {"name": call.name, "arguments": call.arguments.to_string()}})
    });
    reply.verbatim = json!({"role": "assistant", "content": reply.text, "tool_calls": calls.collect::<Value>()});
}
