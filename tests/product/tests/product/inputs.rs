//! Making and importing files, for the tests of what comes in.

use std::io::Write;
use std::path::{Path, PathBuf};

use crate::prelude::*;

pub const PNG: &[u8] = b"\x89PNG\r\n\x1a\n\0";

pub fn input(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../inputs").join(name)
}

pub fn bytes_of(name: &str) -> Vec<u8> {
    std::fs::read(input(name)).unwrap()
}

pub fn import_input(person: &Device, name: &str) -> Value {
    person.call("import", json!({"path": input(name)}))
}

pub fn titled(person: &Device, title: &str) -> Value {
    let all = person.get("item.list");
    let found = all.as_array().unwrap().iter().find(|item| item["title"] == title);
    person.show(found.unwrap_or_else(|| panic!("no {title} in {:?}", person.titles()))["id"].as_str().unwrap())
}

pub fn counts(report: &Value) -> [u64; 5] {
    ["imported", "updated", "unchanged", "empty", "failed"].map(|name| report[name].as_u64().unwrap())
}

pub fn import(world: &World, person: &Device, name: &str, bytes: impl AsRef<[u8]>) -> Value {
    std::fs::write(world.path(name), bytes).unwrap();
    person.call("import", json!({"path": world.path(name)}))
}

pub fn only(person: &Device, word: &str) -> Value {
    person.show(person.call("search", json!({"text": word}))[0]["id"].as_str().unwrap())
}

pub fn zipped(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, bytes) in members {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}
