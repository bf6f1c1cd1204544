//! Three-way merge of text by lines.
//!
//! The usual diff3 calls changes to neighbouring lines a conflict. Here only changes that touch the same lines are
//! one, so the hunks come from the diff library and are combined here. The results are part of the format.

use std::ops::Range;

use diffy::{DiffOptions, Line};

/// Comparing takes time in the square of this at worst. Past it, all from the first changed line to the last counts
/// as one change, which can only cause a needless copy.
const MOST_LINES_COMPARED: usize = 12_000;

/// The lines of the base to replace, and their replacement.
#[derive(Clone, PartialEq)]
struct Change<'a> {
    replaces: Range<usize>,
    lines: Vec<&'a str>,
}

impl Change<'_> {
    fn clashes_with(&self, other: &Self) -> bool {
        let (a, b) = (&self.replaces, &other.replaces);
        // Two insertions at one place have no order that both authors meant.
        a == b || (a.start < b.end && b.start < a.end)
    }
}

/// `None` where both sides changed the same lines differently.
pub fn merge_text(base: &str, first: &str, second: &str) -> Option<String> {
    // With one more newline every line has an ending, so appending to a text does not count as changing its last line.
    let [base, first, second] = [base, first, second].map(|text| format!("{text}\n"));
    let mut all = changes(&base, &first);
    all.extend(changes(&base, &second));
    all.sort_by_key(|change| (change.replaces.start, change.replaces.end));
    all.dedup();
    if all.windows(2).any(|pair| pair[0].clashes_with(&pair[1])) {
        return None;
    }

    let lines: Vec<&str> = base.split_inclusive('\n').collect();
    let (mut merged, mut next) = (String::new(), 0);
    for change in all {
        merged.extend(lines.get(next..change.replaces.start)?.iter().chain(&change.lines).copied());
        next = change.replaces.end;
    }
    merged.extend(lines[next..].iter().copied());
    merged.pop();
    Some(merged)
}

fn changes<'a>(base: &'a str, edited: &'a str) -> Vec<Change<'a>> {
    let [old, new]: [Vec<&str>; 2] = [base, edited].map(|text| text.split_inclusive('\n').collect());
    let start = old.iter().zip(&new).take_while(|(a, b)| a == b).count();
    let end = old[start..].iter().rev().zip(new[start..].iter().rev()).take_while(|(a, b)| a == b).count();
    let (replaces, lines) = (start..old.len() - end, &new[start..new.len() - end]);
    if replaces.len() + lines.len() > MOST_LINES_COMPARED {
        return vec![Change { replaces, lines: lines.to_vec() }];
    }
    let patch = DiffOptions::new().set_context_len(base.len() + edited.len()).create_patch(base, edited);
    let mut edited_lines = edited.split_inclusive('\n');
    let mut found: Vec<Change> = Vec::new();
    let (mut at, mut open) = (0, false);
    for line in patch.hunks().iter().flat_map(|hunk| hunk.lines()) {
        if !open && !matches!(line, Line::Context(_)) {
            found.push(Change { replaces: at..at, lines: Vec::new() });
        }
        open = !matches!(line, Line::Context(_));
        at += usize::from(!matches!(line, Line::Insert(_)));
        let text = if matches!(line, Line::Delete(_)) { None } else { edited_lines.next() };
        match (line, found.last_mut()) {
            (Line::Delete(_), Some(change)) => change.replaces.end = at,
            (Line::Insert(_), Some(change)) => change.lines.extend(text),
            _ => {}
        }
    }
    found
}
