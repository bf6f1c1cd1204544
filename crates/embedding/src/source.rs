//! Where a model's files come from, and the proof that they are the pinned ones.

use std::io::{self, Read, Write};
use std::path::PathBuf;

use sha2::{Digest, Sha256};

use crate::{Error, Hub, Pinned, Result, Spec, folder};

pub enum Source {
    Hub(Hub),
    Folder(PathBuf),
}

/// Hears how many of the model's bytes are done, several times a second even while nothing moves. False cancels.
pub type Progress<'a> = &'a dyn Fn(u64) -> bool;

impl Source {
    pub(crate) fn fetch(&self, spec: &Spec, file: &Pinned, to: &mut dyn Write, progress: Progress) -> Result<()> {
        match self {
            Self::Hub(hub) => copy(file, hub.get(spec, file), to, progress, &|fault| hub.failed(file, fault)),
            Self::Folder(dir) => {
                let (path, from) = folder::open(dir, spec, file)?;
                copy(file, from, to, progress, &|fault| folder::unfit(&path, spec, &fault))
            }
        }
    }
}

/// `from` may answer `Interrupted` while it has nothing to give.
fn copy(
    file: &Pinned,
    mut from: impl Read,
    to: &mut dyn Write,
    progress: Progress,
    failed: &dyn Fn(String) -> Error,
) -> Result<()> {
    let (mut buffer, mut hash, mut done) = (vec![0; 1 << 17], Sha256::new(), 0);
    loop {
        if !progress(done) {
            return Err(Error::Cancelled);
        }
        let chunk = match from.read(&mut buffer) {
            Ok(0) => break,
            Ok(length) => &buffer[..length],
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            Err(error) => return Err(failed(error.to_string())),
        };
        done += chunk.len() as u64;
        if done > file.bytes {
            return Err(failed(format!("it has more than the {} bytes expected", file.bytes)));
        }
        hash.update(chunk);
        to.write_all(chunk)?;
    }
    if done < file.bytes {
        return Err(failed(format!("it ended after {done} of {} bytes", file.bytes)));
    }
    match hex::encode(hash.finalize()) {
        found if found == file.sha256 => Ok(()),
        found => Err(failed(format!("its SHA-256 is {found}, not {}", file.sha256))),
    }
}
