//! The link that the system opened the app with.

use crate::runtime::prelude::*;

#[derive(Serialize, TS, JsonSchema)]
pub struct OpenedLink {
    pub link: Option<String>,
}

pub fn take_opened_link(call: &Call, _: Empty) -> Result<OpenedLink> {
    Ok(OpenedLink { link: call.app.opened_link.lock().take() })
}
