//! The text of a file, for search and for a model to read.

use std::io::Read;

/// A larger file is kept, and only its name is searched.
pub const MAX_EXTRACTED_FROM: u64 = 32 << 20;
const MOST_TEXT_BYTES: usize = 2 << 20;
const PDF_STACK_BYTES: usize = 256 << 20;

/// `None` for a file with no text that can be read.
pub fn extract_text(source: impl Read) -> Option<String> {
    let mut bytes = Vec::new();
    source
        .take(MAX_EXTRACTED_FROM + 1)
        .read_to_end(&mut bytes)
        .ok()
        .filter(|length| *length as u64 <= MAX_EXTRACTED_FROM)?;
    let mut text = match crate::media_type("", &bytes).as_str() {
        // The reader panics on some files, and recurses deeply on others.
        "application/pdf" => {
            let reader = std::thread::Builder::new().stack_size(PDF_STACK_BYTES);
            reader.spawn(move || pdf_extract::extract_text_from_mem(&bytes).ok()).ok()?.join().ok()??
        }
        image if image.starts_with("image/") => return None,
        _ => crate::read_text(&bytes[..], "", None).ok()?.0,
    };
    text.truncate(text.floor_char_boundary(MOST_TEXT_BYTES));
    let strange = text.chars().filter(|c| c.is_control() && !c.is_whitespace()).count();
    (!text.trim().is_empty() && strange * 20 < text.len()).then_some(text)
}
