//! Any text as a link, and any bytes as the content of one whose checksum is right.
#![no_main]

use base64::Engine;
use coterie_app::Link;
use coterie_keys::Hash;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    Link::decode(&String::from_utf8_lossy(bytes)).ok();
    let framed =
        [&(bytes.len() as u16).to_le_bytes(), bytes, &Hash::of("coterie link", &[bytes]).prefix::<4>(), &[0; 2]]
            .concat();
    if let Ok(link) = Link::decode(&base64::prelude::BASE64_URL_SAFE_NO_PAD.encode(framed)) {
        assert_eq!(Link::decode(&link.encode()).map(|again| again.id()), Ok(link.id()));
    }
});
