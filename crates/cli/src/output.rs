//! Printing results and errors, as JSON for programs or as text for people.

use std::io::Write;

use coterie_app::Error;
use serde_json::{Value, json};

use crate::columns::{cell, on_the_wall, table};
use crate::request::{Request, Show};

pub struct Output {
    pub json: bool,
}

/// Other people's text must not steer the terminal, so control characters are shown as such.
pub fn harmless(text: &str) -> String {
    let is_steering = |c: char| {
        (c.is_control() && c != '\n' && c != '\t') || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
    };
    text.replace("\r\n", "\n").replace(is_steering, "\u{FFFD}")
}

/// A reader that has gone away, as `head` does, is no error.
pub fn print(text: &str) {
    let mut out = std::io::stdout().lock();
    out.write_all(text.as_bytes()).and_then(|()| out.flush()).ok();
}

pub fn print_json(value: &Value) {
    let mut text = value.to_string();
    // JSON lets these control characters through unescaped.
    if text.contains(|c| matches!(c, '\u{7F}'..='\u{9F}')) {
        text = text.chars().map(|c| if c.is_control() { format!("\\u{:04x}", c as u32) } else { c.into() }).collect();
    }
    print(&(text + "\n"));
}

pub fn fill(template: &str, value: &Value) -> String {
    let mut pieces = template.split('{');
    let start = pieces.next().unwrap_or_default().to_owned();
    pieces.filter_map(|piece| piece.split_once('}')).fold(start, |text, (name, rest)| {
        match value.pointer(&format!("/{name}")) {
            Some(Value::String(time)) if name == "at" || name.ends_with("_at") => {
                text + &on_the_wall(time).unwrap_or(time.clone()) + rest
            }
            Some(Value::String(whole)) => text + whole + rest,
            Some(Value::Bool(false)) => text + "no" + rest,
            other => text + &other.map(cell).unwrap_or_default() + rest,
        }
    })
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

impl Output {
    pub fn result(&self, request: &Request, result: &Value) {
        if self.json {
            return print_json(result);
        }
        let text = match request.show {
            Show::Text(template) => fill(template, result),
            Show::Table(_, if_empty) if list(result).is_empty() => if_empty.into(),
            Show::Table(columns, _) => table(columns, list(result)),
            Show::With(show) => show(result),
        };
        if !text.is_empty() {
            print(&format!("{}\n", harmless(text.trim_end_matches('\n'))));
        }
        if result["pending"] == true {
            self.warn("This is pending: it has not fully reached the shared files yet. Run `coterie sync` later.");
        }
        let told = list(&result["warnings"]).iter().chain([&result["google_reminder"]]);
        told.filter_map(Value::as_str).for_each(|warning| self.warn(warning));
    }

    pub fn warn(&self, message: &str) {
        writeln!(std::io::stderr(), "{}", harmless(message)).ok();
    }

    pub fn error(&self, error: &Error) {
        if self.json { print_json(&json!({"error": error})) } else { self.warn(&format!("error: {error}")) }
    }
}
