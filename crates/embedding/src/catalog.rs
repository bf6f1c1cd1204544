//! The models on offer, each pinned to the bytes of one revision.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Seek};
use std::path::Path;

use crate::{Error, Result};

pub struct Pinned {
    pub name: &'static str,
    pub bytes: u64,
    /// Proves the file when it is installed.
    pub sha256: &'static str,
    /// Finds damage each time that it is loaded, several times as fast.
    pub crc32: u32,
}

/// A BERT encoder whose tokens are averaged. Vectors are stored under its name, so other weights need another name.
pub struct Spec {
    pub name: &'static str,
    pub about: &'static str,
    pub repository: &'static str,
    pub revision: &'static str,
    pub tokenizer: Pinned,
    pub weights: Pinned,
    pub layers: usize,
    pub heads: usize,
    /// Where its makers cut a text, counting the two tokens that mark the ends.
    pub most_tokens: usize,
    pub related: f32,
    pub close: f32,
}

pub static DEFAULT: &Spec = &MODELS[0];

pub static MODELS: [Spec; 2] = [
    Spec {
        name: "all-MiniLM-L6-v2",
        about: "For English. Small and fast.",
        repository: "sentence-transformers/all-MiniLM-L6-v2",
        revision: "1110a243fdf4706b3f48f1d95db1a4f5529b4d41",
        tokenizer: Pinned {
            name: "tokenizer.json",
            bytes: 466_247,
            sha256: "be50c3628f2bf5bb5e3a7f17b1f74611b2561a3a27eeab05e5aa30f411572037",
            crc32: 0x0b2e_9c36,
        },
        weights: Pinned {
            name: "model.safetensors",
            bytes: 90_868_376,
            sha256: "53aa51172d142c89d9012cce15ae4d6cc0ca6895895114379cacb4fab128d9db",
            crc32: 0x1727_9aed,
        },
        layers: 6,
        heads: 12,
        most_tokens: 256,
        related: 0.3,
        close: 0.5,
    },
    Spec {
        name: "paraphrase-multilingual-MiniLM-L12-v2",
        about: "For about 50 languages, and across them. Half as fast.",
        repository: "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2",
        revision: "e8f8c211226b894fcb81acc59f3b34ba3efd5f42",
        tokenizer: Pinned {
            name: "tokenizer.json",
            bytes: 9_081_518,
            sha256: "2c3387be76557bd40970cec13153b3bbf80407865484b209e655e5e4729076b8",
            crc32: 0x7ed9_cd30,
        },
        weights: Pinned {
            name: "model.safetensors",
            bytes: 470_641_600,
            sha256: "eaa086f0ffee582aeb45b36e34cdd1fe2d6de2bef61f8a559a1bbc9bd955917b",
            crc32: 0xeba3_dd09,
        },
        layers: 12,
        heads: 12,
        most_tokens: 128,
        related: 0.35,
        close: 0.55,
    },
];

impl Spec {
    /// By its name or its repository's, in any case.
    pub fn named(name: &str) -> Result<&'static Self> {
        let is_it = |spec: &&Self| [spec.name, spec.repository].iter().any(|own| own.eq_ignore_ascii_case(name));
        MODELS.iter().find(is_it).ok_or_else(|| Error::Unknown(name.into()))
    }

    pub fn files(&self) -> [&Pinned; 2] {
        [&self.tokenizer, &self.weights]
    }

    pub fn bytes(&self) -> u64 {
        self.files().iter().map(|file| file.bytes).sum()
    }

    pub(crate) fn damaged(&self, fault: impl ToString) -> Error {
        Error::Damaged { model: self.name, fault: fault.to_string() }
    }
}

impl Pinned {
    pub(crate) fn has_its_size(&self, dir: &Path) -> bool {
        dir.join(self.name).metadata().is_ok_and(|found| found.is_file() && found.len() == self.bytes)
    }

    /// Opens the installed file if it is intact, or says what is wrong with it.
    pub(crate) fn open(&self, dir: &Path) -> Result<File, String> {
        let unreadable = |error: io::Error| match error.kind() {
            io::ErrorKind::NotFound => format!("{} is not there", self.name),
            _ => format!("{} cannot be read ({error})", self.name),
        };
        let mut file = File::open(dir.join(self.name)).map_err(unreadable)?;
        let bytes = file.metadata().map_err(unreadable)?.len();
        if bytes != self.bytes {
            return Err(format!("{} has {bytes} bytes, not {}", self.name, self.bytes));
        }
        if checksum(&file).map_err(unreadable)? != self.crc32 {
            return Err(format!("{} has changed since it was installed", self.name));
        }
        file.rewind().map_err(unreadable)?;
        Ok(file)
    }
}

fn checksum(file: &File) -> io::Result<u32> {
    let (mut reader, mut sum) = (BufReader::with_capacity(1 << 17, file), crc32fast::Hasher::new());
    while let chunk @ [_, ..] = reader.fill_buf()? {
        let length = chunk.len();
        sum.update(chunk);
        reader.consume(length);
    }
    Ok(sum.finalize())
}
