//! Telling a person's files from an app's own records, which hold their account's details and keys.

use crate::bundle::extension;

const KEY_NAMES: [&str; 5] = ["apikey", "accesstoken", "refreshtoken", "clientsecret", "secretkey"];
const SHORTEST_KEY: usize = 8;

/// Which of the other files in a chat export's folder are the person's.
#[derive(Clone, Copy)]
pub(crate) enum Keeping {
    AllButRecords,
    /// The folder `within` is a copy of the app's own data, of which only the `kept` folders are the person's.
    Only {
        within: &'static str,
        kept: &'static [&'static str],
    },
}

impl Keeping {
    pub fn is_the_apps(self, path: &str) -> bool {
        matches!(self, Self::Only { within, .. } if path.starts_with(within))
    }

    pub fn keeps(self, path: &str) -> bool {
        match self {
            Self::Only { kept, .. } if self.is_the_apps(path) => {
                kept.iter().any(|folder| format!("/{path}").contains(&format!("/{folder}")))
            }
            _ => extension(path) != "json" && path != "chat.html" && !path.starts_with("message_feedback"),
        }
    }
}

/// Where an app that is built on a browser keeps its settings.
pub(crate) fn is_browser_storage(path: &str) -> bool {
    let is_in_one = path.split('/').any(|folder| ["Local Storage", "Session Storage", "IndexedDB"].contains(&folder));
    is_in_one && ["", "ldb", "log", "old"].contains(&&*extension(path))
}

/// It goes by the text, since settings may be JSON within JSON, or have comments.
pub(crate) fn holds_a_key(json: &str) -> bool {
    let tight: String = json.chars().filter(|c| !c.is_whitespace() && *c != '\\').collect();
    let parts: Vec<&str> = tight.split('"').collect();
    parts.windows(3).any(|three| {
        let is_named_so = || {
            let name = three[0].to_lowercase().replace(['_', '-'], "");
            KEY_NAMES.iter().any(|it| name.ends_with(it))
        };
        three[1] == ":" && three[2].len() >= SHORTEST_KEY && (three[2].starts_with("sk-") || is_named_so())
    })
}
