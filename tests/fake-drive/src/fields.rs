//! Google's `fields` parameter: `a,b/c,d(e,f)`.

use serde_json::{Map, Value};

pub fn select(value: &Value, fields: &str) -> Value {
    match value {
        Value::Array(items) => items.iter().map(|item| select(item, fields)).collect(),
        Value::Object(object) if fields != "*" => {
            let mut depth = 0;
            let at_top_level = |c: char| {
                depth += i32::from(c == '(') - i32::from(c == ')');
                c == ',' && depth == 0
            };
            let mut selected = Map::new();
            for field in fields.split(at_top_level).map(str::trim) {
                let (name, inner) = match field.find(['(', '/']) {
                    Some(at) if field[at..].starts_with('(') => (&field[..at], &field[at + 1..field.len() - 1]),
                    Some(at) => (&field[..at], &field[at + 1..]),
                    None => (field, "*"),
                };
                selected.extend(
                    object.get(name).filter(|value| !value.is_null()).map(|value| (name.into(), select(value, inner))),
                );
            }
            selected.into()
        }
        other => other.clone(),
    }
}
