//! Any bytes as a file to import. The first byte chooses the file's extension.
#![no_main]

use coterie_exchange::{Import, Options};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((choice, content)) = bytes.split_first() else { return };
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(["a.json", "a.csv", "a.txt", "a.md"][*choice as usize % 4]);
    std::fs::write(&path, content).unwrap();
    Import::start(&path, &Options::default()).unwrap().for_each(drop);
});
