//! Streaming the entries of a JSON export, one at a time, so that memory does not follow the file's size.

use std::cell::Cell;
use std::fmt;
use std::io::{self, BufReader, Read};

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;
use serde_json::{Map, Value};

use crate::{Error, Result};

pub(crate) const MAX_ENTRY_BYTES: u64 = 128 << 20;
/// A nested chat takes two levels for each message.
pub(crate) const MAX_DEPTH: usize = 20_000;

/// The members of the enclosing object that came before its list, and an entry or why it is unreadable.
pub(crate) type Take<'a> = &'a mut dyn FnMut(&Map<String, Value>, Result<Value>) -> Result<()>;

/// In the envelope of entries that came under Chatbox's keys.
pub(crate) const IN_SESSIONS: &str = "in sessions";

/// Takes an array, an object with an array under `conversations` or `items`, Chatbox's object of sessions, or one bare
/// object.
pub(crate) fn entries(text: impl Read, take: Take) -> Result<()> {
    let budget = Cell::new(MAX_ENTRY_BYTES);
    let mut json =
        serde_json::Deserializer::from_reader(BufReader::with_capacity(64 << 10, Metered { text, budget: &budget }));
    let mut stream = Stream { take, budget: &budget, envelope: Map::new(), stopped: None };
    let result = (&mut stream).deserialize(&mut json).and_then(|()| json.end());
    match (stream.stopped, result) {
        (Some(error), _) => Err(error),
        (None, Ok(())) => Ok(()),
        _ if budget.get() == 0 => {
            Err(Error::TooLarge(format!("One entry is larger than {} MB.", MAX_ENTRY_BYTES >> 20)))
        }
        (None, Err(error)) if error.is_eof() => {
            Err(Error::Invalid("The file ends too early. If it is a download, download it again.".into()))
        }
        (None, Err(error)) => Err(Error::Invalid(format!("The JSON is not valid: {error}."))),
    }
}

struct Metered<'a, R> {
    text: R,
    budget: &'a Cell<u64>,
}

impl<R: Read> Read for Metered<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.budget.get() == 0 {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        self.text.read(buffer).inspect(|length| self.budget.set(self.budget.get().saturating_sub(*length as u64)))
    }
}

struct Stream<'a, 'b> {
    take: Take<'a>,
    budget: &'b Cell<u64>,
    envelope: Map<String, Value>,
    stopped: Option<Error>,
}

impl Stream<'_, '_> {
    fn stop<E: de::Error>(&mut self, error: Error) -> E {
        self.stopped = Some(error);
        E::custom("stopped")
    }

    fn give<E: de::Error>(&mut self, entry: Result<Value>) -> Result<(), E> {
        self.budget.set(MAX_ENTRY_BYTES);
        (self.take)(&self.envelope, entry).map_err(|error| self.stop(error))
    }
}

impl<'de> DeserializeSeed<'de> for &mut Stream<'_, '_> {
    type Value = ();

    fn deserialize<D: de::Deserializer<'de>>(self, json: D) -> Result<(), D::Error> {
        json.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for &mut Stream<'_, '_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a list of entries")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        while let Some(raw) = list.next_element::<Box<RawValue>>()? {
            self.give(parse(raw))?;
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut object: A) -> Result<(), A::Error> {
        let mut had_list = false;
        while let Some(key) = object.next_key::<String>()? {
            if key.starts_with("session:") || key == "chat-sessions" {
                had_list = true;
                self.envelope.insert(IN_SESSIONS.into(), true.into());
                match parse(object.next_value()?) {
                    Ok(Value::Array(sessions)) => {
                        sessions.into_iter().try_for_each(|session| self.give::<A::Error>(Ok(session)))?
                    }
                    session => self.give::<A::Error>(session)?,
                }
            } else if key == "conversations" || (key == "items" && self.envelope.contains_key("format")) {
                had_list = true;
                object.next_value_seed(&mut *self)?;
            } else {
                let value = parse(object.next_value()?).map_err(|error| self.stop(error))?;
                self.envelope.insert(key, value);
            }
        }
        let whole = Value::Object(std::mem::take(&mut self.envelope));
        if had_list { Ok(()) } else { self.give(Ok(whole)) }
    }
}

/// Checks the depth and replaces lone surrogates, which JavaScript writes and serde_json refuses, then parses.
fn parse(raw: Box<RawValue>) -> Result<Value> {
    let mut bytes = String::from(Box::<str>::from(raw)).into_bytes();
    let unit_at = |bytes: &[u8], at: usize| {
        u16::from_str_radix(str::from_utf8(bytes.get(at..at + 6)?.strip_prefix(b"\\u")?).ok()?, 16).ok()
    };
    let (mut at, mut depth, mut in_string) = (0, 0, false);
    while let Some(byte) = bytes.get(at) {
        match byte {
            b'"' => in_string = !in_string,
            b'[' | b'{' if !in_string => depth += 1,
            b']' | b'}' if !in_string => depth -= 1,
            b'\\' => {
                match (unit_at(&bytes, at), unit_at(&bytes, at + 6)) {
                    (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => at += 6,
                    (Some(0xD800..=0xDFFF), _) => bytes[at + 2..at + 6].copy_from_slice(b"FFFD"),
                    _ => {}
                }
                at += 1;
            }
            _ => {}
        }
        if depth > MAX_DEPTH {
            return Err(Error::TooLarge(format!("It is nested more than {MAX_DEPTH} levels deep.")));
        }
        at += 1;
    }
    let mut json = serde_json::Deserializer::from_slice(&bytes);
    json.disable_recursion_limit();
    de::Deserialize::deserialize(&mut json).map_err(|error| Error::Invalid(format!("The JSON is not valid: {error}.")))
}

/// Lenient reading: every field is optional, and one of the wrong type is absent.
pub(crate) trait Loose {
    fn text(&self) -> &str;
    fn list(&self) -> &[Value];
    /// A string or a number, as an id.
    fn key(&self) -> Option<String>;
    /// Unix milliseconds, from seconds, milliseconds or RFC 3339.
    fn time(&self) -> Option<i64>;
}

impl Loose for Value {
    fn text(&self) -> &str {
        self.as_str().unwrap_or_default()
    }

    fn list(&self) -> &[Value] {
        self.as_array().map_or(&[], Vec::as_slice)
    }

    fn key(&self) -> Option<String> {
        self.as_str()
            .filter(|key| !key.is_empty())
            .map(String::from)
            .or_else(|| self.as_number().map(ToString::to_string))
    }

    fn time(&self) -> Option<i64> {
        match self.as_f64().or_else(|| self.text().parse().ok()) {
            // As seconds, this would be past the year 5000.
            Some(number) if number > 1e11 => Some(number as i64),
            Some(number) => (number > 0.0).then_some((number * 1000.0) as i64),
            None => [self.text(), &format!("{}Z", self.text())]
                .iter()
                .find_map(|text| chrono::DateTime::parse_from_rfc3339(text).ok())
                .map(|time| time.timestamp_millis()),
        }
    }
}
