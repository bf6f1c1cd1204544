//! A log of faults. A line holds a time, the name of what was being done and an error code, and so never any content.

use std::io::{Seek, SeekFrom, Write};

use coterie_store::{create_private_dir, now, private_file};

use crate::error::Error;
use crate::input;
use crate::runtime::app::App;

const ROTATE_AT_BYTES: u64 = 256 << 10;

impl App {
    /// Failing to log is no reason to fail anything else.
    pub(crate) fn log(&self, action: &'static str, error: &Error) {
        let dir = self.config.home.join("logs");
        let append = || {
            create_private_dir(&dir)?;
            let mut file = private_file(&dir.join("coterie.log"))?;
            let length = file.seek(SeekFrom::End(0))?;
            file.write_all(format!("{} {action} {:?}\n", input::time(now()), error.code).as_bytes())?;
            if length > ROTATE_AT_BYTES {
                std::fs::rename(dir.join("coterie.log"), dir.join("coterie.1.log"))
            } else {
                Ok(())
            }
        };
        append().ok();
    }
}
