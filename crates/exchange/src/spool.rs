//! A seekable copy of a zip that is inside another. It is sealed under a key that is thrown away, so that no readable
//! temporary file is made.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::sync::{Arc, Mutex};

use coterie_keys::BlobKey;

const CHUNK: u64 = 64 << 10;
const SEALED_CHUNK: u64 = CHUNK + BlobKey::OVERHEAD as u64;

#[derive(Clone)]
pub(crate) struct Spool {
    shared: Arc<(Mutex<File>, BlobKey)>,
    size: u64,
    position: u64,
    chunk: Option<(u64, Vec<u8>)>,
}

impl Spool {
    pub fn fill(source: &mut dyn Read) -> io::Result<Self> {
        let (mut file, key, mut size) = (tempfile::tempfile()?, BlobKey::generate(), 0);
        loop {
            let mut chunk = Vec::new();
            if source.take(CHUNK).read_to_end(&mut chunk)? == 0 {
                return Ok(Self { shared: Arc::new((Mutex::new(file), key)), size, position: 0, chunk: None });
            }
            file.write_all(&key.seal(size / CHUNK, false, &chunk))?;
            size += chunk.len() as u64;
        }
    }

    fn load(&self, index: u64) -> io::Result<Vec<u8>> {
        let (mut file, mut sealed) = (self.shared.0.lock().or(Err(io::ErrorKind::Other))?, Vec::new());
        file.seek(SeekFrom::Start(index * SEALED_CHUNK))?;
        (&mut *file).take(SEALED_CHUNK).read_to_end(&mut sealed)?;
        Ok(self.shared.1.open(index, false, &sealed).ok_or(io::ErrorKind::InvalidData)?)
    }
}

impl Read for Spool {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.position >= self.size {
            return Ok(0);
        }
        let index = self.position / CHUNK;
        let chunk = match self.chunk.take() {
            Some((loaded, chunk)) if loaded == index => chunk,
            _ => self.load(index)?,
        };
        let length = (&chunk[(self.position % CHUNK) as usize..]).read(buffer)?;
        (self.position, self.chunk) = (self.position + length as u64, Some((index, chunk)));
        Ok(length)
    }
}

impl Seek for Spool {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(offset) => Some(offset),
            SeekFrom::End(offset) => self.size.checked_add_signed(offset),
            SeekFrom::Current(offset) => self.position.checked_add_signed(offset),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}
