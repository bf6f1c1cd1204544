//! HTTP headers as arguments. A secret one can come from a variable, which keeps it out of the shell's history.

use coterie_app::{ErrorCode, Result};
use serde_json::{Map, Value};

/// The error does not name the variable, since a secret may have been given in its place.
pub fn variable(name: &str) -> Result<String> {
    let value = std::env::var(name).ok().filter(|value| !value.trim().is_empty());
    value.ok_or_else(|| ErrorCode::Invalid.because("Give the name of a variable that is set, without the $."))
}

pub fn headers(plain: &[String], from_variables: &[String]) -> Result<Map<String, Value>> {
    let wrong = || ErrorCode::Invalid.because("Write --header \"Name: value\", or --header-env Name=VARIABLE.");
    let mut headers = Map::new();
    for header in plain {
        let (name, value) = header.split_once(':').ok_or_else(wrong)?;
        headers.insert(name.into(), value.into());
    }
    for header in from_variables {
        let (name, source) = header.split_once('=').ok_or_else(wrong)?;
        headers.insert(name.into(), variable(source)?.into());
    }
    Ok(headers)
}
