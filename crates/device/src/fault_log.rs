//! A log of faults. A line holds a time, the name of what was being done and an error code, and so never any content.

use std::io::{Seek, SeekFrom, Write};

use chrono::{SecondsFormat, Utc};
use coterie_error::Error;
use coterie_store::{create_private_dir, private_file};

use crate::config::Config;

const ROTATE_AT_BYTES: u64 = 256 << 10;

/// Failing to log is no reason to fail anything else.
pub fn write(config: &Config, action: &'static str, error: &Error) {
    let (dir, time) = (config.home.join("logs"), Utc::now().to_rfc3339_opts(SecondsFormat::Millis, true));
    let append = || {
        create_private_dir(&dir)?;
        let mut file = private_file(&dir.join("coterie.log"))?;
        let length = file.seek(SeekFrom::End(0))?;
        file.write_all(format!("{time} {action} {:?}\n", error.code).as_bytes())?;
        if length > ROTATE_AT_BYTES {
            std::fs::rename(dir.join("coterie.log"), dir.join("coterie.1.log"))
        } else {
            Ok(())
        }
    };
    append().ok();
}
