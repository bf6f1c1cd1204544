//! Cutting a long result into pages that a model can take. Each page is JSON of the same shape as the whole.

use serde_json::{Map, Value};

const PAGE_BYTES: usize = 40_000;
/// A field up to this size, such as an id or a title, is repeated with each part of a long one.
const SHORT_FIELD_BYTES: usize = 1000;
/// Nothing is cut smaller, however little room is left.
const LEAST_ROOM: usize = 2000;

/// There is always at least one.
pub fn pages(result: Value) -> Vec<Value> {
    cut(result, PAGE_BYTES)
}

fn size(value: &Value) -> usize {
    value.to_string().len()
}

fn cut(value: Value, room: usize) -> Vec<Value> {
    let room = room.max(LEAST_ROOM);
    match value {
        value if size(&value) <= room => vec![value],
        Value::String(text) => cut_text(&text, room),
        Value::Array(members) => cut_list(members, room),
        Value::Object(fields) => cut_fields(fields, room),
        value => vec![value],
    }
}

fn cut_text(mut text: &str, room: usize) -> Vec<Value> {
    let mut parts = Vec::new();
    while !text.is_empty() {
        let mut end = text.floor_char_boundary(room);
        // Escapes make text longer in JSON.
        while size(&text[..end].into()) > room {
            end = text.floor_char_boundary(end * 7 / 8);
        }
        parts.push(text[..end].into());
        text = &text[end..];
    }
    parts
}

fn cut_list(members: Vec<Value>, room: usize) -> Vec<Value> {
    let (mut lists, mut left) = (Vec::<Vec<Value>>::new(), 0);
    for part in members.into_iter().flat_map(|member| cut(member, room - "[]".len())) {
        let needed = size(&part) + ",".len();
        match lists.last_mut().filter(|_| needed <= left) {
            Some(list) => {
                list.push(part);
                left -= needed;
            }
            None => {
                lists.push(vec![part]);
                left = room.saturating_sub(needed + "[".len());
            }
        }
    }
    lists.into_iter().map(Value::Array).collect()
}

fn cut_fields(fields: Map<String, Value>, room: usize) -> Vec<Value> {
    let (short, long): (Map<_, _>, Map<_, _>) =
        fields.into_iter().partition(|(_, value)| size(value) <= SHORT_FIELD_BYTES);
    let short = Value::Object(short);
    let mut parts = Vec::new();
    for (name, value) in long {
        for part in cut(value, room.saturating_sub(size(&short) + name.len() + r#","":"#.len())) {
            let mut whole = short.clone();
            whole[&name] = part;
            parts.push(whole);
        }
    }
    if parts.is_empty() { vec![short] } else { parts }
}
