//! Reading a safetensors file a piece at a time, so that it is never all in memory.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};

use parking_lot::Mutex;
use safetensors::tensor::{Dtype, Metadata, TensorInfo};

pub struct Weights {
    file: Mutex<File>,
    tensors: Metadata,
    start: u64,
}

impl Weights {
    pub fn new(mut file: File) -> io::Result<Self> {
        let mut length = [0; 8];
        file.read_exact(&mut length)?;
        let (length, mut header) = (u64::from_le_bytes(length), Vec::new());
        (&file).take(length).read_to_end(&mut header)?;
        Ok(Self { tensors: serde_json::from_slice(&header)?, start: 8 + length, file: Mutex::new(file) })
    }

    pub fn all(&self, name: &str) -> io::Result<Vec<f32>> {
        let (start, end) = self.tensor(name)?.data_offsets;
        self.read(start, end - start)
    }

    pub fn row(&self, name: &str, row: usize) -> io::Result<Vec<f32>> {
        let tensor = self.tensor(name)?;
        match tensor.shape[..] {
            [rows, width] if row < rows => self.read(tensor.data_offsets.0 + row * width * 4, width * 4),
            _ => Err(io::Error::other(format!("{name} has no row {row}"))),
        }
    }

    fn tensor(&self, name: &str) -> io::Result<&TensorInfo> {
        let tensor = self.tensors.info(name).filter(|tensor| tensor.dtype == Dtype::F32);
        tensor.ok_or_else(|| io::Error::other(format!("it has no {name}")))
    }

    fn read(&self, offset: usize, length: usize) -> io::Result<Vec<f32>> {
        let (mut bytes, mut file) = (vec![0; length], self.file.lock());
        file.seek(SeekFrom::Start(self.start + offset as u64))?;
        file.read_exact(&mut bytes)?;
        Ok(bytes.as_chunks().0.iter().copied().map(f32::from_le_bytes).collect())
    }
}
