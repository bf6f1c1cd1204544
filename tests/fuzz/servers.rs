//! Any text as a server's answer, and as the address of one.
#![no_main]

use coterie_storage::{Address, Kind, listings};

libfuzzer_sys::fuzz_target!(|text: &str| {
    listings::webdav(text).ok();
    listings::s3(text, "team/").ok();
    listings::s3_error(text);
    for kind in [Kind::WebDav, Kind::S3] {
        if let Ok(address) = Address::new(kind, text, None) {
            let url = address.url().unwrap();
            assert_eq!((url.username(), url.password()), ("", None));
            address.shown();
        }
    }
});
