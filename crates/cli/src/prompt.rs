//! Standard input, and asking the person at a terminal.

use std::io::{IsTerminal, Read};

use coterie_app::{App, ErrorCode, Result};
use serde_json::{Value, json};

use crate::request::Request;

const MOST_INPUT_BYTES: u64 = 16 << 20;

pub fn is_interactive() -> bool {
    std::io::stdin().is_terminal() && std::io::stderr().is_terminal()
}

/// False with no terminal to ask at.
pub fn confirm(question: &str) -> bool {
    is_interactive() && {
        eprint!("{question} Go on? [y/N] ");
        std::io::stdin()
            .lines()
            .next()
            .and_then(Result::ok)
            .is_some_and(|answer| ["y", "yes"].contains(&answer.trim().to_lowercase().as_str()))
    }
}

/// All of standard input. UTF-8 is kept exactly, and other encodings are converted.
pub fn standard_input() -> Result<String> {
    let mut bytes = Vec::new();
    let length = std::io::stdin().take(MOST_INPUT_BYTES + 1).read_to_end(&mut bytes)?;
    ErrorCode::TooLarge
        .unless(length as u64 <= MOST_INPUT_BYTES, format!("The text can be at most {} MB.", MOST_INPUT_BYTES >> 20))?;
    if let Some(text) = str::from_utf8(&bytes).ok().filter(|text| !text.contains('\0')) {
        return Ok(text.trim_start_matches('\u{feff}').into());
    }
    let (text, warning) = coterie_app::read_text(&bytes[..], "Standard input", None)?;
    warning.iter().for_each(|warning| eprintln!("{warning}"));
    Ok(text)
}

/// Standard input if something is piped in, and otherwise nothing.
pub fn piped_input() -> Result<Option<String>> {
    (!std::io::stdin().is_terminal()).then(standard_input).transpose()
}

/// From standard input, or typed unseen at a terminal.
pub fn secret(label: &str) -> Result<String> {
    Ok(piped_input()?.map_or_else(|| rpassword::prompt_password(format!("{label}: ")), Ok)?.trim().into())
}

/// The same, with any spaces at its ends.
pub fn password(label: &str) -> Result<String> {
    let text = piped_input()?.map_or_else(|| rpassword::prompt_password(format!("{label}: ")), Ok)?;
    Ok(text.trim_end_matches(['\r', '\n']).into())
}

pub fn new_passphrase() -> Result<String> {
    if !is_interactive() {
        return Ok(standard_input()?.trim_end_matches(['\r', '\n']).into());
    }
    let passphrase = rpassword::prompt_password("Choose a passphrase: ")?;
    ErrorCode::Invalid
        .unless(passphrase == rpassword::prompt_password("Type it again: ")?, "The two passphrases differ.")
        .map(|()| passphrase)
}

/// Runs the call and, if it needs a passphrase that the environment does not give, asks for one and runs it again.
pub fn unlocking(app: &App, request: &Request, call: impl Fn(Value) -> Result<Value>) -> Result<Value> {
    let mut args = request.args.clone();
    match call(args.clone()) {
        Err(error)
            if error.code == ErrorCode::Locked
                && is_interactive()
                && app.config.passphrase.is_none()
                && app.config.key_file.is_none() =>
        {
            if ["account.create", "account.restore"].contains(&request.command) {
                args["passphrase"] = new_passphrase()?.into();
            } else if app.call("account.status", None, json!({}))?["protection"] == "passphrase" {
                let passphrase = rpassword::prompt_password("Passphrase: ")?;
                app.call("account.unlock", None, json!({"passphrase": passphrase}))?;
                if ["account.replace", "account.follow"].contains(&request.command) {
                    args["passphrase"] = passphrase.into();
                }
            }
            call(args)
        }
        result => result,
    }
}
