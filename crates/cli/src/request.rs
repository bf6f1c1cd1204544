//! A command of the table with its arguments, and how to show its result to a person.

use serde::Serialize;
use serde_json::Value;

pub enum Show {
    /// `{name}` stands for that field of the result.
    Text(&'static str),
    /// The columns, and what to say when there are no rows.
    Table(&'static [&'static str], &'static str),
    With(fn(&Value) -> String),
}

pub struct Request {
    pub command: &'static str,
    pub args: Value,
    pub show: Show,
}

impl Request {
    /// The fields of `args` are named as the command's are.
    pub fn new(command: &'static str, args: &impl Serialize, show: Show) -> Self {
        let args = serde_json::to_value(args).ok().filter(Value::is_object).unwrap_or_else(|| serde_json::json!({}));
        Self { command, args, show }
    }

    pub fn with(mut self, name: &str, value: impl Into<Value>) -> Self {
        self.args[name] = value.into();
        self
    }
}
