//! Checking what people type, and showing times.

use chrono::{DateTime, SecondsFormat};
use coterie_error::{ErrorCode, Result};

const MOST_NAME_CHARS: usize = 80;
const MOST_TITLE_CHARS: usize = 1000;
const LONGEST_SECONDS: i64 = 100 * 365 * 86_400;

/// The name of a person, a workspace, a profile or a group.
pub fn name(text: &str) -> Result<String> {
    let name = text.trim();
    ErrorCode::Invalid.unless(!name.is_empty(), "The name cannot be empty.")?;
    ErrorCode::Invalid.unless(!name.contains(char::is_control), "A name is one line, with no control characters.")?;
    ErrorCode::Invalid.unless(
        name.chars().count() <= MOST_NAME_CHARS,
        format!("A name can have at most {MOST_NAME_CHARS} characters."),
    )?;
    Ok(name.into())
}

/// A name that another member's client wrote, made fit to show.
pub fn tidy_name(text: &str) -> String {
    text.chars().filter(|c| !c.is_control()).take(MOST_NAME_CHARS).collect::<String>().trim().into()
}

pub fn same_name(a: &str, b: &str) -> bool {
    a.trim().to_lowercase() == b.trim().to_lowercase()
}

pub fn title(text: &str) -> Result<&str> {
    ErrorCode::TooLarge.unless(
        text.chars().count() <= MOST_TITLE_CHARS,
        format!("A title can have at most {MOST_TITLE_CHARS} characters."),
    )?;
    Ok(text)
}

pub fn tags(given: &[String]) -> Result<Vec<String>> {
    let mut tags: Vec<String> = Vec::new();
    for tag in given.iter().filter(|tag| !tag.trim().is_empty()).map(|tag| name(tag)) {
        tags.extend(Some(tag?).filter(|tag| !tags.contains(tag)));
    }
    Ok(tags)
}

/// `None` for none given, or an empty one.
pub fn email(text: Option<&str>) -> Result<Option<String>> {
    let Some(email) = text.map(str::trim).filter(|email| !email.is_empty()) else { return Ok(None) };
    let has_parts =
        email.split_once('@').is_some_and(|(user, host)| !user.is_empty() && !host.is_empty() && !host.contains('@'));
    let is_plain = email.len() <= 254 && !email.contains(|c: char| c.is_whitespace() || c.is_control());
    ErrorCode::Invalid.unless(has_parts && is_plain, format!("\"{email}\" is not an e-mail address."))?;
    Ok(Some(email.to_lowercase()))
}

/// The time that a duration such as `72h` from `now` ends.
pub fn expiry(duration: Option<&str>, now: i64) -> Result<Option<i64>> {
    let Some(text) = duration.map(str::trim) else { return Ok(None) };
    let units = [('s', 1), ('m', 60), ('h', 3600), ('d', 86_400)];
    let seconds =
        units.into_iter().find_map(|(unit, size)| text.strip_suffix(unit)?.parse::<i64>().ok()?.checked_mul(size));
    let problem = || {
        ErrorCode::Invalid
            .because(format!("\"{text}\" is not a length of time. Give a number and s, m, h or d, such as 7d."))
    };
    Ok(Some(now + seconds.filter(|seconds| (1..=LONGEST_SECONDS).contains(seconds)).ok_or_else(problem)? * 1000))
}

/// RFC 3339, in UTC. A time that no calendar has is shown as the start of 1970.
pub fn time(milliseconds: i64) -> String {
    let time =
        DateTime::from_timestamp_millis(milliseconds).filter(|_| (0..253_402_300_800_000).contains(&milliseconds));
    time.unwrap_or_default().to_rfc3339_opts(SecondsFormat::Millis, true)
}
