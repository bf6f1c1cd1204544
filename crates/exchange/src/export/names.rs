//! Titles as file names that are safe and distinct on Linux, macOS and Windows.

use std::collections::{HashMap, HashSet};

use unicode_normalization::UnicodeNormalization;

/// Leaves room under every system's limit of 255 for a number and an extension, and for folders under Windows' 260.
const MOST_BYTES: usize = 100;

/// The names that are taken in one folder.
#[derive(Default)]
pub struct Names {
    taken: HashSet<String>,
    last_number: HashMap<String, u32>,
}

fn is_device(stem: &str) -> bool {
    let name = stem.split('.').next().unwrap_or_default().trim().to_uppercase();
    let numbered = name
        .strip_prefix("COM")
        .or(name.strip_prefix("LPT"))
        .is_some_and(|digit| digit.chars().count() == 1 && digit.chars().all(char::is_numeric));
    numbered || ["CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"].contains(&name.as_str())
}

fn safe(text: &str) -> String {
    let is_unsafe = |c: char| {
        c.is_control() || r#"<>:"/\|?*"#.contains(c) || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
    };
    let cleaned: String = text.nfc().map(|c| if is_unsafe(c) { ' ' } else { c }).collect();
    let spaced = cleaned.split_whitespace().collect::<Vec<_>>().join(" ");
    let trimmed = spaced.trim_start_matches(['.', ' ', '-']);
    trimmed[..trimmed.floor_char_boundary(MOST_BYTES)].trim_end_matches(['.', ' ']).to_owned()
}

impl Names {
    /// `extension` has no dot, and may be empty.
    pub fn take(&mut self, title: &str, extension: &str) -> String {
        let stem = match safe(title) {
            stem if stem.is_empty() => "Untitled".into(),
            stem if is_device(&stem) => format!("_{stem}"),
            stem => stem,
        };
        let extension = Some(safe(extension))
            .filter(|extension| !extension.is_empty())
            .map(|extension| format!(".{extension}"))
            .unwrap_or_default();
        let number = self.last_number.entry(format!("{stem}{extension}").to_lowercase()).or_default();
        loop {
            *number += 1;
            let name =
                if *number == 1 { format!("{stem}{extension}") } else { format!("{stem} ({number}){extension}") };
            if self.taken.insert(name.to_uppercase().to_lowercase()) {
                return name;
            }
        }
    }

    /// For a name that has its own extension.
    pub fn take_file(&mut self, name: &str) -> String {
        let (stem, extension) = name
            .rsplit_once('.')
            .filter(|(stem, extension)| !stem.is_empty() && extension.len() <= 8)
            .unwrap_or((name, ""));
        self.take(stem, extension)
    }
}
