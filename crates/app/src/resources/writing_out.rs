//! Writing a readable file outside the data directory.

use std::fs::{self, File};
use std::io::BufWriter;
use std::path::Path;

use coterie_error::Error;

use crate::runtime::prelude::*;

pub fn unwritable(path: &Path, error: impl std::fmt::Display) -> Error {
    ErrorCode::Storage.because(format!("{} could not be written: {error}.", path.display()))
}

/// An older file of that name is replaced only by a whole new one.
pub fn write_whole(path: &Path, write: impl FnOnce(&mut BufWriter<&File>) -> Result<()>) -> Result<()> {
    let path = std::path::absolute(path)?;
    let dir = path.parent().unwrap_or(&path);
    let file = fs::create_dir_all(dir)
        .and_then(|()| tempfile::NamedTempFile::new_in(dir))
        .map_err(|error| unwritable(&path, error))?;
    let mut out = BufWriter::new(file.as_file());
    write(&mut out)?;
    out.into_inner()
        .map_err(|error| error.into_error())
        .and_then(File::sync_all)
        .map_err(|error| unwritable(&path, error))?;
    file.persist(&path).map(drop).map_err(|error| unwritable(&path, error))
}
