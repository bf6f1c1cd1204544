//! Making a converter's Markdown fit for search, in which a word must be in one piece.

use pulldown_cmark::{Event, Options, Parser, Tag};

/// `**un**believable` loses its emphasis.
fn without_marks_in_words(markdown: &str) -> String {
    let mut marks = Vec::new();
    for (event, range) in Parser::new_ext(markdown, Options::ENABLE_STRIKETHROUGH).into_offset_iter() {
        let width = match event {
            Event::Start(Tag::Strong) => 2,
            Event::Start(Tag::Strikethrough) => 1 + usize::from(markdown[range.clone()].starts_with("~~")),
            Event::Start(Tag::Emphasis) => 1,
            _ => continue,
        };
        let is_text = |c: &char| !"*~".contains(*c);
        let around = [
            markdown[..range.start].chars().rev().take(8).find(is_text),
            markdown[range.end..].chars().take(8).find(is_text),
        ];
        if around.into_iter().flatten().any(char::is_alphanumeric) {
            marks.extend((range.start..range.start + width).chain(range.end - width..range.end));
        }
    }
    marks.sort_unstable();
    markdown.char_indices().filter(|(at, _)| marks.binary_search(at).is_err()).map(|(_, c)| c).collect()
}

/// Escapes go too, since they would break up words such as `snake_case`.
pub(crate) fn searchable(markdown: &str) -> String {
    let markdown = without_marks_in_words(markdown);
    let mut chars = markdown.chars().peekable();
    std::iter::from_fn(|| {
        let c = chars.next()?;
        Some(chars.next_if(|next| c == '\\' && "_*[]#.-+!<>`~\\".contains(*next)).unwrap_or(c))
    })
    .collect()
}
