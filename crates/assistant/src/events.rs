//! Server-sent events, as model servers really send them.
//!
//! A strict parser would drop two things that matter: the `error:` lines of older llama.cpp builds, and a plain JSON
//! error sent under status 200.

use serde_json::{Value, json};

use crate::{Error, Result};

pub const MAX_EVENT_BYTES: usize = 16 << 20;
/// Half of a surrogate pair travels as a private-use character, this far above it, until its other half comes.
const HALVES: u32 = 0x10_F000 - 0xD800;

#[derive(Debug, PartialEq)]
pub enum Event {
    Data(Value),
    Done,
}

#[derive(Default)]
pub struct Events {
    line: Vec<u8>,
    after_return: bool,
    data: String,
    /// Lines that belong to no event.
    stray: String,
    /// Each line is JSON of its own, as Ollama sends it.
    is_json_lines: bool,
}

impl Events {
    pub fn of_json_lines() -> Self {
        Self { is_json_lines: true, ..Self::default() }
    }

    pub fn feed(&mut self, bytes: &[u8]) -> Result<Vec<Event>> {
        let mut events = Vec::new();
        for byte in bytes {
            match (byte, std::mem::replace(&mut self.after_return, *byte == b'\r')) {
                (b'\n', true) => {}
                (b'\n' | b'\r', _) => events.extend(self.end_line()),
                _ => self.line.push(*byte),
            }
        }
        if self.line.len() + self.data.len() + self.stray.len() > MAX_EVENT_BYTES {
            return Err(Error::Reported(format!("one event of more than {} MB", MAX_EVENT_BYTES >> 20)));
        }
        Ok(events)
    }

    /// What was left when the stream closed.
    pub fn finish(mut self) -> Vec<Event> {
        let mut events: Vec<Event> = self.end_line().into_iter().chain(self.end_line()).collect();
        match parse(&self.stray) {
            Some(Value::Array(all)) => events.extend(all.into_iter().map(Event::Data)),
            one => events.extend(one.map(Event::Data)),
        }
        events
    }

    fn end_line(&mut self) -> Option<Event> {
        let bytes = std::mem::take(&mut self.line);
        let line = String::from_utf8_lossy(&bytes);
        let line = line.trim_start_matches('\u{feff}');
        match line.split_once(':').map(|(name, value)| (name, value.strip_prefix(' ').unwrap_or(value))) {
            _ if self.is_json_lines => return parse(line).map(Event::Data),
            _ if line.is_empty() => {
                let data = std::mem::take(&mut self.data);
                return if data.trim() == "[DONE]" { Some(Event::Done) } else { parse(&data).map(Event::Data) };
            }
            Some(("data", value)) => self.data.extend([value, "\n"]),
            Some(("error", value)) => {
                return Some(Event::Data(json!({"error": parse(value).unwrap_or_else(|| value.into())})));
            }
            Some(("" | "event" | "id" | "retry", _)) => {}
            _ => self.stray.push_str(line),
        }
        None
    }
}

fn parse(text: &str) -> Option<Value> {
    serde_json::from_str(text).or_else(|_| serde_json::from_str(&hide_surrogates(text))).ok()
}

fn hide_surrogates(text: &str) -> String {
    let (mut hidden, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once('\\') {
        hidden.push_str(before);
        let unit = after.strip_prefix('u').and_then(|hex| u32::from_str_radix(hex.get(..4)?, 16).ok());
        let taken = match unit.filter(|unit| (0xD800..0xE000).contains(unit)) {
            Some(unit) => {
                hidden.extend(char::from_u32(unit + HALVES));
                5
            }
            None => {
                let escaped = after.chars().next();
                hidden.extend(['\\'].into_iter().chain(escaped));
                escaped.map_or(0, char::len_utf8)
            }
        };
        rest = &after[taken..];
    }
    hidden + rest
}

/// Joins the halves of characters that a server split between two events.
#[derive(Clone, Debug, Default)]
pub(crate) struct Halves(Option<u16>);

impl Halves {
    pub fn join(&mut self, piece: &str) -> String {
        let mut units: Vec<u16> = self.0.take().into_iter().collect();
        for c in piece.chars() {
            match (c as u32).checked_sub(HALVES).filter(|unit| (0xD800..0xE000).contains(unit)) {
                Some(half) => units.push(half as u16),
                None => units.extend(c.encode_utf16(&mut [0; 2]).iter()),
            }
        }
        self.0 = units.pop_if(|last| (0xD800..0xDC00).contains(last));
        String::from_utf16_lossy(&units)
    }
}
