//! Attachments and files on this device: sealed in chunks, beside the database, and named by the hash of the result.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use coterie_keys::{BlobKey, Hash, Hasher};
use coterie_model::Id;
use coterie_store::{Store, create_private_dir};
use serde::{Deserialize, Serialize};
use tempfile::NamedTempFile;

use super::scratch;
use crate::error::{Error, Result};
use crate::remote::MAX_BLOB_BYTES;

const CHUNK_BYTES: usize = 1 << 20;

/// How an item's fields refer to a blob.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Blob {
    pub id: Hash,
    key: String,
    /// Before sealing.
    pub size: u64,
}

impl Blob {
    fn chunks(&self) -> u64 {
        self.size / CHUNK_BYTES as u64 + 1
    }

    fn sealed_size(&self) -> u64 {
        self.size + self.chunks() * BlobKey::OVERHEAD as u64
    }
}

fn next_chunk(source: &mut dyn Read, size: usize) -> io::Result<Vec<u8>> {
    let mut chunk = Vec::new();
    source.take(size as u64).read_to_end(&mut chunk).map(|_| chunk)
}

/// The blobs of the workspace that is in this directory.
#[derive(Clone, Copy)]
pub struct BlobDir<'a>(pub &'a Path);

impl BlobDir<'_> {
    pub fn root(self) -> PathBuf {
        self.0.join("blobs")
    }

    pub fn path(self, id: &Hash) -> PathBuf {
        self.root().join(id.to_string())
    }

    pub fn new_file(self) -> Result<NamedTempFile> {
        create_private_dir(&self.root())?;
        Ok(NamedTempFile::new_in(self.root())?)
    }

    pub fn keep(self, file: NamedTempFile, id: &Hash) -> Result<()> {
        scratch::keep(file, &self.path(id))
    }

    /// Seals what `source` gives. Follow with [`use_blob`], in the transaction that writes the reference.
    pub fn store(self, source: &mut dyn Read) -> Result<Blob> {
        let (key, mut file, mut hasher, mut size) = (BlobKey::generate(), self.new_file()?, Hasher::default(), 0);
        for index in 0.. {
            let chunk = next_chunk(source, CHUNK_BYTES)?;
            size += chunk.len() as u64;
            if size > MAX_BLOB_BYTES {
                return Err(Error::BlobTooLarge);
            }
            let is_last = chunk.len() < CHUNK_BYTES;
            let sealed = key.seal(index, is_last, &chunk);
            hasher.update(&sealed);
            file.write_all(&sealed)?;
            if is_last {
                break;
            }
        }
        let id = hasher.finish();
        self.keep(file, &id)?;
        Ok(Blob { id, key: key.to_field(), size })
    }

    pub fn has(self, blob: &Blob) -> bool {
        self.path(&blob.id).exists()
    }

    /// Gives another workspace on this device the blob as it is.
    pub fn copy_to(self, blob: &Blob, other: BlobDir) -> Result<()> {
        if self.pass_on(&blob.id, other)? || other.has(blob) { Ok(()) } else { Err(Error::BlobMissing) }
    }

    /// The same, if it is here and not there. True if so.
    pub fn pass_on(self, id: &Hash, other: BlobDir) -> Result<bool> {
        let Some(mut from) = File::open(self.path(id)).ok().filter(|_| !other.path(id).exists()) else {
            return Ok(false);
        };
        let mut file = other.new_file()?;
        io::copy(&mut from, &mut file)?;
        other.keep(file, id).map(|()| true)
    }

    pub fn read(self, blob: &Blob, to: &mut dyn Write) -> Result<()> {
        let mut file = File::open(self.path(&blob.id)).or(Err(Error::BlobMissing))?;
        let key = BlobKey::from_field(&blob.key).ok_or(Error::BlobMissing)?;
        for index in 0..blob.chunks() {
            let sealed = next_chunk(&mut file, CHUNK_BYTES + BlobKey::OVERHEAD)?;
            let Some(chunk) = key.open(index, index + 1 == blob.chunks(), &sealed) else {
                self.discard_if_damaged(&blob.id)?;
                return Err(Error::BlobMissing);
            };
            to.write_all(&chunk)?;
        }
        Ok(())
    }

    /// A damaged copy makes way for the remote's. One that is whole, but named with a wrong key, stays.
    fn discard_if_damaged(self, id: &Hash) -> Result<()> {
        if hash_file(&self.path(id))? != *id {
            fs::remove_file(self.path(id))?;
        }
        Ok(())
    }
}

/// Makes the blob travel with the item, and go when the item is erased.
pub fn use_blob(store: &Store, item: Id, blob: &Blob) -> Result<()> {
    Ok(store.blobs().add(item, &blob.id, blob.sealed_size())?)
}

pub fn blob_bytes(store: &Store) -> Result<u64> {
    Ok(store.blobs().bytes_in_use()?)
}

pub fn hash_file(path: &std::path::Path) -> io::Result<Hash> {
    let mut hasher = Hasher::default();
    io::copy(&mut File::open(path)?, &mut hasher)?;
    Ok(hasher.finish())
}
