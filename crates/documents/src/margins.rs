//! The text around an office document's body: headers, footers and comments.

use std::io::{BufReader, Cursor, Read};

use quick_xml::events::Event;
use zip::ZipArchive;

/// A heading, how the names of its parts begin, and the elements of those that hold its text.
const MARGINS: [(&str, &[&str], &[&str]); 3] = [
    ("Headers and footers", &["word/header", "word/footer"], &["t"]),
    ("Headers and footers", &["styles.xml"], &["header", "footer"]),
    ("Comments", &["word/comments.xml", "xl/comments", "ppt/comments/"], &["t", "text"]),
];

fn paragraphs(part: impl Read, holders: &[&str]) -> Vec<String> {
    let (mut xml, mut buffer) = (quick_xml::Reader::from_reader(BufReader::new(part)), Vec::new());
    let (mut all, mut text, mut depth) = (Vec::new(), String::new(), 0_usize);
    loop {
        buffer.clear();
        match xml.read_event_into(&mut buffer) {
            Ok(Event::Start(start)) => depth += usize::from(holders.contains(&start.local_name().as_ref())),
            Ok(Event::End(end)) => {
                depth = depth.saturating_sub(holders.contains(&end.local_name().as_ref()).into());
                all.extend(["p", "text"].contains(&end.local_name().as_ref()).then(|| std::mem::take(&mut text)));
            }
            Ok(Event::Empty(empty)) if ["tab", "br", "s", "line-break"].contains(&empty.local_name().as_ref()) => {
                text.push(' ')
            }
            Ok(Event::Text(words)) if depth > 0 => text.push_str(&words),
            Ok(Event::GeneralRef(name)) if depth > 0 => {
                text.push_str(&quick_xml::escape::unescape(&format!("&{};", &*name)).unwrap_or_default());
            }
            Ok(Event::Eof) | Err(_) => return all,
            Ok(_) => {}
        }
    }
}

/// As Markdown, or empty.
pub(crate) fn text(bytes: &[u8]) -> String {
    let Ok(mut zip) = ZipArchive::new(Cursor::new(bytes)) else { return String::new() };
    let mut text = String::new();
    for (heading, starts, holders) in MARGINS {
        let mut all = Vec::new();
        for at in 0..zip.len() {
            let is_wanted = |name: &str| name.ends_with(".xml") && starts.iter().any(|start| name.starts_with(start));
            let part = zip.by_index(at).ok().filter(|part| is_wanted(&String::from_utf8_lossy(part.name_raw())));
            all.extend(part.map(|part| paragraphs(part, holders)).unwrap_or_default());
        }
        // A page's number is nothing to find.
        all.retain(|paragraph| paragraph.contains(char::is_alphabetic));
        all.dedup();
        if !all.is_empty() {
            text += &format!("\n\n## {heading}\n\n{}", all.join("\n\n"));
        }
    }
    text
}
