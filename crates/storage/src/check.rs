//! Trying all that sync needs of a server, with a file of our own that is then removed.

use std::io::Write;

use crate::{Cause, Result, Storage};

/// A little more than the largest pack.
const LARGE_BYTES: usize = 38_000_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    /// The address, the certificate, the password, the bucket and the region.
    Listing,
    Writing,
    Size,
}

impl Storage {
    /// Whether the folder can be listed. With `makes`, one that is missing is made.
    pub fn reach(&self, makes: bool) -> Result<()> {
        match self.protocol().list() {
            Err(fault) if makes && fault.cause == Cause::Address => {
                self.protocol().make_folder()?;
                self.protocol().list().map(drop)
            }
            listed => listed.map(drop),
        }
    }

    pub fn check(&self, step: Step) -> Result<()> {
        match step {
            Step::Listing => self.reach(true),
            Step::Writing => self.round_trip(1000),
            Step::Size => self.round_trip(LARGE_BYTES),
        }
    }

    fn round_trip(&self, size: usize) -> Result<()> {
        let (mut local, block) = (tempfile::NamedTempFile::new()?, coterie_keys::random::<1000>());
        local.write_all(&block.repeat(size / block.len()))?;
        let file = self.put(&format!("test-{}.coterie", hex::encode(coterie_keys::random::<8>())), local.path())?;
        let read_back = || {
            let (mut bytes, is_listed) = (Vec::new(), self.protocol().list()?.iter().any(|it| it.name == file.name));
            self.copy_out(&file, size as u64 - 500, 100, &mut bytes)?;
            let message = format!(
                "{} does not list a file that was sent to it, or gives back other bytes.",
                self.protocol().transport().host
            );
            if is_listed && bytes == block[500..600] { Ok(()) } else { Err(Cause::Address.because(message)) }
        };
        read_back().and(self.protocol().delete(&file.name))
    }
}
