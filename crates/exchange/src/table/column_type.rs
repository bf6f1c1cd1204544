//! The types that a table's column can have, and reading a value as one of them.

use chrono::NaiveDate;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use ts_rs::TS;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, TS, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum ColumnType {
    Text,
    Number,
    Date,
    Checkbox,
}

/// Only where nothing is lost: a code with a leading zero, or more digits than a float holds, is no number.
pub(super) fn number(text: &str) -> Option<Value> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    let is_plain = digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') && digits.len() <= 15;
    serde_json::from_str::<serde_json::Number>(text).ok().filter(|_| is_plain).map(Value::Number)
}

impl ColumnType {
    /// The value as this type holds it, or `None` if it does not fit. Null is an empty cell.
    pub fn read(self, value: &Value) -> Option<Value> {
        let text = cell_text(value);
        match (self, text.trim()) {
            (_, "") => Some(Value::Null),
            (Self::Text, _) => Some(text.into()),
            (Self::Number, _) if value.is_number() => Some(value.clone()),
            (Self::Number, text) => number(text),
            (Self::Date, text) => NaiveDate::parse_from_str(text, "%Y-%m-%d")
                .ok()
                .filter(|date| date.to_string() == text)
                .map(|_| text.into()),
            (Self::Checkbox, text) => text.to_lowercase().parse().ok().map(Value::Bool),
        }
    }
}

pub fn cell_text(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}
