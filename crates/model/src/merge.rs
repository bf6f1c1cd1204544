//! Three-way merge of two versions' fields.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::{Fields, field, merge_text};

/// Merges `second` into `first`. Where they truly conflict `first` wins, and the flag says that `second` must live on
/// as a copy.
pub fn merge_fields(base: &Fields, first: &Fields, second: &Fields) -> (Fields, bool) {
    let mut merged = Fields::new();
    let mut forks = false;
    let names: BTreeSet<&String> = first.keys().chain(second.keys()).collect();
    for name in names {
        let (was, a, b) = (base.get(name), first.get(name), second.get(name));
        let value = if a == b || b == was {
            a.cloned()
        } else if a == was {
            b.cloned()
        } else {
            combine(name, was, a, b).or_else(|| {
                forks |= !name.starts_with('_');
                a.cloned()
            })
        };
        merged.extend(value.map(|value| (name.clone(), value)));
    }
    if edited_while_deleted(base, first, second) || edited_while_deleted(base, second, first) {
        merged.remove(field::TRASHED);
    }
    (merged, forks)
}

fn combine(name: &str, base: Option<&Value>, a: Option<&Value>, b: Option<&Value>) -> Option<Value> {
    if name == field::TAGS || name.ends_with("_set") {
        let [base, a, b] = [base, a, b].map(|set| set.and_then(Value::as_array).map_or(&[][..], Vec::as_slice));
        let kept = a.iter().filter(|value| b.contains(value) || !base.contains(value));
        let added = b.iter().filter(|value| !a.contains(value) && !base.contains(value));
        return Some(kept.chain(added).cloned().collect());
    }
    if name.starts_with('_') {
        return None;
    }
    merge_text(base.map_or(Some(""), Value::as_str)?, a?.as_str()?, b?.as_str()?).map(Value::String)
}

fn edited_while_deleted(base: &Fields, editor: &Fields, deleter: &Fields) -> bool {
    deleter.contains_key(field::TRASHED)
        && !base.contains_key(field::TRASHED)
        && !editor.contains_key(field::TRASHED)
        && editor != base
}
