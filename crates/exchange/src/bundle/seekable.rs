//! An archive that several readers move through at once. One that is inside another is first copied out, sealed under
//! a key that is thrown away, so that no readable temporary file is made.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::sync::{Arc, Mutex};

use coterie_keys::BlobKey;

const CHUNK: u64 = 64 << 10;

#[derive(Clone)]
pub(crate) struct Seekable {
    shared: Arc<(Mutex<File>, Option<BlobKey>)>,
    size: u64,
    position: u64,
    chunk: Option<(u64, Arc<[u8]>)>,
}

impl Seekable {
    pub fn of(file: File) -> io::Result<Self> {
        Ok(Self { size: file.metadata()?.len(), shared: Arc::new((Mutex::new(file), None)), position: 0, chunk: None })
    }

    pub fn copy_of(source: &mut dyn Read) -> io::Result<Self> {
        let (mut file, key, mut size) = (tempfile::tempfile()?, BlobKey::generate(), 0);
        loop {
            let mut chunk = Vec::new();
            if source.take(CHUNK).read_to_end(&mut chunk)? == 0 {
                return Ok(Self { shared: Arc::new((Mutex::new(file), Some(key))), size, position: 0, chunk: None });
            }
            file.write_all(&key.seal(size / CHUNK, false, &chunk))?;
            size += chunk.len() as u64;
        }
    }

    fn load(&self, index: u64) -> io::Result<Vec<u8>> {
        let (mut file, key) = (self.shared.0.lock().or(Err(io::ErrorKind::Other))?, &self.shared.1);
        let length = CHUNK + if key.is_some() { BlobKey::OVERHEAD as u64 } else { 0 };
        let mut stored = Vec::with_capacity(length as usize);
        file.seek(SeekFrom::Start(index * length))?;
        (&mut *file).take(length).read_to_end(&mut stored)?;
        let Some(key) = key else { return Ok(stored) };
        Ok(key.open(index, false, &stored).ok_or(io::ErrorKind::InvalidData)?)
    }
}

impl Read for Seekable {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.position >= self.size {
            return Ok(0);
        }
        let index = self.position / CHUNK;
        let chunk = match self.chunk.take() {
            Some((loaded, chunk)) if loaded == index => chunk,
            _ => self.load(index)?.into(),
        };
        let length = chunk.get((self.position % CHUNK) as usize..).unwrap_or_default().read(buffer)?;
        (self.position, self.chunk) = (self.position + length as u64, Some((index, chunk)));
        Ok(length)
    }
}

impl Seek for Seekable {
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
