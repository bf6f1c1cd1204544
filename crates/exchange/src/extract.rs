//! What a file is, and its text for search and for a model. Every file is read here, however it came.

use std::io::Read;

pub use coterie_documents::Reading;
use coterie_documents::{Format, MAX_BYTES, MOST_TEXT_BYTES};

use crate::decode::{decode, encoding_named};

const NO_TEXT: &str = "It has no text.";

/// By how the content begins, or else by the name.
pub fn media_type(name: &str, start: &[u8]) -> String {
    match start {
        [0x89, b'P', b'N', b'G', ..] => "image/png".into(),
        [0xFF, 0xD8, 0xFF, ..] => "image/jpeg".into(),
        [b'G', b'I', b'F', b'8', ..] => "image/gif".into(),
        [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => "image/webp".into(),
        [b'%', b'P', b'D', b'F', ..] => "application/pdf".into(),
        _ => mime_guess::from_path(name).first_or_octet_stream().to_string(),
    }
}

fn only_a_problem(problem: impl ToString) -> Reading {
    Reading { text: String::new(), problem: Some(problem.to_string()) }
}

/// A page that is named as source code, or as plain text, is wanted as it is.
fn is_page(media_type: &str, text: &str) -> bool {
    let start = text.trim_start().chars().take(14).collect::<String>().to_lowercase();
    let is_marked = start.starts_with("<!doctype html") || start.starts_with("<html");
    ["text/html", "application/xhtml+xml"].contains(&media_type)
        || (is_marked && media_type == "application/octet-stream")
}

fn declared_encoding(page: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let start = String::from_utf8_lossy(&page[..page.len().min(2048)]).to_lowercase();
    let label = start.split_once("charset=")?.1.trim_start_matches(['"', '\'']);
    encoding_named(label.split(['"', '\'', ' ', '>', ';', '/']).next())
        .ok()?
        .map(encoding_rs::Encoding::output_encoding)
}

fn plain(name: &str, bytes: &[u8]) -> Option<Reading> {
    let (media_type, mut text) = (media_type(name, &[]), Vec::new());
    let given = declared_encoding(bytes).filter(|_| media_type.contains("html"));
    decode(bytes, given).ok()?.text.read_to_end(&mut text).ok()?;
    let text = String::from_utf8_lossy(&text);
    if is_page(&media_type, &text) {
        return Some(coterie_documents::text(Format::Html, text.into_owned().into()));
    }
    let start = crate::decode::with_plain_line_ends(&text[..text.floor_char_boundary(MOST_TEXT_BYTES)]);
    if start.trim().is_empty() {
        return Some(only_a_problem(NO_TEXT));
    }
    let strange = start.chars().filter(|c| c.is_control() && !c.is_whitespace()).count();
    let cut = (text.len() > MOST_TEXT_BYTES)
        .then(|| format!("Only the first {} MB of its text is read.", MOST_TEXT_BYTES >> 20));
    (strange * 20 < start.len()).then_some(Reading { text: start, problem: cut })
}

/// A picture, a recording or an archive gives no text and has no problem.
pub fn extract_text(name: &str, mut source: impl Read) -> std::io::Result<Reading> {
    let mut bytes = Vec::new();
    (&mut source).take(1024).read_to_end(&mut bytes)?;
    let media_type = media_type(name, &bytes);
    let is_named_pdf = media_type == "application/pdf" && bytes.windows(5).any(|mark| mark == b"%PDF-");
    let format = Format::of(&bytes).filter(|it| *it == Format::Pdf || media_type != "application/zip");
    let format = format.or(is_named_pdf.then_some(Format::Pdf));
    let is_binary = ["image/", "audio/", "video/", "application/zip"].iter().any(|kind| media_type.starts_with(kind));
    // Names mislead: a `.ts` file is far more often TypeScript than video, and an SVG picture is text.
    let looks_like_text = !bytes.contains(&0) && bytes.utf8_chunks().count() == 1 && !bytes.starts_with(b"GIF8");
    if format.is_none() && is_binary && !looks_like_text {
        return Ok(Reading::default());
    }
    // Text is read as far as could be kept of it, in any encoding.
    let most = if format.is_some() || media_type.contains("html") { MAX_BYTES } else { 4 * MOST_TEXT_BYTES as u64 };
    source.take(most + 1 - bytes.len() as u64).read_to_end(&mut bytes)?;
    Ok(match format {
        _ if bytes.len() as u64 > MAX_BYTES => {
            only_a_problem(format!("Text is read from documents of up to {} MB.", MAX_BYTES >> 20))
        }
        Some(format) => coterie_documents::text(format, bytes),
        None => {
            let whole = if bytes.len() as u64 > most {
                bytes.iter().rposition(u8::is_ascii).map_or(0, |at| at & !1)
            } else {
                bytes.len()
            };
            let is_document =
                ["pdf", "officedocument", "opendocument", "msword", "epub"].iter().any(|it| media_type.contains(it));
            plain(name, &bytes[..whole]).unwrap_or_else(|| Reading {
                problem: is_document.then(|| "It is damaged.".into()),
                ..Reading::default()
            })
        }
    })
}
