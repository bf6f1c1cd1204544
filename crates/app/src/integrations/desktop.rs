//! What a window needs from the system around it.

use crate::runtime::browser;
use crate::runtime::prelude::*;

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct Task {
    pub task: String,
}

pub fn cancel(call: &Call, args: Task) -> Result<Empty> {
    *call.app.cancellations.lock().entry(call.app.command(&args.task)?.name.into()).or_default() += 1;
    Ok(Empty {})
}

#[derive(Deserialize, TS, JsonSchema)]
#[ts(optional_fields)]
pub struct Address {
    pub url: String,
}

/// The address comes from content, and other schemes can start programs.
pub fn open_browser(call: &Call, args: Address) -> Result<Empty> {
    let url = url::Url::parse(&args.url).ok().filter(|url| ["http", "https", "mailto"].contains(&url.scheme()));
    let url = url.ok_or_else(|| ErrorCode::Invalid.because("Only web and e-mail addresses can be opened."))?;
    browser::open_browser(call.app, url.as_str())
        .map_err(|error| ErrorCode::Invalid.because(format!("The browser could not be opened: {error}.")))?;
    Ok(Empty {})
}
