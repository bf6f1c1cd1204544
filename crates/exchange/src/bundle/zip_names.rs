//! Windows writes the names in a zip in its own code page, and does not say which.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, IBM866, SHIFT_JIS};
use oem_cp::code_table::{DECODING_TABLE_CP850, DECODING_TABLE_CP852};
use oem_cp::decode_string_complete_table;

#[derive(Clone, Copy)]
enum CodePage {
    Web(&'static Encoding),
    /// The DOS pages for Latin letters, which no browser needs.
    Dos(&'static str, &'static [char; 128]),
}

impl CodePage {
    fn decode(self, bytes: &[u8]) -> String {
        match self {
            Self::Web(encoding) => encoding.decode_without_bom_handling(bytes).0.into(),
            Self::Dos(_, table) => decode_string_complete_table(bytes, table),
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Web(encoding) => encoding.name(),
            Self::Dos(name, _) => name,
        }
    }
}

/// Whether each word is spelt as words are: in letters, with no capital after a small one.
fn is_spelt_well(text: &str) -> bool {
    let is_odd = |(a, b): (char, char)| a.is_lowercase() && b.is_uppercase() && !(a.is_ascii() && b.is_ascii());
    text.chars().all(|c| c.is_ascii() || c.is_alphabetic()) && !text.chars().zip(text.chars().skip(1)).any(is_odd)
}

/// In a Latin alphabet a letter beyond ASCII seldom follows another, while other scripts have little else.
fn is_latin(bytes: &[u8]) -> bool {
    let runs = || bytes.split(u8::is_ascii).filter(|run| !run.is_empty());
    let beside_letters =
        bytes.windows(3).filter(|it| !it[1].is_ascii() && it[0].is_ascii_alphabetic() | it[2].is_ascii_lowercase());
    runs().all(|run| run.len() <= 4) && beside_letters.count() * 3 >= runs().map(<[u8]>::len).sum::<usize>() * 2
}

/// Whether all of it is in the part of the code page that everyday text keeps to.
fn is_everyday(encoding: &'static Encoding, bytes: &[u8]) -> bool {
    let Some(text) = encoding.decode_without_bom_handling_and_without_replacement(bytes) else { return false };
    text.chars().filter(|c| !c.is_ascii()).all(|c| match encoding.encode(&c.to_string()).0[..] {
        [0xA1..=0xA3 | 0xB0..=0xD7, 0xA1..=0xFE] if encoding == GBK => true,
        [0xA1..=0xA3 | 0xB0..=0xC8, 0xA1..=0xFE] if encoding == EUC_KR => true,
        [0x81..=0x83 | 0x88..=0x98, _] if encoding == SHIFT_JIS => true,
        [0xA1..=0xC6, _] if encoding == BIG5 => true,
        [0x80..=0xAF | 0xE0..=0xF1 | 0xFC] => encoding == IBM866,
        _ => false,
    })
}

fn guess(bytes: &[u8]) -> CodePage {
    let latin = [CodePage::Dos("IBM850", &DECODING_TABLE_CP850), CodePage::Dos("IBM852", &DECODING_TABLE_CP852)];
    if let Some(page) = latin.into_iter().find(|page| is_latin(bytes) && is_spelt_well(&page.decode(bytes))) {
        return page;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    // A few short names are little for the detector to go on, and it then falls back on pages that no zip is in.
    let (detected, usual) = (detector.guess(None, Utf8Detection::Deny), [GBK, BIG5, SHIFT_JIS, EUC_KR, IBM866]);
    let mut likely = usual.iter().filter(|it| **it == detected).chain(&usual).copied();
    CodePage::Web(
        likely
            .find(|encoding| is_everyday(encoding, bytes))
            .filter(|_| bytes.len() < 200 || !usual.contains(&detected))
            .unwrap_or(detected),
    )
}

/// The names, and the code page if it had to be guessed.
pub(super) fn decode(names: &[Vec<u8>], given: Option<&'static Encoding>) -> (Vec<String>, Option<&'static str>) {
    let lines =
        |names: Vec<&[u8]>| names.iter().flat_map(|name| [b"\n", *name, b"\n"]).flatten().copied().collect::<Vec<u8>>();
    let legacy =
        lines(names.iter().map(Vec::as_slice).filter(|name| str::from_utf8(name).is_err()).take(2000).collect());
    let guessed = (given.is_none() && !legacy.is_empty()).then(|| guess(&legacy));
    let page = given.map(CodePage::Web).or(guessed).filter(|_| !legacy.is_empty());
    let read = |name: &Vec<u8>| match (str::from_utf8(name), page) {
        // Two bytes of a Chinese name can be valid UTF-8 by chance.
        (Ok(text), Some(page @ CodePage::Web(encoding)))
            if text.chars().all(|c| c < '\u{800}') && is_everyday(encoding, name) && !encoding.is_single_byte() =>
        {
            page.decode(name)
        }
        (Err(_), Some(page)) => page.decode(name),
        _ => String::from_utf8_lossy(name).into(),
    };
    (names.iter().map(read).collect(), guessed.map(CodePage::name))
}
