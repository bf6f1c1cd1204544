//! Making CSV regular enough for a strict reader: no spaces after separators, and no quotation mark that swallows rows.

use std::borrow::Cow;

use super::header::MOST_TITLE_ROWS;

/// Where every separator of the first lines is followed by a space, the spaces belong to the separators.
fn without_padding(text: &str, separator: u8) -> Cow<'_, str> {
    let separator = char::from(separator);
    let first = text.lines().take(MOST_TITLE_ROWS).find(|line| line.contains(separator)).unwrap_or_default();
    if !first.contains(separator)
        || first.split(separator).skip(1).any(|cell| !cell.is_empty() && !cell.starts_with(' '))
    {
        return text.into();
    }
    let (mut is_quoted, mut at_start, mut was_quoted) = (false, true, false);
    let keeps = |c: &char| {
        if at_start && *c == ' ' {
            return false;
        }
        if *c == '"' && (at_start || was_quoted) {
            (is_quoted, was_quoted) = (!is_quoted, true);
        }
        at_start = !is_quoted && (*c == separator || *c == '\n');
        was_quoted &= !at_start;
        true
    };
    text.chars().filter(keeps).collect::<String>().into()
}

/// Where the quotation that `cell` begins with ends, past its closing mark.
fn closed_at(cell: &str) -> Option<usize> {
    let mut at = 1;
    loop {
        at += cell[at..].find('"')? + 1;
        if !cell[at..].starts_with('"') {
            return Some(at);
        }
        at += 1;
    }
}

/// A mark that begins a cell and does not enclose it, as in `"5 inch`, is part of its text.
fn with_stray_marks_kept(text: &str, separator: u8) -> Option<String> {
    let (ends, mut mended, mut copied, mut at) = ([char::from(separator), '\n'], String::new(), 0, 0);
    while let Some(cell) = text.get(at..) {
        let closed = cell.starts_with('"').then(|| closed_at(cell)).flatten();
        let end_after = |start: usize| cell[start..].find(ends).map_or(cell.len(), |end| start + end);
        let enclosed = closed.filter(|end| cell[*end..end_after(*end)].trim().is_empty());
        let end = end_after(enclosed.or(closed.filter(|end| !cell[..*end].contains('\n'))).unwrap_or_default());
        if cell.starts_with('"') && enclosed.is_none() {
            mended.extend([&text[copied..at], "\"", &cell[..end].replace('"', "\"\""), "\""]);
            copied = at + end;
        }
        at += end + 1;
    }
    (copied > 0).then(|| mended + &text[copied..])
}

pub(super) fn regular(text: &str, separator: u8) -> Cow<'_, str> {
    let text = without_padding(text, separator);
    with_stray_marks_kept(&text, separator).map_or(text, Cow::Owned)
}
