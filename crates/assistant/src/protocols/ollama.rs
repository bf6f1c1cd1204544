//! Ollama's own chat. Its OpenAI-compatible one cannot be given a window, and cuts a long prompt without a word.

use serde_json::{Value, json};

use super::{Decoder, Protocol, arguments, function, list, text, without_blanks};
use crate::request::Message;
use crate::{Abilities, Request, Result, Thinking, ToolCall, Usage};

pub(super) const PROTOCOL: Protocol = Protocol { body, thinking, read, finish };

fn messages(message: &Message) -> Vec<Value> {
    match message {
        Message::User { text, images } => {
            let mut message = without_blanks(
                json!({"role": "user", "images": images.iter().map(|it| &*it.base64).collect::<Value>()}),
            );
            message["content"] = text.as_str().into();
            vec![message]
        }
        Message::Assistant(text) => vec![json!({"role": "assistant", "content": text})],
        Message::Tools { verbatim, results } => {
            let results = results.iter().map(|it| {
                without_blanks(
                    json!({"role": "tool", "tool_name": it.call.name, "tool_call_id": it.call.id, "content": it.text}),
                )
            });
            [verbatim.clone()].into_iter().chain(results).collect()
        }
    }
}

fn body(request: &Request, _: &Abilities) -> Value {
    let (system, sampling) =
        ((!request.system.is_empty()).then(|| json!({"role": "system", "content": request.system})), request.sampling);
    without_blanks(json!({
        "model": request.model,
        "messages": system.into_iter().chain(request.messages.iter().flat_map(messages)).collect::<Value>(),
        "tools": request.tools.iter().map(function).collect::<Value>(),
        "stream": true,
        // With both, what does not fit is an error, and a reply ends where the window does.
        "truncate": false,
        "shift": false,
        "options": without_blanks(json!({
            "num_ctx": request.window,
            "num_predict": sampling.max_tokens,
            "temperature": sampling.temperature,
            "top_p": sampling.top_p,
        })),
    }))
}

fn thinking(wanted: Option<Thinking>, _: &Request, abilities: &Abilities) -> Vec<Value> {
    match wanted {
        None => Vec::from_iter(abilities.reported.thinks.map(|thinks| json!({"think": thinks}))),
        Some(Thinking::Off) => vec![json!({"think": false})],
        Some(effort) => vec![json!({"think": effort})],
    }
}

fn read(decoder: &mut Decoder, data: &Value) -> Result<()> {
    let (reply, message) = (&mut decoder.reply, &data["message"]);
    reply.reason(text(&message["thinking"]));
    reply.say(text(&message["content"]));
    decoder.parts.extend(list(&message["tool_calls"]).iter().cloned());
    if data["done"] != true {
        return Ok(());
    }
    reply.usage = Usage {
        input: data["prompt_eval_count"].as_u64().unwrap_or(0),
        output: data["eval_count"].as_u64().unwrap_or(0),
    };
    (decoder.is_finished, decoder.is_closed) = (true, true);
    decoder.stop(text(&data["done_reason"]))
}

fn finish(Decoder { reply, parts, .. }: &mut Decoder) {
    let call = |call: &Value| {
        let given = &call["function"]["arguments"];
        ToolCall {
            id: text(&call["id"]).into(),
            name: text(&call["function"]["name"]).into(),
            arguments: if given.is_object() { given.clone() } else { arguments(text(given)) },
        }
    };
    reply.calls = parts.iter().map(call).collect();
    let message = json!({"role": "assistant", "content": reply.text, "thinking": reply.reasoning, "tool_calls": std::mem::take(parts)});
    reply.verbatim = without_blanks(message);
}
