//! The link that the system opened the app with.

use super::link_format::MAX_CHARS;
use crate::runtime::app::App;
use crate::runtime::events::Event;
use crate::runtime::prelude::*;

#[derive(Default)]
struct Waiting(parking_lot::Mutex<Option<String>>);

impl App {
    /// Keeps a link that the system handed over, until there is an unlocked account to act on it.
    pub fn open_link(&self, link: &str) {
        if link.starts_with("coterie:") && link.len() <= MAX_CHARS {
            *self.state::<Waiting>().0.lock() = Some(link.into());
            self.events.emit(Event::Link { link: link.into() });
        }
    }
}

#[derive(Serialize, TS, JsonSchema)]
pub struct OpenedLink {
    pub link: Option<String>,
}

pub fn take_opened_link(call: &Call, _: Empty) -> Result<OpenedLink> {
    Ok(OpenedLink { link: call.app.state::<Waiting>().0.lock().take() })
}
