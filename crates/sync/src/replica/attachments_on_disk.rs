//! Attachments and files on this device: sealed in chunks, beside the database, and named by the hash of the result.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::PathBuf;

use coterie_keys::{BlobKey, Hash, Hasher};
use coterie_model::Id;
use coterie_store::create_private_dir;
use serde::{Deserialize, Serialize};
use tempfile::NamedTempFile;

use crate::error::{Error, Result};
use crate::workspace::Workspace;

pub const MAX_BLOB_BYTES: u64 = 1 << 30;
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

impl Workspace {
    pub(crate) fn blob_path(&self, id: &Hash) -> PathBuf {
        self.dir.join("blobs").join(id.to_string())
    }

    pub(crate) fn new_blob_file(&self) -> Result<NamedTempFile> {
        create_private_dir(&self.dir.join("blobs"))?;
        Ok(NamedTempFile::new_in(self.dir.join("blobs"))?)
    }

    pub(crate) fn keep_blob_file(&self, file: NamedTempFile, id: &Hash) -> Result<()> {
        file.as_file().sync_all()?;
        file.persist(self.blob_path(id)).map_err(io::Error::from)?;
        File::open(self.dir.join("blobs")).and_then(|dir| dir.sync_all()).ok();
        Ok(())
    }

    /// Seals what `source` gives. Follow with [`Self::use_blob`], in the transaction that writes the reference.
    pub fn store_blob(&self, source: &mut dyn Read) -> Result<Blob> {
        let (key, mut file, mut hasher, mut size) = (BlobKey::generate(), self.new_blob_file()?, Hasher::default(), 0);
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
        self.keep_blob_file(file, &id)?;
        Ok(Blob { id, key: key.to_field(), size })
    }

    /// Makes the blob travel with the item, and go when the item is erased.
    pub fn use_blob(&self, item: Id, blob: &Blob) -> Result<()> {
        Ok(self.store.blobs().add(item, &blob.id, blob.sealed_size())?)
    }

    pub fn has_blob(&self, blob: &Blob) -> bool {
        self.blob_path(&blob.id).exists()
    }

    /// Gives another workspace on this device the blob as it is.
    pub fn copy_blob_to(&self, blob: &Blob, other: &Self) -> Result<()> {
        if !other.has_blob(blob) {
            let mut file = other.new_blob_file()?;
            io::copy(&mut File::open(self.blob_path(&blob.id)).or(Err(Error::BlobMissing))?, &mut file)?;
            other.keep_blob_file(file, &blob.id)?;
        }
        Ok(())
    }

    pub fn read_blob(&self, blob: &Blob, to: &mut dyn Write) -> Result<()> {
        let mut file = File::open(self.blob_path(&blob.id)).or(Err(Error::BlobMissing))?;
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
    fn discard_if_damaged(&self, id: &Hash) -> Result<()> {
        if hash_file(&self.blob_path(id))? != *id {
            fs::remove_file(self.blob_path(id))?;
        }
        Ok(())
    }

    pub fn blob_bytes(&self) -> Result<u64> {
        Ok(self.store.blobs().bytes_in_use()?)
    }
}

pub(crate) fn hash_file(path: &std::path::Path) -> io::Result<Hash> {
    let mut hasher = Hasher::default();
    io::copy(&mut File::open(path)?, &mut hasher)?;
    Ok(hasher.finish())
}
