//! The one place where bytes become text, whatever they were saved as.

use std::io::{Cursor, Read};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::{Error, Result};

/// The largest text or CSV file, and how much of a larger JSON file is looked at to tell its encoding.
pub(crate) const MAX_TEXT_BYTES: u64 = 16 << 20;

pub(crate) struct Decoded<R> {
    pub text: R,
    /// The file does not say what it is in, so this code page is a guess.
    pub guessed: Option<&'static str>,
}

impl<R> Decoded<R> {
    pub fn warning(&self, name: &str) -> Option<String> {
        self.guessed.map(|guess| format!("{name} is not all valid Unicode, and was read as {guess}. If letters look wrong, import it again with --encoding."))
    }
}

/// A code page's letters seldom form valid UTF-8 by chance, so many that do mean UTF-8 with a stray byte.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let valid: usize = bytes.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count()).sum();
    valid >= 3 * bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count()
}

/// The encoding, and whether it is a guess.
fn detect(start: &[u8], is_all: bool, given: Option<&'static Encoding>) -> Result<(&'static Encoding, bool)> {
    if start.starts_with(&[0xFF, 0xFE, 0, 0]) || start.starts_with(&[0, 0, 0xFE, 0xFF]) {
        return Err(Error::Invalid("It is saved as UTF-32. Save it as UTF-8.".into()));
    }
    if let Some((marked, _)) = Encoding::for_bom(start) {
        return Ok((marked, false));
    }
    let sample = &start[..start.len().min(4096)];
    let zeros = |parity: usize| sample.iter().skip(parity).step_by(2).filter(|byte| **byte == 0).count();
    let is_utf8 = std::str::from_utf8(start).err().is_none_or(|error| !is_all && error.error_len().is_none());
    Ok(match (zeros(0), zeros(1), given) {
        (even, odd, _) if odd > sample.len() / 8 && odd > even * 8 => (UTF_16LE, false),
        (even, odd, _) if even > sample.len() / 8 && even > odd * 8 => (UTF_16BE, false),
        (even, odd, _) if even + odd > 0 && !(is_utf8 && (even + odd) * 50 < sample.len()) => {
            return Err(Error::Invalid("It is not a text file.".into()));
        }
        _ if is_utf8 => (UTF_8, false),
        (.., Some(given)) => (given, false),
        _ if is_mostly_utf8(start) => (UTF_8, true),
        _ => {
            let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
            detector.feed(start, is_all);
            (detector.guess(None, Utf8Detection::Deny), true)
        }
    })
}

pub(crate) fn encoding_named(label: Option<&str>) -> Result<Option<&'static Encoding>> {
    let unknown = |label| {
        Error::Invalid(format!("There is no encoding called \"{label}\". Try one such as windows-1252 or shift_jis."))
    };
    label.map(|label| Encoding::for_label(label.as_bytes()).ok_or_else(|| unknown(label))).transpose()
}

pub(crate) fn decode(mut source: impl Read, given: Option<&'static Encoding>) -> Result<Decoded<impl Read>> {
    let mut start = Vec::new();
    let is_all = (&mut source).take(MAX_TEXT_BYTES).read_to_end(&mut start)? < MAX_TEXT_BYTES as usize;
    let (encoding, is_guess) = detect(&start, is_all, given)?;
    let text = DecodeReaderBytesBuilder::new()
        .encoding(Some(encoding))
        .strip_bom(true)
        .build(Cursor::new(start).chain(source));
    Ok(Decoded { text, guessed: is_guess.then(|| encoding.name()) })
}

/// All of a decoded text, with `\n` line endings.
pub(crate) fn whole(text: impl Read) -> Result<String> {
    let mut bytes = Vec::new();
    if text.take(MAX_TEXT_BYTES + 1).read_to_end(&mut bytes)? as u64 > MAX_TEXT_BYTES {
        return Err(Error::TooLarge(format!("A text or CSV file can be at most {} MB.", MAX_TEXT_BYTES >> 20)));
    }
    Ok(with_plain_line_ends(&String::from_utf8_lossy(&bytes)))
}

/// DOS programs also end a file with Ctrl-Z.
pub(crate) fn with_plain_line_ends(text: &str) -> String {
    text.trim_end_matches('\u{1a}').replace("\r\n", "\n").replace('\r', "\n")
}

/// Reads a text file as people save one. Also gives a warning where its encoding had to be guessed.
pub fn read_text(source: impl Read, name: &str, encoding: Option<&str>) -> Result<(String, Option<String>)> {
    let decoded = decode(source, encoding_named(encoding)?)?;
    let warning = decoded.warning(name);
    Ok((whole(decoded.text)?, warning))
}
