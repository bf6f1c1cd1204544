//! A tool's schema in the form that all providers take: an object with properties, and no choice at its root.

use serde_json::{Map, Value, json};

use crate::protocols::list;

const CHOICES: [&str; 3] = ["allOf", "anyOf", "oneOf"];
/// A schema may refer to itself.
const MOST_PARTS: usize = 200;

/// The properties of `schema` and of all that it is made of, and the names that are required whichever applies.
fn gather(root: &Value, schema: &Value, budget: &mut usize, properties: &mut Map<String, Value>) -> Vec<Value> {
    for (name, own) in schema["properties"].as_object().into_iter().flatten() {
        // `true` is a schema, but not to Ollama.
        let own = if own.is_object() { own.clone() } else { json!({}) };
        match properties.get_mut(name) {
            None => drop(properties.insert(name.clone(), own)),
            Some(other) if *other == own || own == json!({}) || list(&other["anyOf"]).contains(&own) => {}
            Some(other) => *other = json!({"anyOf": [other.take(), own]}),
        }
    }
    let mut required = schema["required"].as_array().cloned().unwrap_or_default();
    let mut of = |part: &Value| {
        *budget = budget.saturating_sub(1);
        if *budget > 0 { gather(root, part, budget, properties) } else { Vec::new() }
    };
    let target = schema["$ref"].as_str().and_then(|path| root.pointer(path.strip_prefix("#/").map(|_| &path[1..])?));
    required.extend(target.map(&mut of).unwrap_or_default());
    for choice in CHOICES {
        let parts = schema[choice].as_array().into_iter().flatten().map(&mut of);
        let joined = parts.reduce(|a, b| match choice {
            "allOf" => [a, b].concat(),
            _ => a.into_iter().filter(|name| b.contains(name)).collect(),
        });
        required.extend(joined.unwrap_or_default());
    }
    required
}

/// It allows all that the original does. The tool itself checks the rest.
pub(crate) fn plain(schema: &Value) -> Value {
    let (mut plain, mut properties) = (schema.as_object().cloned().unwrap_or_default(), Map::new());
    let mut required = Vec::new();
    for name in gather(schema, schema, &mut { MOST_PARTS }, &mut properties) {
        if !required.contains(&name) && name.as_str().is_some_and(|name| properties.contains_key(name)) {
            required.push(name);
        }
    }
    plain.retain(|name, _| {
        !CHOICES.contains(&&**name) && !["$ref", "$schema", "not", "enum", "const", "required"].contains(&&**name)
    });
    plain.extend([("type".into(), "object".into()), ("properties".into(), properties.into())]);
    plain.extend((!required.is_empty()).then(|| ("required".into(), required.into())));
    plain.into()
}
