//! How a long piece of work says how it is going, and what a sync says when it is done.

use crate::error::Result;

/// Told how long work is going. An error stops the work at a point from which it can resume.
pub trait Progress {
    fn report(&self, step: &'static str, done: u64, total: Option<u64>) -> Result<()>;
}

pub struct Silent;

impl Progress for Silent {
    fn report(&self, _: &'static str, _: u64, _: Option<u64>) -> Result<()> {
        Ok(())
    }
}

/// `sent` and `received` count changes to items and to access.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Report {
    pub sent: u64,
    pub received: u64,
    pub bytes_up: u64,
    pub bytes_down: u64,
    /// Copies that this sync brought about.
    pub conflicts: u64,
    pub warnings: Vec<String>,
}

impl Report {
    pub fn followed_by(self, next: Self) -> Self {
        Self {
            sent: self.sent + next.sent,
            received: self.received + next.received,
            bytes_up: self.bytes_up + next.bytes_up,
            bytes_down: self.bytes_down + next.bytes_down,
            conflicts: self.conflicts + next.conflicts,
            warnings: [self.warnings, next.warnings].concat(),
        }
    }

    pub(crate) fn warn(&mut self, warning: String) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }
}
