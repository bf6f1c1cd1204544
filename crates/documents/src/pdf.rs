//! A PDF's text, a page at a time.

use std::ops::ControlFlow;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::compose;
use unpdf::{Error, PageSelection, PageStreamOptions, ParseEvent, PdfParser};

use crate::office::LOCKED;
use crate::pieces::{Page, Piece, Send};

/// As in "pre- and post-war".
const AFTER_A_KEPT_HYPHEN: [&str; 12] =
    ["and", "or", "to", "und", "oder", "bzw.", "bis", "et", "ou", "och", "og", "eller"];

/// Ligatures, the shaped forms of Hebrew and Arabic, and the radicals that some makers put for Chinese characters.
fn is_a_shape(c: char) -> bool {
    matches!(c, '\u{FB00}'..='\u{FDFF}' | '\u{FE70}'..='\u{FEFC}' | '\u{2E80}'..='\u{2FDF}')
}

/// The parser has joined a paragraph's lines with spaces, so a word that was broken reads "infra- structure".
fn mended(text: &str) -> String {
    let mut whole = String::new();
    for piece in text.split_inclusive([' ', '\n']) {
        let start = whole.trim_end_matches([' ', '\n']).strip_suffix(['-', '\u{AD}', '\u{2010}']);
        let goes_on = piece.starts_with(char::is_lowercase) && !AFTER_A_KEPT_HYPHEN.contains(&piece.trim_end());
        if let Some(start) = start.filter(|start| goes_on && start.ends_with(char::is_lowercase)) {
            whole.truncate(start.len());
        }
        whole += piece;
    }
    whole
}

/// TeX's oldest fonts have no accented letters, and print an accent and then the letter under it. On a page that has
/// such letters, a lone accent is a quotation mark.
fn with_accents_on(text: &str) -> String {
    const ACCENTS: [(char, char); 8] = [
        ('¨', '\u{308}'),
        ('´', '\u{301}'),
        ('`', '\u{300}'),
        ('ˆ', '\u{302}'),
        ('˜', '\u{303}'),
        ('¸', '\u{327}'),
        ('ˇ', '\u{30C}'),
        ('˚', '\u{30A}'),
    ];
    if text.contains(['é', 'è', 'à', 'á', 'ä', 'ö', 'ü', 'ó']) {
        return text.into();
    }
    let (mut whole, mut chars) = (String::new(), text.chars().peekable());
    while let Some(c) = chars.next() {
        let mark =
            ACCENTS.iter().find(|(accent, _)| *accent == c && (c != '`' || whole.ends_with(char::is_alphabetic)));
        let letter = chars.peek().map(|letter| if *letter == 'ı' { 'i' } else { *letter });
        let letter = letter.filter(|letter| !"´`".contains(c) || "aeiouAEIOU".contains(*letter));
        let accented = mark.zip(letter).and_then(|((_, mark), letter)| compose(letter, *mark));
        // Over a capital the accent is raised, and is then read after it.
        let capital = whole
            .chars()
            .next_back()
            .filter(|_| accented.is_none() && c != '´' && c != '`')
            .filter(char::is_ascii_uppercase);
        let raised =
            mark.zip(capital).and_then(|((_, mark), capital)| compose(capital, *mark)).inspect(|_| _ = whole.pop());
        whole.push(accented.inspect(|_| _ = chars.next()).or(raised).unwrap_or(c));
    }
    whole
}

/// As the words were before they were set in type.
fn as_written(set: &str) -> String {
    let mut text = String::new();
    for c in set.chars().filter(|c| !c.is_control() || ['\t', '\n'].contains(c)) {
        if is_a_shape(c) { text.extend([c].into_iter().nfkc()) } else { text.push(c) }
    }
    mended(&with_accents_on(text.trim())).replace('\u{AD}', "").nfc().collect()
}

fn page(page: &unpdf::Page) -> Page {
    let text = as_written(&page.plain_text());
    match () {
        () if page.undecodable_content_streams + page.suppressed_text_runs > 0 => Page::Damaged(text),
        () if text.is_empty() && page.image_op_count > 0 => Page::Scanned,
        () => Page::Read(text),
    }
}

pub(crate) fn read(bytes: &[u8], first_page: u32, send: Send) -> Result<(), String> {
    let fault = |error| match error {
        Error::Encrypted | Error::InvalidPassword => LOCKED.into(),
        _ => "It is damaged, or is no PDF.".to_owned(),
    };
    let start = bytes.windows(4).position(|mark| mark == b"%PDF").unwrap_or_default();
    let parser = PdfParser::from_bytes(&bytes[start..]).map_err(fault)?;
    send(Piece::PageCount(parser.page_count()));
    let pages =
        if first_page == 1 { PageSelection::All } else { PageSelection::Range(first_page..=parser.page_count()) };
    let options = PageStreamOptions { pages, parallel: false, ..PageStreamOptions::default() };
    let each = |event| {
        let is_wanted = match event {
            ParseEvent::DocumentStart { form_fields, .. } if first_page == 1 => {
                let filled = form_fields.iter().map(|field| (&field.name, field.display_value()));
                let lines = filled
                    .filter(|(_, value)| !value.trim().is_empty())
                    .map(|(name, value)| format!("{name}: {value}\n"));
                send(Piece::Text(lines.collect()))
            }
            ParseEvent::PageParsed(parsed) => send(Piece::Page(parsed.number, page(&parsed))),
            ParseEvent::PageFailed { page, .. } => send(Piece::Page(page, Page::Damaged(String::new()))),
            _ => true,
        };
        if is_wanted { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    parser.for_each_page(options, each).map(drop).map_err(fault)
}

#[cfg(test)]
mod tests {
    #[test]
    fn words_are_as_they_were_before_they_were_set() {
        for (set, written) in [
            ("infra- structure, pre- and post-war, A- level", "infrastructure, pre- and post-war, A- level"),
            ("f¨ur U¨bungen, d´ej`a, `a quote', it´s, oﬃce", "für Übungen, déjà, `a quote', it´s, office"),
            ("l´eau salée", "l´eau salée"),
        ] {
            assert_eq!(super::as_written(set), written);
        }
    }
}
