//! Cutting a text into passages.

use std::ops::Range;

/// About what an embedding model reads well, and small enough for a budget to hold a dozen.
const LONGEST: usize = 640;
/// A shorter line, such as a heading or an entry in a list, goes with the next.
const SHORTEST: usize = 100;

/// Where a line that is too long is best broken.
fn pause(text: &str) -> usize {
    let window = &text[..text.floor_char_boundary(LONGEST)];
    let after = |mark: &str| Some(window.rfind(mark).filter(|at| *at > LONGEST / 3)? + mark.len());
    let sentence = [". ", "? ", "! ", "。", "！", "？"].into_iter().filter_map(after).max();
    sentence.or_else(|| after(" ")).unwrap_or(window.len())
}

/// In order, with nothing but white space between them. They follow lines, so an edit leaves the others as they were.
pub fn passages(text: &str) -> Vec<Range<usize>> {
    let (mut all, mut at): (Vec<Range<usize>>, _) = (Vec::new(), 0);
    for mut line in text.split_inclusive('\n') {
        while !line.is_empty() {
            let piece;
            (piece, line) = line.split_at(if line.len() > LONGEST { pause(line) } else { line.len() });
            let range = at + piece.len() - piece.trim_start().len()..at + piece.trim_end().len();
            at += piece.len();
            match all.last_mut() {
                _ if range.is_empty() => {}
                Some(last) if last.len() < SHORTEST && range.end - last.start <= LONGEST + SHORTEST => {
                    last.end = range.end
                }
                _ => all.push(range),
            }
        }
    }
    all
}
