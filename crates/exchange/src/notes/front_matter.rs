//! The YAML at the head of a note. Its title, tags and dates become the item's, and whatever else it says stays in the
//! text.

use std::collections::HashSet;

use chrono::{DateTime, Local, NaiveDate, NaiveDateTime};
use coterie_model::{Fields, field};
use saphyr_parser::{Event, Parser};
use serde_json::Value;

const MOST_BYTES: usize = 64 << 10;
const MOST_TITLE_CHARS: usize = 1000;
const MOST_TAG_CHARS: usize = 80;
const WITH_A_ZONE: [&str; 2] = ["%Y-%m-%d %H:%M:%S%.f%#z", "%Y-%m-%d %H:%M%#z"];
const ON_THE_WALL: [&str; 4] = ["%Y-%m-%d %H:%M:%S%.f", "%Y-%m-%d %H:%M", "%B %d, %Y %I:%M %p", "%B %d, %Y %H:%M"];

fn field_for(key: &str) -> Option<&'static str> {
    Some(match &*key.to_lowercase().replace(['_', '-', ' '], "") {
        "title" => field::TITLE,
        "tags" | "tag" => field::TAGS,
        "created" | "createdat" | "datecreated" | "date" => field::CREATED,
        "updated" | "updatedat" | "modified" | "datemodified" | "lastmod" | "lastmodified" => field::UPDATED,
        _ => return None,
    })
}

/// One with no zone is on this device's clock, and a day is taken at noon, which is that day nearly everywhere.
fn time(text: &str) -> Option<i64> {
    let text = text
        .trim()
        .replacen('T', " ", usize::from(text.starts_with(char::is_numeric)))
        .replace(" +", "+")
        .replace(" -", "-");
    let day = || {
        ["%Y-%m-%d", "%B %d, %Y"]
            .iter()
            .find_map(|form| NaiveDate::parse_from_str(&text, form).ok()?.and_hms_opt(12, 0, 0))
    };
    let zoned = WITH_A_ZONE.iter().find_map(|form| DateTime::parse_from_str(&text, form).ok());
    let local = || ON_THE_WALL.iter().find_map(|form| NaiveDateTime::parse_from_str(&text, form).ok()).or_else(day);
    let time = zoned.or_else(|| Some(local()?.and_local_timezone(Local).earliest()?.fixed_offset()))?;
    Some(time.timestamp_millis()).filter(|time| *time > 0)
}

/// `None` if the field cannot hold it.
pub(super) fn value_of(name: &str, texts: &[String], is_list: bool) -> Option<Value> {
    let fits = |text: &str, most| text.chars().count() <= most && !text.contains(char::is_control);
    match (name, texts) {
        (field::TAGS, _) => {
            let is_between = |c: char| !is_list && (c == ',' || (c == ' ' && texts[0].starts_with('#')));
            let all =
                texts.iter().flat_map(|text| text.split(is_between)).map(|tag| tag.trim().trim_start_matches('#'));
            let mut seen = HashSet::new();
            let tags: Vec<&str> = all.filter(|tag| !tag.is_empty() && seen.insert(*tag)).collect();
            tags.iter().all(|tag| fits(tag, MOST_TAG_CHARS)).then(|| tags.into())
        }
        (field::TITLE, [title]) if !is_list => {
            (!title.trim().is_empty() && fits(title, MOST_TITLE_CHARS)).then(|| title.trim().into())
        }
        (_, [text]) => time(text).map(Value::from),
        _ => None,
    }
}

/// The YAML between the lines of dashes, and what follows them.
fn split(text: &str) -> Option<(&str, &str)> {
    let mut lines = text.split_inclusive('\n');
    let start = lines.next().filter(|line| line.trim_end() == "---")?.len();
    let end = start + lines.take_while(|line| line.trim_end() != "---").map(str::len).sum::<usize>();
    let closing = text[end..].split_inclusive('\n').next().filter(|_| end < MOST_BYTES)?;
    Some((&text[start..end], &text[end + closing.len()..]))
}

struct Property {
    key: String,
    /// From 0.
    line: usize,
    /// `None` for anything but a text or a list of texts.
    texts: Option<Vec<String>>,
    is_list: bool,
}

/// `None` unless it is a mapping with each key on a line of its own. Events are read, so no alias is ever expanded.
fn properties(yaml: &str) -> Option<Vec<Property>> {
    let (mut all, mut depth, mut awaits_value) = (Vec::<Property>::new(), 0, false);
    for event in Parser::new_from_str(yaml) {
        match (event.ok()?, all.last_mut().filter(|_| awaits_value)) {
            ((Event::Scalar(key, ..), span), None) if depth == 1 && span.start.col() == 0 => {
                all.push(Property {
                    key: key.into(),
                    line: span.start.line() - 1,
                    texts: Some(Vec::new()),
                    is_list: false,
                });
                awaits_value = true;
                continue;
            }
            ((Event::MappingStart(..), _), None) if depth == 0 => depth += 1,
            ((Event::Scalar(text, _, 0, _), span), Some(last)) => last
                .texts
                .iter_mut()
                .filter(|_| !span.is_empty() && text != "~")
                .for_each(|all| all.push(text.to_string())),
            ((Event::SequenceStart(0, _), _), Some(last)) if depth == 1 => (last.is_list, depth) = (true, 2),
            ((Event::SequenceStart(..) | Event::MappingStart(..), _), Some(last)) => {
                (last.texts, depth) = (None, depth + 1)
            }
            ((Event::Scalar(..) | Event::Alias(_), _), Some(last)) => last.texts = None,
            ((Event::SequenceEnd | Event::MappingEnd, _), _) => depth -= 1,
            ((Event::Scalar(..) | Event::Alias(_) | Event::SequenceStart(..) | Event::MappingStart(..), _), None) => {
                return None;
            }
            _ => {}
        }
        awaits_value &= depth > 1;
    }
    Some(all)
}

/// The fields that it gives, and the text without them.
pub(crate) fn take(text: &str) -> (Fields, String) {
    let Some((yaml, body, mut all)) = split(text).and_then(|(yaml, body)| Some((yaml, body, properties(yaml)?))) else {
        return (Fields::new(), text.into());
    };
    let (mut fields, mut lines) = (Fields::new(), yaml.split_inclusive('\n').map(Some).collect::<Vec<_>>());
    let starts: Vec<usize> = all.iter().map(|it| it.line).chain([lines.len()]).collect();
    // "date" may be what a note is about, so it stays in the text, and gives way to "created".
    let is_vague = |it: &Property| it.key.eq_ignore_ascii_case("date");
    all.sort_by_key(is_vague);
    for property in &all {
        let name = field_for(&property.key).filter(|name| !fields.contains_key(*name));
        let Some((name, value)) =
            name.and_then(|name| Some((name, value_of(name, property.texts.as_ref()?, property.is_list)?)))
        else {
            continue;
        };
        fields.insert(name.into(), value);
        let end = starts[starts.partition_point(|start| *start <= property.line).min(starts.len() - 1)];
        let own = lines.iter_mut().take(end).skip(property.line).filter(|_| !is_vague(property));
        own.for_each(|line| *line = line.filter(|line| line.starts_with('#')));
    }
    let left: String = lines.into_iter().flatten().collect();
    (
        fields,
        if left.trim().is_empty() && !all.is_empty() {
            body.into()
        } else if left == yaml {
            text.into()
        } else {
            format!("---\n{left}---\n{body}")
        },
    )
}

/// Whether reading the text back would take something out of it.
pub(crate) fn would_be_taken(text: &str) -> bool {
    take(text).1 != text
}

/// Puts these lines of YAML at the head of the text, in its own front matter if that leaves it as it is.
pub(crate) fn put(lines: &str, text: &str) -> String {
    let joined =
        text.strip_prefix("---\n").map(|rest| format!("---\n{lines}{rest}")).filter(|joined| take(joined).1 == text);
    joined.unwrap_or_else(|| format!("---\n{lines}---\n{text}"))
}
